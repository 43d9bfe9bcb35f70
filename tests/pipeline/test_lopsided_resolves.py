"""A very wide or very tall LP goes on from the last optimum by sifting."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import sparse

from lpwarm import Problem, solve
from lpwarm.methods import sifting
from lpwarm.model import policy
from lpwarm.warm.earlier import state_of

from random_lps import assert_optimal, quick, random_lp
from support import close, plain_highs


def transport(points, seed, *, as_dual):
    """The cheapest way to move one cloud of points onto another, as SciPy states it or its dual."""
    here, there = np.random.default_rng(0).random((2, points, 2))
    distances = np.linalg.norm(here[:, None] - there, axis=2).ravel()
    distances *= np.random.default_rng(seed).uniform(0.98, 1.02, distances.size)
    one, eye = np.ones((1, points)), sparse.eye(points)
    A, weights = sparse.vstack([sparse.kron(eye, one), sparse.kron(one, eye)]), np.ones(2 * points)
    if as_dual:
        return Problem(weights, A.T, None, distances, -np.inf, maximize=True)
    return Problem(distances, A, weights, weights)


@pytest.fixture
def parts(monkeypatch):
    """The shape of each LP that sifting has solved."""
    shapes, by_simplex = [], sifting._by_simplex
    monkeypatch.setattr(
        sifting,
        "_by_simplex",
        lambda part, *rest: shapes.append(part.A.shape) or by_simplex(part, *rest),
    )
    return shapes


@pytest.mark.parametrize("as_dual", [False, True])
def test_a_long_resolve_works_in_a_small_part(as_dual, parts, monkeypatch):
    monkeypatch.setattr(policy, "WORK_BEFORE_SIFTING", policy.Price(1, 0))
    last = solve(transport(120, 0, as_dual=as_dual))
    for seed in 1, 2:
        parts.clear()
        last = solve(problem := transport(120, seed, as_dual=as_dual), basis=last, threads=1)
        assert (last.report.method, last.report.fallback) == ("basis", None)
        assert last.objective == close(plain_highs(problem)[1])
        assert 0 < max(map(max, parts)) < 120**2 / 4


def test_a_short_resolve_keeps_to_its_factor(parts):
    last = solve(problem := transport(70, 0, as_dual=False))
    parts.clear()
    assert solve(problem, basis=last).objective == close(plain_highs(problem)[1])
    assert not parts


def test_a_win_of_sifting_is_remembered_though_it_leaves_no_factor(rivals):
    rivals("sifting")
    last = solve(transport(300, 0, as_dual=True))
    assert last.report.method == state_of(last).lesson.lane == "sifting"


@quick(150)
@given(
    kind=st.sampled_from(["generic", "degenerate", "rank-deficient", "badly scaled"]),
    shape=st.sampled_from([(2, 70), (3, 120), (70, 2), (120, 3)]),
    changed=st.sampled_from(["c", "row_lower", "row_upper", "col_lower", "col_upper"]),
    seed=st.integers(0, 10**6),
)
def test_any_change_gives_the_answer_of_highs(kind, shape, changed, seed):
    old, point = random_lp(kind, *shape, seed)
    room = 10 * (abs(point) + 1)
    old = old.replace(
        col_lower=np.maximum(old.col_lower, point - room),
        col_upper=np.minimum(old.col_upper, point + room),
    )
    rng, values = np.random.default_rng(seed), getattr(old, changed)
    is_hit, outward = rng.random(values.size) < 0.3, -1 if "lower" in changed else 1
    moved = values + outward * rng.normal(0.5, 1, values.size) * is_hit
    if changed != "c":
        moved[is_hit & (rng.random(values.size) < 0.1)] = outward * np.inf
        other = getattr(old, changed[:4] + ("upper" if outward < 0 else "lower"))
        moved = outward * np.maximum(outward * moved, outward * other)
    problem = old.replace(**{changed: moved})
    status, objective = plain_highs(problem, presolve="off")
    assume(status in ("optimal", "infeasible", "unbounded"))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(policy, "WORK_BEFORE_SIFTING", policy.Price(0, 0))
        patch.setattr(policy, "SMALLEST_BATCH", 1)
        patch.setattr("lpwarm.pipeline.plan.methods_for", lambda _: ())
        patch.setattr(policy, "TINY", 0)
        solution = solve(problem, basis=solve(old), options={"presolve": "off"})
    assert (solution.status, solution.report.fallback) == (status, None)
    if status == "optimal":
        assert solution.objective == close(objective)
        assert_optimal(problem, solution)
