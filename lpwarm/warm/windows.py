"""Tell a sliding window: nearly the last LP, moved along by some rows and columns.

Neither positions nor names show that, since a library gives the same ones to other hours. So lines
are paired by what they hold. ``native/resolve/alignment.h`` has the steps.
"""

import numpy as np

from lpwarm.model import policy
from lpwarm.model.arrays import Floats, Indices
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_FIELDS = "row_upper", "row_lower", "c", "col_upper", "col_lower"


def moved_sources(old: Problem, new: Problem) -> tuple[Indices, Indices] | None:
    """For each column and each row, the old one that it continues, or −1. Nothing if none moved."""
    parts = [(getattr(old, field), getattr(new, field)) for field in _FIELDS]
    if not any(_has_moved(*pair) for pair in [*parts, (old.A.data, new.A.data)]):
        return None
    sources, n = _marked(new).sources_in(_marked(old)).astype(np.intp), new.num_cols
    return sources[:n], np.maximum(sources[n:] - old.num_cols, -1)


def _has_moved(old: Floats, new: Floats) -> bool:
    """Whether many of the numbers that have changed were there before, in other places.

    It spares a mere scenario the price of the pairing.
    """
    if old is new:
        return False
    common = min(old.size, new.size)
    changed = np.flatnonzero(old[:common] != new[:common])
    sample = np.unique(new[changed[:: changed.size // policy.WINDOW_SAMPLE + 1]])
    if sample.size < policy.WINDOW_NUMBERS:
        return False
    found = kernels.count_among(sample, old)
    return found >= max(policy.WINDOW_NUMBERS, sample.size / 4)


def _marked(problem: Problem) -> kernels.MarkedLp:
    return kernels.MarkedLp(compressed(problem.A), problem.c, *stacked_bounds(problem))
