"""A solver for PuLP: ``model.solve(Solver())``."""

from typing import Any

from lpwarm.adapters._modelling import history_of, needs_extra, small_entries_kept
from lpwarm.adapters._running import Layout
from lpwarm.model.report import Report
from lpwarm.pipeline.request import check_method, checked_threads

with needs_extra("pulp"):
    from pulp import HiGHS, LpProblem

__all__ = ["Solver"]


class Solver(HiGHS):  # type: ignore[misc]
    """``pulp.HiGHS`` with warm starts. A model that is solved again starts from its last basis.

    ``method`` and ``threads`` are as in ``lpwarm.solve``, and the other arguments are those of
    ``pulp.HiGHS``. ``report`` describes this solver's last solve.

    Examples
    --------
    >>> import pulp
    >>> model = pulp.LpProblem(sense=pulp.LpMaximize)
    >>> x = model.add_variable("x", 0, 4)
    >>> model += 3 * x
    >>> _ = model.solve(Solver(msg=False))
    >>> x.value()
    4.0
    """

    name = "lpwarm"

    def __init__(
        self, *args: Any, method: str = "auto", threads: int | None = None, **kwargs: Any
    ) -> None:
        check_method(method)
        checked_threads(threads or None)  # To HiGHS, 0 is the default.
        super().__init__(*args, threads=threads, **kwargs)
        self.method = method
        self.report: Report | None = None

    def buildSolverModel(self, lp: LpProblem, *args: Any, **kwargs: Any) -> Any:
        """PuLP's hook for filling the ``Highs`` object."""
        with small_entries_kept(lp.solverModel):
            return super().buildSolverModel(lp, *args, **kwargs)

    def callSolver(self, lp: LpProblem, **_: Any) -> None:
        """PuLP's hook, between building the ``Highs`` object and reading its answer."""
        self.report = history_of(lp).prepare(lp.solverModel, _layout(lp), self.method)()


def _layout(lp: LpProblem) -> Layout:
    cols = tuple(variable.name for variable in lp.variables())
    # PuLP 4 has only a method. Before that, a mapping holds the names that PuLP made up as well.
    if hasattr(lp, "_constraints"):
        return Layout(cols, tuple(lp._constraints))
    if callable(lp.constraints):
        return Layout(cols, tuple(constraint.name for constraint in lp.constraints()))
    return Layout(cols, tuple(lp.constraints))
