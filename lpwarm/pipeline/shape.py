"""The few features of an LP that the choices rest on."""

import numpy as np

from lpwarm.model.arrays import dot
from lpwarm.model.problem import Problem, is_dense

TINY = 6000
"""Up to this many nonzeros, rows and columns, a solve is over before a start or a thread would pay.
Pivots on a dense LP are dearer, so there it is half as many."""

_FEW_ROWS = 100
"""With fewer rows, a tiny LP's pivots take less time than presolve would."""

_LOPSIDED = 30
"""With this many columns a row, or rows a column, nearly all of them are idle at the optimum."""

_HEAVY, _HEAVY_LINE = 250_000, 15
"""From this many nonzeros, and this many for each row and column, a matrix is heavy."""

_HEAVY_PAIRS = 2e9
"""So is one with this many pairs of entries that share a column: each pair costs a nanosecond."""

_MANY_ROWS, _SHORT_ROW = 20_000, 10
"""Presolve's time goes by the nonzeros, and that of simplex by the rows."""


def size(problem: Problem) -> int:
    """Nonzeros, rows and columns together."""
    return int(problem.A.data.size + problem.row_lower.size + problem.c.size)


def is_tiny(problem: Problem) -> bool:
    """Whether to solve on the calling thread, by the cheapest route."""
    return size(problem) < (TINY // 2 if is_dense(problem) else TINY)


def is_lopsided(problem: Problem) -> bool:
    """Whether the LP is very wide or very tall."""
    short, long = sorted(problem.A.shape)
    return bool(long >= _LOPSIDED * short)


def is_heavy(problem: Problem) -> bool:
    """Whether presolve's comparisons of whole rows and columns would take longer than simplex."""
    lengths = np.diff(problem.A.indptr).astype(float)
    is_full = problem.A.nnz >= max(_HEAVY, _HEAVY_LINE * sum(problem.A.shape))
    return bool(is_full or dot(lengths, lengths) >= _HEAVY_PAIRS)


def presolve_pays(problem: Problem) -> bool:
    """Presolve reads every entry many times over, and finds little in a dense or lopsided LP."""
    short = is_tiny(problem) and problem.num_rows < _FEW_ROWS
    return not (short or is_dense(problem) or is_lopsided(problem)) or _is_reducible(problem)


def may_outrun_presolve(problem: Problem) -> bool:
    """Whether simplex on the LP as it is could end first. If not, it only takes memory."""
    return bool(problem.num_rows < max(_MANY_ROWS, problem.A.nnz / _SHORT_ROW))


def _is_reducible(problem: Problem) -> bool:
    """Whether a quarter of the rows are mere bounds, or a quarter of the columns are fixed."""
    m, n = problem.A.shape
    bounds = np.count_nonzero(np.bincount(problem.A.indices, minlength=m) < 2)
    fixed = np.count_nonzero(problem.col_lower == problem.col_upper)
    return bool(4 * bounds >= m or 4 * fixed >= n)
