"""Which linear system the barrier method factorises, and in which order. Each is costed by a count.

The normal equations suit most LPs. Where columns are longer than rows, or rows outnumber columns,
the augmented system can be far sparser: its order may take a row before its columns, as the dual's
normal equations do. The system with the smaller graph is ordered first, by minimum fill. Each other
search must be likely to save more work in the steps than it takes. A search reports the fill that
it has met so far, so a race takes its core away once the factor would be too dear.
"""

import math

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.engine.work import least_work
from lpwarm.model import policy
from lpwarm.model.arrays import dot
from lpwarm.model.problem import Problem, columns_longer_than, dense_columns
from lpwarm.native import kernels
from lpwarm.warm.ordering import Ordering

_PRICES, _SEARCH = policy.BARRIER_PRICES, policy.ORDERING_PRICES


def cheapest(problem: Problem, A: kernels.Sparse, job: Job) -> Ordering | None:
    """The best system found for ``A``, the scaled matrix, unless all factors are too large."""
    choice = _Choice(problem, job)
    patterns = _likeliest_first(problem, A, choice)
    for pattern in patterns:
        saving = policy.OTHER_SYSTEM_SAVES * (choice.step_work - pattern.hope)
        if policy.BARRIER_STEPS * saving > pattern.minimum_fill_work:
            pattern.by_minimum_fill(choice, policy.BARRIER_STEPS * saving)

    share = policy.DISSECTION_SAVES
    for pattern in sorted(patterns, key=lambda pattern: pattern.found_work):
        if pattern.found_work < choice.within_reach:
            saving = share * min(pattern.separable_work, choice.fill_work)
            if policy.BARRIER_STEPS * saving > pattern.dissection_work:
                pattern.by_dissection(choice)
            share /= 2
    job.check()
    return choice.best


class _Choice:
    """The best order so far, and what another must beat."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self.job, self._least_work = job, least_work(problem)
        self.most_entries = max(
            policy.FACTOR_ENTRIES_PER_NONZERO * problem.A.nnz, policy.FREE_FACTOR_ENTRIES
        )
        self.best: Ordering | None = None

    @property
    def step_work(self) -> float:
        """That of the best order, if any."""
        return self.best.step_work if self.best else math.inf

    @property
    def fill_work(self) -> float:
        """The same for its factor's fill."""
        return self.best.fill_work if self.best else math.inf

    @property
    def within_reach(self) -> float:
        """Dissection might bring an order by minimum fill from here to the best."""
        return policy.DISSECTION_GAINS_AT_MOST * self.step_work

    def consider(self, found: Ordering) -> None:
        """Keep ``found`` if it is the best."""
        if found.step_work < self.step_work and found.analysis.entries <= self.most_entries:
            self.best = found

    def spend(self, work: float, hope: float) -> None:
        """Report a part of a search, which hopes for steps of so much work."""
        step_work = min(hope, self.step_work / 2)
        self.job.spend(work, self._least_work + policy.BARRIER_FEW_STEPS * step_work)


