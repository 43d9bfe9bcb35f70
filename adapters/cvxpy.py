"""A solver for CVXPY: ``problem.solve(solver=Solver())``."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from lpwarm.adapters._modelling import History, needs_extra
from lpwarm.adapters._running import Layout
from lpwarm.engine.convert import Highs, load
from lpwarm.model.arrays import Names
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem
from lpwarm.pipeline.request import check_method, checked_threads

with needs_extra("cvxpy"):
    from cvxpy import SolverError, settings
    from cvxpy.reductions.solvers.conic_solvers.highs_conif import HIGHS

__all__ = ["Solver"]

_REFUSED = highspy.HighsStatus.kError


# CVXPY compiles a problem afresh for a solver that differs from the last, so equal settings must
# make equal solvers.
@dataclass(unsafe_hash=True)
class Solver(HIGHS):  # type: ignore[misc]
    """``cvxpy.HIGHS`` with warm starts. A problem that is solved again starts from its last basis.

    So does a new problem over the same variables, if the same ``Solver`` object solves it.
    ``method`` and ``threads`` are as in ``lpwarm.solve``. Afterwards
    ``problem.solver_stats.extra_stats`` is the ``Report``.

    Examples
    --------
    >>> import cvxpy
    >>> x = cvxpy.Variable()
    >>> print(cvxpy.Problem(cvxpy.Maximize(3 * x), [x <= 4]).solve(solver=Solver()))
    12.0
    """

    method: str = "auto"
    threads: int | None = None
    _latest: History = field(default_factory=History, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        check_method(self.method)
        checked_threads(self.threads)
        super().__init__()

    def name(self) -> str:
        """CVXPY wants a name that none of its own solvers has."""
        return "LPWARM"

    def supports_quad_obj(self) -> bool:
        """A QP passes through to HiGHS."""
        return True

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> dict[str, Any]:
        """Solve the compiled problem, and give what ``HIGHS.invert`` reads."""
        options = {"log_to_console": verbose, "threads": self.threads or 0, **solver_opts}
        options |= options.pop("highs_options", {})
        options.pop("use_quad_obj", None)  # CVXPY's own.
        h = _highs_of(data, options)

        cache = {} if solver_cache is None else solver_cache
        history, layout = cache.get(self.name(), (self._latest, None))
        # A problem keeps its first names: each compilation makes up new ids for hidden variables.
        if layout is None or (len(layout.rows), len(layout.cols)) != data[settings.A].shape:
            program = data[settings.PARAM_PROB]
            layout = Layout(_names(program.variables), _names(program.constraints))
        self._latest = history = copy(history) if warm_start else History()
        cache[self.name()] = history, layout

        report = history.prepare(h, layout, self.method)()
        status = h.getModelStatus()
        results = {"model_status": status.name, "solution": h.getSolution(), "info": h.getInfo()}
        if status == highspy.HighsModelStatus.kInfeasible:
            results["dual_ray"] = h.getDualRay()  # type: ignore[attr-defined]
        return {**results, "run_time": report.total_seconds, "report": report}

    def invert(self, results: dict[str, Any], inverse_data: Any) -> Any:
        """The solution in the user's terms, with our report among its statistics."""
        solution, report = super().invert(results, inverse_data), results["report"]
        solution.attr[settings.EXTRA_STATS] = report
        solution.attr[settings.NUM_ITERS] = max(
            solution.attr.get(settings.NUM_ITERS, 0), report.pivots
        )
        return solution


def _names(blocks: Iterable[Any]) -> Names:
    return tuple(f"{block.id}[{k}]" for block in blocks for k in range(block.size))


def _highs_of(data: dict[str, Any], options: dict[str, Any]) -> Highs:
    """CVXPY's form has ``Ax = b`` in its first rows, and ``Ax ≤ b`` in the rest."""
    h = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in options.items():
        if h.setOptionValue(name, value) == _REFUSED:
            raise InputError(f"the option {name} is {value!r}, which HiGHS refuses")

    A, b = sparse.csc_array(data[settings.A]), data[settings.B]
    m, n = A.shape
    row_lower = np.where(np.arange(m) < data[settings.DIMS].zero, b, -np.inf)
    lower, upper = np.full(n, -np.inf), np.full(n, np.inf)
    for bounds, key in (lower, settings.LOWER_BOUNDS), (upper, settings.UPPER_BOUNDS):
        if data.get(key) is not None:
            bounds[:] = data[key]
    boolean = data[settings.BOOL_IDX]
    lower[boolean], upper[boolean] = np.maximum(lower[boolean], 0), np.minimum(upper[boolean], 1)
    integer = np.zeros(n, dtype=np.int32)
    integer[boolean + data[settings.INT_IDX]] = 1

    try:
        load(h, Problem(data[settings.C], A, row_lower, b, lower, upper), integer)
    except InputError as error:
        raise SolverError(f"HiGHS cannot take the problem's data: {error}") from None
    if data.get(settings.P) is not None:
        Q = sparse.tril(data[settings.P], format="csc")
        triangular = int(highspy.HessianFormat.kTriangular)
        if h.passHessian(n, Q.nnz, triangular, Q.indptr, Q.indices, Q.data) == _REFUSED:
            raise SolverError("HiGHS refuses the objective: solve with verbose=True to see why")
    return h
