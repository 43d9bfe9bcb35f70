"""The auxiliary algorithm on a sparse LP, where a projection for each step would cost too much.

A short run of PDHG crosses the interior, in place of Steps 0 to 15. The corner phase is that of the
crossover, which keeps the face as an LU factor.
"""

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods import crossover, first_order
from lpwarm.methods.auxiliary.region import normalised
from lpwarm.methods.auxiliary.start import is_feasible
from lpwarm.methods.first_order.pdhg import Pdhg
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem
from lpwarm.warm.state import WarmState


def build(problem: Problem, warm: WarmState, job: Job) -> Guess | Answer:
    """A vertex's basis, or a verdict. From a feasible point the objective never rises."""
    return crossover.corner(problem, _crossed(problem, warm, job), job)


def to_optimum(problem: Problem, warm: WarmState, job: Job) -> Guess | Answer:
    """The same, and then our simplex, which takes over the corner phase's factor."""
    return crossover.to_optimum(problem, _crossed(problem, warm, job), job, few=0)


def _crossed(problem: Problem, warm: WarmState, job: Job) -> Pair:
    if (x0 := warm.x) is not None and warm.row_duals is None:
        region = normalised(problem)
        if is_feasible(region, x0 / region.col_scale):
            return Pair(x0, np.zeros(problem.num_rows), np.zeros(x0.size))
    return first_order.settled(Pdhg(problem, warm, job), policy.CROSSING, job)
