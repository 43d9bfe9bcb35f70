"""HiGHS's interior-point method, IPX, and its crossover, as a source of the basis."""

from lpwarm.engine.job import Job
from lpwarm.engine.options import AMPLE_STEPS
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Answer
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.warm.state import WarmState


def build(problem: Problem, warm: WarmState, job: Job) -> Answer:
    """Solve the LP. IPX picks its own first point, and has no use for ``warm``."""
    solver = Solver(problem, job)
    solver.skip_presolve()
    solver.highs.setOptionValue("solver", "ipx")
    solver.highs.setOptionValue("run_crossover", "on")
    solver.listen(interior=True)
    solver.prefer(ipm_iteration_limit=AMPLE_STEPS)  # Some releases can step for ever.
    status = solver.run()
    if status is Status.ITERATION_LIMIT and solver.count("ipm_iteration_count") >= AMPLE_STEPS:
        raise Breakdown("IPX did not converge")
    if status in (Status.INFEASIBLE, Status.UNBOUNDED):
        raise Breakdown(f"the LP seems {status.value}, and IPX gives no certificate")
    return solver.answer(status)
