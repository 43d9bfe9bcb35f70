"""``"auto"`` on one thread. Its budgets count work, so it gives the same vertex on every run."""

from lpwarm.engine.job import Job
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Answer, Guess
from lpwarm.pipeline.auto.costs import Rival
from lpwarm.pipeline.auto.probe import Probe

_FIRST_SLICE = 500
"""The fewest pivots before a first look: each look costs a restart of simplex."""


def cold_then(rival: Rival, job: Job) -> Guess | Answer:
    """Run dual simplex until ``rival`` looks cheaper than the pivots that are left."""
    tally, problem = job.tally, rival.problem
    tally.method = "cold"
    with job.stage("simplex"):
        solver = Solver(problem, job)
        solver.skip_presolve()
    probe = Probe(solver, max(problem.num_rows // 16, _FIRST_SLICE))
    while (status := probe.advance()) is None:
        # What is spent is gone, but it shows by how much the estimate of the rest can fall short.
        if priced := rival.cheaper_than(probe.left + probe.spent, job):
            tally.notes.append(f"dual simplex handed over after {tally.counts['pivots']} pivots")
            return priced.start(job)
    with job.stage("simplex"):
        return solver.answer(status)
