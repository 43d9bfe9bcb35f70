"""Our simplex from the caller's basis or vertex, which must not hurt however poor it is.

A basis that is far from the answer is given up, unless the time limit is too short for a method.
Then the basis is all that would be left of this call, and a loop of such calls has to end.
"""

from dataclasses import replace
from functools import partial

from lpwarm import repair
from lpwarm.engine.forecast import outlooks_of
from lpwarm.engine.job import Job
from lpwarm.engine.work import ample_work
from lpwarm.methods import crossover, sifting
from lpwarm.methods.simplex import Run
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem, size
from lpwarm.pipeline import shape
from lpwarm.pipeline.attempt import Found, attempt
from lpwarm.pipeline.plan import methods_for
from lpwarm.pipeline.request import Request
from lpwarm.pipeline.working import WorkingLp
from lpwarm.presolve.scaled import Scaled, balanced, for_simplex
from lpwarm.warm.factor import at_basis
from lpwarm.warm.state import WarmState


def look(request: Request, job: Job) -> Found:
    """Pivot in the whole LP, for as long as that looks cheaper than going through presolve."""
    problem, warm = request.problem, request.warm
    job.work_on(problem)
    run = _begin(problem, warm, job)
    _judge(run, request)
    budget = policy.LOOK_WORK(size(problem))
    with job.stage("simplex"):
        while not run.has_ended and run.spent + run.left < 2 * budget:
            run.advance(min(budget / 4, policy.SLICE))
    guess, reached = _guess(run), replace(warm, problem=problem, factor=run.at)
    if guess.x is not None:
        return Found(repair.checked(problem, guess.claim(), job), reached)
    return Found(None, replace(reached, basis=warm.basis and guess.basis))


def solve(request: Request, lp: WorkingLp, job: Job, *, has_looked: bool) -> Found:
    """Pivot to the end, in the working LP unless a look has left a better place to go on."""
    warm = request.warm
    if warm.factor and not warm.presolved and not _is_worth_a_move(lp, warm):
        lp = WorkingLp(lp.whole)
    if warm.basis is not None and warm.row_duals is not None and shape.is_lopsided(lp.problem):
        return attempt("basis", partial(_pivot_or_sift, request, has_looked), lp, warm, job)
    if warm.basis is not None:
        warm = replace(warm, x=None, row_duals=None)
    return attempt("basis", partial(_pivot, request, has_looked), lp, warm, job)


def _pivot(
    request: Request, has_looked: bool, problem: Problem, warm: WarmState, job: Job
) -> Guess | Answer:
    run = _begin(problem, warm, job)
    _judge(run, request, may_give_up=not has_looked)
    with job.stage("simplex"):
        return run.to_the_end()


def _pivot_or_sift(
    request: Request, has_looked: bool, problem: Problem, warm: WarmState, job: Job
) -> Guess | Answer:
    """A pivot in all of a lopsided LP is dear, so sifting takes over: at once, if it has won."""
    basis, lesson = warm.basis, request.warm.lesson
    if basis is None or lesson is None or lesson.lane != "sifting":
        run = _begin(problem, warm, job)
        _judge(run, request, may_give_up=not has_looked)
        with job.stage("simplex"):
            run.advance(policy.WORK_BEFORE_SIFTING(size(problem)))
            if run.has_ended:
                return run.to_the_end()
        basis = run.at.basis()
    assert warm.x is not None and warm.row_duals is not None
    return sifting.resume(problem, basis, warm.x, warm.row_duals, job)


def _begin(problem: Problem, warm: WarmState, job: Job) -> Run:
    with job.stage("start"):
        if warm.factor is not None:
            at = warm.factor.restated(problem, job)
        elif warm.basis is not None:
            at = at_basis(_scaled(problem), warm.basis, job)
        else:
            assert warm.x is not None
            at = crossover.below(balanced(problem, roughly=True), warm.x, job)
        run = Run(at, job)
    run.offer()
    return run


def _scaled(problem: Problem) -> Scaled:
    """A tiny LP often has a round answer, which powers of two keep round."""
    return for_simplex(problem) if shape.is_tiny(problem) else balanced(problem, roughly=True)


def _judge(run: Run, request: Request, *, may_give_up: bool = True) -> None:
    """Only a basis that is far on both sides goes by its counts, and any other by its work.

    New columns or costs leave a basis primal feasible, and new rows or bounds leave it dual
    feasible. The counts say little of a point, which has no duals. On a tiny LP there is no rival
    to judge the work by, but cold simplex takes only a pivot or two for each row.
    """
    problem, (primal, dual) = run.at.lp.problem, run.first_infeasibilities
    if request.warm.lesson is not None:
        run.trust = policy.NEAR_TRUST
    share = primal / max(problem.num_rows, 1) + dual / problem.num_cols
    if not request.warm.basis or primal + dual <= policy.FAR_COUNT or share <= policy.FAR_SHARE:
        return
    run.trust = policy.FAR_TRUST
    is_two_sided = min(primal, dual) > policy.ONE_SIDED * max(primal, dual)
    if may_give_up and (is_two_sided or (request.is_tiny and primal + dual > problem.num_rows)):
        dearest = max(each.at_first for each in outlooks_of(problem, methods_for(problem)))
        if ample_work(problem) + dearest < request.affordable_work:
            raise Breakdown("given up, as it is far from the answer")


def _is_worth_a_move(lp: WorkingLp, warm: WarmState) -> bool:
    """In the presolved LP a basis can have new infeasibilities, and a point starts again.

    The steps from a point go into the degenerate rows, which presolve takes out.
    """
    if warm.basis is not None:
        return size(lp.problem) < policy.MUCH_SMALLER * size(lp.whole)
    return lp.problem.num_rows < policy.MUCH_SMALLER * lp.whole.num_rows


def _guess(run: Run) -> Guess:
    if (guess := run.guess()) is None:
        raise Breakdown("the basis is too near to singular")
    return guess
