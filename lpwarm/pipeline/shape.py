"""The few features of an LP that the choices rest on."""

import numpy as np

from lpwarm.model.problem import Problem, is_dense
from lpwarm.model.untouched import LEAST

TINY = 6000
"""Up to this many nonzeros, rows and columns, a solve is over before a start or a thread would pay.
Pivots on a dense LP are dearer, so there it is half as many."""

BRIEF = 50_000
"""Below this size, a few pivots end too soon for Ctrl-C to need a thread."""

_FEW_ROWS = 100
"""With fewer rows, a tiny LP's pivots take less time than presolve would."""

_LOPSIDED = 30
"""With this many columns a row, or rows a column, nearly all of them are idle at the optimum."""


def size(problem: Problem) -> int:
    """Nonzeros, rows and columns together."""
    return int(problem.A.data.size + problem.row_lower.size + problem.c.size)


def is_tiny(problem: Problem) -> bool:
    """Whether to solve on the calling thread, by the cheapest route."""
    return size(problem) < (TINY // 2 if is_dense(problem) else TINY)


def is_least(problem: Problem) -> bool:
    """Whether a host's own run is quicker than our presolve with a last run of the host's."""
    return is_tiny(problem) and (size(problem) < LEAST or not presolve_pays(problem))


def is_brief(problem: Problem) -> bool:
    """Whether presolve, or a few pivots, may run on the calling thread."""
    return size(problem) < BRIEF


def is_lopsided(problem: Problem) -> bool:
    """Whether the LP is very wide or very tall."""
    short, long = sorted(problem.A.shape)
    return bool(long >= _LOPSIDED * short)


def presolve_pays(problem: Problem) -> bool:
    """Presolve reads every entry many times over, and finds little in a dense or lopsided LP."""
    short = is_tiny(problem) and problem.num_rows < _FEW_ROWS
    return not (short or is_dense(problem) or is_lopsided(problem)) or _is_reducible(problem)


def _is_reducible(problem: Problem) -> bool:
    """Whether a quarter of the rows are mere bounds, or a quarter of the columns are fixed."""
    m, n = problem.A.shape
    bounds = np.count_nonzero(np.bincount(problem.A.indices, minlength=m) < 2)
    fixed = np.count_nonzero(problem.col_lower == problem.col_upper)
    return bool(4 * bounds >= m or 4 * fixed >= n)
