"""From an approximate pair to a vertex, by the corner phase and its mirror image on the duals.

``native/crossover/crossover.h`` states the steps. HiGHS's crossover is the fallback.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from lpwarm.engine import crossover as by_highs
from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.solver import Solver
from lpwarm.methods.scaled import Scaled, balanced
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.basis import Basis, BasisStatus, stacked, unstacked
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_MARGINS = kernels.Margins(tol.TABLEAU_PIVOT, tol.SETTLED, tol.SETTLED, tol.LEVEL)

_NEAR_A_VERTEX = 1.5
"""An optimal face has seldom more entries off their bounds than this many for each row."""

_FEW_FAULTS = 100
"""With more entries out of place at the vertex, HiGHS's pricing beats our plain simplex steps."""


def crossover(problem: Problem, pair: Pair, job: Job) -> Guess:
    """A basis near ``pair``, with its own solution if that looks optimal."""
    lp = balanced(problem)
    return _settled(lp, _pushed(lp, pair, job), _FEW_FAULTS, job) or _fallback(problem, pair, job)


def corner(problem: Problem, pair: Pair, job: Job) -> Guess | Answer:
    """The same with no step past the first vertex. Where it meets a ray, simplex's verdict."""
    lp = balanced(problem)
    face = _pushed(lp, pair, job)
    guess = _settled(lp, face, 0, job) or _fallback(problem, pair, job)
    return Solver(problem, job).finish(guess) if face.met_ray else guess


def revisited(
    problem: Problem, start: Basis | Floats, few_faults: int, job: Job
) -> tuple[Guess, tuple[int, int]]:
    """A basis, repaired, or that of a point; and how many values and duals are out of place in it.

    With few it goes on, and the guess has its solution if that is then optimal.
    """
    lp = balanced(problem, roughly=True)
    face = _at(lp, start, job) if isinstance(start, Basis) else _below(lp, start, job)
    if (guess := _settled(lp, face, few_faults, job)) is None:
        raise Breakdown("the basis is too near to singular")
    return guess, (face.outside, face.wrong_signed)


def is_near_a_vertex(problem: Problem, x: Floats) -> bool:
    """Whether few more entries of ``[x; Ax]`` are off their bounds than a basis holds."""
    inside = np.count_nonzero(_places(problem, x) == BasisStatus.BASIC.value)
    return bool(inside <= _NEAR_A_VERTEX * problem.num_rows)


def polished(problem: Problem, basis: Basis, job: Job) -> Iterator[Guess]:
    """A nearly optimal ``basis`` after a few more steps, and then after those for finer faults."""
    lp = balanced(problem)
    face = _at(lp, basis, job)
    for margin in tol.SETTLED, tol.DATA:
        face.set_margin(margin)
        yield _settled(lp, face, _FEW_FAULTS, job) or Guess(basis)


def _at(lp: Scaled, basis: Basis, job: Job) -> kernels.Crossover:
    status = stacked(basis)
    values = np.where(status == BasisStatus.UPPER, lp.upper, lp.lower)
    values = np.where(np.isfinite(values), values, np.clip(0.0, lp.lower, lp.upper))
    basic = np.flatnonzero(status == BasisStatus.BASIC).astype(np.int32)
    return _face(lp, values, np.zeros(values.size), [basic], tol.LU_SINGULAR, job)


def _below(lp: Scaled, x: Floats, job: Job) -> kernels.Crossover:
    """The corner phase from a point that comes with no duals."""
    places, x = _places(lp.problem, x), x / lp.x_scale
    at_bound = [places == BasisStatus.LOWER.value, places == BasisStatus.UPPER.value]
    values = np.select(at_bound, [lp.lower, lp.upper], np.concatenate([x, lp.A @ x]))
    inside = np.flatnonzero(places == BasisStatus.BASIC.value).astype(np.int32)
    face = _face(lp, values, np.zeros(values.size), [inside], tol.LU_INDEPENDENT, job)
    face.push_values(inside)
    job.tally.counts["corner_steps"] += face.steps
    return face


