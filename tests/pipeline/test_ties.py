"""The argument `ties`, by every way in."""

import json
import pickle
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize

import lpwarm
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.engine.job import Job
from lpwarm.model import policy
from lpwarm.model.problem import as_minimisation

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

# Two plants cost the same, and the demand is just what the first two can make together.
PLANTS = lpwarm.Problem([1, 1, 1, 5], [[1, 1, 1, 1], [1, 1, 0, 0]], [4, -np.inf], [np.inf, 2], 0, 2)
CORNER = lpwarm.Problem([3, 2], [[1, 1], [1, 3]], None, [4, 6], maximize=True)


def with_ties(problem):
    """Whole numbers make many optima."""
    return problem.replace(c=np.ceil(3 * problem.c / problem.c.max()))


RACED = {
    "barrier": with_ties(generate("set-cover", 300)),
    "sifting": with_ties(generate("transport", 70)),
    "dense": generate("mixed", 150),
    "cold": sparse_lp(600, 1200, seed=0, per_column=2)[0],
}


def bits(solution):
    parts = solution.x, solution.row_duals, solution.basis.col_status, solution.basis.row_status
    return [part.tobytes() for part in parts]


def held(h):
    solution = h.getSolution()
    return [*solution.col_value, *solution.row_dual]


def pair(solution):
    return [*solution.x, *solution.row_duals]


@pytest.fixture
def hold_up(monkeypatch):
    """Make the lanes of one method slow, as a busy machine might."""
    slow, spend = [], Job.spend

    def late(job, *arguments, **keywords):
        time.sleep(0.002 * (job.tally.method in slow))
        spend(job, *arguments, **keywords)

    monkeypatch.setattr(Job, "spend", late)
    return slow


@pytest.mark.parametrize("name", RACED)
def test_the_default_repeats_whatever_the_threads_and_the_pace(name, hold_up):
    problem = RACED[name]
    changed = problem.replace(
        c=problem.c * np.random.default_rng(0).uniform(1, 1.1, problem.c.size)
    )

    def both(threads):
        first = lpwarm.solve(problem, threads=threads)
        return bits(first), bits(lpwarm.solve(changed, basis=first, threads=threads))

    expected = both(1)
    for threads, slow in (2, ["cold", "basis"]), (4, ["barrier", "first-order", "sifting"]):
        hold_up[:] = slow
        assert both(threads) == expected


def test_a_time_limit_that_is_not_reached_changes_nothing():
    problem = RACED["barrier"]
    assert bits(lpwarm.solve(problem, time_limit=1e4)) == bits(lpwarm.solve(problem))


def test_first_does_not_wait_for_a_lane_that_has_counted_less(monkeypatch, rivals):
    rivals("barrier")
    problem, spend = RACED["barrier"], Job.spend
    assert lpwarm.solve(problem).report.method == "barrier"

    def stall(job, *arguments, **keywords):
        while job.tally.counts["interior_steps"]:
            job.check()
            time.sleep(0.001)
        spend(job, *arguments, **keywords)

    monkeypatch.setattr(Job, "spend", stall)
    monkeypatch.setattr(policy, "CLOSE", 1e9)
    monkeypatch.setattr(policy, "REACH", 1e9)
    solution = lpwarm.solve(problem, threads=2, ties="first")
    assert (solution.report.method, solution.objective) == ("cold", close(plain_highs(problem)[1]))


@pytest.mark.parametrize("problem", [PLANTS, RACED["sifting"]], ids=repr)
def test_canonical_is_the_same_by_every_route(problem):
    other = lpwarm.solve(problem.replace(c=problem.c + np.arange(problem.num_cols) % 3 / 100))
    routes = [{}, {"method": "cold"}, {"method": "barrier"}, {"basis": other}, {"threads": 1}]
    plain = [pair(lpwarm.solve(problem, **route)) for route in routes]
    assert any(found != close(plain[0]) for found in plain)
    found = [lpwarm.solve(problem, ties="canonical", **route) for route in routes]
    assert all(pair(solution) == close(pair(found[0])) for solution in found)
    assert not [
        note for s in found for note in s.report.notes if "tie" in note and "settled" in note
    ]
    assert found[0].objective == close(plain_highs(problem)[1])


