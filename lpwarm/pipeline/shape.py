"""The few features of an LP that the choices rest on."""

from lpwarm.model.problem import Problem, is_dense

_TINY = 3000
"""Up to this many nonzeros, rows and columns, a solve is over before a thread would pay."""

_LOPSIDED = 30
"""With this many columns a row, or rows a column, nearly all of them are idle at the optimum."""


def size(problem: Problem) -> int:
    """Nonzeros, rows and columns together."""
    return int(problem.A.nnz) + problem.num_rows + problem.num_cols


def is_tiny(problem: Problem) -> bool:
    """Whether to solve on the calling thread, by the cheapest route."""
    return size(problem) < _TINY


def is_lopsided(problem: Problem) -> bool:
    """Whether the LP is very wide or very tall."""
    short, long = sorted(problem.A.shape)
    return bool(long >= _LOPSIDED * short)


def presolve_pays(problem: Problem) -> bool:
    """Presolve reads every entry many times over, and finds little in a dense or lopsided LP."""
    return min(problem.A.shape) < 5 or not (is_dense(problem) or is_lopsided(problem))
