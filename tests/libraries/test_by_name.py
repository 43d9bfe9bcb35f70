"""Libraries that take a solver by its name or not at all, and the arguments of their own HiGHS."""

import re
import subprocess
import sys

import numpy as np
import pytest

import lpwarm
from lpwarm.host import modelling
from lpwarm.warm.cache import CACHE

from support import close

pytestmark = pytest.mark.filterwarnings("ignore:.*PuLP 4:DeprecationWarning")

RNG = np.random.default_rng(0)
A, B, C = RNG.random((60, 70)), 1 + RNG.random(60), 1 + RNG.random(70)
BEST = lpwarm.solve(lpwarm.Problem(C, A, None, B, maximize=True))


@pytest.fixture(autouse=True)
def _nothing_remembered():
    CACHE.forget(modelling.ADAPTERS)


def library(name, adapter):
    module = pytest.importorskip(name)
    getattr(lpwarm.adapters, adapter)
    return module


def with_cvxpy(x0=None, **keywords):
    cp = library("cvxpy", "cvxpy")
    x = cp.Variable(70, nonneg=True)
    x.value = x0
    problem, solver = cp.Problem(cp.Maximize(C @ x), [A @ x <= B]), "LPWARM"
    solver = lpwarm.adapters.cvxpy.Solver(**keywords) if keywords else solver
    stats = problem.solve(solver=solver), problem.solver_stats
    return stats[0], stats[1].extra_stats, getattr(solver, "basis", None), stats[1].solve_time


def with_pulp(x0=None, **keywords):
    pulp = library("pulp", "pulp")
    model = pulp.LpProblem(sense=pulp.LpMaximize)
    x = [model.add_variable(f"x{j:02}", 0) for j in range(70)]
    model += pulp.lpDot(C.tolist(), x)
    for row, side in zip(A.tolist(), B.tolist(), strict=True):
        model += pulp.lpDot(row, x) <= side
    for variable, value in zip(x, [] if x0 is None else x0, strict=False):
        variable.setInitialValue(value)
    solver = pulp.getSolver("lpwarm", msg=False, warmStart=x0 is not None, **keywords)
    model.solve(solver)
    return model.objective.value(), solver.report, solver.basis, model.solutionTime


def with_pyomo(x0=None, **keywords):
    pyo = library("pyomo.environ", "pyomo")
    model = pyo.ConcreteModel()
    model.x = pyo.Var(
        range(70), bounds=(0, None), initialize=dict(enumerate([] if x0 is None else x0))
    )
    model.gain = pyo.Objective(expr=sum(C[j] * model.x[j] for j in range(70)), sense=pyo.maximize)
    model.rows = pyo.Constraint(
        range(60), rule=lambda m, i: sum(A[i, j] * m.x[j] for j in range(70)) <= B[i]
    )
    solver = pyo.SolverFactory("lpwarm", **keywords)
    solver.solve(model, warmstart=x0 is not None)
    return pyo.value(model.gain), solver.report, solver.basis, None


def linopy_model():
    linopy, xarray = library("linopy", "linopy"), pytest.importorskip("xarray")
    model = linopy.Model()
    x = model.add_variables(xarray.DataArray(np.zeros(70), {"j": range(70)}), name="x")
    matrix = xarray.DataArray(A, {"i": range(60), "j": range(70)})
    model.add_constraints((matrix * x).sum("j") <= xarray.DataArray(B, {"i": range(60)}))
    model.add_objective((xarray.DataArray(C, {"j": range(70)}) * x).sum(), sense="max")
    return model


def with_linopy(**keywords):
    model, adapter = linopy_model(), lpwarm.adapters.linopy
    assert model.solve("lpwarm", output_flag=False, **keywords) == ("ok", "optimal")
    seconds = model.solver.report.runtime
    return model.objective.value, adapter.report(model), adapter.last_basis(model), seconds


ALL = [with_cvxpy, with_pulp, with_pyomo, with_linopy]


def work(report):
    return report.pivots + report.edge_steps + report.walk_steps + report.first_order_steps


@pytest.mark.parametrize("solve", ALL)
def test_a_rebuilt_model_starts_from_the_last_one(solve):
    (objective, first, _, seconds), second = solve(), solve()[1]
    assert objective == close(BEST.objective) and work(first) > 0
    assert seconds is None or seconds >= sum(first.seconds.values())
    assert (second.method, work(second)) == ("basis", 0)
    assert work(solve(remember=False)[1]) > 0


@pytest.mark.parametrize("solve", ALL)
def test_each_takes_a_basis(solve):
    for basis in solve(remember=False)[2], BEST:
        objective, report, *_ = solve(basis=basis, remember=False)
        assert (objective, report.method, work(report)) == (close(BEST.objective), "basis", 0)
    with pytest.raises(lpwarm.InputError, match="basis must be"):
        solve(basis="start.bas")


@pytest.mark.parametrize("solve", ALL[:3])
def test_start_values_become_x0(solve):
    objective, report, *_ = solve(x0=BEST.x.clip(0), threads=1)
    assert (objective, report.method, work(report)) == (close(BEST.objective), "basis", 0)


