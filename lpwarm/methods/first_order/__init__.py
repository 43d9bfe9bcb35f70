"""The first-order method: PDHG, for as long as its steps cost less than the pivots that they save.

The number of entries that joined or left a bound during the last half of the steps is a fair
estimate of the pivots that simplex would still need. PDHG stops when those are the cheaper.
"""

import math

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.first_order.pdhg import Pdhg
from lpwarm.model import policy, tolerances
from lpwarm.model.arrays import Mask, dot
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, is_dense
from lpwarm.warm.state import WarmState


def point(problem: Problem, warm: WarmState, job: Job) -> Pair:
    """An approximate pair, from the point in ``warm`` if there is one."""
    pdhg = Pdhg(problem, warm, job)
    if is_dense(problem):
        pdhg.advance(4 * sum(problem.A.shape), until=tolerances.PDHG_DENSE)
        return pdhg.pair()
    return settled(pdhg, policy.PDHG_PATIENCE[_has_long_columns(problem)], job)


def settled(pdhg: Pdhg, patience: policy.Patience, job: Job) -> Pair:
    """The pair once more steps would not pay, or the best so far once the error has stalled."""
    problem = pdhg.problem
    most_steps = min(patience.steps_per_row * problem.num_rows, policy.PDHG_MOST_STEPS)
    history: list[Mask] = []
    best, least_error, last_gain = None, math.inf, 0
    while True:
        # Two rounds double the steps.
        pdhg.advance(max(int(0.41 * pdhg.steps), policy.PDHG_BLOCK), until=patience.error)
        pair = pdhg.pair()
        if pdhg.error < least_error / 2:
            best, least_error, last_gain = pair, pdhg.error, pdhg.steps
        history = [*history[-2:], _at_bounds(problem, pair)]
        changes = int(np.count_nonzero(history[0] != history[-1]))
        is_still = len(history) == 3 and pdhg.steps >= patience.steps_per_change * changes
        if pdhg.error < patience.error or (is_still and pdhg.error < tolerances.PDHG_ROUGH):
            return pair
        if pdhg.steps >= min(most_steps, policy.PDHG_STALL(last_gain)):
            return best if best and pdhg.error > 10 * least_error else pair
        if len(history) > 1:
            job.spend(0, job.foresee(pdhg.steps, pdhg.error, changes + 1))


def _has_long_columns(problem: Problem) -> bool:
    lengths = np.diff(problem.A.indptr).astype(float)
    return bool(dot(lengths, lengths) > policy.PDHG_LONG_COLUMN * problem.A.nnz)


def _at_bounds(problem: Problem, pair: Pair) -> Mask:
    inequalities = problem.row_lower < problem.row_upper
    at_lower, at_upper = pair.x == problem.col_lower, pair.x == problem.col_upper
    return np.concatenate([at_lower, at_upper, (pair.y != 0) & inequalities])
