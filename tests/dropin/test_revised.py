"""`method="revised simplex"` from our vertex."""

import numpy as np
import pytest
from dropin.scipy_form import arguments_of
from scipy import optimize, sparse

import lpwarm
from lpwarm.compare.families import generate
from lpwarm.dropin import revised
from lpwarm.dropin.revised.polish import Point

from support import close

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

MIXED = arguments_of(generate("mixed", 20, 0), dense=True) | {"method": "Revised Simplex"}


@pytest.mark.parametrize("x0", [None, np.ones(20)])
def test_it_starts_from_our_vertex(x0):
    result, expected = lpwarm.linprog(**MIXED, x0=x0), optimize.linprog(**MIXED)
    assert set(result) == {*expected, "basis", "best_x", "report"}
    assert result.x == close(expected.x)
    assert result.nit < expected.nit / 2
    assert result.report.method != "cold"
    assert result.report.fallback is None


def test_it_is_still_deprecated():
    with pytest.warns(DeprecationWarning, match="revised simplex"):
        lpwarm.linprog(**MIXED)


@pytest.mark.parametrize(
    ("lp", "point"),
    [
        (MIXED, Point(np.ones(20))),
        (MIXED, Point(np.ones(20), "it is flawed")),
        # Equal columns, both positive: SciPy raises that the basis is singular.
        (
            {"c": [1, 2, 1], "A_eq": [[1, 1, 1], [1, 1, 2]], "b_eq": [2, 2]},
            Point(np.array([1.0, 1.0, 0.0])),
        ),
    ],
)
def test_a_rejected_point_is_dropped_and_reported(lp, point, monkeypatch):
    monkeypatch.setattr(revised, "polished", lambda *_: point)
    lp = lp | {"method": "revised simplex"}
    result, expected = lpwarm.linprog(**lp), optimize.linprog(**lp)
    assert (result.status, result.fun, result.nit) == (0, expected.fun, expected.nit)
    assert result.report.method == "cold"
    assert "reject" in result.report.fallback


@pytest.mark.parametrize(("A_ub", "b_ub", "status"), [([[1, 1]], [-1], 2), ([[1, -1]], [1], 3)])
def test_infeasible_and_unbounded(A_ub, b_ub, status):
    assert lpwarm.linprog([-1, -1], A_ub, b_ub, method="revised simplex").status == status


def test_an_error_in_the_callback_is_not_taken_for_a_rejection():
    def callback(_):
        calls.append(None)
        raise KeyError("stop")

    calls = []
    with pytest.raises(KeyError, match="stop"):
        lpwarm.linprog(**MIXED, callback=callback)
    assert len(calls) == 1


def test_a_sparse_matrix_is_refused_as_in_scipy():
    with pytest.raises(ValueError, match="does not support sparse"):
        lpwarm.linprog([1], sparse.csr_array([[1.0]]), [1], method="revised simplex")


def test_the_report_says_that_a_basis_was_not_used():
    basis = lpwarm.linprog(**MIXED | {"method": "highs"}).basis
    assert "the basis was not used" in lpwarm.linprog(**MIXED, basis=basis).report.notes
