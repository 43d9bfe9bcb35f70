"""When the barrier method stops, what it forecasts, and what it pays for an order."""

import itertools
import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse

from lpwarm import Problem
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.settings import Settings
from lpwarm.methods import barrier
from lpwarm.methods.barrier import system
from lpwarm.methods.barrier.convergence import Convergence
from lpwarm.model import policy
from lpwarm.native.matrices import compressed
from lpwarm.warm.state import WarmState

from random_lps import sparse_lp
from support import close, plain_highs


def standing(gap, stake=0.0):
    errors = {"primal_error": 0, "dual_error": 0, "dual_stake": 0}
    return SimpleNamespace(gap=gap, primal_stake=stake, objective_size=1, **errors)


def steps_taken(course, *, for_crossover=True):
    convergence = Convergence(for_crossover=for_crossover)
    for step, now in enumerate(course, 1):
        convergence.add(now)
        if convergence.is_over:
            return step
    return None


@pytest.mark.parametrize(("floor", "most_steps"), [(1e-7, 10), (1e-5, 12)])
def test_it_stops_where_only_the_gap_still_falls(floor, most_steps):
    """As where the optimum is 0: the residuals' worth creeps down, and is always a new best."""
    course = (standing(10.0**-k, floor * (1 + 1 / k)) for k in itertools.count(1))
    assert -math.log10(floor) <= steps_taken(course) <= most_steps


def test_it_goes_on_while_the_gap_falls_slowly():
    assert steps_taken(standing(0.8**k) for k in range(70)) is None


def test_only_a_crossover_is_content_with_a_plunge():
    course = [standing(gap) for gap in (1, 1e-2, 1e-4, 5e-8, 1e-11)]
    assert (steps_taken(course), steps_taken(course, for_crossover=False)) == (4, 5)


@pytest.mark.parametrize("gap", [math.nan, math.inf])
def test_it_stops_at_an_error_that_is_no_number(gap):
    assert steps_taken([standing(1), standing(gap)]) == 2
    assert steps_taken([standing(gap)]) == 1


def test_it_expects_more_steps_the_slower_the_error_falls():
    def steps_left(*gaps):
        convergence = Convergence(for_crossover=True)
        for gap in gaps:
            convergence.add(standing(gap))
        return convergence.steps_left

    assert steps_left(1, 1e-3, 1e-6) < steps_left(1e3, 1, 1e-3) < steps_left(3e-3, 2e-3, 1e-3)


@pytest.mark.parametrize("long_column", [False, True])
def test_every_kind_of_bound_reaches_the_optimum(long_column):
    """Columns and rows that are free, fixed, boxed, or bounded on either side alone."""
    rng, m, n = np.random.default_rng(0), 150, 260
    A = sparse.random_array((m, n), density=0.02, rng=rng).toarray()
    if long_column:
        A[:, :5] = rng.normal(size=(m, 5))
    x, kind = rng.normal(size=n), np.arange(n + m) % 5
    values, duals = np.concatenate([x, A @ x]), rng.uniform(0.1, 1, n + m)
    lower = np.where(kind < 3, values - (kind > 0), -np.inf)
    upper = np.where(np.isin(kind, [0, 1, 3]), values + (kind > 0), np.inf)
    duals *= np.array([1, -1, 1, -1, 0])[kind]
    c = duals[:n] + duals[n:] @ A
    problem = Problem(c, sparse.csc_array(A), lower[n:], upper[n:], lower[:n], upper[:n])
    pair = barrier.point(problem, WarmState(), Job(Settings(), math.inf))
    assert c @ pair.x == close(plain_highs(problem)[1])
    np.testing.assert_allclose(pair.z + pair.y @ A, c, atol=1e-5)


def search(on_report=lambda _: None):
    """For an LP whose factor fills in. The ordering, and the work at each report."""
    problem, job, reports = sparse_lp(3000, 6000, seed=0)[0], Job(Settings(), math.inf), [0.0]
    job.on_report = lambda: (reports.append(job.work), on_report(job))
    return system.cheapest(problem, compressed(problem.A), job), reports


def test_the_search_for_an_order_reports_in_slices(monkeypatch):
    monkeypatch.setattr(policy, "ORDERING_SLICE", 1e5)
    ordering, reports = search()
    assert ordering is not None and np.diff(reports).max() < reports[-1] / 4


def test_a_search_can_be_stopped_half_way():
    whole = search()[1][-1]
    with pytest.raises(Stopped):
        search(lambda job: job.work > whole / 2 and job.stop())


def test_a_search_forecasts_the_fill_long_before_its_end():
    seen = []
    ordering, reports = search(lambda job: seen.append((job.work, job.forecast - job.work)))
    work = next(work for work, left in seen if left > ordering.step_work)
    assert work < reports[-1] / 2
