"""The policy of ``"auto"``."""

from functools import partial

from lpwarm.model.problem import Problem
from lpwarm.pipeline import routes
from lpwarm.pipeline.check import Checked
from lpwarm.pipeline.race import Lane
from lpwarm.pipeline.request import Request


def is_tiny(problem: Problem) -> bool:
    """Whether a solve is over too soon to be worth a thread."""
    return bool(problem.A.nnz + problem.num_rows + problem.num_cols < 3000)


def start_method(problem: Problem) -> str:
    """The method that ``warm_start`` takes."""
    return "auxiliary"


def lanes(request: Request, own_methods: bool) -> list[Lane[Checked]]:
    """The lanes to race."""
    problem = request.problem
    if request.match is not None:
        route = partial(routes.from_basis, problem, request.match.basis)
        return [Lane(request.new_job(), partial(routes.or_cold, route, problem))]
    return [Lane(request.new_job(), partial(routes.cold, problem))]
