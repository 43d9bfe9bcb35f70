"""What the engine takes for granted about highspy, so that a new release shows what changed."""

import ctypes
import math
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from highspy import HighsStatus

import lpwarm
from lpwarm.compare import generate
from lpwarm.engine import convert
from lpwarm.engine.crossover import crossover
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.settings import Settings
from lpwarm.engine.solver import Solver
from lpwarm.methods import barrier, interior
from lpwarm.model import policy
from lpwarm.model.answer import Guess
from lpwarm.model.basis import stacked
from lpwarm.warm.state import WarmState

from random_lps import bounds_of, random_lp, sparse_lp
from support import close, end_the_pool, highs_of


def new_job(**options):
    return Job(Settings(options), math.inf)


@pytest.fixture(autouse=True)
def _leave_the_thread_without_a_pool():
    yield
    end_the_pool()


def test_lowering_the_time_limit_from_another_thread_stops_simplex():
    job = new_job(presolve="off")
    solver = Solver(generate("mixed", 600), job)
    with ThreadPoolExecutor(1) as pool:
        run = pool.submit(solver.run)
        while not run.done():
            job.stop()
            threading.Event().wait(0.01)
        assert isinstance(run.exception(), Stopped)


def reports_of(problem, **options):
    """The work and the forecast at each report of a raced run, and its pivots."""
    job, reports = new_job(**options), []
    job.on_report = lambda: reports.append((job.work, job.forecast))
    solver = Solver(problem, job)
    solver.skip_presolve()
    solver.run()
    return reports, job.tally.counts["pivots"]


@pytest.mark.parametrize("strategy", [1, 4])
def test_a_raced_run_tells_the_same_counts_each_time_and_prints_nothing(capfd, strategy):
    problem = generate("set-cover", 300)
    reports, pivots = reports_of(problem, simplex_strategy=strategy)
    assert (reports, pivots) == reports_of(problem, simplex_strategy=strategy)
    assert len(reports) > pivots / 200 > 1 and reports[2][1] > 1.5 * reports[2][0]
    assert reports[-1][0] > policy.HIGHS_PRICES.pivot * pivots
    assert capfd.readouterr() == ("", "")


def test_the_interior_point_callback_stops_ipx(monkeypatch):
    job = new_job()
    monkeypatch.setattr(job, "check", lambda: None)
    job.stop_flag.set()
    with pytest.raises(Stopped):
        interior.build(generate("mixed", 40), WarmState(), job)


@pytest.mark.parametrize("seed", range(4))
def test_the_quick_way_to_read_a_basis_agrees_with_highs(seed):
    problem, _ = random_lp("generic", 60, 60, seed)
    problem = problem.replace(
        col_lower=problem.col_lower.clip(-99), col_upper=problem.col_upper.clip(max=99)
    )
    solver = Solver(problem, new_job(presolve="off"))
    quick, slow = solver.answer(solver.run()).basis, solver.last_basis()
    lower, upper = bounds_of(problem)
    same = stacked(quick) == stacked(slow)
    assert same[lower < upper].all()  # A fixed entry is at both of its bounds.
    assert np.array_equal(stacked(quick) == 1, stacked(slow) == 1)


def test_highs_says_when_it_has_no_factor():
    h = highs_of(generate("mixed", 10), solver="ipx", presolve="off")
    h.run()
    assert h.getBasis().valid and h.getBasisInverseRow(0)[0] == HighsStatus.kError


def test_simplex_mends_a_singular_basis_that_is_not_marked_alien():
    problem = lpwarm.Problem([1, 2], [[1, 1], [1, 1]], [1, 2])
    singular = lpwarm.Basis([1, 1], [0, 0])
    assert not convert.to_highs(singular).alien
    assert Solver(problem, new_job()).finish(Guess(singular)).x == close([2, 0])


@pytest.mark.parametrize("shape", [(60, 120), (300, 40)])  # IPX turns a tall LP into its dual.
def test_crossover_from_a_nearly_optimal_pair_gives_the_optimal_basis(shape):
    problem, job = sparse_lp(*shape, seed=0, per_column=12)[0], new_job()
    basis = crossover(problem, barrier.point(problem, WarmState(), job), job)
    assert Solver(problem, job).finish(Guess(basis)).status == "optimal"
    assert job.tally.counts["pivots"] == 0


def test_and_so_it_does_with_ranged_rows_which_highs_never_sees(monkeypatch):
    rng, job, loaded, load = np.random.default_rng(0), new_job(), [], convert.load
    monkeypatch.setattr(convert, "load", lambda h, lp: (loaded.append(lp), load(h, lp)))
    sides = -rng.uniform(1, 2, 90), rng.uniform(1, 2, 90)
    problem = lpwarm.Problem(rng.normal(size=30), rng.normal(size=(90, 30)), *sides, None)
    basis = crossover(problem, barrier.point(problem, WarmState(), job), job)
    h = highs_of(problem)
    h.run()
    assert basis.row_status.tolist() == [int(status) for status in h.getBasis().row_status]
    assert (loaded[0].row_lower == loaded[0].row_upper).all()


def test_a_model_by_rows_reads_back_the_same():
    problem = sparse_lp(7, 9, seed=0)[0].replace(maximize=True, offset=2)
    h = highs_of(problem)
    h.ensureRowwise()
    back = convert.problem_of(h.getLp())
    assert (back.A != problem.A).nnz == 0 and (back.maximize, back.offset) == (True, 2)
    for field in ("c", "row_lower", "row_upper", "col_lower", "col_upper"):
        assert np.array_equal(getattr(back, field), getattr(problem, field))


@pytest.mark.parametrize("pivots", [0, 5, 10**6])
@pytest.mark.parametrize("is_solved", [False, True])
def test_a_raced_run_prints_nothing_however_it_ends(capfd, is_solved, pivots):
    problem, job = generate("set-cover", 100), new_job()
    job.on_report = lambda: None
    solver = Solver(problem, job)
    if is_solved:
        solver.start_from(Guess(lpwarm.solve(problem).basis))
    solver.run(pivots)
    ctypes.CDLL("msvcrt" if sys.platform == "win32" else None).fflush(None)
    assert capfd.readouterr() == ("", "")
