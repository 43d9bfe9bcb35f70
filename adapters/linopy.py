"""Solve a linopy model: ``solve(model)`` in place of ``model.solve("highs")``."""

from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from lpwarm.adapters._modelling import diverted, history_of, needs_extra, small_entries_kept
from lpwarm.adapters._running import Layout
from lpwarm.engine.settings import checked_settings
from lpwarm.model.arrays import Indices, Names
from lpwarm.model.errors import InputError
from lpwarm.model.report import Report
from lpwarm.model.tolerances import DROPPED_ENTRY
from lpwarm.pipeline.request import check_method, checked_threads

with needs_extra("linopy"):
    from linopy import Model
    from linopy.solvers import Highs

__all__ = ["report", "solve"]

_File = str | PathLike[str] | None


def solve(
    model: Model,
    method: str = "auto",
    threads: int | None = None,
    *,
    log_fn: _File = None,
    solution_fn: _File = None,
    basis_fn: _File = None,
    **options: Any,
) -> tuple[str, str]:
    """As ``model.solve("highs", io_api="direct")``, from the model's last basis if it has one.

    ``method`` and ``threads`` are as in ``lpwarm.solve``. The files are those that ``model.solve``
    writes, and ``options`` are HiGHS's own. The result is the status and termination condition.

    Examples
    --------
    >>> model = Model()
    >>> x = model.add_variables(0, 4, name="x")
    >>> _ = model.add_objective(3 * x, sense="max")
    >>> solve(model, output_flag=False)
    ('ok', 'optimal')
    >>> float(x.solution)
    4.0
    """
    _check_model(model)
    check_method(method)
    checked_threads(threads)
    checked_settings(options)  # linopy would pass over a misspelt one.
    if threads is not None:
        options["threads"] = threads
    log, solution, basis = (file and Path(file) for file in (log_fn, solution_fn, basis_fn))

    model.reset_solution()
    model.constraints.sanitize_zeros()
    model.constraints.sanitize_infinities()
    named = bool(solution or basis) or model.set_names_in_solver_io
    solver = Highs.from_model(model, "direct", options, log_fn=log, set_names=named)
    _put_back_small_entries(solver.solver_model, model)
    layout = Layout(
        _names(model.variables, model.variables.label_index.vlabels),
        _names(model.constraints, model.constraints.label_index.clabels),
    )
    # linopy runs HiGHS in another thread. Our part stays in this one, where Ctrl-C arrives.
    run = history_of(model).prepare(solver.solver_model, layout, method)
    with diverted(solver.solver_model, run):
        result = solver.solve(solution_fn=solution, basis_fn=basis)
    status, condition = model.assign_result(result, solver)
    return status, condition


def report(model: Model) -> Report | None:
    """The report of the last ``solve`` of ``model``, or ``None`` before the first."""
    _check_model(model)
    return history_of(model).report


def _check_model(model: Model) -> None:
    if not isinstance(model, Model):
        raise InputError(f"model must be a linopy.Model, not a {type(model).__name__}")


def _put_back_small_entries(h: Any, model: Model) -> None:
    """linopy fills ``h`` before it sets any option, and HiGHS drops them on the way in."""
    A = model.matrices.A
    if A is None or h.getNumNz() == A.nnz:
        return
    A = A.tocoo()
    small = np.abs(A.data) <= DROPPED_ENTRY
    with small_entries_kept(h):
        for row, column, entry in zip(A.row[small], A.col[small], A.data[small], strict=True):
            h.changeCoeff(row, column, entry)


def _names(arrays: Any, labels: Indices) -> Names:
    """Each label as its array's name and its place there, which outlast a removal and re-adding."""
    names = np.empty(len(labels), dtype=object)
    for name, array in arrays.items():
        start, end = array.range
        own = (start <= labels) & (labels < end)
        names[own] = [f"{name}[{k}]" for k in (labels[own] - start).tolist()]
    return tuple(names)
