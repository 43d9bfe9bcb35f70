"""The steps of a solve. Each gives ``None`` if it fails, or once the solve has been stopped."""

from dataclasses import replace
from functools import partial

from lpwarm.methods import simplex
from lpwarm.pipeline import given_start, shape
from lpwarm.pipeline.attempt import Found
from lpwarm.pipeline.lanes import cold_lane, head_start, lane_back, lanes_of, reserve_of
from lpwarm.pipeline.plan import Plan, SimplexLane, plan_for
from lpwarm.pipeline.request import Request
from lpwarm.pipeline.scheduler import Scheduler
from lpwarm.pipeline.stand_in import StandIn, stand_in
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

    found = _race(plan, request, lp, scheduler, is_inline=is_inline) if lp else None
    if found is not None and found.checked is None:
        return _with_a_new_presolve(found, request, scheduler)

    return found or scheduler.run(*reserve_of(plan, request), inline=is_inline)


def _race(
    plan: Plan, request: Request, lp: WorkingLp, scheduler: Scheduler, *, is_inline: bool
) -> Found | None:
    """From cold, simplex has a head start, and then a smaller LP may stand in."""
    cold, is_over = simplex.Cold(lp.problem), lp.is_settled
    if plan.simplex is SimplexLane.COLD and plan.methods and not (is_over or plan.only_highs):
        is_brief = shape.is_brief(lp.problem)
        may_win = request.warm.lesson is None or request.warm.lesson.lane == "cold"
        if is_brief and may_win and not request.settings.steers_simplex:
            is_over = bool(scheduler.run(partial(head_start, lp, cold), inline=True))
        smaller = None if is_over else scheduler.run(partial(stand_in, lp.problem), inline=is_brief)
        if smaller and (found := _by_way_of(smaller, plan, request, lp, cold, scheduler)):
            return found
    if is_over:
        plan = replace(plan, methods=()) if plan.simplex else plan
        is_inline |= shape.is_brief(lp.whole)
    return scheduler.race(lanes_of(plan, request, lp, cold), inline=is_inline)


def _by_way_of(
    smaller: StandIn,
    plan: Plan,
    request: Request,
    lp: WorkingLp,
    cold: simplex.Cold,
    scheduler: Scheduler,
) -> Found | None:
    """Solve the stand-in like any LP. A long way back from it is raced against cold simplex."""
    own = request.about(smaller.problem)
    with scheduler.aside():
        found = find_answer(plan_for(own), own, scheduler)
    if found is None or found.checked is None:
        return None
    scheduler.tally.notes.append(str(smaller))
    back = partial(smaller.back, found.checked.answer)
    lane = lane_back(scheduler.tally.method, back, lp)
    if smaller.is_quick:
        return scheduler.race([lane], inline=shape.is_brief(lp.whole))
    return scheduler.race([cold_lane(plan, request, lp, cold), lane])


def _with_a_new_presolve(refused: Found, request: Request, scheduler: Scheduler) -> Found | None:
    """The moves of the last LP's presolve do not hold for this one."""
    tally, method = scheduler.tally, scheduler.tally.method
    tally.notes.append("the check refused what that led to, so simplex went on from there")
    request = replace(request, warm=WarmState(refused.warm.basis or request.warm.basis))
    found = find_answer(plan_for(request), request, scheduler)
    if tally.method == "basis":
        tally.method, tally.presolved = method, True
    return found
