"""A window that slides over data takes its basis along."""

import numpy as np
import pytest
from scipy import sparse

import lpwarm
from lpwarm.model import policy
from lpwarm.warm.windows import moved_sources

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

RNG = np.random.default_rng(0)
PRICES, LOADS = RNG.uniform(20, 80, 900), RNG.uniform(2, 6, 900)
RETURNS = RNG.normal(0.01, 1, (900, 12))


def dispatch(first, hours=400, stores=3):
    """Only costs and sides move. Two of the stores are twins. Each block has a line an hour."""
    eye, sizes = sparse.eye(hours), np.repeat([4.0, 4.0, 7.0][:stores], hours)
    carry = sparse.kron(sparse.eye(stores), eye - sparse.eye(hours, k=-1))
    flow, total = sparse.eye(stores * hours), sparse.kron(np.ones((1, stores)), eye)
    A = sparse.block_array([[carry, -0.9 * flow, flow, None], [None, -total, total, eye]])
    sides = np.r_[np.zeros(stores * hours), LOADS[first : first + hours]]
    c = np.r_[np.zeros(3 * stores * hours), PRICES[first : first + hours]]
    return lpwarm.Problem(c, A, sides, sides, 0, np.r_[sizes, sizes / 4, sizes / 3, [30] * hours])


def shortfall(first, days=500):
    """The matrix moves: a portfolio's mean loss on its worst days."""
    returns, assets = RETURNS[first : first + days], RETURNS.shape[1]
    A = sparse.block_array([[returns, sparse.eye(days)], [np.ones((1, assets)), None]])
    sides = np.r_[np.zeros(days), 1]
    return lpwarm.Problem(np.r_[[0] * assets, [1] * days], A, sides, np.r_[[np.inf] * days, 1])


def shifted(count, hours, by):
    place = np.arange(count)
    return np.where(place % hours < hours - by, place + by, -1)


def test_each_line_finds_its_hour():
    old, new = dispatch(0), dispatch(7)
    cols, rows = moved_sources(old, new)
    assert (cols == shifted(new.num_cols, 400, 7)).all()
    assert (rows == shifted(new.num_rows, 400, 7)).all()


def test_columns_that_span_the_window_stay_themselves():
    cols, rows = moved_sources(shortfall(0), shortfall(20))
    assert (cols == np.r_[np.arange(12), np.arange(32, 512), [-1] * 20]).all()
    assert (rows == np.r_[np.arange(20, 500), [-1] * 20, 500]).all()


def test_lines_in_any_order_are_found():
    old, rng = sparse_lp(300, 500, seed=0)[0], np.random.default_rng(0)
    cols, rows = rng.permutation(500), rng.permutation(300)
    sides = old.row_lower[rows], old.row_upper[rows], old.col_lower[cols], old.col_upper[cols]
    found = moved_sources(old, lpwarm.Problem(old.c[cols], old.A[rows][:, cols], *sides))
    assert (found[0] == cols).all() and (found[1] == rows)[
        np.diff(old.A.tocsr().indptr)[rows] > 0
    ].all()


def test_a_scenario_and_a_stranger_are_no_windows():
    old = dispatch(0)
    assert moved_sources(old, old.replace(c=1.01 * old.c)) is None
    assert moved_sources(sparse_lp(300, 500, seed=0)[0], sparse_lp(300, 500, seed=1)[0]) is None


@pytest.mark.parametrize("window", [dispatch, shortfall])
@pytest.mark.parametrize("names", [False, True])
def test_the_moved_basis_is_near_where_the_one_in_place_is_not(window, names):
    old, new = window(0), window(5)
    if names:  # As a library gives them, to other hours each time.
        old, new = (
            lp.replace(col_names=[f"x{j}" for j in range(lp.num_cols)]) for lp in (old, new)
        )
    last = lpwarm.solve(old)
    moved = lpwarm.solve(new, basis=last)
    assert moved.objective == close(plain_highs(new)[1]) and moved.report.method == "basis"
    assert "moved along with the window" in moved.report.notes[0]
    in_place = lpwarm.Basis(last.basis.col_status, last.basis.row_status)
    report = lpwarm.solve(new, "barrier", basis=in_place).report
    assert 4 * moved.report.edge_steps < report.pivots + report.edge_steps


def test_the_switch_finds_a_shorter_window_and_leaves_a_far_one():
    windows = dispatch(0), dispatch(100, 300), dispatch(300), sparse_lp(1500, 3000, seed=0)[0]
    with lpwarm.enable() as switch:
        objects = [highs_of(window) for window in windows]
        for h in objects:
            h.run()
    for h, window in zip(objects, windows, strict=True):
        assert h.getObjectiveValue() == close(plain_highs(window)[1])
    assert [report.method == "basis" for report in switch.reports] == [False, True, False, False]
    assert {report.fallback for report in switch.reports} == {None}


def test_a_resolver_slides_too():
    sweep = [
        dispatch(0).replace(c=lp.c, row_lower=lp.row_lower, row_upper=lp.row_upper)
        for lp in map(dispatch, range(6))
    ]
    solutions = lpwarm.solve_many(sweep)
    assert [each.objective for each in solutions] == close([plain_highs(lp)[1] for lp in sweep])
    steps = [each.report.edge_steps for each in solutions]
    assert 10 * max(steps[2:]) < steps[1] > policy.WINDOW_STEPS
