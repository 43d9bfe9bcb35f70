"""The routes from a minimisation to a checked answer. Each raises if it cannot get there."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lpwarm.engine.job import Breakdown, Job, Stopped
from lpwarm.engine.presolve import Reduction
from lpwarm.engine.solver import Solver
from lpwarm.methods import METHODS
from lpwarm.model import tolerances
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.pipeline import shape
from lpwarm.pipeline.check import Checked, check_optimum, check_verdict, is_optimal
from lpwarm.pipeline.race import describe

Route = Callable[[Job], Checked]


def by_method(name: str, problem: Problem, x0: Floats | None, job: Job) -> Checked:
    """Solve by a named method. ``x0`` cannot pass through presolve, so it rules presolve out."""
    job.tally.method = name
    presolve = job.settings.presolve
    if presolve is None:
        presolve = shape.presolve_pays(problem)
    if x0 is not None or not presolve:
        return checked(problem, start_and_finish(name, problem, x0, job), job)
    reduction = presolved(problem, job)
    return through(reduction, lambda lp: start_and_finish(name, lp, None, job), job)


def presolved(problem: Problem, job: Job) -> Reduction:
    """Run presolve, with only its quick rules if the matrix is heavy."""
    with job.stage("presolve"):
        return Reduction(problem, job, light=shape.is_heavy(problem))


def through(reduction: Reduction, solve: Callable[[Problem], Answer], job: Job) -> Checked:
    """Solve the reduced LP, lift the answer to the whole one, and check it there."""
    with job.stage("presolve"):
        reduced = reduction.problem
    if reduced is None:
        job.tally.notes.append("presolve settled the LP, so it needed no start")
        return cold_through(reduction, job)
    job.tally.presolved = True
    return checked(reduction.whole, reduction.postsolve(solve(reduced), job), job)


def cold_through(reduction: Reduction, job: Job) -> Checked:
    """Dual simplex from cold, on the reduced LP."""
    job.tally.presolved = True
    answer = reduction.solve_cold(job)
    with job.stage("check"):
        return check_optimum(reduction.whole, answer, job.settings, tolerances.COLD_ROUNDING)


def start_and_finish(name: str, problem: Problem, x0: Floats | None, job: Job) -> Answer:
    """Build a start, and run simplex from it unless the method got to the end itself."""
    job.tally.method = name
    with job.stage("start"):
        outcome = METHODS[name].for_solve(problem, x0, job)
    return finished(problem, outcome, job)


def finished(problem: Problem, outcome: Guess | Answer, job: Job) -> Answer:
    """The answer that a method's outcome leads to. A basis that is optimal needs no simplex."""
    if isinstance(outcome, Answer):
        return proven(problem, outcome, job)
    x, y = outcome.x, outcome.row_duals
    if x is not None and y is not None and is_optimal(problem, x, y, job.settings):
        return Answer(Status.OPTIMAL, x, y, outcome.basis)
    with job.stage("simplex"):
        answer = Solver(problem, job).finish(outcome)
    return proven(problem, answer, job)


def from_basis(problem: Problem, basis: Basis, job: Job) -> Checked:
    """Solve from the caller's basis, by whichever simplex method its feasibility suits."""
    job.tally.method = "basis"
    return checked(problem, finished(problem, Guess(basis), job), job)


def cold(problem: Problem, job: Job) -> Checked:
    """HiGHS as it comes. Its own presolve and postsolve count as simplex."""
    job.tally.method = "cold"
    job.tally.presolved = job.settings.presolve is not False
    with job.stage("simplex"):
        solver = Solver(problem, job)
        answer = solver.answer(solver.run())
    _recycle(solver)
    with job.stage("check"):
        return check_optimum(problem, answer, job.settings, tolerances.COLD_ROUNDING)


def unpresolved(problem: Problem, job: Job) -> Checked:
    """Dual simplex from cold, on the LP as it is."""
    job.tally.method = "cold"
    with job.stage("simplex"):
        solver = Solver(problem, job)
        solver.skip_presolve()
        answer = solver.answer(solver.run())
    _recycle(solver)
    return checked(problem, proven(problem, answer, job), job)


def or_cold(route: Route, problem: Problem, job: Job) -> Checked:
    """Take ``route``. If it fails in any way, record why and solve cold."""
    with falling_back(job):
        return route(job)
    return cold(problem, job)


@contextmanager
def falling_back(job: Job) -> Iterator[None]:
    """Swallow a failure of the block, and report its cause and that what follows is cold."""
    try:
        yield
    except Stopped:
        raise
    except Exception as error:
        job.tally.fell_back(f"{job.tally.method}: {describe(error)}")
        job.tally.method = "cold"


def proven(problem: Problem, answer: Answer, job: Job) -> Answer:
    """``answer``, once any verdict of "infeasible" or "unbounded" has shown its certificate."""
    with job.stage("check"):
        check_verdict(problem, answer, job.settings)
    return answer


def checked(problem: Problem, answer: Answer, job: Job) -> Checked:
    """``answer``, once any optimum has passed the check."""
    tally = job.tally
    with job.stage("check"):
        try:
            return check_optimum(problem, answer, job.settings)
        except Breakdown as error:
            if answer.basis is None:
                raise
            fault = f"{tally.method}: {error}, so simplex ran again from its basis"
    # Rounding builds up in simplex's updates. A fresh factor and a refinement remove it.
    pivots = tally.counts["pivots"]
    with job.stage("simplex"):
        solver = Solver(problem, job)
        answer = proven(problem, solver.refined(solver.finish(Guess(answer.basis))), job)
    if tally.counts["pivots"] > pivots:  # It was more than rounding: the basis was wrong.
        tally.fell_back(fault)
    else:
        tally.notes.append(fault)
    with job.stage("check"):
        return check_optimum(problem, answer, job.settings)


def _recycle(solver: Solver) -> None:
    if shape.is_tiny(solver.problem):  # So the object holds little memory.
        solver.job.recycle(solver.highs)
