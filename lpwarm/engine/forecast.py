"""How much work a lane will take: a product of powers of the LP's counts.

``model/fitted.py`` has the powers, which ``tests/benchmarks/choice.py`` fits to measurements. A
lane has one forecast before it starts. Some have another, which also reads signs of their progress.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

import numpy as np

from lpwarm.model import fitted, policy
from lpwarm.model.arrays import Floats, dot
from lpwarm.model.problem import Problem, is_dense


class Counts(NamedTuple):
    """Logarithms of sizes, and then shares from 0 to 1."""

    one: float
    rows: float
    columns: float
    nonzeros: float
    equations: float
    column_length: float
    """That of the column that holds the average nonzero."""
    row_length: float
    spread: float
    """By how many orders of magnitude a typical entry is off the mean."""
    boxed: float
    costly: float
    """The columns that have a cost."""
    unmet: float
    """The rows that the origin breaks."""


def counts_of(problem: Problem) -> Counts:
    """They take one pass over the indices of ``A``, and a sample of its entries."""
    A, (m, n), nonzeros = problem.A, problem.A.shape, problem.A.data.size
    sample = np.abs(A.data[:: nonzeros // 1000 + 1])
    orders = np.log10(sample[sample > 0]) if sample.any() else np.zeros(1)
    lengths = np.diff(A.indptr), np.bincount(A.indices)
    column_length, row_length = (_log(_squares(k.astype(float)) / (nonzeros + 1)) for k in lengths)
    return Counts(
        *(1.0, _log(m), _log(n), _log(nonzeros)),
        equations=np.count_nonzero(problem.row_lower == problem.row_upper) / max(m, 1),
        column_length=column_length,
        row_length=row_length,
        spread=float(np.abs(orders - orders.mean()).mean()),
        boxed=np.count_nonzero(problem.col_upper - problem.col_lower < np.inf) / max(n, 1),
        costly=np.count_nonzero(problem.c) / max(n, 1),
        unmet=np.count_nonzero((problem.row_lower > 0) | (problem.row_upper < 0)) / max(m, 1),
    )


class Lesson(NamedTuple):
    """The lane that won on a related LP, and its work there as a share of its fitted work."""

    lane: str
    share: float


@dataclass(frozen=True)
class Outlook:
    """The forecasts for one lane on one LP. Where none was fitted, it is 0."""

    lane: str
    counts: Counts
    is_dense: bool
    lesson: float | None = None
    """Its share, if this is the lane of the lesson."""

    @property
    def at_first(self) -> float:
        """All of its work."""
        return self.as_fitted * (self.lesson or 1)

    @property
    def as_fitted(self) -> float:
        """The same by the fit alone."""
        return self._work((fitted.DENSE if self.is_dense else fitted.SPARSE).get(self.lane), ())

    def left(self, signs: Sequence[float]) -> float:
        """The rest of it, by these signs of its progress."""
        return self._work(fitted.UNDER_WAY.get(self.lane), signs)

    def _work(self, powers: Sequence[float] | None, signs: Sequence[float]) -> float:
        if powers is None:
            return 0.0
        return math.exp(sum(map(mul, powers, (*self.counts, *map(math.log, signs)))))


def outlooks_of(
    problem: Problem, lanes: Sequence[str], lesson: Lesson | None = None
) -> list[Outlook]:
    """One for each of ``lanes``."""
    counts, dense, shares = counts_of(problem), is_dense(problem), dict([lesson] if lesson else [])
    return [Outlook(lane, counts, dense, shares.get(lane)) for lane in lanes]


def firsts_of(outlooks: Sequence[Outlook]) -> dict[str, float]:
    """The work of each lane. One that has won on a related LP is expected to win again."""
    lead, most = policy.PROVEN
    proven = lead * max(each.at_first * (each.lesson is not None) for each in outlooks)
    return {
        each.lane: each.at_first
        if each.lesson is not None
        else min(max(each.at_first, proven), most * each.at_first)
        for each in outlooks
    }


def believed(
    firsts: Mapping[str, float], counts: Counts, *, is_proven: bool = False
) -> list[float]:
    """The forecasts with which these lanes enter a race.

    The least gives way to the lane's own reports, or the others would have to catch up with a mere
    guess. No guess keeps a lane out for ever.
    """
    size = sum(map(math.exp, (counts.rows, counts.columns, counts.nonzeros)))
    entries = {lane: min(first, policy.UNTRIED_WORK * size) for lane, first in firsts.items()}
    leader = min(firsts, key=firsts.__getitem__)
    entries[leader] = 0.0
    is_close = firsts.get("cold", math.inf) < policy.DOUBT * firsts[leader]
    if size >= policy.BRIEF and is_close and not is_proven:
        entries["cold"] = 0.0
    return list(entries.values())


def trust_in(lane: str) -> float:
    """How many times its work so far the lane's forecast may be."""
    return policy.COLD_TRUST if lane == "cold" else policy.FITTED_TRUST


def _log(count: float) -> float:
    return math.log(count + 1)


def _squares(values: Floats) -> float:
    return dot(values, values)
