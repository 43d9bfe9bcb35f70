"""``"auto"`` on two threads: a cold lane, and a rival. A race may use the clock."""

import threading
import time
from contextlib import suppress
from functools import partial

from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.presolve import Reduction
from lpwarm.engine.solver import Solver
from lpwarm.model.problem import Problem
from lpwarm.pipeline import routes
from lpwarm.pipeline.auto.plans import Planner
from lpwarm.pipeline.check import Checked

_HEAD_START = 12
"""A basis runs alone for this many times as long as HiGHS takes to load the LP."""

_NAP = 0.001
"""Seconds between a waiting lane's looks at its stop flag."""


def cold_and_method(problem: Problem, planner: Planner, presolve: bool) -> list[routes.Route]:
    """Dual simplex against the planner's method, both on the LP that one presolve leaves."""
    if presolve:
        shared = _SharedPresolve(problem, planner)
        return [shared.cold, shared.rival]
    return [
        partial(routes.unpresolved, problem),
        lambda job: routes.checked(problem, planner(problem, job).run(job), job),
    ]


def basis_and_cold(problem: Problem, warm: routes.Route, presolve: bool) -> list[routes.Route]:
    """The caller's basis against a cold solve.

    The cold lane starts late, because a good basis would otherwise wait for presolve to stop.
    """

    def cold(job: Job) -> Checked:
        began = time.thread_time()
        Solver(problem, job)
        start = time.perf_counter() + _HEAD_START * (time.thread_time() - began)
        while time.perf_counter() < start and job.rival and not job.rival.failure:
            job.check()
            time.sleep(_NAP)
        if presolve:
            result = routes.cold_through(routes.presolved(problem, job), job)
        else:
            result = routes.unpresolved(problem, job)
        if job.rival and not job.rival.failure:
            job.tally.fallback = "basis: a cold solve finished first"
        return result

    return [cold, warm]


class _SharedPresolve:
    """The cold lane presolves for both. Meanwhile its rival tries the LP as it is."""

    def __init__(self, problem: Problem, planner: Planner) -> None:
        self._problem, self._planner = problem, planner
        self._reduction: Reduction | None = None
        self._presolved = threading.Event()

    def cold(self, job: Job) -> Checked:
        try:
            self._reduction = routes.presolved(self._problem, job)
        finally:
            self._presolved.set()
            if job.rival:
                job.rival.interrupt()
        return routes.cold_through(self._reduction, job)

    def rival(self, job: Job) -> Checked:
        with suppress(Exception):  # Interrupted, or it needs presolve after all.
            job.interrupted_by = self._presolved
            return routes.unpresolved(self._problem, job)
        job.interrupted_by = None
        self._presolved.wait()
        time.sleep(_NAP)  # Reading the reduced LP holds the GIL, so let the cold lane get going.
        job.check()
        if self._reduction is None or self._reduction.problem is None:
            raise Stopped
        return routes.through(self._reduction, lambda lp: self._planner(lp, job).run(job), job)
