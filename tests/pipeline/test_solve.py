"""`solve` and `warm_start`: their results, limits and errors."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import lpwarm
from lpwarm import Basis, InputError, Problem
from lpwarm.compare import generate

from random_lps import METHODS, sparse_lp
from rational import assert_certificate
from support import close, plain_highs

inf = np.inf
EVERY = [*METHODS, "auto", "cold"]

# max 3x + 5y + 1 with x ≤ 4, 2y ≤ 12, 3x + 2y ≤ 18. The last two rows meet at (2, 6), where
# c = 1.5·(0, 2) + 1·(3, 2).
TEXTBOOK = Problem(
    *([3, 5], [[1, 0], [0, 2], [3, 2]], None, [4, 12, 18]),
    maximize=True,
    offset=1,
    col_names=["x", "y"],
)


@pytest.mark.parametrize("presolve", ["on", "off"])
@pytest.mark.parametrize("method", EVERY)
def test_a_textbook_lp(method, presolve):
    solution = lpwarm.solve(TEXTBOOK, method, options={"presolve": presolve})
    assert (solution.status, solution.objective) == ("optimal", close(37))
    assert solution.x == close([2, 6])
    assert solution.row_values == close([2, 12, 18])
    assert solution.row_duals == close([0, 1.5, 1])
    assert solution.reduced_costs == close([0, 0])
    assert solution.basis == Basis([1, 1], [1, 2, 2], col_names=["x", "y"])
    assert solution.ray is None
    assert solution.report.fallback is None
    assert solution.report.presolved == (presolve == "on")


@pytest.mark.parametrize("method", EVERY)
@pytest.mark.parametrize(
    ("problem", "status", "objective"),
    [
        (Problem([1, -2], None, col_upper=3), "optimal", -6),
        (Problem([1, -2], None), "unbounded", None),
        (Problem([1, 0], [[0, 0]], -1, 1, [2, -inf]), "optimal", 2),
        (Problem([], np.zeros((2, 0)), -1, 1, offset=4), "optimal", 4),
        (Problem([], np.zeros((2, 0)), [0, 1], 2), "infeasible", None),
        (Problem([], None), "optimal", 0),
        (Problem([1], [[1]], 0, 1, 3, 2), "infeasible", None),
        (Problem([1], [[1]], 2, 1), "infeasible", None),
        (Problem([1], [[1]], inf, inf), "infeasible", None),
        (Problem([1, 1], [[1, 1]], 3, 3, [1, 2], [1, 2]), "optimal", 3),
    ],
)
def test_lps_with_nothing_in_them(problem, status, objective, method):
    solution = lpwarm.solve(problem, method)
    assert (solution.status, solution.objective) == (status, objective)
    if method != "cold":
        expected = {"optimal": {"vertex"}, "unbounded": {"vertex", "unbounded"}}
        assert lpwarm.warm_start(problem, method).status in expected.get(status, {status})


def test_a_verdict_of_presolve_gets_its_ray_even_after_pickling():
    problem = Problem([1, 1], [[1, 1], [1, 0]], [3, -inf], [inf, 1], 0, [5, 1])
    solution = pickle.loads(pickle.dumps(lpwarm.solve(problem, "cold")))
    assert solution.status == "infeasible"
    assert_certificate(problem, "infeasible", solution.ray)


def test_the_report_counts_our_steps_beside_the_pivots():
    problem = generate("mixed", 60)
    warm, cold = (lpwarm.solve(problem, method).report for method in ("auxiliary", "cold"))
    assert warm.pivots < cold.pivots / 2
    assert warm.walk_steps > 0 and 0 < warm.corner_steps <= 60
    assert {"start", "simplex", "check"} <= set(warm.seconds)
    assert sum(warm.seconds.values()) <= warm.total_seconds
    assert f"{warm.walk_steps} walk, {warm.corner_steps} corner" in str(warm)


@pytest.mark.parametrize("method", ["auxiliary", "first-order"])
def test_a_start_makes_no_phase_two_pivots(method):
    problem = generate("mixed", 150, seed=3)
    start = lpwarm.warm_start(problem, method)
    assert start.status == "vertex" and start.report.edge_steps == 0
    assert lpwarm.solve(problem, method, basis=start).report.pivots > 0


@pytest.mark.parametrize("method", EVERY)
def test_a_time_limit_is_named(method):
    problem = generate("mixed", 100)
    assert lpwarm.solve(problem, method, time_limit=0).status == "time_limit"
    assert lpwarm.solve(problem, method, options={"time_limit": 0}).status == "time_limit"
    if method != "cold":
        start = lpwarm.warm_start(problem, method, time_limit=0)
        assert (start.status, start.x) == ("time_limit", None)


@pytest.mark.parametrize("method", ["auxiliary", "sifting", "auto", "cold"])
def test_a_pivot_limit_holds_over_the_whole_call(method):
    solution = lpwarm.solve(generate("mixed", 100), method, options={"simplex_iteration_limit": 3})
    assert (solution.status, solution.report.pivots) == ("iteration_limit", 3)


def test_options_that_rule_out_a_start_go_to_highs_and_say_so():
    problem = generate("covering", 30)
    solution = lpwarm.solve(problem, "auxiliary", options={"solver": "ipx"})
    assert solution.objective == close(plain_highs(problem)[1])
    assert solution.report.method == "cold" and "solver" in solution.report.fallback
    bounded = lpwarm.solve(problem, options={"objective_bound": 1.0, "presolve": "off"})
    assert bounded.status == "objective_limit"


def test_highs_prints_only_on_request(capfd):
    lpwarm.solve(generate("mixed", 80))
    assert capfd.readouterr().out == ""
    lpwarm.solve(TEXTBOOK, options={"output_flag": True})
    assert "HiGHS" in capfd.readouterr().out
    lpwarm.solve(TEXTBOOK)
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("method", [*METHODS, "auto"])
@pytest.mark.parametrize("shape", [(8, 12), (500, 1500)])
def test_one_thread_gives_the_same_vertex_every_time(method, shape):
    problem = sparse_lp(*shape, seed=1)[0]
    problem = problem.replace(c=np.round(abs(problem.c)))  # Many vertices are optimal.
    first = lpwarm.solve(problem, method, threads=1)
    lpwarm.solve(generate("mixed", 15), options={"random_seed": 7})
    second = lpwarm.solve(problem, method, threads=1)
    assert first.status == "optimal"
    assert np.array_equal(first.x, second.x) and first.basis == second.basis


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "fast"}, "method is 'fast'"),
        ({"x0": [1]}, "x0 has 1 entries, not 2"),
        ({"x0": [1, np.nan]}, r"x0\[1\] is nan"),
        ({"basis": [1, 0]}, "basis must be an lpwarm.Basis"),
        ({"basis": Basis([], [])}, "basis matches no column"),
        ({"threads": 0}, "threads is 0"),
        ({"threads": 1.5}, "threads is 1.5"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"time_limit": np.nan}, "time_limit is nan"),
        ({"options": {"speed": 1}}, "'speed', which is no option"),
        ({"options": {"presolve": "maybe"}}, "'presolve'"),
        ({"options": {"time_limit": np.nan}}, "'time_limit'"),
        ({"options": {"random_seed": None}}, "'random_seed'"),
        ({"options": ["presolve"]}, "options must be a mapping"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        lpwarm.solve(TEXTBOOK, **arguments)


def test_a_start_refuses_cold_and_what_is_no_problem():
    with pytest.raises(InputError, match="cold"):
        lpwarm.warm_start(TEXTBOOK, "cold")
    with pytest.raises(InputError, match="problem must be"):
        lpwarm.warm_start("afiro.mps")


def test_importing_lpwarm_loads_nothing_heavy():
    heavy = {"scipy.optimize", "matplotlib", "pulp", "cvxpy", "linopy", "pyomo", "dask", "pandas"}
    code = f"import sys, lpwarm; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_path_in_place_of_a_problem_is_told_how_to_read_it():
    with pytest.raises(lpwarm.InputError, match=r"not a str: lpwarm\.read"):
        lpwarm.solve("model.mps")
