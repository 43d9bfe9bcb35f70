"""Which method should be cheapest on a sparse LP, and at what cost.

Costs are counts of work, never seconds, so the choice is the same on every run.
"""

from collections.abc import Callable
from dataclasses import dataclass

from lpwarm.engine.job import Job
from lpwarm.methods import METHODS, finish, first_order
from lpwarm.methods.barrier import Barrier, columns_apart
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.problem import Problem
from lpwarm.pipeline import routes, shape

_SET_UP_WORK, _CROSSOVER_WORK = 1e7, 1500
"""Once, and for each nonzero, row and column."""


@dataclass(frozen=True)
class Plan:
    """A method that is ready to run on one LP."""

    problem: Problem
    method: str
    work: float
    build: Callable[[], Guess | Answer]

    def run(self, job: Job) -> Answer:
        """Build the start, and go on to the answer."""
        job.tally.method = self.method
        with job.stage("start"):
            outcome = self.build()
        return routes.finished(self.problem, outcome, job)


Planner = Callable[[Problem, Job], Plan]


class Rival:
    """The plan that simplex is measured against. Making it takes time, so that waits for a need."""

    def __init__(self, problem: Problem, planner: Planner) -> None:
        self._problem, self._planner = problem, planner
        self._plan: Plan | None = None
        self.work = 3 * least_work(problem)
        """Simplex has nothing to fear while it looks cheaper than this."""

    def cheaper_than(self, work: float, job: Job) -> Plan | None:
        """The plan, if it should cost less than ``work``."""
        if self._plan is None and work > self.work:
            self._plan = self._planner(self._problem, job)
            self.work = self._plan.work
        return self._plan if work > self.work else None


def cheapest(problem: Problem, job: Job) -> Plan:
    """The barrier method if its factor is sparse enough to beat a typical run of PDHG."""
    # A few long columns make PDHG stop early, but not converge early: simplex pays the rest.
    work = first_order.typical_work(problem, but_for=columns_apart(problem))
    with job.stage("start"):
        barrier = Barrier(problem, job, most_work=work)
    if barrier.work > work:
        return _from_table("first-order", problem, job)
    return Plan(
        problem,
        "barrier",
        barrier.work + least_work(problem),
        lambda: finish.to_optimum(problem, barrier.point(), job),
    )


def interior(problem: Problem, job: Job) -> Plan:
    """HiGHS's interior-point method, whose cost is about that of PDHG."""
    return _from_table("interior", problem, job)


def least_work(problem: Problem) -> float:
    """What no plan can cost less than."""
    return _SET_UP_WORK + _CROSSOVER_WORK * shape.size(problem)


def _from_table(name: str, problem: Problem, job: Job) -> Plan:
    work = first_order.typical_work(problem) + least_work(problem)
    return Plan(problem, name, work, lambda: METHODS[name].for_solve(problem, None, job))
