"""The lanes that a plan calls for, and the attempts that follow if all of them fail."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from lpwarm import repair
from lpwarm.engine.forecast import Lesson, believed, firsts_of, outlooks_of
from lpwarm.engine.job import Job
from lpwarm.engine.solver import Solver
from lpwarm.methods import METHODS, Build, simplex
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.problem import Problem, size
from lpwarm.pipeline import given_start
from lpwarm.pipeline.attempt import Found, attempt
from lpwarm.pipeline.plan import Plan, SimplexLane
from lpwarm.pipeline.race import Lane, T
from lpwarm.pipeline.request import Request
from lpwarm.pipeline.working import WorkingLp
from lpwarm.warm.state import WarmState


def lanes_of(plan: Plan, request: Request, lp: WorkingLp, cold: simplex.Cold) -> list[Lane[Found]]:
    """Simplex first, so that it wins a draw."""
    warm = replace(request.warm, basis=None, factor=None)
    by_method = {
        name: partial(attempt, name, METHODS[name].for_solve, lp, warm) for name in plan.methods
    }
    if plan.simplex is None:
        return [Lane([by_method[plan.first_method]], is_simplex=False)]
    first = _simplex_lane(plan, request, lp, cold)
    if plan.only_highs or not plan.methods:
        return [first, *(Lane([work], is_simplex=False) for work in by_method.values())]
    reach = policy.REACH_BESIDE_A_START if plan.has_start else policy.REACH
    rivals = {name: Lane([work], reach=reach, is_simplex=False) for name, work in by_method.items()}
    first = replace(first, reach=policy.SIMPLEX_REACH)
    lanes = {"cold": first}
    if plan.has_start:  # Cold simplex is then one more rival.
        from_start, *from_cold = first.attempts
        lanes = {
            "basis": replace(first, attempts=[from_start]),
            "cold": Lane(from_cold, reach=reach),
        }
    return with_forecasts(lanes | rivals, lp.problem, warm.lesson)


def with_forecasts(
    lanes: Mapping[str, Lane[T]], problem: Problem, lesson: Lesson | None = None
) -> list[Lane[T]]:
    """The lanes, by their names, as they enter a race. One that has a given start leads."""
    outlooks = outlooks_of(problem, list(lanes), lesson)
    entries = believed(firsts_of(outlooks), outlooks[0].counts, is_proven=lesson is not None)
    return [
        replace(lanes[outlook.lane], forecast=forecast, outlook=outlook)
        for outlook, forecast in zip(outlooks, entries, strict=True)
    ]


def cold_lane(plan: Plan, request: Request, lp: WorkingLp, cold: simplex.Cold) -> Lane[Found]:
    """Cold simplex as a guard on another lane, which seldom needs one."""
    (outlook,), least = outlooks_of(lp.problem, ["cold"]), policy.HEAD_START(size(lp.problem))
    lane = _simplex_lane(plan, request, lp, cold)
    return replace(lane, forecast=least, reach=policy.CLOSE, outlook=outlook)


def lane_back(name: str, back: Callable[[Job], Guess | Answer], lp: WorkingLp) -> Lane[Found]:
    """From the answer that the method ``name`` has found for another LP."""
    return Lane([partial(attempt, name, lambda _lp, _warm, job: back(job), lp, WarmState())])


def head_start(lp: WorkingLp, cold: simplex.Cold, job: Job) -> bool:
    """Whether cold simplex has its answer so soon that no race is needed."""
    job.work_on(lp.problem, lp.postsolve)
    with job.stage("simplex"):
        return cold.head_start(job)


def reserve_of(plan: Plan, request: Request) -> list[Callable[[Job], Found]]:
    """HiGHS as it comes, unless that has failed already. Then every way of the repair."""
    attempts: list[Callable[[Job], Found]]
    attempts = [_as_it_comes(request), partial(_rescue, request.problem)]
    return attempts[plan.simplex is SimplexLane.AS_IT_COMES :]


def _simplex_lane(plan: Plan, request: Request, lp: WorkingLp, cold: simplex.Cold) -> Lane[Found]:
    warm = request.warm
    unused = WarmState(presolved=warm.presolved, ordering=warm.ordering, lesson=warm.lesson)
    ways: list[Build] = [partial(_cold_by_highs, request)]
    if not (request.settings.steers_simplex or plan.only_highs):
        ways.insert(0, lambda _problem, _warm, job: cold.finish(job))
    from_cold = [partial(attempt, "cold", way, lp, unused) for way in ways]
    match plan.simplex:
        case SimplexLane.FROM_START:
            from_start = partial(given_start.solve, request, lp, has_looked=plan.looks)
            return Lane([from_start, *from_cold], resumes=True)
        case SimplexLane.HIGHS_FROM_BASIS:
            return Lane([partial(attempt, "basis", _at_basis, lp, WarmState(warm.basis))])
        case SimplexLane.AS_IT_COMES:
            return Lane([_as_it_comes(request)])
    return Lane(from_cold)


def _at_basis(_problem: Problem, warm: WarmState, _job: Job) -> Guess:
    assert warm.basis is not None
    return Guess(warm.basis)


def _cold_by_highs(request: Request, problem: Problem, _warm: WarmState, job: Job) -> Answer:
    solver = Solver(problem, job)
    solver.skip_presolve()
    return _answer(solver, request)


def _as_it_comes(request: Request) -> Callable[[Job], Found]:
    return partial(
        attempt, "cold", partial(_by_highs, request), WorkingLp(request.problem), WarmState()
    )


def _by_highs(request: Request, problem: Problem, _warm: WarmState, job: Job) -> Answer:
    """HiGHS's own presolve and postsolve count as simplex."""
    if request.settled is not None:
        return request.settled
    if request.settings.obstacle:  # Such as objective_bound, which speaks in the user's own sense.
        job.work_on(problem := request.original)
    job.tally.presolved = job.settings.presolve is not False
    solver = Solver(problem, job)
    if request.gives_highs_threads:
        solver.highs.setOptionValue("threads", job.cores)
    answer = _answer(solver, request)
    if problem.maximize and answer.row_duals is not None:
        return replace(answer, row_duals=-answer.row_duals)
    return answer


def _answer(solver: Solver, request: Request) -> Answer:
    answer = solver.answer(solver.run())
    if request.is_tiny:  # So the object holds little memory.
        solver.release()
    return answer


def _rescue(problem: Problem, job: Job) -> Found:
    job.tally.method, job.tally.presolved = "cold", False
    job.work_on(problem)
    return Found(repair.from_nothing(problem, job), WarmState())
