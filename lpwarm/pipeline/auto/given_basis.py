"""``"auto"`` with the caller's basis, which must not hurt however poor it is.

It is given up once a method looks cheaper, unless the time limit is too short for that method. Then
the basis is all that would be left of this call, and a loop of such calls has to end.
"""

import math
import time
from collections.abc import Callable

from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Answer, Guess
from lpwarm.pipeline.auto import costs
from lpwarm.pipeline.auto.probe import Probe
from lpwarm.pipeline.plan import CHEAPEST, Cue
from lpwarm.pipeline.request import Request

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


def tried(request: Request, guess: Guess, job: Job, cue: Callable[..., None]) -> Answer:
    """Simplex from the basis, or ``Breakdown`` if it is poor. Cues time the other attempts."""
    problem, began, clock = request.problem, time.perf_counter(), time.thread_time()
    with job.stage("simplex"):
        solver = Solver(problem, job)
        solver.start_from(guess)
    loading = time.thread_time() - clock
    easy_end = began + _EASY_SOLVE * loading
    cue(Cue.BASIS_TRIED, began + _HEAD_START * loading)
    cue(Cue.COLD_TRIED, easy_end)

    probe = Probe(solver, 0 if problem.num_cols > _WIDE * problem.num_rows else _FIRST_SLICE)
    rival = costs.Rival(CHEAPEST, problem)
    while (status := probe.advance(until=_PATIENCE * rival.work)) is None:
        near = _is_near(solver)
        cue(Cue.BASIS_TRIED, easy_end if near else began)
        useless = not near and probe.left > costs.least_work(problem)
        poor = useless or rival.cheaper_than(min(probe.left, probe.spent) / _PATIENCE, job)
        if poor and _has_time_for(rival, request, job):
            cue(Cue.BASIS_TRIED)
            raise Breakdown(f"given up after {job.tally.counts['pivots']} pivots")
    with job.stage("simplex"):
        return solver.conclude(status)


def _has_time_for(rival: costs.Rival, request: Request, job: Job) -> bool:
    work = costs.work_within(request.deadline - request.began)
    return work == math.inf or rival.cheaper_than(work, job) is not None


def _is_near(solver: Solver) -> bool:
    (primal, dual), (m, n) = solver.infeasibilities(), solver.problem.A.shape
    return bool(primal / max(m, 1) + dual / max(n, 1) < (_NEAR if primal else 2 * _NEAR))
