"""``"auto"`` with the caller's basis, which must not hurt however poor it is."""

import math
import time

from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Guess
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.pipeline import routes, shape
from lpwarm.pipeline.auto.probe import Probe
from lpwarm.pipeline.check import Checked

_FIRST_SLICE = 200
"""A good basis needs fewer pivots than this, and so is never looked at."""

_TRIAL_WORK = 1000
"""What a basis may cost for each nonzero, row and column: a third of the easiest cold solve."""

_HOPELESS = 10
"""A basis that looks this many times dearer than that gets no more time."""

_HEAD_START, _LONG_HEAD_START = 8, 30
"""How long a basis runs alone, and a promising one, in multiples of the time to load the LP."""

_NAP = 0.002
"""Seconds between a waiting lane's looks at its rival."""


class Trial:
    """The routes that try one basis."""

    def __init__(self, problem: Problem, basis: Basis, presolve: bool) -> None:
        self._problem, self._basis, self._presolve = problem, basis, presolve
        self._budget = _TRIAL_WORK * shape.size(problem)
        self._cold_start = math.inf

    def alone(self, job: Job) -> Checked:
        """On one thread: go on for as long as that looks cheaper than a cold solve."""
        probe = self._probe(job)
        while (status := probe.advance()) is None:
            if probe.left > probe.spent > self._budget or probe.left > _HOPELESS * self._budget:
                raise Breakdown(f"given up after {job.tally.counts['pivots']} pivots")
        return self._checked(probe.solver, status)

    def warm(self, job: Job) -> Checked:
        """In a race: run to the end, and tell the cold lane when to start."""
        began, clock = time.perf_counter(), time.thread_time()
        probe = self._probe(job)
        loading = time.thread_time() - clock
        self._cold_start = began + _HEAD_START * loading
        if (status := probe.advance()) is None:
            promising = probe.left < _HOPELESS * self._budget
            self._cold_start = began + promising * _LONG_HEAD_START * loading
            with job.stage("simplex"):
                status = probe.solver.run()
        return self._checked(probe.solver, status)

    def cold(self, job: Job) -> Checked:
        """Its rival. It starts late, or a good basis would have to wait for presolve to stop."""
        assert job.rival is not None
        while time.perf_counter() < self._cold_start and not job.rival.failure:
            job.check()
            time.sleep(_NAP)
        if self._presolve:
            result = routes.cold_through(routes.presolved(self._problem, job), job)
        else:
            result = routes.unpresolved(self._problem, job)
        if not job.rival.failure:
            job.tally.fallback = "basis: a cold solve finished first"
        return result

    def _probe(self, job: Job) -> Probe:
        job.tally.method = "basis"
        with job.stage("simplex"):
            solver = Solver(self._problem, job)
            solver.start_from(Guess(self._basis))
        return Probe(solver, _FIRST_SLICE)

    def _checked(self, solver: Solver, status: Status) -> Checked:
        with solver.job.stage("simplex"):
            answer = routes.proven(self._problem, solver.conclude(status), solver.job)
        return routes.checked(self._problem, answer, solver.job)
