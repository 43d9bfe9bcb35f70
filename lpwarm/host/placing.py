"""Put an optimum into a ``Highs`` object, bit for bit, with no run and no factor.

HiGHS takes values from outside only in ``postsolve``, and sets the status by its own test of them.
After a presolve that removes nothing, they are the values of the whole LP.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from highspy import (
    HighsBasis,
    HighsInfo,
    HighsModelStatus,
    HighsPresolveStatus,
    HighsSolution,
    ObjSense,
)
from numpy.typing import ArrayLike

from lpwarm import host
from lpwarm.engine import pool
from lpwarm.engine.plain import Highs, plain, plain_run
from lpwarm.engine.settings import OptionValue, plain_simplex
from lpwarm.engine.solver import DEVEX, has_factor
from lpwarm.model import releases

MARK = HighsModelStatus.kTimeLimit
"""HiGHS takes no verdict from outside, so this status stands for "infeasible" until the object has
to prove that. It costs only a run that stops at once, and the same edits clear it."""

_NO_REDUCTIONS: dict[str, OptionValue] = {
    "presolve": "on",
    "presolve_mode": 1,
    "presolve_rule_off": 0b11111,
    "presolve_reduction_limit": 0,
    "time_limit": math.inf,
}
"""The first sweep alone, without its five rules. ``presolve="off"`` takes ten times as long."""

_NO_PRESOLVE: dict[str, OptionValue] = {"presolve": "off", "time_limit": math.inf}

_ANY_VALUES = dict.fromkeys(
    ["kkt_tolerance", "primal_feasibility_tolerance", "dual_feasibility_tolerance"], math.inf
)
"""For values that have passed our check. HiGHS's own test takes no account of the size of the
terms, so it can refuse the exact optimum of an LP whose objective cancels."""


def place(h: Highs, x: ArrayLike, y: ArrayLike, z: ArrayLike, basis: HighsBasis | None) -> bool:
    """Make ``h`` hold a checked optimum, with row duals ``y``. Say whether it took it."""
    if h.getObjectiveSense()[1] == ObjSense.kMaximize:
        y = np.negative(y) if releases.postsolve(_empty_presolve).turns_row_duals else y
        z = np.negative(z)
    values = HighsSolution()
    values.col_value, values.row_dual, values.col_dual = map(_sequence, (x, y, z))
    values.dual_valid = True
    if not (is_recent := releases.features().limits_presolve):
        # An entry that was set to zero leaves the matrix's arrays too long. Only a run trims them,
        # and the presolve of these releases would write past its own.
        mark(h)
    with _unnoticed(h, _NO_REDUCTIONS if is_recent else _NO_PRESOLVE):
        Highs.clearSolver(h)
        pool.call(plain("presolve"), h)
        if h.getModelPresolveStatus() != HighsPresolveStatus.kNotReduced:
            return False  # Two bounds cross, by less than the tolerance.
        Highs.postsolve(h, values)
        if h.getModelStatus() != HighsModelStatus.kOptimal:
            with host.options(h, _ANY_VALUES):
                Highs.postsolve(h, values)
        if basis is not None:
            Highs.setBasis(h, basis)
    return h.getModelStatus() == HighsModelStatus.kOptimal


def mark(h: Highs) -> bool:
    """Give ``h`` the status ``MARK``, and no point or basis. Say whether it took it."""
    at_once: dict[str, OptionValue] = {"presolve": "on", "time_limit": 1e-9}
    with _unnoticed(h, plain_simplex() | host.NO_FILES | at_once):
        Highs.clearSolver(h)
        pool.call(plain_run, h)
    return Highs.getModelStatus(h) == MARK


def _empty_presolve(h: Highs) -> None:
    with _unnoticed(h, _NO_PRESOLVE):
        pool.call(plain("presolve"), h)


def _sequence(values: ArrayLike) -> Any:
    """highspy reads a view twice as fast as a list can be made for it."""
    return np.asarray(values, float).data


def is_placed(info: HighsInfo) -> bool:
    """Whether ``info`` is that of a placed optimum. Every run starts its count at zero."""
    has_no_run = info.simplex_iteration_count < 0 < info.primal_solution_status
    return has_no_run and (info.valid or not releases.postsolve(_empty_presolve).validates_info)


def factorise(h: Highs) -> None:
    """Give ``h`` the factor of its basis. Its values stay.

    ``getBasicVariables`` does that, but crashes on a singular basis, as after an edit of the
    matrix. HiGHS repairs one that is marked alien.
    """
    with host.options(h, host.QUIET):
        if (basis := h.getBasis()).valid and h.getNumNz() and not has_factor(h):
            basis.alien = True
            Highs.setBasis(h, basis)
            Highs.getBasicVariables(h)  # type: ignore[attr-defined]


def run_in_place(h: Highs, vertex: HighsBasis) -> None:
    """Have simplex take up the placed basis. It makes no pivot, but solves for the values anew."""
    changes = plain_simplex() | DEVEX | _ANY_VALUES | {"time_limit": math.inf}
    with _unnoticed(h, changes | host.NO_FILES):
        Highs.setBasis(h, vertex)
        pool.call(plain_run, h)


@contextmanager
def as_after_a_run(h: Highs, vertex: HighsBasis) -> Iterator[None]:
    """Within the block ``h`` is as a run leaves it at ``vertex``. Then its values go back."""
    held, basis = Highs.getSolution(h), h.getBasis()
    try:
        run_in_place(h, vertex)
        yield
    finally:
        place(h, held.col_value, held.row_dual, held.col_dual, basis if basis.valid else None)


@contextmanager
def _unnoticed(h: Highs, changes: Mapping[str, OptionValue]) -> Iterator[None]:
    """With these options, no log, and no pool of threads that was not there before."""
    threads = {"threads": pool.size() or 1}
    with pool.borrowed_thread(), host.options(h, {**changes, "output_flag": False, **threads}):
        yield