class _Pattern:
    """One system, before it has an order."""

    def __init__(self, problem: Problem, A: kernels.Sparse, *, augmented: bool) -> None:
        self._A, self._augmented, self._nonzeros = A, augmented, problem.A.nnz
        self.dense = (
            columns_longer_than(problem, policy.SHORT_COLUMN)
            if augmented
            else dense_columns(problem)
        )
        lengths = np.diff(problem.A.indptr).astype(float)
        border = float(lengths[self.dense].sum())
        lengths[self.dense] = 0
        self._pairs = dot(lengths, lengths) + 2 * border
        vector_work = _PRICES.nonzero * problem.A.nnz + _PRICES.line * sum(problem.A.shape)
        self._fixed_work: float = vector_work + _PRICES.pair * self._pairs
        self._nodes = problem.num_rows + self.dense.size
        self._edges = border + float(lengths.max(initial=0)) ** 2 / 2
        """Too few, until there is a graph."""
        self._graph: kernels.Graph | None = None
        self._search_work = 0.0
        self.found_work = math.inf
        """The work of a step by minimum fill, even if the factor is too large to keep."""
        self.separable_work = 0.0
        """That of its fill, less the more that the factor is like one dense block."""

    @property
    def hope(self) -> float:
        """The work of a step if the factor has little fill."""
        return self._step_work(policy.LEAST_FILL * (self._edges + self._nodes))

    @property
    def minimum_fill_work(self) -> float:
        """The likely cost of ``by_minimum_fill``."""
        per_node, per_edge = policy.MINIMUM_FILL_WORK
        graph_work = 0 if self._graph else self._graph_work
        return graph_work + per_node * self._nodes + per_edge * self._edges

    @property
    def dissection_work(self) -> float:
        """The likely cost of ``by_dissection``."""
        per_node, per_edge = policy.DISSECTION_WORK
        return self._search_work + per_node * self._nodes + per_edge * self._edges

    def build_graph(self, choice: _Choice, hope: float) -> None:
        """Unless it has so many edges that the factor could be of no use."""
        most = min((choice.step_work - self._fixed_work) / _PRICES.entry, choice.most_entries)
        if self._graph is None and self._edges <= most:
            choice.spend(0, hope)
            self._graph = kernels.graph_of(self._A, self.dense, most, choice.job.stop_flag)
            choice.job.spend(self._graph_work)
            self._edges = self._graph.edges if self._graph else math.inf

    def by_minimum_fill(self, choice: _Choice, budget: float) -> None:
        """The search ends early once even dissection could not make up for its fill."""
        self.build_graph(choice, self.hope)
        if found := self._search(choice, choice.within_reach, budget, dissects=False):
            block = (6 * found.analysis.products) ** (1 / 3)
            self.found_work = found.step_work
            self.separable_work = found.fill_work * (1 - block / max(self._nodes, 1))

    def by_dissection(self, choice: _Choice) -> None:
        """Minimum fill within the stages of a nested dissection."""
        self._search(choice, choice.step_work, math.inf, dissects=True)

    @property
    def _graph_work(self) -> float:
        return float(_SEARCH.pair * self._pairs + _SEARCH.nonzero * self._nonzeros)

    def _search(
        self, choice: _Choice, limit: float, budget: float, *, dissects: bool
    ) -> Ordering | None:
        if self._graph is None:
            return None
        stop, most_entries = choice.job.stop_flag, (1 if dissects else 2) * choice.most_entries
        search, spent, is_done = kernels.OrderSearch(self._graph, dissects), 0.0, False
        while not is_done:
            is_done = search.advance(policy.ORDERING_SLICE / _SEARCH.item, stop)
            least, work = (
                self._step_work(search.entries, search.products),
                _SEARCH.item * search.work,
            )
            choice.spend(work - spent, max(least, self.hope))
            spent = work
            if least > limit or search.entries > most_entries or (spent > budget and not is_done):
                return None
        analysis = search.analysis(most_entries, stop)
        analysis_work = _SEARCH.node * self._nodes + _SEARCH.edge * self._edges
        choice.job.spend(analysis_work)
        self._search_work = spent + analysis_work
        if analysis is None:
            return None
        work = self._step_work(analysis.entries, analysis.products, analysis.scattered)
        choice.consider(found := Ordering(analysis, self._augmented, dissects, work))
        return found

    def _step_work(self, entries: float, products: float = 0, scattered: float = 0) -> float:
        work = self._fixed_work + _PRICES.entry * entries
        work += _PRICES.product * products + _PRICES.scattered * scattered
        return work * (policy.AUGMENTED_HANDICAP if self._augmented else 1.0)


def _likeliest_first(problem: Problem, A: kernels.Sparse, choice: _Choice) -> list[_Pattern]:
    normal, augmented = (_Pattern(problem, A, augmented=kind) for kind in (False, True))
    if np.array_equal(normal.dense, augmented.dense):
        return [normal]
    # Only a graph tells how many edges it has. Once built, it is mostly used.
    while True:
        first, second = sorted([normal, augmented], key=lambda pattern: pattern.hope)
        first.build_graph(choice, first.hope)
        if first.hope <= second.hope:
            return [first, second]
