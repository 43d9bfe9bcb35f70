"""``"auto"`` with the caller's basis, which must not hurt however poor it is.

The basis goes in front of the routes that the LP would take without one. Its lane falls back on its
usual route once a method looks cheaper, and in a race the cold lane starts late.
"""

import math
import time
from functools import partial

from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Guess
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem
from lpwarm.pipeline import routes
from lpwarm.pipeline.auto import plans
from lpwarm.pipeline.auto.probe import Probe
from lpwarm.pipeline.check import Checked
from lpwarm.pipeline.routes import Route

_FIRST_SLICE = 50
"""The pivots before the first look at a basis. Each look costs a restart of simplex."""

_WIDE = 5
"""With this many columns a row, the look comes before any pivot. There, a single dual pivot from a
poor basis can take as long as a cold solve, and cannot be stopped."""

_NEAR = 1 / 12
"""A small change to an LP leaves less than this share of the rows and columns infeasible, or twice
as much if the vertex is feasible. Any other basis is given up, unless the rest looks cheap."""

_PATIENCE = 2
"""A near basis may spend this many times a method's cost, since the estimates are rough. It is then
given up if as much again seems to be left."""

_HEAD_START = 10
"""How long a basis runs alone if there is no look at it yet, in multiples of the time to load the
LP. Presolve is slow to stop, so a good basis should end before that begins."""

_EASY_SOLVE = 30
"""The easiest cold solves take about this many such times. A near basis runs alone for so long.
After a poor one the cold lane does, to make up for its late start: busy lanes slow each other."""

_NAP = 0.002
"""Seconds between a waiting lane's looks at the clock."""


def in_front_of(usual: list[Route], problem: Problem, basis: Basis) -> list[Route]:
    """The ``usual`` routes of ``problem``, with ``basis`` tried first in the last of them."""
    *cold, last = usual
    trial = _Trial(problem, basis, racing=bool(cold))
    return [*(partial(trial.late, route) for route in cold), partial(trial.before, last)]


class _Trial:
    """One basis, and the times at which the usual routes may start."""

    def __init__(self, problem: Problem, basis: Basis, racing: bool) -> None:
        self._problem, self._basis, self._racing = problem, basis, racing
        self._cold_start, self._easy_end = math.inf, -math.inf

    def before(self, route: Route, job: Job) -> Checked:
        with routes.falling_back(job):
            return self._from_basis(job)
        self._cold_start = -math.inf
        while self._racing and time.perf_counter() < self._easy_end:
            _nap(job)
        return route(job)

    def late(self, route: Route, job: Job) -> Checked:
        while time.perf_counter() < self._cold_start:
            _nap(job)
        return route(job)

    def _from_basis(self, job: Job) -> Checked:
        problem, job.tally.method = self._problem, "basis"
        began, clock = time.perf_counter(), time.thread_time()
        with job.stage("simplex"):
            solver = Solver(problem, job)
            solver.start_from(Guess(self._basis))
        loading = time.thread_time() - clock
        self._cold_start = began + _HEAD_START * loading
        self._easy_end = began + _EASY_SOLVE * loading

        probe = Probe(solver, 0 if problem.num_cols > _WIDE * problem.num_rows else _FIRST_SLICE)
        rival = plans.Rival(problem, plans.cheapest)
        while (status := probe.advance(until=_PATIENCE * rival.work)) is None:
            near = _is_near(solver)
            self._cold_start = self._easy_end if near else began
            useless = not near and probe.left > plans.least_work(problem)
            if useless or rival.cheaper_than(min(probe.left, probe.spent) / _PATIENCE, job):
                raise Breakdown(f"given up after {job.tally.counts['pivots']} pivots")
        with job.stage("simplex"):
            answer = routes.proven(problem, solver.conclude(status), job)
        return routes.checked(problem, answer, job)


def _is_near(solver: Solver) -> bool:
    (primal, dual), (m, n) = solver.infeasibilities(), solver.problem.A.shape
    return bool(primal / max(m, 1) + dual / max(n, 1) < (_NEAR if primal else 2 * _NEAR))


def _nap(job: Job) -> None:
    job.check()
    time.sleep(_NAP)
