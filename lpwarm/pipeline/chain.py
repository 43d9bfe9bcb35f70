"""One LP after another, each from the last optimal basis.

A small LP stays in a resolver, with its factor. A larger one has its presolve and its factor in the
cache.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from lpwarm.engine.job import describe
from lpwarm.model import policy
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.errors import InputError, raise_if_strict
from lpwarm.model.problem import Problem
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline import batch, shape
from lpwarm.pipeline.request import Request
from lpwarm.pipeline.solve import answer_request
from lpwarm.warm import resolver as resolvers
from lpwarm.warm.earlier import state_of
from lpwarm.warm.resolver import Resolver
from lpwarm.warm.state import WarmState

Ask = Callable[..., Request]
"""``checked_request`` with all but the problem and the basis filled in."""


class Chain:
    """The state that passes from one solve to the next. One thread works on it."""

    def __init__(self, ask: Ask, seed: Solution | None = None) -> None:
        self._ask = partial(ask, needs_vertex=True)
        # Whether the cache still has more for the seed depends on the workers' timing.
        self._optimal: Solution | WarmState | None = seed and WarmState(
            seed.basis, seed.x, seed.row_duals
        )
        self._resolver = _resolver_for(self._ask(Problem([], None)))
        self._has_basis = False
        """Whether the resolver stands at that optimum."""

    def solve_all(self, problems: Iterable[Problem]) -> Iterator[Solution]:
        """Their solutions. Whatever goes wrong with one comes back as ``"failed"``."""
        for like in batch.batches(problems):
            done, numbers = 0, None
            while done < len(like):
                if (resolver := self._ready_for(like[done])) is None:
                    found = [self._alone(like[done])]
                else:
                    numbers = batch.numbers_of(like) if numbers is None else numbers
                    found = self._together(resolver, like[done:], numbers[done:])
                done += len(found)
                yield from found

    def _ready_for(self, problem: Problem) -> Resolver | None:
        resolver, basis = self._resolver, self._optimal and self._optimal.basis
        if not (resolver and basis and isinstance(problem, Problem) and shape.is_brief(problem)):
            return None
        if not _suits(basis, problem):
            return None
        resolvers.load(resolver, problem)
        if not self._has_basis:
            resolver.start_from(basis.col_status, basis.row_status)
        return resolver

    def _together(self, resolver: Resolver, like: list[Problem], numbers: Floats) -> list[Solution]:
        found, has_failed = batch.solve(resolver, like[0], numbers)
        if found:
            self._optimal, self._has_basis = found[-1], True
        if has_failed:
            solution = self._alone(like[len(found)], resolvers.basis_in(resolver))
            steps = solution.report.edge_steps + resolver.steps
            found.append(replace(solution, report=replace(solution.report, edge_steps=steps)))
        return found

    def _alone(self, problem: Problem, reached: Basis | None = None) -> Solution:
        self._has_basis = False
        try:
            solution = replace(self._solve(problem, reached), _problem=None)  # The LP may go.
        except Exception as error:
            raise_if_strict(error)
            return failure(error)
        if solution.status is Status.OPTIMAL and solution.basis is not None:
            self._optimal = solution
        return solution

    def _solve(self, problem: Problem, reached: Basis | None) -> Solution:
        start = state_of(self._optimal)
        try:
            request = self._ask(problem, basis=start.at(reached) if start and reached else start)
        except InputError:  # The basis matches nothing here. Any other fault is raised again.
            solution = answer_request(self._ask(problem))
            return noted(solution, "the last basis matches no column of this LP")
        return answer_request(request)


def failure(error: Exception) -> Solution:
    """The solution of an item that could not be solved."""
    cause = describe(error)
    report = Report(method="cold", notes=(f"failed: {cause}",))
    return Solution(status=Status.FAILED, cause=cause, report=report)


def noted(solution: Solution, note: str) -> Solution:
    """``solution`` with one more note in its report."""
    return replace(solution, report=replace(solution.report, notes=(*solution.report.notes, note)))


def _resolver_for(request: Request) -> Resolver | None:
    """One for a plain request, which simplex may answer with no count to keep and no log."""
    is_plain = request.method != "cold" and request.ties != "canonical"
    has_time = request.affordable_work >= policy.RESOLVE_SECONDS * policy.SURE_WORK_PER_SECOND
    if is_plain and has_time and resolvers.suits(request.settings) and not request.audience.outlets:
        return resolvers.new_resolver(request.settings)
    return None


def _suits(basis: Basis, problem: Problem) -> bool:
    """Whether it needs no matching."""
    same_names = (basis.col_names, basis.row_names) == (problem.col_names, problem.row_names)
    return same_names and (basis.row_status.size, basis.col_status.size) == problem.A.shape
