import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

from lpwarm import InputError, Problem, read, solve, solve_many
from lpwarm.compare.families import generate
from lpwarm.model import policy
from lpwarm.native import kernels
from lpwarm.pipeline import batch, many
from lpwarm.pipeline.request import checked_request
from lpwarm.warm import resolver
from lpwarm.warm.factor import ROUGH, stability_with

from support import DATA, close, needs_data, plain_highs

BASE = generate("mixed", 30)
SWEEP = [BASE.replace(c=BASE.c + shift) for shift in np.linspace(0, 0.5, 17)]
OPTIMA = [plain_highs(problem)[1] for problem in SWEEP]


class Fatal(Problem):
    """An LP that kills the process that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


class Unsendable(Problem):
    def __reduce__(self):
        raise TypeError("it does not pickle")


class Recorder(Executor):
    """Runs each task at once, and records how many LPs it solved."""

    def __init__(self):
        self.sizes = []

    def submit(self, task):
        future = Future()
        future.set_result(task())
        self.sizes.append(len(future.result()))
        return future


def process_pool():
    return ProcessPoolExecutor(2, get_context("spawn"))


@pytest.fixture(scope="module", params=["none", "threads", "processes"])
def executor(request):
    if request.param == "none":
        yield None
        return
    with ThreadPoolExecutor(2) if request.param == "threads" else process_pool() as pool:
        yield pool


def objectives(solutions):
    return [solution.objective for solution in solutions]


def steps(solution):
    return solution.report.pivots + solution.report.edge_steps


def test_the_solutions_come_in_order_and_all_but_the_first_start_warm(executor):
    solutions = solve_many((problem for problem in SWEEP), executor)
    assert objectives(solutions) == close(OPTIMA)
    first, *rest = (solution.report for solution in solutions)
    assert first.method != "basis"
    assert {report.method for report in rest} == {"basis"}
    assert max(report.pivots + report.edge_steps for report in rest) < first.pivots


def test_each_lp_of_a_chunk_starts_from_the_one_before():
    recorder = Recorder()
    solutions = solve_many([SWEEP[0], *[SWEEP[-1]] * 5], recorder, chunk_size=3)
    assert recorder.sizes == [1, 3, 2]
    pivoted = [steps(solution) > 0 for solution in solutions]
    assert pivoted == [True, True, False, False, True, False]


def test_a_bad_item_fails_alone_and_the_chain_goes_on(executor):
    infeasible = BASE.replace(row_lower=1.0, col_upper=0.0)
    unbounded = Problem([-1.0], [[1.0]], 0.0)
    items = [None, BASE, "model.mps", infeasible, unbounded, BASE]
    solutions = solve_many(items, executor, chunk_size=9)
    statuses = [solution.status for solution in solutions]
    assert statuses == ["failed", "optimal", "failed", "infeasible", "unbounded", "optimal"]
    assert "must be an lpwarm.Problem, not a str" in solutions[2].cause
    assert solutions[4].ray[0] > 0
    assert steps(solutions[5]) == 0


def test_an_lp_that_shares_no_name_with_the_last_is_solved_without_its_basis():
    named = [BASE.replace(col_names=[f"{letter}{k}" for k in range(30)]) for letter in "xy"]
    second = solve_many(named)[1]
    assert second.objective == close(OPTIMA[0])
    assert second.report.notes[-1] == "the last basis matches no column of this LP"


@pytest.fixture
def calls(monkeypatch):
    """How many LPs each call into the resolver has solved."""
    counts, solve = [], batch.solve

    def counted(*arguments):
        found = solve(*arguments)
        counts.append(len(found[0]))
        return found

    monkeypatch.setattr(batch, "solve", counted)
    return counts


def test_neighbours_with_one_matrix_and_sense_take_one_call(calls):
    copied = Problem(-BASE.c, BASE.A.toarray(), BASE.row_lower, maximize=True, offset=3.0)
    other = BASE.replace(A=1.01 * BASE.A)
    edits = [{"row_lower": BASE.row_lower - 0.1}, {"col_upper": 1.5}, {"c": BASE.c + 0.1}]
    sweep = [BASE, *(BASE.replace(**edit) for edit in edits), copied, other, other, other]
    solutions = solve_many(sweep)
    assert objectives(solutions) == close([plain_highs(problem)[1] for problem in sweep])
    assert {solution.report.fallback for solution in solutions} == {None}
    assert calls == [3, 1, 3]


@pytest.mark.parametrize("maximize", [False, True])
def test_a_batch_gives_every_field_that_solve_gives(maximize, calls):
    names = {"col_names": [f"x{j}" for j in range(BASE.num_cols)], "maximize": maximize}
    sweep = [
        lp.replace(c=-lp.c if maximize else lp.c, offset=float(k), **names)
        for k, lp in enumerate(SWEEP)
    ]
    for lp, found in zip(sweep, pickle.loads(pickle.dumps(solve_many(sweep))), strict=True):
        alone = solve(lp, "cold")
        for name in "x", "best_x", "objective", "row_values", "row_duals", "reduced_costs":
            assert getattr(found, name) == pytest.approx(getattr(alone, name), abs=1e-8)
        assert found.basis == alone.basis and found.gap < 1e-12 and found.ray is None
        assert (found.x_may_vary, found.duals_may_vary) == (alone.x_may_vary, alone.duals_may_vary)
    assert calls == [len(sweep) - 1]


def test_a_wrong_answer_in_a_batch_is_caught(monkeypatch, calls):
    careless = kernels.Margins(1e-7, 1e3, 1e-7, 1e-9)  # Any basis seems optimal.
    terms = kernels.SimplexTerms(stability_with(1e-11), careless, ROUGH, 4, 5, 99, 1)
    monkeypatch.setattr(resolver, "_SIMPLEX", terms)
    assert objectives(solve_many([BASE, BASE, SWEEP[-1]])) == close([*OPTIMA[:1] * 2, OPTIMA[-1]])
    assert calls == [1]


@needs_data
def test_a_kept_factor_stays_accurate_over_a_long_sweep():
    base, random = read(DATA / "netlib" / "bandm.mps.gz"), np.random.default_rng(0)
    sweep = [base.replace(c=base.c * random.uniform(0.99, 1.01, base.num_cols)) for _ in range(200)]
    solutions = solve_many(sweep, Recorder())
    assert {solution.report.fallback for solution in solutions} == {None}
    assert solutions[-1].objective == close(plain_highs(sweep[-1])[1])


def test_far_scenarios_go_on_in_the_pipeline(calls, monkeypatch):
    monkeypatch.setattr(batch, "work_for", lambda size: 1)
    solutions = solve_many([SWEEP[0], SWEEP[-1]] * 3)
    assert objectives(solutions) == close([OPTIMA[0], OPTIMA[-1]] * 3)
    assert calls == [0] * 5 and all(each.report.edge_steps for each in solutions[1:])


def test_nothing_to_solve(executor):
    assert solve_many([], executor) == []
    assert objectives(solve_many([BASE], executor)) == close(OPTIMA[:1])


def test_the_arguments_reach_every_lp(executor):
    assert solve_many(SWEEP[:2], executor, method="interior")[0].report.method == "interior"
    late = solve_many(SWEEP[:3], executor, time_limit=0)
    short = solve_many(SWEEP[:3], executor, method="cold", options={"simplex_iteration_limit": 1})
    assert {solution.status for solution in late} == {"time_limit"}
    assert {solution.status for solution in short} == {"iteration_limit"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"problems": BASE}, "problems must be a sequence"),
        ({"problems": {"base": BASE}}, "problems must be a sequence"),
        ({"executor": 4}, "executor must be"),
        ({"chunk_size": 0}, "chunk_size is 0"),
        ({"method": "best"}, "method is 'best'"),
        ({"threads": 0}, "threads is 0"),
        ({"options": {"speed": 11}}, "no option of HiGHS"),
    ],
)
def test_a_bad_argument_is_an_error_and_not_a_list_of_failures(arguments, message):
    with pytest.raises(InputError, match=message):
        solve_many(**{"problems": SWEEP} | arguments)


def test_progress_is_shown_only_on_request(executor, capsys):
    solve_many(SWEEP, executor)
    assert capsys.readouterr() == ("", "")
    solve_many(SWEEP, executor, progress=True)
    assert "17/17" in capsys.readouterr().err


def test_a_sweep_leaves_no_thread_and_no_start_method():
    script = """
