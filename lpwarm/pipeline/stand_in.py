"""A smaller LP that is solved in place of the working one: that LP folded, or its dual."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from lpwarm.engine.job import Job
from lpwarm.methods import finish
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.presolve.dual_form import Dualised, dual_of, dual_pays
from lpwarm.presolve.folding import Folded, fold


class StandIn(NamedTuple):
    """The LP, and the way from its answer to one for the working LP."""

    name: str
    problem: Problem
    back: Callable[[Answer, Job], Guess | Answer]
    is_quick: bool
    """Whether that way takes no pivots."""

    def __str__(self) -> str:
        m, n = self.problem.A.shape
        return f"{self.name} was solved in its place, with {m} rows and {n} columns"


def stand_in(problem: Problem, job: Job) -> StandIn | None:
    """The first that is worth its way back, if any is."""
    with job.stage("presolve"):
        if (folded := fold(problem, job)) is not None:
            return StandIn("the folded LP", folded.problem, partial(_unfold, folded), False)
        if dual_pays(problem) and (dual := dual_of(problem)) is not None:
            return StandIn("the dual LP", dual.problem, partial(_from_the_dual, dual), True)
    return None


def _unfold(folded: Folded, answer: Answer, job: Job) -> Guess | Answer:
    if answer.status is not Status.OPTIMAL:
        return folded.verdict(answer)
    assert answer.x is not None and answer.row_duals is not None
    return finish.to_optimum(folded.whole, folded.unfolded(answer.x, answer.row_duals), job)


def _from_the_dual(dual: Dualised, answer: Answer, _job: Job) -> Guess | Answer:
    if (found := dual.back(answer)) is None:
        raise Breakdown(f"the dual LP is {answer.status}, which does not settle this one")
    if found.basis is None:
        return found
    return Guess(found.basis, x=found.x, row_duals=found.row_duals)
