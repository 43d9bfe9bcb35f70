"""One answer from every optimal basis, and a note where there is none."""

from dataclasses import replace

import numpy as np
import pytest
from ties.lps import checked, optimal_vertices, tied_lp

import lpwarm
from lpwarm import Basis, BasisStatus, Problem
from lpwarm.check import verify
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.model import policy
from lpwarm.model.answer import Answer
from lpwarm.model.problem import as_minimisation
from lpwarm.model.results import Status
from lpwarm.ties import canonical, settle, simplex
from lpwarm.ties.weights import weights

from random_lps import assert_optimal, bounds_of, random_lp

inf = np.inf


def new_job():
    return Job(Settings(), np.inf)


def solve(lp, basis):
    return lpwarm.solve(lp, basis=basis, threads=1)


def out_of_time(lp, basis):
    return lpwarm.Solution(status=Status.TIME_LIMIT, report=lpwarm.Report(method="cold"))


@pytest.fixture
def no_pivots(monkeypatch):
    """Every stage that needs a pivot goes to a fresh solve, as on a wide face."""
    monkeypatch.setattr(policy, "FRESH_SOLVE_WORK", policy.Price(0, 0))


def the_answer(problem, starts=None):
    """The pair that all the optimal bases lead to."""
    pairs = []
    for start in optimal_vertices(problem) if starts is None else starts:
        settled = canonical(problem, start, new_job(), solve)
        answer = settled.optimum.answer
        assert settled.notes == ()
        view = lpwarm.Solution(
            status=answer.status,
            report=None,
            x=answer.x,
            row_duals=answer.row_duals,
            basis=answer.basis,
            row_values=settled.optimum.row_values,
            reduced_costs=settled.optimum.reduced_costs,
        )
        assert_optimal(problem, view)
        pairs.append(np.append(answer.x, answer.row_duals))
    for pair in pairs:
        np.testing.assert_allclose(pair, pairs[0], rtol=1e-8, atol=1e-9)
    return np.split(pairs[0], [problem.num_cols])


def test_the_weights_are_those_of_splitmix64():
    """Its first outputs from the seed 0, less the last step, which changes only the low bits."""
    expected = [1 + bits / 2**64 for bits in (0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4)]
    assert weights(2) == pytest.approx(expected, abs=1e-9)
    assert weights(3, first=2).tolist() == weights(5)[2:].tolist()


def test_the_lightest_of_equal_columns_is_used():
    x, y = the_answer(Problem([1, 1, 1], [[1, 1, 1]], [4]))
    assert x.tolist() == (4 * np.eye(3)[weights(3).argmin()]).tolist() and y.tolist() == [1]


def test_the_lightest_of_equal_rows_takes_the_dual():
    x, y = the_answer(Problem([3], [[1], [1], [1]], [2, 2, 2]))
    assert x.tolist() == [2]
    assert y.tolist() == (3 * np.eye(3)[weights(3, first=1).argmin()]).tolist()


def test_a_price_is_the_least_that_is_optimal():
    """The demand uses up the cheap plant exactly, so any price from 10 to 30 is right."""
    x, y = the_answer(Problem([10, 30], [[1, 1]], [5], [5], 0, [5, 9]))
    assert (x.tolist(), y.tolist()) == ([5, 0], [10])


def test_a_column_with_only_an_upper_bound_goes_to_it():
    x, _ = the_answer(Problem([0], [[1]], [-7], None, None, [3]))
    assert x.tolist() == [3]


def test_a_maximisation_is_turned_round_first():
    problem = Problem([1, 1], [[1, 1]], None, [4], maximize=True)
    x, y = the_answer(as_minimisation(problem))
    assert x.tolist() == (4 * np.eye(2)[weights(2).argmin()]).tolist() and y.tolist() == [-1]


def test_a_free_column_is_settled_by_its_rows():
    x, _ = the_answer(Problem([0], [[1]], [-2], [5], None, None))
    assert x.tolist() == [-2]


def test_on_a_line_a_free_column_is_held_at_zero():
    x, y = the_answer(Problem([1, 1, 0], [[1, 1, 0]], [4], None, None, None))
    assert x.tolist() == [*(4 * np.eye(2)[weights(2).argmin()]), 0] and y.tolist() == [1]


def test_a_redundant_equation_has_no_dual():
    _, y = the_answer(Problem([1, 2], [[1, 1], [1, 1]], [3, 3], [3, 3]))
    assert y.tolist() == np.eye(2)[weights(2, first=2).argmin()].tolist()


def test_empty_rows_and_columns():
    problem = Problem([1, 0], [[1, 0], [0, 0], [0, 0]], [1, 0, -inf], [inf, 0, inf], [0, 2], 5)
    x, y = the_answer(problem)
    assert (x.tolist(), y.tolist()) == ([1, 2], [1, 0, 0])


def test_no_rows():
    x, _ = the_answer(Problem([0, -1, 0, 0], None, None, None, [1, 0, -inf, -inf], [2, 3, 4, inf]))
    assert x.tolist() == [1, 3, 4, 0]


