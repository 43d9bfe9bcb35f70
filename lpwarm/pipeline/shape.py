"""The few features of an LP that the choices rest on."""

import numpy as np
from numpy.typing import NDArray

from lpwarm.model import policy
from lpwarm.model.arrays import Floats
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
    finds_little = short or is_dense(problem) or is_lopsided(problem)
    bounds = problem.col_lower, problem.col_upper
    return not finds_little or is_reducible(problem.A.indices, problem.num_rows, *bounds)


def is_reducible(rows: NDArray[np.int32], m: int, lower: Floats, upper: Floats) -> bool:
    """Whether many rows are mere bounds, or many columns are fixed. Each entry has its ``rows``."""
    bounds = np.count_nonzero(np.bincount(rows, minlength=m) < 2)
    fixed = np.count_nonzero(lower == upper)
    return bool(bounds >= policy.REDUCIBLE * m or fixed >= policy.REDUCIBLE * lower.size)