def started_objects():
    """Objects that hold PLANTS, each at another optimal vertex."""
    for costs in [1, 2, 1, 5], [2, 1, 1, 5]:
        h = highs_of(PLANTS.replace(c=costs))
        h.run()
        h.changeColsCost(4, np.arange(4), PLANTS.c)
        yield h


@pytest.mark.parametrize("method", ["auto", "cold"])
def test_canonical_on_a_users_object_and_under_the_switch(method):
    expected = pair(lpwarm.solve(PLANTS, ties="canonical"))
    for h in started_objects():
        highs.run(h, method, ties="canonical")
        assert held(h) == close(expected)
    for h in list(started_objects()):
        with lpwarm.enable(method, ties="canonical"):
            h.run()
        assert held(h) == close(expected)


def test_canonical_in_a_sweep():
    lps = [PLANTS.replace(c=[1, 2, 1, 5]), PLANTS, PLANTS.replace(c=[2, 1, 1, 5]), PLANTS]
    assert pair(lpwarm.solve_many(lps)[1]) != close(pair(lpwarm.solve_many(lps)[3]))
    with ThreadPoolExecutor(2) as pool:
        for found in (
            lpwarm.solve_many(lps, ties="canonical"),
            lpwarm.solve_many(lps, pool, ties="canonical"),
        ):
            assert pair(found[1]) == close(pair(found[3]))


def test_canonical_in_linprog_milp_and_stock_scipy():
    lp = {"A_ub": [[-1, -1, -1, -1], [1, 1, 0, 0]], "b_ub": [-4, 2], "bounds": (0, 2)}
    options = {"ties": "canonical"}
    starts = [lpwarm.linprog(costs, **lp) for costs in ([1, 2, 1, 5], [2, 1, 1, 5])]
    found = [lpwarm.linprog(PLANTS.c, **lp, options=options, basis=start).x for start in starts]
    rows = optimize.LinearConstraint(lp["A_ub"], ub=lp["b_ub"])
    found.append(lpwarm.milp(PLANTS.c, bounds=(0, 2), constraints=rows, options=options).x)
    with lpwarm.enable(ties="canonical"):
        found.append(optimize.linprog(PLANTS.c, **lp).x)
    assert all(x == close(found[0]) for x in found) and options == {"ties": "canonical"}


def test_a_call_that_goes_untouched_says_that_ties_were_not_settled():
    note = "ties were not settled, so the answer may not be canonical"
    result = lpwarm.linprog([1, 1], integrality=[1, 1], options={"ties": "canonical"})
    assert result.fun == 0 and note in result.report.notes
    assert note in highs.run(highs_of(PLANTS, objective_bound=99.0), ties="canonical").notes


def test_at_a_limit_the_optimum_stays_and_the_report_says_so(monkeypatch):
    def no_time(problem, optimum, job, solve):
        job.deadline = 0.0
        job.check()

    monkeypatch.setattr(lpwarm.ties, "canonical", no_time)
    solution = lpwarm.solve(PLANTS, ties="canonical")
    assert solution.objective == 4 and "ties were not settled" in solution.report.notes[-1]


def by_pulp(ties):
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem()
    x = [model.add_variable(f"x{j}", 0, 2) for j in range(4)]
    model += pulp.lpDot(PLANTS.c.tolist(), x)
    model += pulp.lpSum(x) >= 4
    model += x[0] + x[1] <= 2
    model.solve(solver := lpwarm.adapters.pulp.Solver(msg=False, ties=ties))
    return solver.report


