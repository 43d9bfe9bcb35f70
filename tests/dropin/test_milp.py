"""`lpwarm.milp`, beside SciPy's."""

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint

import lpwarm

C, A, B = [-3, -2], [[1, 1], [1, 3]], [4.5, 6]


@pytest.mark.parametrize(
    "given",
    [
        {"constraints": LinearConstraint(A, ub=B)},
        {"constraints": (A, -np.inf, B), "bounds": (0, 3)},
        {"constraints": [(A[:1], 1, 4), LinearConstraint(sparse.csr_array(A), ub=B)]},
        {"bounds": Bounds([0, 1], [2, 3]), "integrality": [0, 0]},
        {"constraints": (A, 9, 10), "bounds": (0, 1)},
        {},
        {"bounds": (0, 1), "options": {"presolve": False, "node_limit": 5, "disp": False}},
    ],
)
def test_an_lp_is_ours_and_has_scipys_fields(given):
    result = lpwarm.milp(C, **given)
    expected = optimize.milp(C, **given)
    assert not any("SciPy" in note for note in result.report.notes)
    for name in expected.keys() - {"message"}:
        assert result[name] == (None if expected[name] is None else pytest.approx(expected[name]))


def test_a_mip_is_scipys_and_the_options_stay():
    options = {"disp": False, "node_limit": 9}
    result = lpwarm.milp(C, integrality=1, constraints=(A, -np.inf, B), options=options)
    assert result.fun == -12 and "SciPy ran untouched" in result.report.notes[0]
    assert options == {"disp": False, "node_limit": 9}


def test_wrong_input_gets_scipys_error():
    with pytest.raises(ValueError, match="one-dimensional array of finite numbers"):
        lpwarm.milp([np.nan, 1])


def test_a_result_is_a_start():
    first = lpwarm.milp(C, constraints=(A, -np.inf, B))
    again = lpwarm.milp([-3, -2.1], constraints=(A, -np.inf, B), basis=first)
    assert (again.fun, again.report.method, again.report.pivots) == (-13.5, "basis", 0)
