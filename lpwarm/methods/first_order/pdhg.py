"""Restarted PDHG, after cuPDLPx (arXiv 2507.14051): scaling, step sizes and restarts.

The kernel iterates. This module restarts it when its fixed-point error has fallen enough, and then
moves the primal weight ω, in ``τ = η/ω`` and ``σ = ηω``, to balance how far ``x`` and ``y`` moved.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lpwarm.engine.job import Job
from lpwarm.engine.tally import Progress
from lpwarm.model import policy, tolerances
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import norm
from lpwarm.model.errors import Breakdown
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, is_dense, size
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.presolve.scaled import scaled
from lpwarm.warm.state import WarmState

# Restart when the error has fallen to the first share, or to the second and risen again, or when
# the steps since the last restart are the third share of all steps.
_SUFFICIENT, _NECESSARY, _ARTIFICIAL = 0.2, 0.5, 0.36

_WEIGHT_GAIN = 0.99
"""How much of the imbalance between the two movements one restart corrects."""


class Pdhg:
    """The iteration on one minimisation."""

    def __init__(self, problem: Problem, warm: WarmState, job: Job) -> None:
        self.problem, self.job = problem, job
        self.steps = 0
        self.error = math.inf
        """The largest of the relative primal residual, dual residual and gap, once scaled."""

        self._lp = lp = scaled(problem)
        job.spend(policy.PDHG_SET_UP_WORK * size(problem))
        A, c, lower, upper, n = lp.A, lp.c, lp.lower, lp.upper, problem.num_cols
        y = np.zeros(problem.num_rows)
        if warm.row_duals is not None:
            y, job.tally.resumed = warm.row_duals / lp.y_scale, job.tally.method
        x = np.clip(0.0 if warm.x is None else warm.x / lp.x_scale, lower[:n], upper[:n])
        pair = np.concatenate([x, y])

        self._kernel: kernels.DensePdhg | kernels.SparsePdhg
        if is_dense(problem):
            self._cols, self._rows = (np.arange(k, dtype=np.int32) for k in A.shape[::-1])
            self._kernel = kernels.DensePdhg(compressed(A), c, lower, upper, pair)
        else:
            by_rows = A.tocsr()
            self._cols, self._rows = cols, rows = _longest_first(A), _longest_first(by_rows)
            both = np.concatenate([cols, n + rows])
            self._kernel = kernels.SparsePdhg(
                *(compressed(A), compressed(by_rows), cols, rows),
                *(c[cols], lower[both], upper[both], pair[both]),
            )
        self._most_threads = max(A.nnz // policy.PDHG_NONZEROS_PER_THREAD, 1)
        self._step = 0.998 / self._norm()
        self._weight = self._best_weight = 1.0
        self._best_balance = math.inf
        self._since_restart = 0
        self._restart_error = self._last_error = math.inf

    def advance(self, steps: int, until: float = tolerances.PDHG_EXACT) -> None:
        """Take at least ``steps`` more steps, unless the error falls below ``until`` first."""
        self.job.offer(self.problem, "point", lambda: Answer(Status.TIME_LIMIT, self.pair().x))
        job, block, work = self.job, policy.PDHG_BLOCK, step_work(self.problem)
        with job.wanting(self._most_threads):
            for _ in range(0, steps, block):
                job.check()
                self._kernel.advance(block, self._since_restart, *self._step_sizes(), job.threads)
                self.steps += block
                self._since_restart += block
                job.tally.counts["first_order_steps"] += block
                self._review(self._kernel.measure(*self._step_sizes()))
                job.spend(block * work)
                if self.error < until:
                    break

    def pair(self) -> Pair:
        """The current point in the LP's own units. A column at a bound is there exactly."""
        x, y, z = self._kernel.pair()
        x[self._cols], y[self._rows], z[self._cols] = x.copy(), y.copy(), z.copy()
        pair = self._lp.unscaled(x, y, z)
        # This offer does not hold on to the kernel's copies of the matrix.
        self.job.offer(self.problem, "point", lambda: Answer(Status.TIME_LIMIT, pair.x))
        return pair

    def _step_sizes(self) -> tuple[float, float]:
        return self._step / self._weight, self._step * self._weight

    def _review(self, now: kernels.Measures) -> None:
        terms = now.objective_size + tolerances.LEAST_OBJECTIVE
        gap = abs(now.primal_objective - now.dual_objective) / terms
        self.error = max(gap, math.sqrt(now.primal_residual), math.sqrt(now.dual_residual))
        if not math.isfinite(gap + now.primal_residual + now.dual_residual):
            raise Breakdown("PDHG diverged")
        if self.job.watched:
            standing = self._lp.objective(now.primal_objective), math.sqrt(now.primal_residual)
            self.job.show(self.problem, Progress("first-order", self.steps, *standing))

        error = math.sqrt(max(now.fixed_point, 0.0))
        if (
            error <= _SUFFICIENT * self._restart_error
            or self._last_error < error <= _NECESSARY * self._restart_error
            or self._since_restart >= _ARTIFICIAL * self.steps
        ):
            self._reweigh(now)
            self._kernel.restart()
            self._since_restart = 0
            error = math.sqrt(max(self._kernel.measure(*self._step_sizes()).fixed_point, 0.0))
            self._restart_error = error
        self._last_error = error

    def _reweigh(self, now: kernels.Measures) -> None:
        """Move ω towards ‖Δy‖/‖Δx‖. Where that is noise, go back to the best ω so far."""
        balance = abs(math.log10((now.dual_residual + 1e-40) / (now.primal_residual + 1e-40))) / 2
        if min(now.primal_moved, now.dual_moved) > 1e-32 and balance < 8:
            target = math.sqrt(now.dual_moved / now.primal_moved)
            self._weight *= (target / self._weight) ** _WEIGHT_GAIN
        else:
            self._weight = self._best_weight
        if balance < self._best_balance:
            self._best_balance, self._best_weight = balance, self._weight

    def _norm(self) -> float:
        """A bound on ‖A‖₂. Scaling leaves it at most 1, and on most sparse LPs it is nearly 1."""
        v = np.random.default_rng(0).uniform(-0.5, 1.0, self.problem.num_cols)
        estimate = 0.0
        for _ in range(60):
            self.job.check()
            v = self._kernel.gram(v / norm(v))
            estimate, last = math.sqrt(norm(v)), estimate
            if estimate == 0 or estimate > 0.9:
                return 1.0
            if estimate - last < 5e-4 * estimate:
                break
        return min(1.04 * estimate, 1.0)  # The power method approaches from below.


def step_work(problem: Problem) -> float:
    """The work of one step."""
    (m, n), (once, per_line, per_nonzero) = problem.A.shape, policy.PDHG_STEP_WORK
    matrix = (
        policy.PDHG_DENSE_ENTRY_WORK * m * n if is_dense(problem) else per_nonzero * problem.A.nnz
    )
    return float(once + per_line * (m + n) + matrix)


def _longest_first(matrix: sparse.csc_array | sparse.csr_array) -> NDArray[np.int32]:
    return np.argsort(-np.diff(matrix.indptr), kind="stable").astype(np.int32)
