"""Folding by symmetry: a smaller LP whose optimum unfolds to an optimal pair, though to no vertex.

``native/folding/`` finds classes of columns and of rows that the LP cannot tell apart. To average a
solution over them keeps it feasible and keeps its cost, and so one value for each class will do.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lpwarm.engine.job import Job
from lpwarm.model import arrays, policy
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, of_parts, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed


@dataclass(frozen=True)
class Folded:
    """A minimisation with a column for each class of columns, and a row for each class of rows."""

    whole: Problem
    problem: Problem
    row_class: NDArray[np.int32]
    col_class: NDArray[np.int32]

    def unfolded(self, x: Floats, y: Floats) -> Pair:
        """The whole LP's pair, which is as feasible and as good as this one."""
        lp, whole, n = self.problem, self.whole, self.problem.num_cols
        columns, terms = np.repeat(np.arange(n), np.diff(lp.A.indptr)), lp.A.data * y[lp.A.indices]
        z = lp.c - _sums(columns, terms, n)
        z[np.abs(z) <= tol.ROUNDING * _sums(columns, np.abs(terms), n)] = 0
        # The bounds within a class may differ in their last digits.
        ends = np.where(x <= lp.col_lower, -np.inf, np.where(x >= lp.col_upper, np.inf, x))
        values = ends[self.col_class].clip(whole.col_lower, whole.col_upper)
        return Pair(values, _shared(y, self.row_class), _shared(z, self.col_class))

    def verdict(self, answer: Answer) -> Answer:
        """An "infeasible" or "unbounded" for the whole LP, with its ray unfolded."""
        x, ray = None if answer.x is None else answer.x[self.col_class], answer.ray
        if ray is not None:
            is_dual = answer.status is Status.INFEASIBLE
            ray = _shared(ray, self.row_class) if is_dual else ray[self.col_class]
        return Answer(answer.status, x, ray=ray)


def fold(problem: Problem, job: Job) -> Folded | None:
    """A minimisation folded, or nothing if it has too little symmetry."""
    lower, upper = stacked_bounds(problem)
    entries, lines, parts = kernels.fold(
        compressed(problem.A),
        problem.c,
        lower,
        upper,
        *policy.FOLDING_MOST_CLASSES,
        policy.FOLDING_MOST_READS,
        job.stop_flag,
    )
    job.spend(policy.FOLDING_WORK[0] * entries + policy.FOLDING_WORK[1] * lines)
    if parts is None or not problem.num_cols:
        return None
    row_class, col_class, rows, cols, values, indices, starts = parts
    firsts = np.concatenate([cols, problem.num_cols + rows])
    A = arrays.by_columns(values, indices, starts, rows.size)
    c = _sums(col_class, problem.c, cols.size)
    folded = of_parts(c, A, lower[firsts], upper[firsts], problem.offset)
    return Folded(problem, folded, row_class, col_class)


def _sums(places: NDArray[np.integer], terms: Floats, length: int) -> Floats:
    return np.bincount(places, terms, length).astype(np.float64, copy=False)


def _shared(duals: Floats, classes: NDArray[np.int32]) -> Floats:
    """Each class's dual, in equal parts for its members."""
    return (duals / np.bincount(classes))[classes]
