"""Programs that work with plain HiGHS and SciPy, and must do the same with lpwarm."""

import _thread
import re
import subprocess
import sys
import threading
from dataclasses import dataclass

import highspy
import numpy as np
import pytest
from highspy import HighsModelStatus, HighsStatus
from scipy.optimize import linprog

import lpwarm
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.host import hot_start
from lpwarm.model.releases import LEAST_HIGHSPY, features

from random_lps import sparse_lp
from support import (
    DATA,
    ROOT,
    close,
    highs_of,
    needs_data,
    needs_highspy,
    plain_highs,
    without_banner,
)

needs_pdlp_callback = needs_highspy("a callback for PDLP", features().stops_pdlp)

LP = sparse_lp(700, 1400, seed=0, per_column=4)[0].replace(col_upper=9.0)
OPTIMUM = plain_highs(LP)[1]
SIMPLEX = highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt


def by_the_switch(h):
    with lpwarm.enable(threads=1):
        return h.run()


ROUTES = pytest.mark.parametrize("run", [by_the_switch, highs.run])


@dataclass
class Plant(highspy.Highs):
    """It has no hash, and any two are equal."""

    site: str = "north"

    def __post_init__(self):
        super().__init__()
        self.silent()


@ROUTES
def test_objects_with_no_hash_are_kept_apart(run):
    one, other = Plant(), Plant()
    one.passModel(highs_of(LP).getLp())
    other.passModel(highs_of(LP.replace(c=2 * LP.c)).getLp())
    run(one), run(other)
    assert (one.getObjectiveValue(), other.getObjectiveValue()) == close((OPTIMUM, 2 * OPTIMUM))


def stopping(h, name="cbSimplexInterrupt"):
    heard = []
    getattr(h, name).subscribe(lambda event: (heard.append(name), event.interrupt()))
    return heard


@ROUTES
def test_disabled_callbacks_are_not_called(run):
    h = highs_of(LP, output_flag=True, log_to_console=False)
    heard = stopping(h)
    h.cbLogging.subscribe(heard.append)
    h.disableCallbacks()
    run(h)
    assert not heard and h.getObjectiveValue() == close(OPTIMUM)


def test_a_stopped_callback_is_not_called_until_it_is_started():
    h = highs_of(LP)
    heard = stopping(h)
    with lpwarm.enable(remember=False):
        h.stopCallback(SIMPLEX)
        assert (h.run(), heard) == (HighsStatus.kOk, [])
        h.clearSolver(), h.startCallback(SIMPLEX), h.run()
    assert h.getModelStatus() == HighsModelStatus.kInterrupt


@ROUTES
@pytest.mark.parametrize(
    ("solver", "name", "status"),
    [
        ("simplex", "cbIpmInterrupt", "kOptimal"),
        pytest.param("choose", "cbPdlpInterrupt", "kOptimal", marks=needs_pdlp_callback),
        ("ipm", "cbSimplexInterrupt", "kOptimal"),
        ("ipm", "cbIpmInterrupt", "kInterrupt"),
    ],
)
def test_only_the_callback_of_the_solver_that_was_asked_for_stops_it(run, solver, name, status):
    h = highs_of(LP, solver=solver)
    stopping(h, name)
    run(h)
    assert h.getModelStatus().name == status


@needs_pdlp_callback
def test_ctrl_c_stops_hipdlp():
    h = highs_of(generate("mixed", 30), solver="hipdlp", kkt_tolerance=1e-10, time_limit=60.0)
    h.cbPdlpInterrupt.subscribe(lambda event: once.acquire(False) and _thread.interrupt_main())
    once = threading.Lock()
    with pytest.raises(KeyboardInterrupt):
        highs.run(h)
    assert h.getModelStatus() != HighsModelStatus.kTimeLimit


@pytest.mark.parametrize("option", ["solution_file", "write_basis_file", "write_model_file"])
@pytest.mark.parametrize("name", ["absent/lp.mps", "lp.mps"])
def test_run_returns_the_fate_of_its_files(option, name, tmp_path):
    expected = highs_of(LP, **{option: str(tmp_path / name)}).run()
    (tmp_path / name).unlink(missing_ok=True)
    assert by_the_switch(highs_of(LP, **{option: str(tmp_path / name)})) == expected
    assert (expected == HighsStatus.kError) == (not (tmp_path / name).exists())


@ROUTES
@pytest.mark.parametrize("spread", [1.001, 50])
def test_a_hot_solve_logs_one_true_status(run, spread, capfd):
    h, c = highs_of(LP), LP.c * np.random.default_rng(0).uniform(2 - spread, spread, LP.num_cols)
    h.run()
    h.changeColsCost(c.size, np.arange(c.size), c)
    h.setOptionValue("output_flag", True)
    run(h)
    assert re.findall(r"Model status *: (.*)", capfd.readouterr().out) == ["Optimal"]
    assert h.getObjectiveValue() == close(plain_highs(LP.replace(c=c))[1])
    assert h.getOptionValue("output_flag")[1]


def test_a_hot_start_that_highs_gives_up_on_is_served(monkeypatch):
    h = highs_of(LP)
    h.setBasis(highs.to_highs(lpwarm.solve(LP).basis))
    real, tries = hot_start.tried, iter([lambda *_: (HighsStatus.kError, False)])
    monkeypatch.setattr(hot_start, "tried", lambda *arguments: next(tries, real)(*arguments))
    assert by_the_switch(h) == HighsStatus.kOk and h.getObjectiveValue() == close(OPTIMUM)


