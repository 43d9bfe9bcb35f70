"""SciPy's revised simplex, started from our vertex."""

from collections.abc import Callable
from dataclasses import replace

from scipy.optimize import OptimizeResult

from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem
from lpwarm.pipeline.request import checked_request
from lpwarm.pipeline.start import start_request


def solve(
    stock: Callable[..., OptimizeResult],
    problem: Problem,
    method: str,
    x0: Floats | None,
    basis: Basis | None,
    threads: int | None,
) -> OptimizeResult:
    """Call ``stock`` with our vertex as its ``x0``, and without it if that fails."""
    start = start_request(checked_request(problem, method, x0=x0, threads=threads))
    result, report = stock(x0=start.x), start.report
    if result.status == 6:
        result = stock(x0=None)
        report = replace(report, method="cold", fallback="SciPy rejected the point")
    result.update(basis=None, report=report)
    return result
