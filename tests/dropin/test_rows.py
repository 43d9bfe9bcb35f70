"""Reusing a basis through `linprog`."""

import pickle

import numpy as np
import pytest
from dropin.scipy_form import assert_optimal
from scipy import optimize

import lpwarm
from lpwarm.dropin.arguments import program

from support import close


@pytest.fixture
def lp():
    """12 inequalities and 6 equalities over 25 boxed columns, with one optimal basis."""
    random = np.random.default_rng(1)
    A, x = random.uniform(-1, 1, (18, 25)), random.uniform(0, 1, 25)
    return {
        "c": random.uniform(-1, 1, 25),
        "A_ub": A[:12],
        "b_ub": A[:12] @ x + 0.1,
        "A_eq": A[12:],
        "b_eq": A[12:] @ x,
        "bounds": np.tile([0.0, 2.0], (25, 1)),
    }


def with_rows(lp, kind, A, b):
    A_name, b_name = f"A_{kind}", f"b_{kind}"
    return lp | {A_name: np.vstack([lp[A_name], A]), b_name: np.append(lp[b_name], b)}


def with_idle_rows(lp):
    """Three more inequalities, which no point within the bounds can reach."""
    return with_rows(lp, "ub", np.ones((3, 25)), [100, 200, 300])


def resolved(lp, basis):
    result = lpwarm.linprog(**lp, basis=basis)
    assert (result.report.method, result.report.fallback) == ("basis", None)
    assert result.fun == close(optimize.linprog(**lp).fun)
    assert_optimal(lp, result)
    return result


def test_changed_numbers_take_fewer_pivots(lp):
    first = lpwarm.linprog(**lp, warm_start="cold")
    changed = lp | {name: lp[name] + 0.02 for name in ("c", "b_ub", "b_eq", "A_ub", "bounds")}
    assert resolved(changed, first.basis).nit < first.nit / 2


def test_a_ub_grows_and_shrinks_without_shifting_a_eq(lp):
    grown = resolved(with_idle_rows(lp), lpwarm.linprog(**lp).basis)
    assert grown.nit == 0
    assert resolved(lp, grown.basis).nit == 0


def test_a_ub_a_eq_and_c_grow_together(lp):
    first = lpwarm.linprog(**lp)
    grown = with_rows(with_idle_rows(lp), "eq", np.ones(25), first.x.sum())
    grown |= {name: np.pad(grown[name], [(0, 0), (0, 1)], "edge") for name in ("A_ub", "A_eq")}
    grown |= {"c": np.append(lp["c"], 50), "bounds": np.tile([0.0, 2.0], (26, 1))}
    assert resolved(grown, first.basis).nit == 0


def test_a_first_inequality_does_not_shift_a_eq(lp):
    lp |= {"A_ub": np.empty((0, 25)), "b_ub": np.empty(0)}
    assert resolved(with_idle_rows(lp), lpwarm.linprog(**lp).basis).nit == 0


@pytest.mark.parametrize("form", ["pickle", "highs", "mps"])
def test_a_stored_basis_still_tells_the_two_blocks_apart(lp, form, tmp_path):
    basis = lpwarm.linprog(**lp).basis
    if form == "pickle":
        basis = pickle.loads(pickle.dumps(basis))
    else:
        basis.save(tmp_path / "basis", format=form)
        basis = lpwarm.Basis.load(tmp_path / "basis")
    assert resolved(with_idle_rows(lp), basis).nit == 0


@pytest.mark.parametrize("prefix", [None, "limit", "eq", "ub"])
def test_a_basis_from_solve_goes_by_position(lp, prefix):
    problem = program(**lp).problem
    if prefix:
        problem = problem.replace(
            row_names=[f"{prefix}{k}" for k in range(1, 19)], col_names=[f"x{k}" for k in range(25)]
        )
    assert resolved(lp, lpwarm.solve(problem).basis).nit == 0


def test_solve_takes_a_basis_from_linprog(lp):
    assert lpwarm.solve(program(**lp).problem, basis=lpwarm.linprog(**lp).basis).report.pivots == 0


def test_a_chain_passes_through_an_infeasible_step(lp):
    infeasible = with_rows(lp, "ub", np.ones(25), -1)
    step = lpwarm.linprog(**infeasible, basis=lpwarm.linprog(**lp).basis)
    assert step.status == 2
    assert lpwarm.linprog(**lp, basis=step.basis).fun == close(optimize.linprog(**lp).fun)


def test_a_basis_that_matches_nothing_is_an_error(lp):
    with pytest.raises(lpwarm.InputError, match="matches no column"):
        lpwarm.linprog(**lp, basis=lpwarm.Basis([], []))
