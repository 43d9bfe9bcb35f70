"""Every method against plain HiGHS, on small LPs of every awkward kind."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lpwarm

from random_lps import (
    KINDS,
    METHODS,
    assert_optimal,
    assert_vertex,
    lps,
    quick,
    random_lp,
)
from rational import assert_certificate
from support import close, plain_highs

FEASIBLE = tuple(kind for kind in KINDS if kind != "infeasible")


@pytest.mark.parametrize("method", [*METHODS, "auto", "cold"])
@quick(120)
@given(lps(), st.sampled_from(["choose", "off"]))
def test_the_answer_is_that_of_cold_highs(method, lp, presolve):
    problem, _ = lp
    status, objective = plain_highs(problem)
    solution = lpwarm.solve(problem, method, options={"presolve": presolve})
    assert solution.status == status
    if status == "optimal":
        assert solution.objective == close(objective)
        assert_optimal(problem, solution)
    else:
        assert_certificate(problem, status, solution.ray)


@pytest.mark.parametrize("method", [*METHODS, "auto"])
@quick(100)
@given(lps())
def test_a_start_is_a_true_vertex(method, lp):
    problem, _ = lp
    status, _ = plain_highs(problem)
    start = lpwarm.warm_start(problem, method)
    if start.status == "vertex":
        assert_vertex(problem, start.x, start.basis)
    else:
        assert start.status == status


@quick(300)
@given(lps(FEASIBLE))
def test_the_objective_never_rises_from_a_feasible_point(lp):
    problem, x0 = lp
    start = lpwarm.warm_start(problem, x0=x0)
    assert start.report.fallback is None
    assert start.report.pivots == 0
    if start.status == "vertex":
        assert_vertex(problem, start.x, start.basis)
        rise = problem.c @ (start.x - x0) * (-1 if problem.maximize else 1)
        assert rise <= 1e-7 * (1 + abs(problem.c) @ abs(x0))
    else:
        assert start.status == plain_highs(problem)[0] == "unbounded"


@pytest.mark.parametrize("method", ["auxiliary", "first-order", "sifting", "auto"])
@quick(50)
@given(lps(), st.integers(0, 1000))
def test_any_first_point_will_do(method, lp, seed):
    problem, _ = lp
    x0 = np.random.default_rng(seed).normal(scale=50, size=problem.num_cols)
    status, objective = plain_highs(problem)
    solution = lpwarm.solve(problem, method, x0=x0)
    assert solution.status == status
    assert status != "optimal" or solution.objective == close(objective)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("m", "n", "density"), [(70, 70, 0.9), (320, 400, 0.03), (12, 900, 0.5), (900, 12, 0.5)]
)
def test_auto_is_right_on_lps_of_every_shape(m, n, density, kind, threads):
    problem, _ = random_lp(kind, m, n, seed=m + len(kind), density=density)
    status, objective = plain_highs(problem)
    if status == "solve error":  # Some releases fail on an LP that is infeasible by design.
        status = kind
    solution = lpwarm.solve(problem, threads=threads)
    assert solution.status == status
    assert status != "optimal" or solution.objective == close(objective)