def by_cvxpy(ties):
    cvxpy = pytest.importorskip("cvxpy")
    x = cvxpy.Variable(4, bounds=[0, 2])
    problem = cvxpy.Problem(cvxpy.Minimize(PLANTS.c @ x), [cvxpy.sum(x) >= 4, x[0] + x[1] <= 2])
    problem.solve(solver=lpwarm.adapters.cvxpy.Solver(ties=ties))
    return problem.solver_stats.extra_stats


def by_linopy(ties):
    model = pytest.importorskip("linopy").Model()
    x, y = (model.add_variables(0, 2, name=name) for name in "xy")
    model.add_constraints(x + y >= 2)
    model.add_objective(x + y)
    lpwarm.adapters.linopy.solve(model, ties=ties, output_flag=False)
    return lpwarm.adapters.linopy.report(model)


def by_pyomo(ties):
    pyo = pytest.importorskip("pyomo.environ")
    model = pyo.ConcreteModel()
    model.x = pyo.Var([0, 1], bounds=(0, 2))
    model.demand = pyo.Constraint(expr=model.x[0] + model.x[1] >= 2)
    model.cost = pyo.Objective(expr=model.x[0] + model.x[1])
    (solver := lpwarm.adapters.pyomo.Solver(ties=ties)).solve(model)
    return solver.report


ADAPTERS = by_pulp, by_cvxpy, by_linopy, by_pyomo


@pytest.mark.parametrize("solve", ADAPTERS)
def test_each_adapter_passes_it_on(solve):
    assert "ties" in solve("canonical").seconds and "ties" not in solve("first").seconds


@pytest.mark.parametrize(
    "call",
    [
        lambda ties: lpwarm.solve(CORNER, ties=ties),
        lambda ties: lpwarm.solve_many([CORNER], ties=ties),
        lambda ties: highs.run(highs_of(CORNER), ties=ties),
        lambda ties: lpwarm.linprog([1], options={"ties": ties}),
        lambda ties: lpwarm.milp([1], options={"ties": ties}),
        lambda ties: lpwarm.enable(ties=ties),
        *ADAPTERS,
    ],
)
def test_a_wrong_value_is_refused_with_the_right_ones(call):
    with pytest.raises(lpwarm.InputError, match="'any': choose from repeatable, first, canonical"):
        call("any")


@pytest.mark.parametrize(
    ("problem", "x", "duals"),
    [
        (CORNER, False, False),
        (CORNER.replace(c=[3, 3]), True, False),
        (CORNER.replace(row_upper=[4, 4]), False, True),
        (as_minimisation(CORNER).replace(row_upper=[-1, 6]), None, None),
    ],
)
def test_a_solution_says_what_may_not_be_unique(problem, x, duals):
    solution = pickle.loads(pickle.dumps(lpwarm.solve(problem)))
    assert (solution.x_may_vary, solution.duals_may_vary) == (x, duals)


def test_the_commands(tmp_path):
    def lpwarm_(*words):
        command = [sys.executable, "-m", "lpwarm", *map(str, words)]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    (path := tmp_path / "tie.lp").write_text("min\n x + y\nst\n x + y >= 2\nend\n")
    assert (
        "ties      x may not be unique, and the duals are unique" in lpwarm_("solve", path).stdout
    )
    result = json.loads(lpwarm_("solve", path, "--json", "--ties", "canonical").stdout)
    assert (result["x_may_vary"], result["duals_may_vary"]) == (True, False)
    assert "ties" in result["report"]["seconds"]
    (script := tmp_path / "program.py").write_text(
        f"import highspy\nh = highspy.Highs()\nh.readModel({str(path)!r})\nh.run()\n"
    )
    assert "served 1 LP" in lpwarm_("run", "--ties", "canonical", script).stderr
    assert re.search("repeatable.*first.*canonical", lpwarm_("solve", path, "--ties", "any").stderr)