@pytest.mark.parametrize("dearer", [0, 1])
def test_a_tiny_difference_in_cost_is_no_tie(dearer):
    problem = Problem(1 + 5e-10 * np.eye(2)[dearer], [[1, 1]], [4])
    starts = optimal_vertices(problem)
    assert len(starts) == 2  # The check passes both.
    assert the_answer(problem, starts)[0][dearer] == 0


@pytest.mark.parametrize("costs", [[0.1 + 0.2, 0.3], [0.3, 0.1 + 0.2]])
def test_rounding_in_the_costs_is_a_tie(costs):
    assert the_answer(Problem(costs, [[1, 1]], [4]))[0][weights(2).argmin()] == 4


@pytest.mark.parametrize("seed", range(40))
def test_all_optimal_bases_lead_to_one_answer(seed):
    the_answer(tied_lp(seed))


@pytest.mark.parametrize("seed", range(30))
def test_a_fresh_solve_of_each_stage_gives_the_same_answer(seed, request):
    problem = tied_lp(seed)
    starts = optimal_vertices(problem)[:4]
    expected = np.concatenate(the_answer(problem, starts))
    request.getfixturevalue("no_pivots")
    assert np.concatenate(the_answer(problem, starts)) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_in_any_units(seed):
    the_answer(tied_lp(seed, spread=3))


@pytest.mark.parametrize("seed", range(20))
def test_no_optimal_vertex_has_a_smaller_weighted_sum(seed):
    """Entries of ±1 need no scaling, so the weights are the bare ones."""
    rng = np.random.default_rng(seed)
    A = rng.integers(-1, 2, (3, 4))
    sides = A @ rng.integers(0, 2, 4)
    problem = Problem(rng.integers(0, 2, 4), A, sides, np.where([1, 0, 0], sides, inf), 0, 1)
    answers = [optimum.answer for optimum in optimal_vertices(problem)]
    x, y = the_answer(problem)
    assert weights(4) @ x == pytest.approx(min(weights(4) @ a.x for a in answers))
    row_weights = weights(3, first=4)
    assert row_weights @ abs(y) <= min(row_weights @ abs(a.row_duals) for a in answers) + 1e-9


@pytest.mark.parametrize("kind", ["degenerate", "rank-deficient"])
@pytest.mark.parametrize("seed", range(0, 20, 2))
def test_the_methods_agree(kind, seed):
    problem, _ = random_lp(kind, 25, 30, seed, density=0.15)
    lower, upper = bounds_of(problem)
    is_boxed = np.isfinite(upper - lower)[:30]
    problem = problem.replace(c=problem.c * is_boxed)
    methods = "cold", "barrier", "first-order"
    the_answer(problem, [checked(problem, lpwarm.solve(problem, m, threads=1)) for m in methods])


def test_a_free_entry_is_brought_into_the_basis():
    lp = Problem([0, 0], [[1, 0], [1, 1]])
    is_basic, wanted = np.array([0, 1, 1, 0], bool), np.array([1, 1, 0, 0], bool)
    assert simplex.brought_in(lp, is_basic, wanted, new_job()).tolist() == wanted.tolist()


TIED = Problem([1, 1], [[1, 1], [1, 1]], [4, 4])


def test_a_stage_that_runs_out_of_time_says_so(no_pivots):
    said = set()
    for start in optimal_vertices(TIED):
        settled = canonical(TIED, start, new_job(), out_of_time)
        verify(TIED, settled.optimum.answer, Settings())
        said |= set(settled.notes)
    cause = "could not be settled: the search among the optima ended with the status 'time_limit'"
    assert said == {f"a tie in x {cause}", f"a tie in the duals {cause}"}


def test_ctrl_c_passes_through(no_pivots):
    def interrupted(lp, basis):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        for start in optimal_vertices(TIED):
            canonical(TIED, start, new_job(), interrupted)


def test_a_refused_answer_is_repaired_or_else_the_given_one_stands(monkeypatch):
    expected, claim = the_answer(TIED)[0], settle._claim

    def spoilt(*arguments):
        answer = claim(*arguments)
        return replace(answer, x=answer.x * (1 + 1e-7))

    monkeypatch.setattr(settle, "_claim", spoilt)
    assert the_answer(TIED)[0].tolist() == expected.tolist()
    start = optimal_vertices(TIED)[0]
    settled = canonical(TIED, start, new_job(), out_of_time)
    assert settled.optimum is start and len(settled.notes) == 2


def test_a_tie_that_hangs_on_the_threshold_says_so():
    costs = 1 + 1e-11 * np.eye(2)[weights(2).argmin()]
    problem = Problem(costs, [[1, 1]], [4])
    basis = Basis(np.where(costs == 1, BasisStatus.BASIC, BasisStatus.LOWER), [BasisStatus.LOWER])
    start = verify(
        problem, Answer(Status.OPTIMAL, 4.0 * (costs == 1), np.ones(1), basis), Settings()
    )
    (note,) = canonical(problem, start, new_job(), solve).notes
    assert note.startswith("a tie in x could not be settled: it hangs on reduced costs")


def test_an_optimum_with_no_basis_is_left_as_it_is():
    claim = Answer(Status.OPTIMAL, np.full(2, 2.0), np.full(2, 0.5), interior=True)
    start = verify(TIED, claim, Settings())
    settled = canonical(TIED, start, new_job(), solve)
    assert settled.optimum is start and len(settled.notes) == 2
