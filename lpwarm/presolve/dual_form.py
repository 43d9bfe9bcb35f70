"""The dual of a minimisation, with columns of one entry as bounds, and the way back.

An L1 fit of 20 features to 20,000 samples has a dual of 20 rows. ``native/dual_form/`` states the
form. The way back factorises nothing, and takes an optimal basis to an optimal basis.
"""

from typing import NamedTuple

import numpy as np

from lpwarm.model import arrays, policy
from lpwarm.model.answer import Answer
from lpwarm.model.basis import BasisStatus, stacked, trusted
from lpwarm.model.problem import Problem, of_parts, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed


class Shape(NamedTuple):
    """The counts of a dual."""

    rows: int
    cols: int
    nonzeros: int
    boxed: int
    """Its columns with two bounds, which dual simplex can flip with no pivot."""


class Dualised:
    """The dual as a minimisation, whose optimum is minus that of the whole LP."""

    def __init__(self, whole: Problem, form: kernels.DualForm) -> None:
        values, indices, starts, c, lower, upper, offset = form.lp()
        A = arrays.by_columns(values, indices, starts, lower.size - c.size)
        self.whole, self._form = whole, form
        self.problem = of_parts(c, A, lower, upper, offset - whole.offset)

    def back(self, answer: Answer) -> Answer | None:
        """The whole LP's answer, from an optimal vertex or an unbounded ray of the dual.

        Nothing from any other. An infeasible dual does not tell if the LP is feasible.
        """
        if answer.status is Status.UNBOUNDED and answer.ray is not None:
            return Answer(Status.INFEASIBLE, ray=self._form.row_duals(answer.ray))
        values, duals, basis, lp = answer.x, answer.row_duals, answer.basis, self.problem
        if answer.status is not Status.OPTIMAL or values is None or duals is None or basis is None:
            return None
        status = stacked(basis)
        fixed = np.flatnonzero(lp.col_lower == lp.col_upper)
        if (fixed := fixed[status[fixed] != BasisStatus.BASIC]).size:
            is_pushed_up = (lp.c - duals @ lp.A)[fixed] < 0
            status[fixed] = np.where(is_pushed_up, BasisStatus.UPPER, BasisStatus.LOWER)
        x, y, status = self._form.back(values, duals, status)
        return Answer(Status.OPTIMAL, x, y, trusted(status[: x.size], status[x.size :]))


def dual_of(problem: Problem) -> Dualised | None:
    """The dual of a minimisation. Nothing if its bounds would cross: there is no optimum then."""
    form = _form(problem)
    return None if form.has_crossed else Dualised(problem, form)


def dual_shape(problem: Problem) -> Shape:
    """The counts of ``dual_of(problem).problem``, for one read of the matrix's indices."""
    return Shape(*_form(problem).shape)


def dual_pays(problem: Problem) -> bool:
    """Whether dual simplex is likely to be several times quicker on the dual.

    Fewer rows alone gain nothing, since a tall LP's basis is mostly slacks. The gain is in flips.
    """
    m, n = problem.A.shape
    singles = np.count_nonzero(np.diff(problem.A.indptr) == 1)
    if policy.DUAL_FEWER_ROWS * (n - singles) > m:
        return False
    shape = dual_shape(problem)
    can_flip = shape.boxed > policy.DUAL_BOXED_PER_ROW * shape.rows > 0
    return can_flip and shape.nonzeros <= policy.DUAL_GROWTH * problem.A.nnz


def _form(problem: Problem) -> kernels.DualForm:
    return kernels.DualForm(compressed(problem.A), problem.c, *stacked_bounds(problem))
