"""Our presolve: a smaller LP, and the maps to it and back. ``native/presolve/`` has the rules.

Neither map factorises anything, and the way back takes an optimal basis to an optimal basis.
"""

import copy

import numpy as np
from scipy import sparse

from lpwarm.engine.job import Job
from lpwarm.model import arrays
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis, BasisStatus, Statuses, slack_basis, stacked, trusted
from lpwarm.model.problem import Problem, of_parts, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

ALL_RULES = kernels.Rule(sum(kernels.Rule))

_FILL = 8
"""By how many entries a substitution may add to the matrix."""


class Presolved:
    """What the rules leave of a minimisation whose bounds cross by a hair at most."""

    def __init__(self, whole: Problem, job: Job, rules: kernels.Rule = ALL_RULES) -> None:
        self._rules = rules
        maps = kernels.Presolve(compressed(whole.A), *self._numbers(whole, job), job.stop_flag)
        job.check()
        A = whole.A if maps.keeps_all else arrays.by_columns(*maps.take_matrix())
        self._take(whole, maps, A)

    def again(self, whole: Problem, job: Job) -> "Presolved | None":
        """The same moves on an LP with the same matrix, unless some plainly do not hold there.

        Others may fail too, since a row that was idle can bind. The check shows that.
        """
        if (maps := self._maps.again(*self._numbers(whole, job))) is None:
            return None
        presolved = copy.copy(self)
        presolved._take(whole, maps, self.problem.A)
        return presolved

    def _numbers(self, whole: Problem, job: Job) -> tuple[Floats, Floats, Floats, kernels.Limits]:
        dearest = tol.COST_GROWTH * np.abs(whole.c).max(initial=0.0)
        limits = kernels.Limits(
            *(int(self._rules), job.settings.primal_tolerance, tol.RELATIVE, tol.DATA),
            *(tol.SUBSTITUTION_PIVOT, *tol.NEW_ENTRIES, dearest, _FILL),
        )
        return whole.c, *stacked_bounds(whole), limits

    def _take(self, whole: Problem, maps: kernels.Presolve, A: sparse.csc_array) -> None:
        c, lower, upper, offset = maps.take_numbers()
        self.whole, self._maps = whole, maps
        self.problem = of_parts(c, A, lower, upper, whole.offset + offset)

    @property
    def bytes(self) -> int:
        """The memory that the maps hold."""
        return self._maps.bytes

    def __str__(self) -> str:
        (m, n), nonzeros = self.problem.A.shape, self.problem.A.nnz
        if self._maps.has_conflict:
            return "Presolve found that the LP is infeasible"
        left = f"{m} rows, {n} columns and {nonzeros} nonzeros" if n else "nothing to solve"
        return f"Presolve left {left}"

    @property
    def is_settled(self) -> bool:
        """Whether no work is left."""
        return self._maps.has_conflict or not self.problem.num_cols

    def verdict(self) -> Answer | None:
        """The answer for the whole LP, if no work is left."""
        if self._maps.has_conflict:
            return Answer(Status.INFEASIBLE, ray=self._maps.certificate()[self.whole.num_cols :])
        if (lp := self.problem).num_cols:
            return None
        return self.postsolve(Answer(Status.OPTIMAL, lp.c, np.zeros(lp.num_rows), slack_basis(lp)))

    def postsolve(self, answer: Answer) -> Answer:
        """As much of an answer for the whole LP as ``answer`` holds for the one that is left."""
        state = _state(self.problem, answer.x, answer.row_duals, answer.basis)
        lifted = self._maps.postsolve(*state, *stacked_bounds(self.whole), False)
        return _like(answer, self.whole, *lifted, self._ray(answer))

    def forward(self, answer: Answer) -> Answer:
        """The other way. The answer may be that of a related LP, and a basis may need repair."""
        state = _state(self.whole, answer.x, answer.row_duals, answer.basis)
        return _like(
            answer, self.problem, *self._maps.forward(*state, *stacked_bounds(self.problem))
        )

    def _ray(self, answer: Answer) -> Floats | None:
        if answer.ray is None:
            return None
        lp, n, bounds = self.problem, self.whole.num_cols, stacked_bounds(self.whole)
        if answer.status is Status.INFEASIBLE:
            return self._maps.postsolve(*_state(lp, None, answer.ray, None), *bounds, True)[1][n:]
        return self._maps.postsolve(*_state(lp, answer.ray, None, None), *bounds, True)[0][:n]


def _state(
    lp: Problem, x: Floats | None, y: Floats | None, basis: Basis | None
) -> tuple[kernels.Sparse, Floats, Floats, Floats, Statuses]:
    """The maps' arguments. Without a basis, every entry counts as basic."""
    m, n = lp.A.shape
    status = np.full(n + m, BasisStatus.BASIC, np.int8) if basis is None else stacked(basis)
    return (
        compressed(lp.A),
        lp.c,
        np.zeros(n) if x is None else x,
        np.zeros(m) if y is None else y,
        status,
    )


def _like(
    given: Answer,
    lp: Problem,
    values: Floats,
    duals: Floats,
    status: Statuses,
    ray: Floats | None = None,
) -> Answer:
    """An answer for ``lp`` with just the parts that were ``given``."""
    n = lp.num_cols
    x, y = None if given.x is None else values[:n], None if given.row_duals is None else duals[n:]
    return Answer(given.status, x, y, given.basis and trusted(status[:n], status[n:]), ray)
