"""The warm state in the cache: it is used, it is bounded, and it changes no answer."""

import gc
import math
import pickle
import weakref
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lpwarm
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.methods import METHODS
from lpwarm.methods.barrier import system
from lpwarm.model import policy
from lpwarm.model.problem import as_minimisation
from lpwarm.pipeline import solve, working
from lpwarm.warm import factor
from lpwarm.warm.cache import CACHE
from lpwarm.warm.state import WarmState

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

REPEATED = "presolve repeated its moves on the last LP"


@pytest.fixture(scope="module")
def base():
    return sparse_lp(1500, 3000, seed=0, per_column=2)[0].replace(col_upper=9.0)


@pytest.fixture
def calls(monkeypatch):
    """How often the dear things are made."""
    counts = Counter()

    def counted(module, name):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *args: counts.update([name]) or real(*args))

    for place in (working, "Presolved"), (factor, "at_pair"), (system, "cheapest"):
        counted(*place)
    return counts


def dearer(problem, share=0.002, seed=0):
    return problem.replace(c=problem.c * np.random.default_rng(seed).uniform(1, 1 + share, 3000))


def state_of(result):
    return CACHE.get(result.basis.col_status)


def used_what_was_kept(problem, last):
    return REPEATED in lpwarm.solve(problem, basis=last, threads=1).report.notes


@pytest.mark.parametrize("threads", [1, 2])
def test_a_re_solve_needs_no_presolve_and_no_new_factor(base, threads, calls):
    last, changed = lpwarm.solve(base, "barrier"), dearer(base)
    calls.clear()
    solution = lpwarm.solve(changed, basis=last, threads=threads)
    assert solution.objective == close(plain_highs(changed)[1])
    assert (solution.report.method, solution.report.presolved) == ("basis", True)
    assert not calls


@pytest.mark.parametrize("threads", [1, 2])
def test_with_nothing_kept_the_basis_goes_forward_through_presolve(base, threads, monkeypatch):
    monkeypatch.setattr(policy, "LOOK_WORK", policy.Price(1, 0))
    monkeypatch.setattr(policy, "MUCH_SMALLER", 1)
    monkeypatch.setattr("lpwarm.pipeline.plan.methods_for", lambda _: ())
    last, changed = pickle.loads(pickle.dumps(lpwarm.solve(base))), dearer(base, 0.2)
    solution = lpwarm.solve(changed, basis=last, threads=threads)
    report = solution.report
    assert solution.objective == close(plain_highs(changed)[1]) and REPEATED not in report.notes
    assert (report.method, report.presolved) == ("basis", True)
    assert 0 < report.edge_steps < lpwarm.solve(changed, "cold").report.pivots / 2


def test_one_result_serves_many_scenarios_at_once(base):
    last, scenarios = lpwarm.solve(base, "barrier"), [dearer(base, 0.1, seed) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda lp: lpwarm.solve(lp, basis=last, threads=1), scenarios))
    assert [s.objective for s in found] == close([plain_highs(lp)[1] for lp in scenarios])


def with_an_idle_row(limit, cost=-1.0):
    """Three columns from 0 to 1, whose sum presolve finds idle if its limit is 3 or more."""
    return lpwarm.Problem([cost, -2, -3], [[1, 1, 1], [1, -1, 2]], None, [limit, 1.5], 0, 1)


@pytest.mark.parametrize(
    ("changed", "status", "optimum"),
    [
        (with_an_idle_row(1), "optimal", -17 / 6),
        (with_an_idle_row(-1), "infeasible", None),
        (with_an_idle_row(5, cost=4), "optimal", -5),
        (with_an_idle_row(5).replace(col_upper=None, row_upper=[np.inf, 1.5]), "unbounded", None),
    ],
)
def test_a_reduction_that_no_longer_holds_changes_no_answer(changed, status, optimum, monkeypatch):
    monkeypatch.setattr(policy, "TINY", 0)
    last = lpwarm.solve(with_an_idle_row(5), options={"presolve": "on"})
    solution = lpwarm.solve(changed, basis=last, options={"presolve": "on"})
    assert (solution.status, solution.objective) == (status, optimum and close(optimum))


def test_after_a_large_change_the_barrier_method_starts_from_the_last_optimum(monkeypatch, calls):
    for name in "FAR_SHARE", "FAR_COUNT":
        monkeypatch.setattr(policy, name, 0)
    monkeypatch.setattr(policy, "ONE_SIDED", -1)
    monkeypatch.setattr(policy, "HIGHS_PRICES", policy.HIGHS_PRICES._replace(load=1e9))
    base = sparse_lp(400, 3000, seed=0, per_column=3)[0]
    last, changed = lpwarm.solve(base, "barrier"), dearer(base, 0.01)
    calls.clear()
    warm = lpwarm.solve(changed, basis=last, threads=1)
    assert warm.objective == close(plain_highs(changed)[1]) and not calls["cheapest"]
    assert warm.report.fallback is None
    assert "barrier started from the last optimum" in warm.report.notes
    assert "basis: given up, as it is far from the answer" in warm.report.notes
    assert lpwarm.solve(changed, basis=last.basis, threads=1).report.fallback