@needs_data
@ROUTES
def test_the_second_stage_of_a_lexicographic_solve_gets_an_answer(run):
    """Plain HiGHS ends with "Unknown", beside this optimum."""
    problem = lpwarm.read(DATA / "netlib/pilot.ja.mps.gz")
    h, used, n = highs_of(problem), np.flatnonzero(problem.c), problem.num_cols
    run(h)
    h.addRow(-np.inf, h.getObjectiveValue(), used.size, used, problem.c[used])
    h.changeColsCost(n, np.arange(n), np.ones(n))
    run(h)
    assert h.getModelStatus() == HighsModelStatus.kOptimal
    assert h.getObjectiveValue() == close(2295472.25)


def test_the_point_of_a_relaxation_is_valid():
    h = highs_of(LP.replace(row_lower=np.append(1e4, LP.row_lower[1:]), row_upper=np.inf))
    with lpwarm.enable():
        h.run()
        assert h.getModelStatus() == HighsModelStatus.kInfeasible
        assert h.feasibilityRelaxation(1, 1, 1) == HighsStatus.kOk and h.getSolution().value_valid


@ROUTES
@pytest.mark.parametrize("solver", ["choose", "ipm"])
def test_a_limit_on_pivots_that_highs_keeps_is_kept(run, solver):
    twin = highs_of(LP, solver=solver)
    twin.run()
    h = highs_of(
        LP, solver=solver, simplex_iteration_limit=twin.getInfo().simplex_iteration_count + 1
    )
    run(h)
    assert h.getModelStatus() == HighsModelStatus.kOptimal


@ROUTES
def test_a_verdict_of_presolve_needs_no_pivot(run):
    infeasible = LP.replace(row_lower=np.append(1e4, LP.row_lower[1:]), row_upper=np.inf)
    run(h := highs_of(infeasible, simplex_iteration_limit=0))
    assert h.getModelStatus() == HighsModelStatus.kInfeasible


@pytest.mark.parametrize("method", ["highs", "highs-ipm"])
def test_maxiter_that_scipy_keeps_is_kept(method):
    problem = generate("packing", 300)
    given = {"c": -problem.c, "A_ub": problem.A, "b_ub": problem.row_upper, "method": method}
    stock = linprog(**given)
    given["options"] = {"maxiter": 1000 if method == "highs-ipm" else stock.nit + 1}
    with lpwarm.enable():
        assert linprog(**given).fun == close(stock.fun)
    assert lpwarm.linprog(**given).fun == close(stock.fun)


def test_cvxpy_takes_what_highs_takes():
    cp = pytest.importorskip("cvxpy")
    from lpwarm.adapters.cvxpy import Solver

    x = cp.Variable(2, nonneg=True)
    problem = cp.Problem(cp.Maximize(cp.sum(x)), [1e17 * x[0] + x[1] <= 2e17, x[1] <= 5])
    assert problem.solve(solver=Solver(), large_matrix_value=1e20) == close(7)
    assert "untouched" in problem.solver_stats.extra_stats.notes[0]


def test_pyomo_gets_what_highs_makes_of_a_row_that_it_refuses():
    pyo = pytest.importorskip("pyomo.environ")
    from lpwarm.adapters.pyomo import Solver

    model, solver = pyo.ConcreteModel(), Solver()
    model.x = pyo.Var(bounds=(0, 5))
    model.dropped = pyo.Constraint(expr=1e16 * model.x <= 1e17)
    model.profit = pyo.Objective(expr=model.x, sense=pyo.maximize)
    solver.solve(model)
    assert model.x.value == 5 and "refused a part" in solver.report.notes[0]


OLD_HIGHSPY = """
import highspy
from scipy.optimize import linprog

del highspy._core._Highs.changeRowsBounds
import lpwarm

with lpwarm.enable(serve_tiny=True) as switch:
    for _ in range(2):
        h = highspy.Highs()
        h.silent()
        h.maximize(3 * h.addVariable(ub=4))
        print(h.getObjectiveValue(), linprog([-3], bounds=(0, 4)).fun, len(switch.reports))
"""


@pytest.mark.parametrize("warnings", ["always", "error"])
def test_an_old_highspy_is_named_once_and_passed_through(warnings):
    command = [sys.executable, "-P", "-W", warnings, "-c", OLD_HIGHSPY]
    done = subprocess.run(command, capture_output=True, text=True)
    assert without_banner(done.stdout) == "12.0 -12.0 0\n" * 2
    assert done.stderr.count(f"needs {LEAST_HIGHSPY} or later") == 1
    assert f'"highspy>={LEAST_HIGHSPY}"' in (ROOT / "pyproject.toml").read_text()


def test_a_relaxation_keeps_its_objective_when_the_info_is_written(tmp_path):
    h = highs_of(sparse_lp(40, 80, seed=0)[0])
    with lpwarm.enable(serve_tiny=True):
        h.run()
    assert h.getObjectiveValue() != 0
    h.feasibilityRelaxation(1, 1, 1)
    h.writeInfo(str(tmp_path / "info.txt"))
    assert h.getObjectiveValue() == pytest.approx(0, abs=1e-9)
