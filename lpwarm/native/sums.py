"""Sums of products in twice the working precision."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from lpwarm.model.arrays import Floats
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed


class Sums(NamedTuple):
    """Each sum is ``value + rest``. Its terms' sizes add up to ``size``."""

    value: Floats
    rest: Floats
    size: Floats
    smallest: Floats
    """The least term that is not zero, or ∞."""


def line_sums(
    matrix: sparse.csc_array | sparse.csr_array,
    high: Floats,
    low: Floats | None = None,
    first: Floats | None = None,
) -> Sums:
    """``first + line·(high + low)`` for each column of a CSC matrix, or each row of a CSR one."""
    return _sums(compressed(matrix), matrix.indptr.size - 1, high, low, first)


def dot_sum(a: Floats, b: Floats) -> Sums:
    """``a·b``, as the only entry of its ``Sums``."""
    starts, places = np.array([0, a.size], np.int32), np.arange(a.size, dtype=np.int32)
    return _sums(kernels.Sparse(starts, places, a, a.size), 1, b, None, None)


def _sums(
    lines: kernels.Sparse, count: int, high: Floats, low: Floats | None, first: Floats | None
) -> Sums:
    low = np.zeros(high.size) if low is None else low
    return Sums(*kernels.line_sums(lines, np.zeros(count) if first is None else first, high, low))
