"""The short way for an LP that comes again: one call into C++ for the re-solve and its check.

A resolver holds its own copy of the LP, takes edits, and keeps its basis and factor between solves.
It has no presolve and no repair, so what it cannot finish goes on to the pipeline with its basis.
"""

from lpwarm.check.vertex import standard_of
from lpwarm.engine.settings import Settings
from lpwarm.model import arrays, policy
from lpwarm.model import tolerances as tol
from lpwarm.model.basis import Basis, trusted
from lpwarm.model.problem import Problem, of_parts
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.presolve.scaled import GEOMETRIC_PASSES
from lpwarm.warm.factor import MARGINS, ROUGH, stability_with

Reached = kernels.Reached
Resolver = kernels.Resolver

_SIMPLEX = kernels.SimplexTerms(
    *(stability_with(tol.LU_SINGULAR), MARGINS, ROUGH, GEOMETRIC_PASSES, policy.STEPS_PER_ENTRY),
    *(policy.WINDOW_STEPS, policy.WINDOW_SHARE),
)
_LIMITS = kernels.InputLimits(tol.INFINITY, tol.LARGEST_ENTRY)


def suits(settings: Settings) -> bool:
    """Whether the options leave the choice of method to us, and time for a resolver's work."""
    is_plain = not (settings.obstacle or settings.steers_simplex or settings.wish)
    return is_plain and settings.time_limit >= policy.RESOLVE_SECONDS


def work_for(size: int, patience: float = 1.0) -> float:
    """After so much, presolve and a race are a small price."""
    affordable = policy.RESOLVE_SECONDS * policy.SURE_WORK_PER_SECOND
    return min(patience * policy.RESOLVE_WORK(size), affordable)


def new_resolver(settings: Settings) -> Resolver:
    """One with no LP yet."""
    return Resolver(_SIMPLEX, standard_of(settings), _LIMITS)


def load(resolver: Resolver, problem: Problem) -> None:
    """The basis stays by position, and so does the factor if the matrix is the same."""
    resolver.maximize, resolver.offset = problem.maximize, problem.offset
    bounds = problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper
    resolver.load(compressed(problem.A), problem.c, *bounds)


def problem_in(resolver: Resolver) -> Problem:
    """The LP as it stands."""
    c, lower, upper = resolver.numbers()
    A = arrays.by_columns(*resolver.matrix(), lower.size - c.size)
    problem = of_parts(c, A, lower, upper, resolver.offset)
    return problem.replace(maximize=True) if resolver.maximize else problem


def basis_in(resolver: Resolver) -> Basis:
    """The basis as it stands. After a deletion, too few or too many may be basic."""
    return trusted(*resolver.statuses())
