"""Each rule alone and all together, on LPs that are full of what the rules look for."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reducible import assert_optimal_basis, new_job, reducible_lp, simplex
from scipy import sparse

from lpwarm import Problem, solve
from lpwarm.check import passes
from lpwarm.engine.job import Stopped
from lpwarm.engine.settings import Settings
from lpwarm.native import kernels
from lpwarm.presolve import ALL_RULES, Presolved

from random_lps import quick
from rational import assert_certificate, exact, is_right
from support import close, plain_highs

inf, Rule = np.inf, kernels.Rule
each_rule = pytest.mark.parametrize("rules", [*Rule, ALL_RULES], ids=[*Rule.__members__, "ALL"])
seeds = st.integers(0, 10**6)


def lifted(presolved):
    return presolved.verdict() or presolved.postsolve(simplex(presolved.problem)[0])


@each_rule
@quick(110)
@given(st.integers(1, 4), st.integers(1, 4), seeds)
def test_the_lifted_answer_is_the_exact_one(rules, m, n, seed):
    problem = reducible_lp(m, n, seed)
    answer = lifted(Presolved(problem, new_job(), rules))
    if exact(problem)[0] == "unbounded" != answer.status:
        # Bounds on the duals take it that there are duals. The check finds that out.
        assert rules & Rule.DUAL_BOUNDS and not passes(problem, answer, Settings())
        assert solve(problem, options={"presolve": "on"}).status == "unbounded"
        return
    objective = None if answer.x is None else problem.c @ answer.x + problem.offset
    assert is_right(exact(problem), answer.status, objective)
    if answer.status == "optimal":
        assert_optimal_basis(problem, answer)
    elif answer.ray is not None:  # HiGHS gives none for an empty matrix.
        assert_certificate(problem, answer.status, answer.ray)


@each_rule
@quick(45)
@given(st.integers(5, 40), st.integers(5, 40), seeds, st.booleans())
def test_long_chains_of_moves_lift_too(rules, m, n, seed, solvable):
    problem = reducible_lp(m, n, seed, solvable=solvable)
    presolved = Presolved(problem, new_job(), rules)
    answer = lifted(presolved)
    assert answer.status == "optimal" or not solvable
    if answer.status == "optimal":
        assert_optimal_basis(problem, answer)
        x = presolved.forward(answer).x
        assert presolved.problem.c @ x + presolved.problem.offset == close(plain_highs(problem)[1])
    elif answer.ray is not None and answer.status == plain_highs(problem, presolve="off")[0]:
        assert_certificate(problem, answer.status, answer.ray)


@each_rule
@quick(30)
@given(st.integers(5, 40), st.integers(5, 40), seeds)
def test_an_optimal_basis_goes_forward_and_back(rules, m, n, seed):
    presolved = Presolved(problem := reducible_lp(m, n, seed, solvable=True), new_job(), rules)
    if presolved.verdict() is None:
        again, pivots = simplex(presolved.problem, presolved.forward(lifted(presolved)).basis)
        assert pivots == 0
        assert_optimal_basis(problem, presolved.postsolve(again))


@each_rule
@quick(30)
@given(st.integers(5, 40), st.integers(5, 40), seeds)
def test_the_moves_hold_again_in_other_units(rules, m, n, seed):
    problem = reducible_lp(m, n, seed, solvable=True)
    names = "col_lower", "col_upper", "row_lower", "row_upper"
    other = problem.replace(c=3 * problem.c, **{name: 5 * getattr(problem, name) for name in names})
    first = Presolved(problem, new_job(), rules)
    answer = lifted(first.again(other, new_job()))
    assert_optimal_basis(other, answer)
    assert other.c @ answer.x == close(15 * (plain_highs(problem)[1] - problem.offset))
    assert_optimal_basis(problem, lifted(first))


@quick(300)
@given(st.integers(1, 4), st.integers(1, 4), seeds)
def test_what_the_moves_give_on_any_other_numbers_is_right_or_refused(m, n, seed):
    problem, rng = reducible_lp(m, n, seed, solvable=True), np.random.default_rng(seed)
    cols, rows, costs = (rng.choice([0, 0, 0, 1, -2], size) for size in (n, m, n))
    other = problem.replace(
        c=problem.c + costs,
        col_upper=problem.col_upper + abs(cols),
        row_lower=problem.row_lower + rows,
        row_upper=problem.row_upper + rows,
    )
    presolved = Presolved(problem, new_job()).again(other, new_job())
    if presolved is not None and passes(other, answer := lifted(presolved), Settings()):
        objective = None if answer.x is None else other.c @ answer.x + other.offset
        assert is_right(exact(other), answer.status, objective)


@pytest.mark.parametrize(
    "change",
    [{"col_upper": [1, inf, 1]}, {"col_upper": [1, 1, 1]}, {"c": [-1, 1, 0]}, {"row_upper": 1}],
    ids=["a bound goes", "a fixed column is freed", "a cost turns", "a row forces no more"],
)
def test_moves_that_have_plainly_lost_their_ground_are_not_repeated(change):
    problem = Problem([1, 1, 0], [[0, 1, 0]], None, 0, 0, [1, 1, 0])
    presolved = Presolved(problem, new_job())
    assert presolved.again(problem.replace(c=[2, 2, 2]), new_job()) is not None
    assert presolved.again(problem.replace(**change), new_job()) is None


def test_a_stop_is_heeded():
    job = new_job()
    job.stop()
    with pytest.raises(Stopped):
        Presolved(reducible_lp(30, 30, 0), job)


@each_rule
def test_the_generator_gives_each_rule_work(rules):
    seen = Counter()
    for seed in range(400):
        problem = reducible_lp(4, 4, seed)
        presolved = Presolved(problem, new_job(), rules)
        if presolved.problem.A.shape != Presolved(problem, new_job(), Rule(0)).problem.A.shape:
            seen[lifted(presolved).status] += 1
    assert seen["optimal"] >= 10 and seen["infeasible"]


@pytest.mark.parametrize("shape", ["chain", "star", "many bounds", "many slacks"])
def test_a_long_line_does_not_use_up_the_budget(shape):
    n = 5000
    ones, steps = np.ones((1, n)), (sparse.eye_array(n) - sparse.eye_array(n, k=1)).tocsr()[:-1]
    spokes, last = sparse.hstack([sparse.eye_array(n - 1), -ones.T[1:]]), np.arange(n) == n - 1
    problem = {
        "chain": Problem(-ones[0], sparse.vstack([steps, ones]), None, n * last, 0, 5.0 * ~last),
        "star": Problem(ones[0], sparse.vstack([spokes, ones]), last, np.where(last, inf, 0)),
        "many bounds": Problem([-1], ones.T, None, np.arange(n, 0, -1)),
        "many slacks": Problem(last, ones + np.arange(n) / n, n, n, 0, 1),
    }[shape]
    answer = Presolved(problem, new_job()).verdict()
    assert problem.c @ answer.x == close({"star": 1, "many bounds": -1}.get(shape, 0))


def test_a_fixed_charge_is_solved_for():
    # Each x needs x ≤ 10·y, and y has a cost. The bound y ≤ 0.3 binds for the cheapest.
    A = np.block([[np.eye(3), -10 * np.eye(3)], [np.ones(3), np.zeros(3)]])
    upper = [inf, inf, inf, 0.3, 1, 1]
    problem = Problem([1, 2, 3, 5, 5, 5], A, [-inf, -inf, -inf, 7], [0, 0, 0, 7], 0, upper)
    presolved = Presolved(problem, new_job(), Rule.DOUBLETON_INEQUALITIES)
    assert presolved.problem.A.shape == (1, 3)
    assert_optimal_basis(problem, answer := lifted(presolved))
    assert answer.x == close([3, 4, 0, 0.3, 0.4, 0])


@pytest.mark.parametrize("rule", [Rule.PRIMAL_BOUNDS, Rule.DOMINATED_ROWS])
def test_of_two_rows_that_imply_each_other_one_stays(rule):
    problem = Problem([-1, -2], [[1, 1], [1, 1], [1, 0.25]], None, [4, 4, 5])
    presolved = Presolved(problem, new_job(), rule)
    assert presolved.problem.num_rows < 3
    assert lifted(presolved).x == close([0, 4])


@pytest.mark.parametrize(("least", "is_infeasible"), [(9, True), (8 + 1e-7, False)])
def test_a_conflict_along_a_chain_of_rows_has_its_certificate(least, is_infeasible):
    A = [[1, 1, 0, 0], [-2, 0, 1, 0], [0, 0, -2, 1], [0, -1, 0, 1]]
    problem = Problem([1, 1, 1, 1], A, [-inf, -inf, -inf, least], [2, 0, 0, inf])
    answer = Presolved(problem, new_job(), Rule.PRIMAL_BOUNDS).verdict()
    assert (answer is not None) == is_infeasible
    if is_infeasible:
        assert_certificate(problem, answer.status, answer.ray)


def test_a_matrix_that_stays_whole_is_not_copied():
    problem = Problem([-1, -1], [[1, 2], [2, 1]], None, 3)
    assert Presolved(problem, new_job()).problem.A is problem.A


def test_more_lines_than_an_index_can_count_are_refused():
    with pytest.raises(ValueError, match="too large for 32-bit indices"):
        kernels.Sparse(np.zeros(2, np.int32), np.zeros(0, np.int32), np.zeros(0), 2**31 - 1)
