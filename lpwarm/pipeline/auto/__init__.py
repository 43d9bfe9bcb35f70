"""The policy of ``"auto"``: which lanes run for which LP. ``docs/methods.md`` gives the reasons.

With two threads one lane is always cold dual simplex, so a wrong bet in the other costs little.
With one, dual simplex goes first, and hands over once it looks dearer than a method.
"""

from functools import partial

from lpwarm.engine.job import Job
from lpwarm.model.problem import Problem, is_dense
from lpwarm.pipeline import routes, shape
from lpwarm.pipeline.auto import given_basis, one_thread, plans, two_threads
from lpwarm.pipeline.check import Checked
from lpwarm.pipeline.race import Lane
from lpwarm.pipeline.request import Request


def lanes(request: Request, own_methods: bool) -> list[Lane[Checked]]:
    """The lanes to run side by side. Without ``own_methods`` they use only HiGHS's."""
    first, *second = _routes(request, own_methods)
    job = request.new_job(alone=not second)
    result = [Lane(job, partial(routes.or_cold, first, request.problem))]
    for route in second:
        job.rival = request.new_job(alone=False, may_log=False)
        result.append(Lane(job.rival, route))
    return result


def start_method(problem: Problem, job: Job, *, has_x0: bool) -> str:
    """The method that ``warm_start`` takes."""
    if shape.is_tiny(problem):
        return "auxiliary"
    if has_x0:
        return "first-order"
    return _by_shape(problem) or plans.cheapest(problem, job).method


def _routes(request: Request, own_methods: bool) -> list[routes.Route]:
    """One route, or else a cold one and its rival."""
    if request.match is None:
        return _without_basis(request, own_methods)
    if _is_one_run(request):
        return [partial(routes.from_basis, request.problem, request.match.basis)]
    usual = _without_basis(request, own_methods)
    return given_basis.in_front_of(usual, request.problem, request.match.basis)


def _without_basis(request: Request, own_methods: bool) -> list[routes.Route]:
    problem, settings, tiny = request.problem, request.settings, shape.is_tiny(request.problem)
    presolve = shape.presolve_pays(problem) if settings.presolve is None else settings.presolve
    cold = partial(routes.cold, problem) if presolve else partial(routes.unpresolved, problem)
    racing = request.threads > 1 and not _is_one_run(request)

    if request.x0 is not None:
        method = "auxiliary" if tiny else "first-order"
        from_x0 = partial(routes.by_method, method, problem, request.x0)
        return [cold, from_x0] if racing else [from_x0]

    if _is_one_run(request):
        return [cold]

    if (method_for_shape := _by_shape(problem)) is not None:
        bet = partial(
            routes.by_method, method_for_shape if own_methods else "interior", problem, None
        )
        return [cold, bet] if racing else [bet if own_methods else cold]

    plan = plans.cheapest if own_methods else plans.interior
    if racing:
        return two_threads.cold_and_method(problem, plan, presolve)
    return [partial(one_thread.cold_then_method, problem, plan, presolve)]


def _is_one_run(request: Request) -> bool:
    """A tiny LP needs no more. A pivot limit is a budget for one run, so that is what it gets."""
    return shape.is_tiny(request.problem) or request.settings.limits_pivots


def _by_shape(problem: Problem) -> str | None:
    """The method for an LP whose shape alone decides."""
    if shape.is_lopsided(problem):
        return "sifting"
    return "first-order" if is_dense(problem) else None
