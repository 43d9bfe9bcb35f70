"""The few features of an LP that the choices rest on."""

import numpy as np

from lpwarm.model import policy
from lpwarm.model.problem import Problem, is_dense, size


def is_tiny(problem: Problem) -> bool:
    """Whether to solve on the calling thread, by the cheapest route."""
    return size(problem) < (policy.TINY // 2 if is_dense(problem) else policy.TINY)


def is_least(problem: Problem) -> bool:
    """Whether a host's own run is quicker than ours with the way into the host and back."""
    return size(problem) < policy.LEAST


def is_brief(problem: Problem) -> bool:
    """Whether presolve, or a few pivots, may run on the calling thread."""
    return size(problem) < policy.BRIEF


def is_lopsided(problem: Problem) -> bool:
    """Whether the LP is very wide or very tall."""
    short, long = sorted(problem.A.shape)
    return bool(long >= policy.LOPSIDED * short)


def presolve_pays(problem: Problem) -> bool:
    """Presolve reads every entry many times over, and finds little in a dense or lopsided LP."""
    short = is_tiny(problem) and problem.num_rows < policy.FEW_ROWS
    return not (short or is_dense(problem) or is_lopsided(problem)) or _is_reducible(problem)


def _is_reducible(problem: Problem) -> bool:
    """Whether many of the rows are mere bounds, or many of the columns are fixed."""
    m, n = problem.A.shape
    bounds = np.count_nonzero(np.bincount(problem.A.indices, minlength=m) < 2)
    fixed = np.count_nonzero(problem.col_lower == problem.col_upper)
    return bool(bounds >= policy.REDUCIBLE * m or fixed >= policy.REDUCIBLE * n)