import multiprocessing, threading, lpwarm
lpwarm.solve_many([lpwarm.Problem([1], None)], progress=True)
print(threading.active_count(), multiprocessing.get_start_method(allow_none=True))
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert printed.split() == ["1", "None"]


def test_a_worker_takes_one_core_unless_told_otherwise(monkeypatch):
    asked = set()

    def spy(problem, **arguments):
        asked.add(arguments["threads"])
        return checked_request(problem, **arguments)

    monkeypatch.setattr(many, "checked_request", spy)
    solve_many(SWEEP, Recorder())
    assert asked == {1}
    solve_many(SWEEP, Recorder(), threads=3)
    assert asked == {1, 3}


def test_without_an_executor_a_generator_is_drawn_a_batch_at_a_time(calls, monkeypatch):
    monkeypatch.setattr(policy, "BATCH_NUMBERS", 13 * sum(BASE.A.shape))
    solved_before = []

    def scenarios():
        for problem in SWEEP[:9]:
            solved_before.append(sum(calls))
            yield problem

    solve_many(scenarios())
    assert solved_before == [0] * 4 + [3] * 4 + [7]


def test_an_lp_that_cannot_be_sent_fails_alone(not_strict):
    with process_pool() as pool:
        solutions = solve_many([*SWEEP[:3], Unsendable([1], None), *SWEEP[3:]], pool)
    assert "it does not pickle" in solutions.pop(3).cause
    assert objectives(solutions) == close(OPTIMA)
    assert "sent again by itself" in solutions[2].report.notes[-1]


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_lps_that_kill_their_workers_break_the_pool_and_lose_nothing_else():
    fatal = Fatal([1], None)
    with process_pool() as pool:
        # Start both workers. Python's pool waits for ever on one that starts just as it breaks.
        list(pool.map(abs, [0, 0]))
        solutions = solve_many([*SWEEP[:6], fatal, *SWEEP[6:], fatal], pool)
    for killer in solutions.pop(), solutions.pop(6):
        assert killer.status == "failed"
        assert "BrokenProcessPool" in killer.cause
    assert objectives(solutions) == close(OPTIMA)


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_ctrl_c_leaves_the_executor_no_work(monkeypatch):
    solved, interrupted = [], threading.Event()

    def spy(problem, **arguments):
        if problem in SWEEP:
            solved.append(problem)
        if len(solved) == 3:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            interrupted.wait(20)
        return checked_request(problem, **arguments)

    monkeypatch.setattr(many, "checked_request", spy)
    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(KeyboardInterrupt):
            solve_many(SWEEP, pool, method="cold")
        interrupted.set()
    assert len(solved) == 3


def test_a_dask_cluster_that_loses_a_worker_on_the_way(tmp_path):
    distributed = pytest.importorskip("distributed")
    marker = tmp_path / "lost"

    def arm():
        """The first worker to reach the LP with an offset dies in the middle of its chunk."""
        from lpwarm.pipeline import batch

        numbers_of = batch.numbers_of

        def numbers_or_death(problems):
            if any(problem.offset for problem in problems) and not marker.exists():
                marker.touch()
                os._exit(1)
            return numbers_of(problems)

        batch.numbers_of = numbers_or_death

    sweep = [*SWEEP[:7], SWEEP[7].replace(offset=1e-9), *SWEEP[8:]]
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        local_directory=str(tmp_path),
    )
    with cluster, distributed.Client(cluster) as client:
        client.run(arm)
        solutions = solve_many(sweep, client.get_executor())
    assert marker.exists()
    assert objectives(solutions) == close(OPTIMA)
    assert {solution.report.method for solution in solutions[1:]} == {"basis"}
