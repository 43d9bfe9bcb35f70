"""`lpwarm.enable`: what it reaches, what it leaves alone, and what it leaves behind."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest
from highspy import HighsModelStatus, HighsStatus
from scipy import optimize, stats
from scipy.optimize import LinearConstraint, _linprog_highs, _milp, linprog, milp

import lpwarm
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.host import call
from lpwarm.switch import ledger, small

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

LP = sparse_lp(600, 1200, seed=0)[0].replace(col_upper=9.0)
OPTIMUM = plain_highs(LP)[1]
SMALL = {"c": [-3, -2], "A_ub": [[1, 1], [1, 3]], "b_ub": [4, 6]}


def dearer(problem, share=0.01):
    factors = np.random.default_rng(0).uniform(1 - share, 1 + share, problem.num_cols)
    return problem.replace(c=problem.c * factors)


def by_milp(problem, solve=milp, **keywords):
    rows = LinearConstraint(problem.A, problem.row_lower, problem.row_upper)
    bounds = problem.col_lower, problem.col_upper
    return solve(problem.c, constraints=rows, bounds=bounds, **keywords)


def hooked_names():
    return dict(vars(highspy._core._Highs)), _linprog_highs._highs_wrapper, _milp._highs_wrapper


def test_importing_changes_nothing():
    in_a_new_python("""
import highspy, scipy.optimize as o
names = lambda: (dict(vars(highspy._core._Highs)), o._milp._highs_wrapper, o.linprog)
before = names()
import lpwarm.switch.turning
lpwarm.enable, lpwarm.milp
assert names() == before
""")


def in_a_new_python(script):
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def test_it_reaches_hosts_imported_after_and_leaves_no_trace():
    in_a_new_python(f"""
import sys, lpwarm
from importlib.machinery import SourceFileLoader
finders = sys.meta_path.copy()
with lpwarm.enable(serve_tiny=True) as switch:
    assert "numpy" not in sys.modules
    from scipy.optimize import _milp, linprog
    assert linprog(**{SMALL}).fun == -12  # This is what imports highspy.
    import highspy
    h = highspy.Highs()
    h.maximize(h.addVariable(ub=3))
    assert h.getObjectiveValue() == 3 and h.getRunTime() > 0
assert [report.fallback for report in switch.reports] == [None, None]
assert sys.meta_path == finders
assert not hasattr(h.run, "__wrapped__") and not hasattr(_milp._highs_wrapper, "__wrapped__")
for module in highspy, _milp:
    assert type(module.__loader__) is type(module.__spec__.loader) is SourceFileLoader
""")


def test_threads_may_be_the_first_to_need_the_solver():
    in_a_new_python(f"""
import highspy, lpwarm
from concurrent.futures import ThreadPoolExecutor
from scipy.optimize import linprog

def by_highspy():
    h = highspy.Highs()
    h.minimize(-3 * h.addVariable(ub=4))
    return h.getObjectiveValue()

ways = [by_highspy, lambda: linprog(**{SMALL}).fun, lambda: lpwarm.linprog(**{SMALL}).fun] * 2
with lpwarm.enable(serve_tiny=True) as switch, ThreadPoolExecutor(6) as pool:
    assert list(pool.map(lambda way: way(), ways)) == [-12] * 6
assert [report.fallback for report in switch.reports] == [None] * 4
""")


def test_a_host_that_has_changed_is_refused_or_warned_of(monkeypatch):
    before = hooked_names()
    with monkeypatch.context() as patch:
        patch.delattr(_milp, "_highs_wrapper")
        with pytest.raises(lpwarm.LpwarmError, match="_highs_wrapper"):
            lpwarm.enable()
    assert hooked_names() == before
    done = in_a_new_python("""
