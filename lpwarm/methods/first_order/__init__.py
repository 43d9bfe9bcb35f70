"""The first-order method: PDHG, for as long as its steps cost less than the pivots that they save.

The number of entries that joined or left a bound during the last half of the steps is a fair
estimate of the pivots that simplex would still need. PDHG stops when those are the cheaper.
"""

import numpy as np
from numpy.typing import ArrayLike

from lpwarm.engine.job import Job
from lpwarm.methods.first_order.pdhg import BLOCK, Pdhg
from lpwarm.model import tolerances
from lpwarm.model.arrays import Floats, Mask, dot
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, is_dense

_MOST_STEPS = 2**17

_LONG_COLUMN = 50
"""The length of the column that holds the average nonzero, from which columns count as long."""

_STEPS_PER_PIVOT = {False: 40, True: 4}
"""By whether columns are long. With short ones a pivot is dear beside a step, because the basis's
factor fills in while the matrix stays sparse. With long ones the step pays for them too."""

_TYPICAL_STEPS = {False: 12_000, True: 2000}


def point(problem: Problem, x0: Floats | None, job: Job) -> Pair:
    """An approximate pair, from ``x0`` if there is one."""
    pdhg = Pdhg(problem, x0, job)
    if is_dense(problem):
        most_steps = 4 * sum(problem.A.shape)
        while pdhg.error > tolerances.PDHG_DENSE and pdhg.steps < most_steps:
            pdhg.advance(BLOCK)
        return pdhg.pair()

    price = _STEPS_PER_PIVOT[_has_long_columns(problem)]
    most_steps = min(price * problem.num_rows, _MOST_STEPS)
    history: list[Mask] = []
    while True:
        pdhg.advance(max(int(0.41 * pdhg.steps), BLOCK))  # So that two rounds double the steps.
        pair = pdhg.pair()
        history = [*history[-2:], _at_bounds(problem, pair)]
        if len(history) == 3:
            pivots_left = min(int((history[0] != history[2]).sum()), problem.num_rows / 4)
            if pdhg.steps >= price * pivots_left and pdhg.error < tolerances.PDHG_ROUGH:
                return pair
        if pdhg.error < tolerances.PDHG_EXACT or pdhg.steps >= most_steps:
            return pair


def typical_work(problem: Problem, *, but_for: ArrayLike = ()) -> float:
    """The likely cost of ``point`` on a sparse LP, in the units of ``docs/methods.md``.

    The columns ``but_for`` do not count as long.
    """
    step = 2.6 * problem.A.nnz + 5 * sum(problem.A.shape) + 2000
    return float(_TYPICAL_STEPS[_has_long_columns(problem, but_for)] * step)


def _has_long_columns(problem: Problem, but_for: ArrayLike = ()) -> bool:
    lengths = np.delete(np.diff(problem.A.indptr), np.asarray(but_for, int)).astype(float)
    return bool(dot(lengths, lengths) > _LONG_COLUMN * problem.A.nnz)


def _at_bounds(problem: Problem, pair: Pair) -> Mask:
    inequalities = problem.row_lower < problem.row_upper
    at_lower, at_upper = pair.x == problem.col_lower, pair.x == problem.col_upper
    return np.concatenate([at_lower, at_upper, (pair.y != 0) & inequalities])