def _places(problem: Problem, x: Floats) -> NDArray[np.int8]:
    """For each entry of ``[x; Ax]``, the bound that it is at or beyond, or else ``BASIC``."""
    lower, upper = stacked_bounds(problem)
    values, sizes = np.concatenate([x, problem.A @ x]), np.abs(x)
    near = tol.AT_BOUND * np.concatenate([sizes, abs(problem.A) @ sizes]) + tol.ACTIVE
    at_bound = [values - lower <= near, upper - values <= near]
    return np.select(at_bound, [BasisStatus.LOWER, BasisStatus.UPPER], BasisStatus.BASIC).astype(
        np.int8
    )


def _pushed(lp: Scaled, pair: Pair, job: Job) -> kernels.Crossover:
    values, duals = _complementary(lp, pair)
    loose = (duals == 0) & (lp.lower < lp.upper)
    face = _face(lp, values, duals, _batches(loose, values, lp), tol.LU_INDEPENDENT, job)
    # The least doubtful steps go first: duals of the lightest entries, values of the heaviest.
    order = np.argsort(-np.abs(duals) if pair.weights is None else pair.weights).astype(np.int32)
    face.push_duals(order)
    face.push_values(order[::-1].copy())
    job.tally.counts["corner_steps"] += face.steps
    return face


def _fallback(problem: Problem, pair: Pair, job: Job) -> Guess:
    job.tally.notes.append("the corner phase lost its accuracy, so HiGHS's crossover ran")
    return Guess(by_highs.crossover(problem, pair, job))


def _settled(lp: Scaled, face: kernels.Crossover, few_faults: int, job: Job) -> Guess | None:
    job.check()
    before, is_optimal = face.steps, face.settle(few_faults)
    job.tally.counts["edge_steps"] += face.steps - before
    job.check()
    values, duals, n = face.values(), face.duals(), lp.c.size
    if not (np.isfinite(values).all() and np.isfinite(duals).all()):
        return None
    basis = unstacked(_statuses(lp, values, duals, face.basic()), n)
    if not is_optimal:
        return Guess(basis)
    vertex = lp.unscaled(values[:n], duals[n:], duals[:n])
    return Guess(basis, x=vertex.x, row_duals=vertex.y)


def _face(
    lp: Scaled,
    values: Floats,
    duals: Floats,
    candidates: list[NDArray[np.int32]],
    least_pivot: float,
    job: Job,
) -> kernels.Crossover:
    """The kernel at a pair, with a first basis from each batch of ``candidates`` in turn."""
    stability = kernels.Stability(tol.LU_THRESHOLD, least_pivot, tol.LU_SINGULAR, tol.LU_DRIFT)
    return kernels.Crossover(
        *(compressed(lp.A), lp.c, lp.lower, lp.upper, values, duals, candidates),
        *(stability, _MARGINS, job.stop_flag),
    )


def _complementary(lp: Scaled, pair: Pair) -> tuple[Floats, Floats]:
    """The scaled pair, with each row that has a dual at its bound, and no other dual off one."""
    problem, n = lp.problem, pair.x.size
    at_bound = [pair.x == problem.col_lower, pair.x == problem.col_upper]
    x = np.select(at_bound, [lp.lower[:n], lp.upper[:n]], pair.x / lp.x_scale)
    values = np.concatenate([x, lp.A @ x]).clip(lp.lower, lp.upper)
    duals = np.concatenate([pair.z / lp.z_scale, pair.y / lp.y_scale])
    pushed = np.where(duals > 0, lp.lower, lp.upper)
    held = (duals != 0) & np.isfinite(pushed)
    held[:n] &= x == pushed[:n]
    return np.where(held, pushed, values), duals * held


def _batches(loose: Mask, values: Floats, lp: Scaled) -> list[NDArray[np.int32]]:
    """The candidates for the first basis: those off their bounds, and then those with no dual."""
    inside = (lp.lower < values) & (values < lp.upper)
    return [np.flatnonzero(loose & kind).astype(np.int32) for kind in (inside, ~inside)]


def _statuses(
    lp: Scaled, values: Floats, duals: Floats, basic: NDArray[np.int32]
) -> NDArray[np.int8]:
    at_upper = np.where(lp.lower == lp.upper, duals < 0, values == lp.upper)
    status = at_upper * np.int8(BasisStatus.UPPER)
    status[np.isinf(lp.lower) & np.isinf(lp.upper)] = BasisStatus.ZERO
    status[basic] = BasisStatus.BASIC
    return np.asarray(status)
