"""A batch of small LPs with one matrix, which a resolver takes in one call, without the GIL."""

import time
from collections.abc import Iterable, Iterator

import numpy as np

from lpwarm.model import arrays, policy
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem, same_matrix, size
from lpwarm.model.records import record
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline import shape
from lpwarm.warm.resolver import Reached, Resolver, work_for

_FIGURES = 7


def batches(problems: Iterable[Problem]) -> Iterator[list[Problem]]:
    """Runs of neighbours that differ in their costs and bounds alone. A large LP is by itself."""
    batch: list[Problem] = []
    room = 0
    for problem in problems:
        if batch and not _fits(problem, batch[0]):
            yield batch
            batch = []
        if not batch:
            is_small = isinstance(problem, Problem) and shape.is_brief(problem)
            room = policy.BATCH_NUMBERS // (3 * sum(problem.A.shape) + 1) if is_small else 1
        batch.append(problem)
        if len(batch) >= room:
            yield batch
            batch = []
    if batch:
        yield batch


def numbers_of(batch: list[Problem]) -> Floats:
    """A row for each LP, as a resolver takes them."""
    fields = "c", "col_lower", "col_upper", "row_lower", "row_upper"
    parts = [np.array([getattr(problem, field) for problem in batch]) for field in fields]
    return np.column_stack([*parts, [problem.offset for problem in batch]])


def solve(resolver: Resolver, like: Problem, numbers: Floats) -> tuple[list[Solution], bool]:
    """The solutions of the first few, and whether the resolver has failed on the next."""
    began, (m, n) = time.perf_counter(), like.A.shape
    vectors, codes, figures, reached = resolver.solve_each(
        numbers, work_for(size(like)), policy.BATCH_WORK
    )
    count = figures.size // _FIGURES
    seconds = (time.perf_counter() - began) / max(count, 1)
    values = np.split(vectors.reshape(count, 2 * (m + n)), [n, n + m, n + 2 * m], axis=1)
    statuses = np.split(arrays.frozen(codes).reshape(count, m + n), [n], axis=1)
    shared = {"col_names": like.col_names, "row_names": like.row_names, "partial": False}
    solutions = []
    for x, row_values, y, z, cols, rows, own in zip(
        *values, *statuses, figures.reshape(count, _FIGURES).tolist(), strict=True
    ):
        objective, primal, dual, gap, steps, x_may_vary, duals_may_vary = own
        report = record(
            Report,
            method="basis",
            edge_steps=int(steps),
            seconds={"simplex": seconds},
            total_seconds=seconds,
        )
        solution = record(
            Solution,
            status=Status.OPTIMAL,
            report=report,
            x=x,
            best_x=x,
            objective=objective,
            row_values=row_values,
            row_duals=y,
            reduced_costs=z,
            basis=record(Basis, col_status=cols, row_status=rows, **shared),
            primal_residual=primal,
            dual_residual=dual,
            gap=gap,
            x_may_vary=bool(x_may_vary),
            duals_may_vary=bool(duals_may_vary),
        )
        solutions.append(solution)
    return solutions, reached is not Reached.OPTIMAL


def _fits(problem: object, first: Problem) -> bool:
    if not isinstance(problem, Problem) or problem.maximize != first.maximize:
        return False
    same_names = problem.col_names == first.col_names and problem.row_names == first.row_names
    return same_names and (problem.A is first.A or same_matrix(problem, first))
