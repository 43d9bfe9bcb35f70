"""From an approximate pair to a basis, by whichever way suits the LP's shape."""

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods import crossover, dense, sifting
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.basis import BasisStatus, trusted
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, is_dense
from lpwarm.model.results import Status


def to_vertex(problem: Problem, pair: Pair, job: Job) -> Guess:
    """A basis near ``pair``, with no step towards the optimum."""
    if is_dense(problem):
        guess = dense.located(problem, dense.ranked_basis(problem, pair))
        if guess.x is not None:
            return guess
    return crossover.crossover(problem, pair, job)


def to_optimum(problem: Problem, pair: Pair, job: Job) -> Guess | Answer:
    """As far towards the optimum as we can get more quickly than simplex on the whole LP."""
    if job.takes and job.is_about(problem) and job.takes(claim := _as_it_is(problem, pair)):
        job.tally.notes.append("crossover is off, so the answer is no vertex")
        return claim
    if is_dense(problem):
        guess = dense.along_edges(problem, dense.ranked_basis(problem, pair), job)
        if guess is not None:
            return guess
    if problem.num_cols >= policy.WORTH_SIFTING * problem.num_rows > 0:
        return sifting.sift(problem, pair, job, cross=True)
    return crossover.to_optimum(problem, pair, job)


def _as_it_is(problem: Problem, pair: Pair) -> Answer:
    """Its statuses are no basis. They tell postsolve which bounds hold the duals."""
    duals = np.concatenate([pair.z, pair.y])
    sides = np.select(
        [duals > 0, duals < 0], [BasisStatus.LOWER, BasisStatus.UPPER], BasisStatus.BASIC
    )
    cols, rows = np.split(sides.astype(np.int8), [problem.num_cols])
    return Answer(Status.OPTIMAL, pair.x, pair.y, trusted(cols, rows), interior=True)
