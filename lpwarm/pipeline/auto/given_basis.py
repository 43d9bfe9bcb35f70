"""``"auto"`` with the caller's basis or vertex, which must not hurt however poor it is.

It is given up if it is far from the answer, or once a method looks cheaper; but not if the time
limit is too short for that method. Then the basis is all that would be left of this call, and a
loop of such calls has to end.
"""

import math
import time
from dataclasses import dataclass

from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.solver import Solver
from lpwarm.methods import crossover
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem
from lpwarm.pipeline.auto import costs
from lpwarm.pipeline.auto.probe import Probe
from lpwarm.pipeline.plan import CHEAPEST

_OWN_STEPS = 20
"""With more entries out of place, loading the LP into HiGHS is repaid by its better pivots."""

_FEW_FAULTS = 200
"""So many are mended sooner than any method could start."""

_NEAR = 1 / 12
"""A small change to an LP leaves less than this share of the rows and columns out of place, or
twice as much if the vertex is feasible."""

_FIRST_SLICE = 200
"""The pivots before the first estimate of the rest. Each estimate costs a restart of simplex."""


@dataclass(frozen=True)
class Look:
    """A basis, repaired if need be, and with its solution if a few steps have made that optimal."""

    guess: Guess
    is_near: bool
    is_cheap: bool


def look(problem: Problem, start: Basis | Floats, job: Job) -> Look:
    """Solve for a basis, or that of a point, by our own factor, and count what is out of place."""
    with job.stage("start"):
        guess, (primal, dual) = crossover.revisited(problem, start, _OWN_STEPS, job)
    share = primal / max(problem.num_rows, 1) + dual / problem.num_cols
    is_cheap = primal + dual <= _FEW_FAULTS
    return Look(guess, is_cheap or share < (_NEAR if primal else 2 * _NEAR), is_cheap)


def head_start(problem: Problem) -> float:
    """Until when a rival waits for the look, or for a few pivots. Busy lanes slow each other."""
    return time.perf_counter() + costs.usual_seconds(costs.least_work(problem))


def give_up_if_far(problem: Problem, seen: Look, job: Job) -> None:
    """Raise ``Breakdown`` if the basis is no better than none."""
    if not seen.is_near and _has_time_for(costs.Rival(CHEAPEST, problem), job):
        raise Breakdown("given up, as it is far from the answer")


def tried(problem: Problem, guess: Guess, job: Job) -> Answer:
    """With no rival beside it: simplex, or ``Breakdown`` once a method looks cheaper."""
    with job.stage("simplex"):
        solver = Solver(problem, job)
        solver.start_from(guess)
    probe, rival = Probe(solver, _FIRST_SLICE), costs.Rival(CHEAPEST, problem)
    while (status := probe.advance(until=rival.work)) is None:
        # The estimates are rough, so the basis may first spend as much as the method would.
        if rival.cheaper_than(min(probe.left, probe.spent), job) and _has_time_for(rival, job):
            raise Breakdown(f"given up after {job.tally.counts['pivots']} pivots")
    with job.stage("simplex"):
        return solver.conclude(status)


def _has_time_for(rival: costs.Rival, job: Job) -> bool:
    work = costs.work_within(job.deadline - time.perf_counter())
    return work == math.inf or rival.cheaper_than(work, job) is not None