@pytest.mark.parametrize("method", ["barrier", "first-order"])
def test_from_the_optimum_a_method_takes_fewer_steps(method):
    problem = as_minimisation(generate("quantile", 1000))
    best, counts = lpwarm.solve(problem), []
    for warm in WarmState(), WarmState(x=best.x, row_duals=best.row_duals):
        job = Job(Settings(), math.inf)
        guess = METHODS[method].build(problem, warm, job)
        assert problem.c @ guess.x == close(best.objective)
        counts.append(job.tally.counts["interior_steps"] + job.tally.counts["first_order_steps"])
    assert counts[1] < counts[0]


def test_linprog_and_sweeps_keep_it_too(base, calls):
    lp = {"A_ub": base.A, "b_ub": np.minimum(base.row_upper, 99), "bounds": (0, 9)}
    first = lpwarm.linprog(base.c, **lp)
    assert REPEATED in lpwarm.linprog(2 * base.c, **lp, basis=first).report.notes
    calls.clear()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(policy, "BRIEF", 0)
        sweep = lpwarm.solve_many([base.replace(c=k * base.c) for k in (1, 2, 3)], threads=1)
    assert [s.objective / sweep[0].objective for s in sweep] == close([1, 2, 3])
    assert calls["Presolved"] == 1


def test_an_edited_highs_object_keeps_it_too(base, monkeypatch):
    monkeypatch.setattr(policy, "HOT_PIVOTS", 1)
    h, changed = highs_of(base), base.replace(c=base.c * np.where(np.arange(3000) % 7, 1, 1.05))
    highs.run(h)
    h.changeColsCost(3000, np.arange(3000), changed.c)
    monkeypatch.setattr(working, "Presolved", lambda *_: pytest.fail("presolve ran anew"))
    highs.run(h, threads=1)
    assert h.getObjectiveValue() == close(plain_highs(changed)[1])


def test_it_goes_with_the_result(base):
    last = lpwarm.solve(base)
    held = weakref.ref(state_of(last).presolved)
    gc.disable()
    try:
        del last
        assert held() is None
    finally:
        gc.enable()


def test_only_the_four_that_were_used_last_stay(base):
    results = [lpwarm.solve(base) for _ in range(6)]
    there = [state_of(result).presolved is not None for result in results]
    assert there == [False, False, True, True, True, True]


def test_other_threads_do_not_push_a_state_out(base):
    last = lpwarm.solve(base)
    with ThreadPoolExecutor(1) as pool:
        others = list(pool.map(lpwarm.solve, [base] * 5))
    assert used_what_was_kept(base, last) and not used_what_was_kept(base, others[0])


def test_a_result_that_has_gone_still_counts(base):
    last = lpwarm.solve(base)
    for _ in range(policy.CACHED_PER_THREAD):
        lpwarm.solve(base)
    assert not used_what_was_kept(base, last)


def test_one_limit_holds_for_results_objects_and_the_switch(base, monkeypatch):
    last = lpwarm.solve(base)
    monkeypatch.setenv("LPWARM_KEEP_MB", str(1.5 * state_of(last).bytes / 1e6))
    highs.run(h := highs_of(base))
    assert state_of(last).presolved is None and CACHE.get(h).presolved
    with lpwarm.enable():
        highs_of(base).run()
    assert CACHE.get(h).presolved is None and CACHE.get(h).basis


def test_the_budget_bounds_it_and_zero_turns_it_off(base, monkeypatch):
    last = lpwarm.solve(base)
    one = state_of(last).bytes / 1e6
    assert used_what_was_kept(base, last)
    monkeypatch.setenv("LPWARM_KEEP_MB", str(1.5 * one))
    newer = lpwarm.solve(base)
    assert not used_what_was_kept(base, last)
    monkeypatch.setenv("LPWARM_KEEP_MB", "0")
    assert not used_what_was_kept(base, newer) and not used_what_was_kept(base, lpwarm.solve(base))


def test_a_budget_that_is_no_number_is_refused_before_the_solve(base, monkeypatch):
    monkeypatch.setenv("LPWARM_KEEP_MB", "plenty")
    monkeypatch.setattr(solve, "find_answer", lambda *_: pytest.fail("it solved"))
    with pytest.raises(lpwarm.InputError, match="LPWARM_KEEP_MB is 'plenty'"):
        lpwarm.solve(base)


def test_a_pickle_holds_none_of_it(base):
    assert len(pickle.dumps(lpwarm.solve(base))) < 30 * sum(base.A.shape)
