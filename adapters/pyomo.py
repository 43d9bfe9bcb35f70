"""A solver for Pyomo. After this import, ``SolverFactory("lpwarm").solve(model)``."""

from typing import Any

from lpwarm.adapters._modelling import diverted, history_of, needs_extra, small_entries_kept
from lpwarm.adapters._private import private
from lpwarm.adapters._running import Layout
from lpwarm.model.report import Report
from lpwarm.pipeline.request import check_method

with needs_extra("pyomo"):
    from pyomo.common.config import ConfigValue
    from pyomo.contrib.solver.common.factory import SolverFactory
    from pyomo.contrib.solver.solvers.highs import Highs

__all__ = ["Solver"]


class Solver(Highs):  # type: ignore[misc]
    """Pyomo's ``"highs"`` with warm starts. A model solved again starts from its last basis.

    ``method`` and ``threads`` are as in ``lpwarm.solve``: give them to ``SolverFactory``, or set
    them in ``config``. ``report`` describes this solver's last solve.

    Examples
    --------
    >>> import pyomo.environ as pyo
    >>> model = pyo.ConcreteModel()
    >>> model.x = pyo.Var(bounds=(0, 4))
    >>> model.profit = pyo.Objective(expr=3 * model.x, sense=pyo.maximize)
    >>> _ = pyo.SolverFactory("lpwarm").solve(model)
    >>> model.x.value
    4.0
    """

    CONFIG = Highs.CONFIG()
    CONFIG.declare("method", ConfigValue("auto", str, "The source of lpwarm's start."))

    report: Report | None = None

    def _add_constraints(self, *args: Any, **kwargs: Any) -> Any:
        with small_entries_kept(private(self, "_solver_model")):
            return super()._add_constraints(*args, **kwargs)

    def _solve(self) -> Any:
        # SolverFactory would hide an earlier error.
        check_method(private(self, "_active_config").method)
        with diverted(private(self, "_solver_model"), self._run):
            return super()._solve()

    def _run(self) -> None:
        cols = private(self, "_pyomo_var_to_solver_var_map")
        rows, variables = private(self, "_pyomo_con_to_solver_con_map"), private(self, "_vars")
        layout = Layout(
            tuple(variables[key][0].name for key in sorted(cols, key=cols.get)),
            tuple(constraint.name for constraint in sorted(rows, key=rows.get)),
        )
        history = history_of(private(self, "_model"))
        self.report = history.prepare(self._solver_model, layout, self._active_config.method)()


for _hook in "_solve", "_add_constraints":  # Else Pyomo would solve without us, and not say so.
    private(Highs, _hook)

SolverFactory.register("lpwarm", doc="HiGHS with lpwarm's warm starts")(Solver)
