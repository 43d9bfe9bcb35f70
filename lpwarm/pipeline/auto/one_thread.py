"""``"auto"`` on one thread. Its budgets count work, so it gives the same vertex on every run."""

from functools import partial

from lpwarm.engine.job import Job
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Answer
from lpwarm.model.problem import Problem
from lpwarm.pipeline import routes
from lpwarm.pipeline.auto import plans
from lpwarm.pipeline.auto.probe import Probe
from lpwarm.pipeline.check import Checked

_FIRST_SLICE = 500
"""The fewest pivots before a first look: each look costs a restart of simplex."""


def cold_then_method(problem: Problem, planner: plans.Planner, presolve: bool, job: Job) -> Checked:
    """Presolve, and run dual simplex until a method looks cheaper than the pivots that are left."""
    solve = partial(_cold_then_method, planner, job)
    if presolve:
        return routes.through(routes.presolved(problem, job), solve, job)
    return routes.checked(problem, solve(problem), job)


def _cold_then_method(planner: plans.Planner, job: Job, problem: Problem) -> Answer:
    with job.stage("simplex"):
        solver = Solver(problem, job)
        solver.skip_presolve()
    probe = Probe(solver, max(problem.num_rows // 16, _FIRST_SLICE))
    rival = plans.Rival(problem, planner)
    while (status := probe.advance()) is None:
        # What is spent is gone, but it shows by how much the estimate of the rest can fall short.
        if plan := rival.cheaper_than(probe.left + probe.spent, job):
            job.tally.notes.append(
                f"dual simplex handed over after {job.tally.counts['pivots']} pivots"
            )
            with routes.falling_back(job):
                return plan.run(job)
            with job.stage("simplex"):
                status = solver.run()
            break
    with job.stage("simplex"):
        return solver.answer(status)
