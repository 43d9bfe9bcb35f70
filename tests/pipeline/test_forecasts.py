"""The fitted forecasts, and what bounds the cost of a wrong one."""

import math

import numpy as np
import pytest
from benchmarks.choosing import fitting

import lpwarm
from lpwarm.engine.forecast import Counts, believed, counts_of, outlooks_of
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.methods import METHODS, Method, first_order
from lpwarm.model import fitted, policy
from lpwarm.warm.state import WarmState

from random_lps import sparse_lp
from support import close, plain_highs

LP, INSIDE = sparse_lp(900, 1800, seed=0)
LANES = ["cold", "auxiliary", "barrier", "first-order"]


def test_the_counts_of_a_small_lp():
    A = [[1, 100, 0, 0], [1, 0, 100, 0]]
    counts = counts_of(lpwarm.Problem([1, 0, 0, 0], A, [1, -1], [1, 2], 0, [1, 1, 1, np.inf]))
    assert np.exp(counts[1:4]) == pytest.approx([3, 5, 5])
    assert (counts.equations, counts.unmet, counts.boxed, counts.costly) == (0.5, 0.5, 0.75, 0.25)
    assert counts.spread == pytest.approx(1)


def test_each_lane_expects_more_work_of_a_larger_lp():
    small, large = (outlooks_of(lp, LANES) for lp in (sparse_lp(90, 180, seed=0)[0], LP))
    assert all(0 < 5 * a.at_first < b.at_first for a, b in zip(small, large, strict=True))


def test_the_leader_enters_at_nothing_and_no_lane_beyond_reach():
    counts = counts_of(LP)
    first, leader, last = believed({"cold": 7e6, "barrier": 5e6, "auxiliary": 1e30}, counts)
    assert (first, leader) == (7e6, 0)
    assert last == pytest.approx(policy.UNTRIED_WORK * (LP.A.nnz + 2700), rel=1e-2)


def test_on_a_large_lp_cold_simplex_starts_too_where_the_choice_is_in_doubt():
    counts = counts_of(LP)._replace(nonzeros=math.log(1e6))
    assert believed({"cold": 2e9, "barrier": 1e9}, counts) == [0, 0]
    assert believed({"cold": 9e9, "barrier": 1e9}, counts) == [9e9, 0]


def test_a_method_that_never_ends_costs_a_bounded_share_of_one_thread(monkeypatch):
    jobs = []

    def endless(_problem, _warm, job):
        jobs.append(job)
        while True:
            job.spend(1e6)

    for lane in LANES[1:]:
        monkeypatch.setitem(METHODS, lane, Method(endless))
        monkeypatch.setitem(fitted.SPARSE, lane, (0.0,))
    monkeypatch.setitem(fitted.SPARSE, "cold", (99.0,))
    solution = lpwarm.solve(LP, threads=1)
    assert (solution.report.method, solution.objective) == ("cold", close(plain_highs(LP)[1]))
    assert len(jobs) == 3 and max(job.work for job in jobs) < 2e9


@pytest.mark.parametrize(("lane", "forecast"), [("barrier", 31e6), ("cold", 1e6)])
def test_a_stuck_method_gives_way_but_cold_simplex_does_not(lane, forecast):
    job = Job(Settings(), math.inf)
    (job.outlook,) = outlooks_of(LP, [lane])
    job.spend(1e6)
    job.stumble()
    assert job.forecast == forecast


def test_the_regression_sees_through_lanes_that_were_stopped():
    rng = np.random.default_rng(0)
    X = np.column_stack([np.ones(2000), rng.uniform(5, 12, (2000, len(Counts._fields) - 1))])
    y = 2 + 0.5 * X[:, 1] + 1.2 * X[:, 3] + rng.normal(0, 0.3, 2000)
    bar = np.median(y)
    powers = fitting._regression(X, np.minimum(y, bar), y < bar, np.ones(2000))
    assert powers[1:] == pytest.approx([0.5, 0, 1.2, 0, 0, 0, 0, 0, 0, 0], abs=0.03)


def steps_of_pdhg(problem):
    job = Job(Settings(), math.inf)
    first_order.point(problem, WarmState(), job)
    return job.tally.counts["first_order_steps"]


def test_pdhg_stops_in_time_where_the_optimum_is_zero():
    assert steps_of_pdhg(LP.replace(c=1.0 * (np.arange(1800) == INSIDE.argmin()))) < 5000


def test_pdhg_notices_that_it_has_stalled():
    big = sparse_lp(3000, 6000, seed=0)[0]
    infeasible = big.replace(col_upper=big.col_lower + 1e-3)
    assert plain_highs(infeasible)[0] == "infeasible"
    assert steps_of_pdhg(infeasible) < 15_000
