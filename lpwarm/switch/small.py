"""Small LPs that come one after another from SciPy. Each thread has a resolver for each shape."""

import time
from typing import Any

import numpy as np

from lpwarm.check.vertex import standard_of
from lpwarm.engine.settings import Settings
from lpwarm.model import policy
from lpwarm.model.report import Report
from lpwarm.native import kernels
from lpwarm.pipeline import shape
from lpwarm.switch.service import Service
from lpwarm.warm import resolver as resolvers
from lpwarm.warm.resolver import Reached, Resolver


def loaded(service: Service, settings: Settings, arrays: tuple[Any, ...]) -> Resolver | None:
    """A resolver with this LP in it, if that is small and nothing rules the short way out."""
    c, starts, rows, entries, row_lower, row_upper, lower, upper = arrays
    m, n = row_upper.size, c.size
    is_small = entries.size + m + n < (policy.SMALL if m < policy.FEW_ROWS else policy.TINY)
    is_plain = resolvers.suits(settings) and "output_flag" not in settings.options
    if not (is_small and is_plain and service.follows):
        return None
    resolver = _last_of(service, (m, n)) if service.remember else resolvers.new_resolver(settings)
    resolver.standard = standard_of(settings)
    resolver.ends_afresh = m < policy.FEW_ROWS  # Programs take differences of these answers.
    try:
        A = kernels.Sparse(np.asarray(starts, np.int32), np.asarray(rows, np.int32), entries, m)
        resolver.load(A, c, lower, upper, row_lower, row_upper)
    except (TypeError, ValueError):  # The pipeline tidies the LP, or names its fault.
        return None
    return None if shape.is_reducible(rows, m, lower, upper) else resolver


def solved(resolver: Resolver) -> Report | None:
    """The report, if the resolver reaches a checked optimum. With no basis, presolve may pay."""
    counts, is_cold, began = resolver.counts(), resolver.is_cold, time.perf_counter()
    if is_cold and counts[0] >= policy.FEW_ROWS:
        return None
    if resolver.solve(resolvers.work_for(sum(counts))) is not Reached.OPTIMAL:
        return None
    seconds = {"simplex": time.perf_counter() - began}
    if is_cold:
        return Report(method="cold", pivots=resolver.steps, seconds=seconds)
    return Report(method="basis", edge_steps=resolver.steps, seconds=seconds)


def _last_of(service: Service, key: tuple[int, int]) -> Resolver:
    latest: dict[tuple[int, int], Resolver] = vars(service.by_thread).setdefault("resolvers", {})
    latest[key] = latest.pop(key) if key in latest else resolvers.new_resolver(Settings())
    if len(latest) > policy.REMEMBERED:
        del latest[next(iter(latest))]
    return latest[key]
