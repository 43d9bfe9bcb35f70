"""`auto` by way of the folded LP, or of the dual."""

import numpy as np
import pytest
from scipy import sparse

import lpwarm
from lpwarm import Problem
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.model import policy

from random_lps import assert_optimal, assert_vertex, sparse_lp
from support import close, highs_of, plain_highs


@pytest.fixture(autouse=True)
def _no_head_start(monkeypatch):
    monkeypatch.setattr(policy, "HEAD_START", policy.Price(0, 0))


def machines(count=8):
    """So many like blocks, which share one row."""
    one = sparse_lp(100, 200, seed=0)[0]
    A = sparse.vstack([sparse.block_diag([one.A] * count), np.ones((1, 200 * count))])
    return Problem(
        np.tile(one.c, count),
        A,
        np.append(np.tile(one.row_lower, count), -np.inf),
        np.append(np.tile(one.row_upper, count), 400 * count),
        *(np.tile(bounds, count) for bounds in (one.col_lower, one.col_upper)),
    )


CASES = {"folded": machines(), "dual": generate("quantile", 1000)}


def stood_in(report, name):
    return any(note.startswith(f"the {name} LP was solved in its place") for note in report.notes)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("maximize", [False, True])
def test_the_answer_is_a_vertex_of_the_users_own_lp(name, maximize):
    problem = CASES[name].replace(c=-CASES[name].c, maximize=True) if maximize else CASES[name]
    one, two = (lpwarm.solve(problem, threads=threads) for threads in (1, 2))
    assert stood_in(one.report, name) and one.report.fallback is None
    assert one.objective == close(plain_highs(problem)[1]) and np.array_equal(one.x, two.x)
    assert_vertex(problem, one.x, one.basis)
    assert_optimal(problem, one)


@pytest.mark.parametrize("name", CASES)
def test_highs_takes_the_basis_with_no_pivot(name):
    h = highs_of(CASES[name])
    assert stood_in(highs.run(h), name)
    h.run()
    assert h.getInfo().simplex_iteration_count == 0
    assert h.getObjectiveValue() == close(plain_highs(CASES[name])[1])


def test_a_folded_verdict_has_its_certificate():
    problem = CASES["folded"]
    problem = problem.replace(row_upper=np.append(problem.row_upper[:-1], 100))
    solution = lpwarm.solve(problem, options={"presolve": "off"})
    assert solution.status == plain_highs(problem)[0] == "infeasible"
    assert stood_in(solution.report, "folded") and solution.ray.shape == (801,)


def test_a_stop_within_the_stand_in_leaves_a_basis_to_go_on_from():
    problem = generate("quantile", 5000)
    first = lpwarm.solve(problem, time_limit=0.01)
    assert lpwarm.solve(problem, basis=first.basis).objective == close(plain_highs(problem)[1])