def test_cvxpy_keeps_its_default_and_a_mips_incumbent():
    cp = library("cvxpy", "cvxpy")
    weights, values = RNG.integers(1, 50, (5, 30)), RNG.integers(1, 50, 30)
    x = cp.Variable(30, boolean=True)
    problem = cp.Problem(cp.Maximize(values @ x), [weights @ x <= weights.sum(1) // 2])
    best = problem.solve()
    assert problem.solver_stats.solver_name != "LPWARM" and "LPWARM" in cp.installed_solvers()
    problem.solve(solver="LPWARM")
    with pytest.warns(UserWarning):
        assert problem.solve(solver="LPWARM", mip_max_nodes=0) == close(best)


def test_cvxpy_writes_the_model_and_refuses_an_option_given_twice(tmp_path):
    cp = library("cvxpy", "cvxpy")
    wheat = cp.Variable(name="wheat")
    problem = cp.Problem(cp.Minimize(2 * wheat), [wheat >= 1])
    assert problem.solve(solver="LPWARM", write_model_file=str(tmp_path / "m.lp")) == 2
    assert "wheat" in (tmp_path / "m.lp").read_text()
    with pytest.raises(TypeError):
        problem.solve(solver="LPWARM", time_limit=5.0, highs_options={"time_limit": 9.0})


@pytest.mark.parametrize("io_api", ["direct", "lp", "mps"])
def test_linopy_takes_its_own_keywords(io_api, tmp_path):
    first, second, solve = linopy_model(), linopy_model(), lpwarm.adapters.linopy.solve
    given = {"io_api": io_api, "output_flag": False, "remember": False, "progress": False}
    solve(first, basis_fn=tmp_path / "b.bas", sanitize_zeros=False, reformulate_sos=True, **given)
    solve(second, warmstart_fn=tmp_path / "b.bas", **given)
    report = lpwarm.adapters.linopy.report(second)
    assert (second.objective.value, report.method, work(report)) == (
        close(BEST.objective),
        "basis",
        0,
    )


def test_pulp_survives_its_own_json(tmp_path):
    pulp = library("pulp", "pulp")
    settings = {"method": "barrier", "threads": 1, "gapRel": 0.5, "remember": False}
    pulp.getSolver("lpwarm", **settings).toJson(str(tmp_path / "solver.json"))
    back = pulp.getSolverFromJson(str(tmp_path / "solver.json"))
    assert type(back) is lpwarm.adapters.pulp.Solver
    assert {name: getattr(back, name) for name in settings} == settings


def test_pyomo_hands_a_mip_its_start(capfd):
    pyo = library("pyomo.environ", "pyomo")
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(70), within=pyo.Binary, initialize=0)
    model.gain = pyo.Objective(expr=sum(C[j] * model.x[j] for j in range(70)), sense=pyo.maximize)
    model.room = pyo.Constraint(expr=sum(A[0, j] * model.x[j] for j in range(70)) <= 5)
    solver = pyo.SolverFactory("lpwarm")
    solver.solve(model, warmstart=True, tee=True)
    assert solver.warm_start_capable()
    assert re.search("feasibility of MIP solution|MIP start solution", capfd.readouterr().out)


def test_the_pyomo_command_knows_the_name(tmp_path):
    library("pyomo.environ", "pyomo")
    (tmp_path / "plan.py").write_text(
        "from pyomo.environ import *\nmodel = ConcreteModel()\n"
        "model.x = Var(bounds=(0, 4))\nmodel.gain = Objective(expr=3 * model.x, sense=maximize)\n"
    )
    script = "from pyomo.scripting.pyomo_main import main; main()"
    words = [sys.executable, "-c", script, "solve", "--solver=lpwarm", "plan.py"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert "12.0" in next(tmp_path.glob("results.*")).read_text(), done.stdout + done.stderr


def test_skfolio_takes_the_name():
    library("skfolio", "cvxpy")
    from skfolio import RiskMeasure
    from skfolio.optimization import MeanRisk

    returns = RNG.normal(0, 0.01, (100, 4))
    ours, theirs = (
        MeanRisk(risk_measure=RiskMeasure.CVAR, solver=name).fit(returns).weights_
        for name in ("LPWARM", "HIGHS")
    )
    assert ours == pytest.approx(theirs, abs=1e-6)


def test_optlang_is_served_by_the_switch():
    hybrid = pytest.importorskip("optlang.hybrid_interface")
    x, y = hybrid.Variable("x", lb=0), hybrid.Variable("y", lb=0)
    model = hybrid.Model()
    model.add([hybrid.Constraint(x + y, ub=4), hybrid.Constraint(x + 3 * y, ub=6)])
    model.objective = hybrid.Objective(3 * x + 2 * y, direction="max")
    with lpwarm.enable(serve_tiny=True) as switch:
        assert model.optimize() == "optimal"
    assert model.objective.value == close(12) and len(switch.reports) == 1
