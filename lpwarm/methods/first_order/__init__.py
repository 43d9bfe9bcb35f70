"""The first-order method: PDHG, for as long as its steps cost less than the pivots that they save.

The number of entries that joined or left a bound during the last half of the steps is a fair
estimate of the pivots that simplex would still need. PDHG stops when those are the cheaper.
"""

import math

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.barrier import assembly_sums
from lpwarm.methods.first_order.pdhg import BLOCK, Pdhg
from lpwarm.model import tolerances
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, is_dense

_MOST_STEPS = 2**17

_LONG_COLUMN = 24
_STEPS_PER_PIVOT, _STEPS_PER_PIVOT_IF_LONG = 40, 4
"""A pivot on an LP of short columns is dear beside a step, because the basis's factor fills in
while the matrix stays sparse. Where columns are long, the step pays for them too."""


def point(problem: Problem, x0: Floats | None, job: Job, most_work: float = math.inf) -> Pair:
    """An approximate pair, from ``x0`` if there is one."""
    pdhg = Pdhg(problem, x0, job)
    most_steps = min(most_work / step_work(problem), _MOST_STEPS)
    if is_dense(problem):
        most_steps = min(most_steps, 4 * sum(problem.A.shape))
        while pdhg.error > tolerances.PDHG_DENSE and pdhg.steps < most_steps:
            pdhg.advance(BLOCK)
        return pdhg.pair()

    price = steps_per_pivot(problem)
    history: list[Mask] = []
    while True:
        pdhg.advance(max(int(0.41 * pdhg.steps), BLOCK))  # So that two rounds double the steps.
        pair = pdhg.pair()
        history = [*history[-2:], _at_bounds(problem, pair)]
        if len(history) == 3:
            pivots_left = min(np.count_nonzero(history[0] != history[2]), problem.num_rows / 4)
            if pdhg.steps >= price * pivots_left and pdhg.error < tolerances.PDHG_ROUGH:
                return pair
        if pdhg.error < tolerances.PDHG_EXACT or pdhg.steps >= min(
            most_steps, price * problem.num_rows
        ):
            return pair


def step_work(problem: Problem) -> float:
    """The cost of one step, in the units of ``docs/methods.md``."""
    return float(2.6 * problem.A.nnz + 5 * sum(problem.A.shape) + 2000)


def steps_per_pivot(problem: Problem) -> int:
    """How many steps cost as much as one pivot."""
    long_columns = 2 * assembly_sums(problem) > _LONG_COLUMN * problem.A.nnz
    return _STEPS_PER_PIVOT_IF_LONG if long_columns else _STEPS_PER_PIVOT


def _at_bounds(problem: Problem, pair: Pair) -> Mask:
    inequalities = problem.row_lower < problem.row_upper
    at_lower, at_upper = pair.x == problem.col_lower, pair.x == problem.col_upper
    return np.concatenate([at_lower, at_upper, (pair.y != 0) & inequalities])
