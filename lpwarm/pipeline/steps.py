"""The steps of a solve. Each gives ``None`` if it fails, or once the solve has been stopped."""

from dataclasses import replace
from functools import partial

from lpwarm.methods import simplex
from lpwarm.pipeline import given_start, shape
from lpwarm.pipeline.attempt import Found
from lpwarm.pipeline.lanes import head_start, lanes_of, reserve_of
from lpwarm.pipeline.plan import Plan, SimplexLane, plan_for
from lpwarm.pipeline.request import Request
from lpwarm.pipeline.scheduler import Scheduler
from lpwarm.pipeline.working import WorkingLp, presolve
from lpwarm.warm.state import WarmState


def find_answer(plan: Plan, request: Request, scheduler: Scheduler) -> Found | None:
    """Look at the given start, presolve, race, and fall back."""
    is_brief = shape.is_brief(request.problem)
    is_inline = request.is_tiny and not request.gives_highs_threads
    scheduler.tally.method = plan.first_method

    if plan.looks:
        found = scheduler.run(partial(given_start.look, request), inline=is_brief)
        if found is None:
            plan = replace(plan, simplex=SimplexLane.COLD)
        elif found.checked is None:
            request = replace(request, warm=found.warm)
        else:
            return found

    lp: WorkingLp | None = WorkingLp(request.problem)
    if plan.presolves:
        lp = scheduler.run(partial(presolve, request.problem, request.warm), inline=is_brief)
        if lp is None and scheduler.cause and not scheduler.tally.fallback:
            scheduler.tally.fell_back(f"presolve: {scheduler.cause}")

    found = lp and _race(plan, request, lp, scheduler, is_inline=is_inline)
    if found is not None and found.checked is None:
        return _with_a_new_presolve(found, request, scheduler)

    return found or scheduler.run(*reserve_of(plan, request), inline=is_inline)


def _race(
    plan: Plan, request: Request, lp: WorkingLp, scheduler: Scheduler, *, is_inline: bool
) -> Found | None:
    cold, is_over = simplex.Cold(lp.problem), lp.is_settled
    is_own = plan.simplex is SimplexLane.COLD and not request.settings.steers_simplex
    if is_own and plan.methods and not is_over and shape.is_brief(lp.problem):
        is_over = bool(scheduler.run(partial(head_start, lp, cold), inline=True))
        plan = replace(plan, methods=()) if is_over else plan
    is_inline |= is_over and shape.is_brief(lp.whole)
    return scheduler.race(lanes_of(plan, request, lp, cold), inline=is_inline)


def _with_a_new_presolve(refused: Found, request: Request, scheduler: Scheduler) -> Found | None:
    """The moves of the last LP's presolve do not hold for this one."""
    tally, method = scheduler.tally, scheduler.tally.method
    tally.notes.append("the check refused what that led to, so simplex went on from there")
    request = replace(request, warm=WarmState(refused.warm.basis or request.warm.basis))
    found = find_answer(plan_for(request), request, scheduler)
    if tally.method == "basis":
        tally.method, tally.presolved = method, True
    return found
