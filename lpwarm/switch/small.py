"""Small LPs that come one after another from SciPy. Each thread has a resolver for each shape."""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from lpwarm.check.vertex import standard_of
from lpwarm.engine.settings import Settings
from lpwarm.model import policy
from lpwarm.model.basis import Basis
from lpwarm.model.report import Report
from lpwarm.model.results import Solution
from lpwarm.native import kernels
from lpwarm.pipeline import shape
from lpwarm.switch.service import Service
from lpwarm.warm import resolver as resolvers
from lpwarm.warm.habits import Habits
from lpwarm.warm.resolver import Reached


class Turn:
    """A resolver's turn at the LP that it holds. With no basis, presolve may pay instead."""

    def __init__(self, habits: Habits) -> None:
        self._habits, self.resolver = habits, habits.resolver
        counts, self._was_cold = self.resolver.counts(), self.resolver.is_cold
        began = time.perf_counter()
        is_left_out = self._was_cold and counts[0] >= policy.FEW_ROWS
        self.reached = None if is_left_out else habits.solve(sum(counts))
        self._steps = 0 if is_left_out else habits.steps
        self._seconds = time.perf_counter() - began

    @property
    def report(self) -> Report:
        """That of a checked optimum."""
        seconds = {"simplex": self._seconds}
        if self._was_cold:
            return Report(method="cold", pivots=self._steps, seconds=seconds)
        return Report(method="basis", edge_steps=self._steps, seconds=seconds)

    @property
    def basis(self) -> Basis | None:
        """Where the pipeline is to go on, if the work ran out on the way from the last optimum."""
        is_under_way = self.reached is Reached.UNFINISHED and not self._was_cold
        return resolvers.basis_in(self.resolver) if is_under_way else None

    def ended_by(self, solution: Solution) -> Report:
        """Take over the pipeline's optimum. Returns the report for both."""
        report = solution.report
        if self.reached is Reached.UNFINISHED and not self._was_cold:
            self._habits.learn_from(report)
        if solution.x is not None and solution.basis is not None:
            self.resolver.start_from(solution.basis.col_status, solution.basis.row_status)
        seconds = {**report.seconds, "simplex": report.seconds.get("simplex", 0.0) + self._seconds}
        return replace(report, edge_steps=report.edge_steps + self._steps, seconds=seconds)


def turn_at(service: Service, settings: Settings, arrays: tuple[Any, ...]) -> Turn | None:
    """Let a resolver try this LP, if that is small and nothing rules the short way out."""
    c, starts, rows, entries, row_lower, row_upper, lower, upper = arrays
    m, n = row_upper.size, c.size
    is_small = entries.size + m + n < (policy.SMALL if m < policy.FEW_ROWS else policy.TINY)
    is_plain = resolvers.suits(settings) and "output_flag" not in settings.options
    if not (is_small and is_plain and service.follows):
        return None
    habits = _last_of(service, (m, n)) if service.remember else _new()
    resolver = habits.resolver
    resolver.standard = standard_of(settings)
    resolver.ends_afresh = m < policy.FEW_ROWS  # Programs take differences of these answers.
    try:
        A = kernels.Sparse(np.asarray(starts, np.int32), np.asarray(rows, np.int32), entries, m)
        resolver.load(A, c, lower, upper, row_lower, row_upper)
    except (TypeError, ValueError):  # The pipeline tidies the LP, or names its fault.
        return None
    return None if shape.is_reducible(rows, m, lower, upper) else Turn(habits)


def _new() -> Habits:
    return Habits(resolvers.new_resolver(Settings()))


def _last_of(service: Service, key: tuple[int, int]) -> Habits:
    latest: dict[tuple[int, int], Habits] = vars(service.by_thread).setdefault("resolvers", {})
    latest[key] = latest.pop(key) if key in latest else _new()
    if len(latest) > policy.REMEMBERED:
        del latest[next(iter(latest))]
    return latest[key]
