"""Our own simplex, judged by HiGHS."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lpwarm
from lpwarm import Basis, Problem
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.settings import Settings
from lpwarm.methods.simplex import Cold, Run
from lpwarm.model import policy
from lpwarm.model.answer import Answer
from lpwarm.model.basis import slack_basis
from lpwarm.model.problem import as_minimisation
from lpwarm.presolve.scaled import balanced
from lpwarm.warm.factor import at_basis

from random_lps import assert_vertex, lps, quick, sparse_lp
from rational import assert_certificate
from support import close, plain_highs


def new_job():
    return Job(Settings(), math.inf)


def run_from(problem, basis, job=None):
    job = job or new_job()
    return Run(at_basis(balanced(problem), basis, job), job)


def objective_of(problem, run):
    run.advance()
    guess = run.guess()
    assert_vertex(problem, guess.x, guess.basis)
    return problem.c @ guess.x + problem.offset


@quick(400)
@given(lps(("generic", "degenerate", "rank-deficient", "badly scaled")), st.integers(0, 10**6))
def test_from_any_basis_it_finds_the_optimum_or_claims_nothing(case, seed):
    problem, rng = as_minimisation(case[0]), np.random.default_rng(seed)
    run = run_from(problem, Basis(*(rng.integers(5, size=k) for k in problem.A.shape[::-1])))
    status, optimum = plain_highs(problem, presolve="off")
    if status == "optimal":
        assert objective_of(problem, run) == close(optimum)
    else:
        run.advance()
        assert run.has_ended and run.guess().x is None


def test_a_dual_step_flips_the_bounds_that_it_passes():
    # The cheapest 40.5 of 100 items, each from 0 to 1.
    problem = Problem(np.arange(1, 101), np.ones((1, 100)), 40.5, None, 0, 1)
    run = run_from(problem, slack_basis(problem))
    assert objective_of(problem, run) == close(40 * 41 / 2 + 41 / 2) and run.steps == 1


def test_slices_take_the_path_of_one_run():
    problem = sparse_lp(300, 600, seed=0)[0]
    whole, sliced = (run_from(problem, slack_basis(problem)) for _ in range(2))
    assert objective_of(problem, whole) == close(plain_highs(problem)[1])
    while not sliced.has_ended:
        sliced.advance(work=1e5)
    assert (sliced.steps, sliced.guess().basis) == (whole.steps, whole.guess().basis)


@pytest.mark.parametrize("changed", ["c", "row_upper", "col_upper"])
def test_a_factor_serves_another_lp_and_stays_as_it_was(changed):
    problem, job = sparse_lp(300, 600, seed=0)[0].replace(col_upper=9.0), new_job()
    first = run_from(problem, slack_basis(problem))
    first.advance()
    before, values = first.at.basis(), getattr(problem, changed)
    other = problem.replace(**{changed: values + np.arange(values.size) % 3})
    second = Run(first.at.restated(other, job), job)
    assert objective_of(other, second) == close(plain_highs(other)[1])
    assert 0 < second.steps < first.steps and first.at.basis() == before


def test_it_can_be_stopped():
    problem, job = sparse_lp(300, 600, seed=0)[0], new_job()
    run = run_from(problem, slack_basis(problem), job)
    job.stop()
    with pytest.raises(Stopped):
        run.advance()
    assert run.steps == 0


@quick(400)
@given(lps())
def test_from_cold_it_finds_the_optimum_or_a_sound_ray_or_claims_nothing(case):
    problem = as_minimisation(case[0])
    found, (status, optimum) = Cold(problem).finish(new_job()), plain_highs(problem, presolve="off")
    if isinstance(found, Answer):
        assert status == found.status == "infeasible"
        assert_certificate(problem, found.status, found.ray)
    elif status == "optimal":
        assert_vertex(problem, found.x, found.basis)
        assert problem.c @ found.x + problem.offset == close(optimum)
    else:
        assert found.x is None


def test_phase_one_mends_the_duals_that_no_flip_can():
    problem = Problem([-3, -5, 1], [[1, 0, 1], [0, 2, 0], [3, 2, 0]], None, [4, 12, 18])
    assert Cold(problem).finish(new_job()).x.tolist() == [2, 6, 0]


def test_a_conflict_gives_its_ray():
    problem = Problem([1, 1], [[1, 1], [1, -1], [1, 0]], [4, 0, -np.inf], [np.inf, 0, 1])
    found = Cold(problem).finish(new_job())
    assert found.ray / found.ray[0] == pytest.approx([1, 1, -2])


def test_a_head_start_is_neither_lost_nor_counted_twice(monkeypatch):
    monkeypatch.setattr(policy, "HEAD_START", policy.Price(3e6, 0))
    problem, jobs = sparse_lp(600, 1200, seed=0)[0], (new_job(), new_job())
    whole, resumed = Cold(problem), Cold(problem)
    assert not resumed.head_start(new_job())
    assert np.array_equal(whole.finish(jobs[0]).x, resumed.finish(jobs[1]).x)
    assert jobs[0].tally.counts["pivots"] == jobs[1].tally.counts["pivots"] > 600
    assert jobs[0].work == pytest.approx(jobs[1].work)


def test_a_bound_that_is_idle_changes_no_digit():
    rng = np.random.default_rng(0)
    problem = Problem(rng.normal(size=20), rng.normal(size=(12, 20)), -1, 1, -3, 3)
    x = lpwarm.solve(problem).x
    moved = problem.replace(col_lower=np.where(x > -3, -4, -3), col_upper=np.where(x < 3, 5, 3))
    assert np.array_equal(lpwarm.solve(moved).x, x)
