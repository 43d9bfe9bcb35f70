"""Each edit of a ``Highs`` object, repeated on a resolver's copy of its LP.

HiGHS has taken the arguments by then. These raise on the few that it takes and we do not.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from highspy import ObjSense

from lpwarm.warm.resolver import Resolver

_ROWS, _COLS = True, False


def _floats(values: Any) -> Any:
    return np.asarray(values, np.float64).ravel()


def _ints(values: Any) -> Any:
    return np.asarray(values, np.int32).ravel()


def _cost(lp: Resolver, j: Any, cost: Any) -> None:
    lp.set_cost(int(j), float(cost))


def _costs(lp: Resolver, count: Any, cols: Any, costs: Any) -> None:
    lp.set_costs(int(count), _ints(cols), _floats(costs))


def _bounds(kind: bool, lp: Resolver, k: Any, lower: Any, upper: Any) -> None:
    lp.set_bounds(kind, int(k), float(lower), float(upper))


def _many_bounds(kind: bool, lp: Resolver, count: Any, lines: Any, lower: Any, upper: Any) -> None:
    lp.set_many_bounds(kind, int(count), _ints(lines), _floats(lower), _floats(upper))


def _entry(lp: Resolver, i: Any, j: Any, value: Any) -> None:
    lp.set_entry(int(i), int(j), float(value))


def _sense(lp: Resolver, sense: ObjSense) -> None:
    lp.maximize = sense == ObjSense.kMaximize


def _offset(lp: Resolver, offset: Any) -> None:
    lp.offset = float(offset)


def _add(kind: bool, lp: Resolver, count: Any, lower: Any, upper: Any, *matrix: Any) -> int:
    entries, starts, indices, values = matrix or (0, (), (), ())
    lines = int(entries), _ints(starts), _ints(indices), _floats(values)
    return lp.add_lines(kind, int(count), _floats(lower), _floats(upper), *lines)


def _add_row(lp: Resolver, lower: Any, upper: Any, entries: Any, cols: Any, values: Any) -> None:
    _add(_ROWS, lp, 1, lower, upper, entries, 0, cols, values)


def _add_cols(lp: Resolver, count: Any, costs: Any, *rest: Any) -> None:
    first = _add(_COLS, lp, count, *rest)
    _costs(lp, count, np.arange(first, first + count), costs)


def _add_col(lp: Resolver, cost: Any, lower: Any, upper: Any, entries: Any, *line: Any) -> None:
    _cost(lp, _add(_COLS, lp, 1, lower, upper, entries, 0, *line), cost)


def _add_var(lp: Resolver, lower: Any, upper: Any) -> None:
    _add(_COLS, lp, 1, lower, upper)


def _delete(kind: bool, lp: Resolver, count: Any, lines: Any) -> None:
    lp.remove_lines(kind, int(count), _ints(lines))


EDITS: dict[str, Callable[..., object]] = {
    "changeColCost": _cost,
    "changeColsCost": _costs,
    "changeColBounds": partial(_bounds, _COLS),
    "changeRowBounds": partial(_bounds, _ROWS),
    "changeColsBounds": partial(_many_bounds, _COLS),
    "changeRowsBounds": partial(_many_bounds, _ROWS),
    "changeCoeff": _entry,
    "changeObjectiveSense": _sense,
    "changeObjectiveOffset": _offset,
    "addRow": _add_row,
    "addRows": partial(_add, _ROWS),
    "addCol": _add_col,
    "addCols": _add_cols,
    "addVar": _add_var,
    "addVars": partial(_add, _COLS),
    "deleteRows": partial(_delete, _ROWS),
    "deleteCols": partial(_delete, _COLS),
    "deleteVars": partial(_delete, _COLS),
}
"""By the name of the method."""
