"""``"auto"`` on two threads: a cold lane, and a rival. A race may use the clock."""

import threading
import time
from contextlib import suppress
from functools import partial

from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.presolve import Reduction
from lpwarm.model.problem import Problem
from lpwarm.pipeline import routes
from lpwarm.pipeline.auto.plans import Planner
from lpwarm.pipeline.check import Checked

_NAP = 0.001
"""Seconds for the cold lane to get into HiGHS, before its rival takes the GIL."""


def cold_and_method(problem: Problem, planner: Planner, presolve: bool) -> list[routes.Route]:
    """Dual simplex against the planner's method, both on the LP that one presolve leaves."""
    if presolve:
        shared = _SharedPresolve(problem, planner)
        return [shared.cold, shared.rival]
    return [
        partial(routes.unpresolved, problem),
        lambda job: routes.checked(problem, planner(problem, job).run(job), job),
    ]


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
            if job.rival and job.rival.interrupted_by is self._presolved:
                job.rival.interrupt()
        return routes.cold_through(self._reduction, job)

    def rival(self, job: Job) -> Checked:
        with suppress(Exception):  # Interrupted, or it needs presolve after all.
            job.interrupted_by = self._presolved
            return routes.unpresolved(self._problem, job)
        job.interrupted_by = None
        self._presolved.wait()
        time.sleep(_NAP)
        job.check()
        if self._reduction is None or self._reduction.problem is None:
            raise Stopped
        return routes.through(self._reduction, lambda lp: self._planner(lp, job).run(job), job)
