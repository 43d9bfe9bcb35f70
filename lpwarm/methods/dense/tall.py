"""The edges of a tall dense LP, of whose rows only a few ever block.

Each round descends on a tableau of those few, and then prices all the rows at the vertex reached.
That vertex is optimal for the few, so dual steps take in the rows that it violates.
"""

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.dense import edges
from lpwarm.methods.dense.edges import Ending
from lpwarm.methods.dense.vertex import Vertex
from lpwarm.model import policy
from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats, Indices, Mask
from lpwarm.model.problem import Problem


def batch(problem: Problem) -> int:
    """How many rows a round takes in."""
    return int(policy.ROW_BATCH(problem.num_cols))


def is_tall(problem: Problem) -> bool:
    """Whether it pays to leave most rows out of the tableau."""
    return problem.num_rows >= policy.TALL_BATCHES * batch(problem)


def pricing_work(problem: Problem) -> float:
    """That of one look at all the rows."""
    return policy.ROW_PRICING_WORK(problem.num_cols) * problem.num_rows


class Rows:
    """The rows of the LP, whose matrix is ``A``, and the few of them that are ``watched``."""

    def __init__(self, problem: Problem, A: Floats, job: Job) -> None:
        self._problem, self._A, self._job, self._batch = problem, A, job, batch(problem)
        self._lengths = np.sqrt(np.einsum("ij,ij->i", A, A)).clip(min=tol.SMALLEST_ENTRY)
        self._rounds = 0
        self.watched: Mask = np.zeros(len(A), bool)
        job.spend(pricing_work(problem))

    def sample(self) -> None:
        """Watch rows from all over the LP, and as many of its equations as could be independent."""
        problem, golden = self._problem, (5**0.5 - 1) / 2  # It falls in with no period of the rows.
        self.watched[(np.arange(self._batch) * golden % 1 * problem.num_rows).astype(int)] = True
        equations = np.flatnonzero(problem.row_lower == problem.row_upper)
        self.watched[equations[: problem.num_cols]] = True

    def block(self, ray: Floats) -> bool:
        """Also watch rows that would block the ray. Say whether there are any."""
        problem, rates = self._problem, self._product(ray)
        is_bounded = np.isfinite(np.where(rates > 0, problem.row_upper, problem.row_lower))
        speeds = np.abs(rates) * is_bounded / self._lengths
        blocking = np.flatnonzero((speeds > tol.PIVOT * np.abs(ray).max()) & ~self.watched)
        self.watched[_spread(blocking, speeds, self._batch)] = True
        return blocking.size > 0

    def price(self, vertex: Vertex) -> bool:
        """Watch rows that the vertex violates, and those nearest to it. Say if any is violated."""
        problem, values = self._problem, self._product(vertex.x)
        misses = np.maximum(problem.row_lower - values, values - problem.row_upper)
        violated = np.flatnonzero((misses > tol.EDGE_FEASIBILITY) & ~self.watched)
        distances = misses / self._lengths
        new = _spread(violated, distances, self._batch)
        others = np.flatnonzero(self.watched | (misses <= 0) & (violated.size < self._batch))
        self.watched[:] = False
        self._rounds += 1
        room = max(2, self._rounds // policy.ROUNDS_PER_BATCH) * self._batch
        self.watched[_largest(others, distances, room - new.size)] = True
        self.watched[new] = self.watched[vertex.rows] = True
        return violated.size > 0

    def loose_at(self, vertex: Vertex) -> Indices:
        """Those that are watched, and are not tight there."""
        loose = self.watched.copy()
        loose[vertex.rows] = False
        return np.flatnonzero(loose)

    def _product(self, v: Floats) -> Floats:
        self._job.spend(pricing_work(self._problem))
        return self._A @ v


def descend(vertex: Vertex, rows: Rows, job: Job) -> tuple[Ending, Vertex]:
    """Go on from ``vertex``, in rounds, to an ending that holds for all the rows."""
    for _ in range(policy.MOST_ROUNDS):
        ending, status, ray = edges.descend(vertex, rows.loose_at(vertex), job)
        rows.watched[vertex.rows] = True
        vertex = vertex.moved_to(status)
        if ending is Ending.CONFLICT:
            return ending, vertex
        has_more = rows.price(vertex) if ray is None else rows.block(ray)
        if not has_more and ending is not Ending.PAUSED:
            return ending, vertex
    return Ending.PAUSED, vertex


def _spread(rows: Indices, scores: Floats, count: int) -> Indices:
    """The best of each run of neighbours. In a fit, the best of all would crowd round one peak."""
    if rows.size <= count:
        return rows
    run = -(-rows.size // count)
    runs = np.resize(rows, (-(-rows.size // run), run))
    best: Indices = runs[np.arange(len(runs)), scores[runs].argmax(axis=1)]
    return best


def _largest(rows: Indices, scores: Floats, count: int) -> Indices:
    """No more than ``count``. Ties go by position, so the choice is the same on every machine."""
    if rows.size <= count:
        return rows
    least = np.partition(own := scores[rows], -count)[-count]
    return np.concatenate([rows[own > least], rows[own == least]])[:count]
