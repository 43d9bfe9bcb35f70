"""The auxiliary algorithm, with its projection carried on along the edges of a dense LP."""

from lpwarm.engine.job import Job
from lpwarm.methods import auxiliary, dense
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem, is_dense


def build(problem: Problem, x0: Floats | None, job: Job) -> Guess | Answer:
    """On a dense LP, nearly always the optimal basis. On a sparse one, the auxiliary vertex."""
    outcome = auxiliary.build(problem, x0, job)
    if isinstance(outcome, Guess) and is_dense(problem):
        return dense.along_edges(problem, outcome.basis, job) or outcome
    return outcome