import lpwarm.switch.hooks
lpwarm.switch.hooks.HIGHS_METHODS["gone"] = "run"
lpwarm.enable()
import highspy
assert not hasattr(highspy.Highs.run, "__wrapped__")
""")
    assert "_Highs.gone, which this release of highspy lacks" in done.stderr


def test_it_nests_and_leaves_nothing_behind():
    before = hooked_names()
    outer = lpwarm.enable()
    with pytest.raises(KeyError), lpwarm.enable("auxiliary") as inner:
        linprog(**SMALL)
        raise KeyError
    linprog(**SMALL)
    lpwarm.disable()
    lpwarm.disable()
    linprog(**SMALL)
    assert [report.method for report in inner.reports] == ["auxiliary"]
    assert [report.method for report in outer.reports] == ["auxiliary", "cold"]
    assert hooked_names() == before


@pytest.mark.parametrize("call", ["run", "solve", "optimize", "minimize", "in its own thread"])
def test_it_reaches_an_object_made_before(call):
    h = highs_of(LP)
    h.HandleKeyboardInterrupt = call == "in its own thread"
    with lpwarm.enable() as switch:
        assert getattr(h, call, h.solve)() == HighsStatus.kOk
    assert h.getObjectiveValue() == close(OPTIMUM) and h.getBasis().valid
    assert "last run" in switch.reports[0].seconds and len(switch.reports) == 1


def test_a_subclass_runs_once():
    class Counting(highspy.Highs):
        runs = 0

        def run(self):
            self.runs += 1
            return super().run()

    h = Counting()
    h.silent()
    h.passModel(highs_of(LP).getLp())
    with lpwarm.enable() as switch:
        h.run()
    assert (h.runs, len(switch.reports), h.getObjectiveValue()) == (1, 1, close(OPTIMUM))


def test_it_reaches_other_threads():
    with lpwarm.enable(remember=False) as switch, ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda _: by_milp(LP).fun, range(6)))
    assert found == [close(OPTIMUM)] * 6 and len(switch.reports) == 6
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("lpwarm")]


def test_our_own_calls_are_not_served_twice():
    with lpwarm.enable(serve_tiny=True) as switch:
        lpwarm.solve(LP)
        highs.run(highs_of(LP))
        lpwarm.linprog(**SMALL, method="highs-ipm", warm_start="cold")
    assert str(switch).startswith("lpwarm served 0 LPs") and "passed through 0" in str(switch)


def test_linprog_gives_scipys_fields():
    problem = generate("packing", 60)
    given = {"c": -problem.c, "A_ub": problem.A, "b_ub": problem.row_upper, "bounds": (0, 1)}
    expected = linprog(**given)
    with lpwarm.enable() as switch:
        result = linprog(**given)
    assert result.keys() == expected.keys() and result.message == expected.message
    assert len(switch.reports) == 1 and result.x.flags.writeable
    for part in "ineqlin", "lower", "upper":
        for field in "residual", "marginals":
            assert result[part][field] == pytest.approx(expected[part][field], abs=1e-7)


def test_scipy_stats_is_served():
    u, v = np.random.default_rng(0).random((2, 30, 2))
    expected = stats.wasserstein_distance_nd(u, v)
    with lpwarm.enable() as switch:
        assert stats.wasserstein_distance_nd(u, v) == close(expected)
    assert len(switch.reports) == 1


def knapsack():
    rng = np.random.default_rng(0)
    h = highs_of(
        lpwarm.Problem(-rng.integers(1, 50, 30), rng.integers(1, 50, (5, 30)), None, 300, 0, 1)
    )
    h.changeColsIntegrality(30, np.arange(30, dtype=np.int32), np.ones(30, np.uint8))
    return h


def test_a_mip_keeps_its_start_and_its_callbacks():
    first, second, heard = knapsack(), knapsack(), []
    first.run()
    second.setOptionValue("mip_max_nodes", 0)
    second.setSolution(first.getSolution())
    second.cbMipInterrupt.subscribe(heard.append)
    with lpwarm.enable(serve_tiny=True) as switch:
        second.run()
        assert linprog(**SMALL, integrality=1).fun == -12
    assert second.getObjectiveValue() == first.getObjectiveValue()
    assert "2 because the model is a MIP" in str(switch) and not switch.reports


def test_a_qp_and_a_raw_callback_pass_through():
    qp, watched, heard = highs_of(lpwarm.Problem([-2], None)), highs_of(LP), []
    qp.passHessian(1, 1, 1, np.array([0, 1]), np.array([0]), np.array([2.0]))
    with lpwarm.enable(serve_tiny=True) as switch:
        watched.setCallback(lambda *args: heard.append(1), None)
        watched.startCallback(highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt)
        qp.run()
        watched.run()
    assert qp.getObjectiveValue() == close(-1) and heard
    assert "the model is a QP" in str(switch) and "setCallback" in str(switch)


def test_cold_leaves_highs_untouched():
    h, alone = highs_of(LP, solver="ipm"), highs_of(LP, solver="ipm")
    alone.run()
    with lpwarm.enable("cold") as switch:
        h.run()
        assert h.getInfo().ipm_iteration_count == alone.getInfo().ipm_iteration_count
    assert "1 because the method is 'cold'" in str(switch)


def test_tiny_objects_and_small_edits_pass_through_unless_asked():
    h = highs_of(LP)
    h.run()
    for serve_tiny in False, True:
        with lpwarm.enable(serve_tiny=serve_tiny) as switch:
            highs_of(generate("mixed", 5)).run()
            h.run()
        assert len(switch.reports) == 2 * serve_tiny


def test_a_stale_hot_start_is_taken_over():
    h, changed = highs_of(LP), dearer(LP, 0.9)
    h.run()
    h.changeColsCost(LP.num_cols, np.arange(LP.num_cols, dtype=np.int32), changed.c)
    with lpwarm.enable() as switch:
        assert h.run() == HighsStatus.kOk
    assert h.getObjectiveValue() == close(plain_highs(changed)[1]) and len(switch.reports) == 1
    assert h.getOptionValue("simplex_iteration_limit")[1] == 2**31 - 1


def test_a_limit_gives_highs_own_statuses():
    h = highs_of(LP, simplex_iteration_limit=3)
    with lpwarm.enable():
        assert h.run() == HighsStatus.kWarning
        assert by_milp(LP, options={"time_limit": 0.0}).status == 1
    assert h.getModelStatus() == HighsModelStatus.kIterationLimit


def test_if_we_raise_the_original_call_runs(not_strict, monkeypatch):
    def broken(_):
        raise RuntimeError("a fault of ours")

    monkeypatch.setattr(call, "answer_request", broken)
    monkeypatch.setattr(small, "Turn", broken)
    h = highs_of(LP)
    with lpwarm.enable() as switch:
        assert h.run() == HighsStatus.kOk and linprog(**SMALL).fun == -12
    assert h.getObjectiveValue() == close(OPTIMUM)
    assert all("RuntimeError: a fault of ours" in report.fallback for report in switch.reports)
    assert "fallbacks: 2" in str(switch)


def test_scipy_still_warns_of_a_bad_option():
    with lpwarm.enable(), pytest.warns(optimize.OptimizeWarning):
        assert linprog(**SMALL, options={"time_limit": -1}).fun == -12


def test_the_object_tells_of_the_whole_solve():
    h = highs_of(LP)
    with lpwarm.enable("barrier") as switch:
        h.run()
        info, seconds = h.getInfo(), h.getRunTime()
    (report,) = switch.reports
    assert info.ipm_iteration_count == report.interior_steps > 0
    assert seconds >= sum(report.seconds.values())


@pytest.mark.parametrize("remember", [True, False])
def test_a_new_model_starts_from_the_last_like_one(remember):
    other, changed = sparse_lp(500, 900, seed=1)[0], dearer(LP)
    with lpwarm.enable(remember=remember, threads=1) as switch:
        highs_of(LP).run()
        highs_of(other).run()
        found = by_milp(changed).fun
    assert found == close(plain_highs(changed)[1])
    assert [report.method == "basis" for report in switch.reports] == [False, False, remember]


def test_only_the_latest_reports_are_kept(monkeypatch):
    monkeypatch.setattr(ledger, "_KEPT_REPORTS", 3)
    with lpwarm.enable() as switch:
        for _ in range(5):
            linprog(**SMALL)
    assert len(switch.reports) == 3 and "served 5 LPs" in str(switch)


@pytest.mark.parametrize("wrong", [{"method": "fast"}, {"threads": 0}, {"remember": "yes"}])
def test_a_wrong_argument_turns_nothing_on(wrong):
    before = hooked_names()
    with pytest.raises(lpwarm.InputError, match=next(iter(wrong))):
        lpwarm.enable(**wrong)
    assert hooked_names() == before
