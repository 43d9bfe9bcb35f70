"""From an approximate pair to a vertex, by the corner phase and its mirror image on the duals.

``native/simplex/crossover.h`` states the steps. HiGHS's crossover is the fallback.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from lpwarm.engine import crossover as by_highs
from lpwarm.engine.job import Job
from lpwarm.engine.solver import Solver
from lpwarm.methods.simplex import Run
from lpwarm.model import policy
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.basis import Basis
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, size, stacked_bounds
from lpwarm.native import heap, kernels
from lpwarm.presolve.scaled import Scaled, balanced, for_simplex
from lpwarm.warm.factor import Factored, at_basis, at_pair

Order = NDArray[np.int32]

_SLICES, _LEAST_SLICE = 32, 1024


def crossover(problem: Problem, pair: Pair, job: Job) -> Guess:
    """A basis near ``pair``, with its own solution if that looks optimal."""
    at = _pushed(balanced(problem), pair, job)
    return _settled(at, _few(problem), job) or _fallback(problem, pair, job)


def to_optimum(problem: Problem, pair: Pair, job: Job, few: int | None = None) -> Guess | Answer:
    """The same, and then simplex. With over ``few`` infeasibilities, its steps are ``pivots``."""
    few = _few(problem) if few is None else few
    is_near = pair.weights is not None  # The barrier method's pair leaves few pivots.
    at = _pushed((balanced if is_near else for_simplex)(problem), pair, job)
    if job.settings.steers_simplex:
        return _settled(at, few, job) or _fallback(problem, pair, job)
    run = Run(at, job)
    if run.guess() is None:
        return _fallback(problem, pair, job)
    if run.infeasibilities > few:
        run.count = "pivots"
    with job.stage("simplex"):
        return run.to_the_end(may_rescale=not is_near)


def corner(problem: Problem, pair: Pair, job: Job) -> Guess | Answer:
    """The same with no step past the first vertex. Where it meets a ray, simplex's verdict."""
    at = _pushed(balanced(problem), pair, job)
    guess = _settled(at, 0, job) or _fallback(problem, pair, job)
    return Solver(problem, job).finish(guess) if at.tableau.met_ray else guess


def below(lp: Scaled, x: Floats, job: Job) -> Factored:
    """The corner phase from a point that comes with no duals."""
    (low, high), x = _at_bounds(lp.problem, x), x / lp.x_scale
    values = np.where(low, lp.lower, np.where(high, lp.upper, np.concatenate([x, lp.A @ x])))
    inside = np.flatnonzero(~(low | high)).astype(np.int32)
    at = at_pair(lp, values, np.zeros(values.size), [inside], job)
    _push(at.tableau, at.tableau.push_values, inside, job)
    return at


def count_inside(problem: Problem, x: Floats) -> int:
    """How many entries of ``[x; Ax]`` are off their bounds: at a vertex, one a row at most."""
    return int(np.count_nonzero(~np.logical_or(*_at_bounds(problem, x))))


def polished(problem: Problem, basis: Basis, job: Job) -> Iterator[Guess]:
    """A nearly optimal ``basis`` after a few more steps, and then after those to a finer margin."""
    at = at_basis(balanced(problem), basis, job)
    for margin in tol.SETTLED, tol.DATA:
        at.tableau.set_margin(margin)
        yield _settled(at, _few(problem), job, policy.STEPS_EACH_TO_POLISH) or Guess(basis)


def _at_bounds(problem: Problem, x: Floats) -> tuple[Mask, Mask]:
    """The entries of ``[x; Ax]`` that are at or beyond their lower bounds, and their upper ones."""
    (lower, upper), A = stacked_bounds(problem), problem.A
    values, sizes = np.concatenate([x, A @ x]), np.abs(x)
    terms = np.abs(A.data) * np.repeat(sizes, np.diff(A.indptr))
    sizes = np.concatenate([sizes, np.bincount(A.indices, terms, problem.num_rows)])
    near = tol.AT_BOUND * sizes + tol.ACTIVE
    return values - lower <= near, upper - values <= near


def _pushed(lp: Scaled, pair: Pair, job: Job) -> Factored:
    values, duals = _complementary(lp, pair)
    heap.trim(lp.problem)
    loose = (duals == 0) & (lp.lower < lp.upper)
    at = at_pair(lp, values, duals, _batches(loose, values, lp), job)
    # The least doubtful steps go first: duals of the lightest entries, values of the heaviest.
    order = _roughly_by(-np.abs(duals) if pair.weights is None else pair.weights)
    job.spend(policy.SIMPLEX_SET_UP_WORK * size(lp.problem) + at.tableau.work)
    _push(at.tableau, at.tableau.push_duals, order, job)
    _push(at.tableau, at.tableau.push_values, order[::-1].copy(), job)
    return at


def _roughly_by(keys: Floats) -> Order:
    """Entries of like size keep their order, in which neighbours share much of the factor."""
    classes = np.sign(keys) * (np.frexp(keys)[1] // policy.ALIKE_BITS + 2000)
    return np.argsort(classes.astype(np.int16), kind="stable").astype(np.int32)


def _push(tableau: kernels.Tableau, push: Callable[[Order], None], order: Order, job: Job) -> None:
    """In slices, and then all again, since a new factor can repair the basis and undo a step."""
    slices = np.array_split(order, min(order.size // _LEAST_SLICE + 1, _SLICES))
    for entries in [*slices, order] if len(slices) > 1 else slices:
        steps, work = tableau.steps, tableau.work
        push(entries)
        job.tally.counts["corner_steps"] += tableau.steps - steps
        job.spend(tableau.work - work)


def _fallback(problem: Problem, pair: Pair, job: Job) -> Guess:
    job.tally.notes.append("the corner phase lost its accuracy, so HiGHS's crossover ran")
    return Guess(by_highs.crossover(problem, pair, job))


def _few(problem: Problem) -> int:
    return max(policy.FEW_INFEASIBILITIES, problem.num_rows // policy.ROWS_PER_INFEASIBILITY)


def _settled(at: Factored, few: int, job: Job, steps_each: int = policy.STEPS_EACH) -> Guess | None:
    run = Run(at, job)
    if run.infeasibilities <= few:
        run.advance(steps=steps_each * few)
    return run.guess()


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


def _batches(loose: Mask, values: Floats, lp: Scaled) -> list[Order]:
    """The candidates for the first basis: those off their bounds, and then those with no dual."""
    inside = (lp.lower < values) & (values < lp.upper)
    return [np.flatnonzero(loose & kind).astype(np.int32) for kind in (inside, ~inside)]
