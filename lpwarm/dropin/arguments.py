"""``linprog``'s problem arguments, in every spelling that SciPy takes, as a ``Problem``."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from lpwarm.model.arrays import Floats, check_columns, floats
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem


@dataclass(frozen=True)
class Program:
    """An LP in SciPy's form. The rows of ``problem`` are those of ``A_ub``, then those of ``A_eq``.

    ``b``, ``lower`` and ``upper`` are as given, whereas ``problem`` reads 1e20 as infinite.
    """

    problem: Problem
    num_ub: int
    b: Floats
    lower: Floats
    upper: Floats


def program(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any) -> Program:
    """Raise ``InputError`` for all that SciPy refuses, and for numbers too large for HiGHS."""
    cost = vector("c", c)
    if not cost.size:
        raise InputError("c is empty")
    inequalities, upper_sides = _constraints("ub", A_ub, b_ub, cost.size)
    equalities, both_sides = _constraints("eq", A_eq, b_eq, cost.size)
    b = np.concatenate([upper_sides, both_sides])
    row_lower = b.copy()
    row_lower[: upper_sides.size] = -np.inf
    lower, upper = _bounds(bounds, cost.size)
    problem = Problem(cost, _stacked(inequalities, equalities), row_lower, b, lower, upper)
    return Program(problem, upper_sides.size, b, lower, upper)


def vector(name: str, values: Any) -> Floats:
    """Finite numbers along at most one axis: a number, a row and a column all count."""
    array = _floats(name, values)
    if array.ndim != 1:
        if array.squeeze().ndim > 1:
            raise InputError(f"{name} has shape {array.shape}: it must be a vector")
        array = array.reshape(-1)
    finite = np.isfinite(array)
    if np.count_nonzero(finite) < finite.size:
        k = finite.argmin()
        raise InputError(f"{name}[{k}] is {array[k]}: it must be a finite number")
    return array


def _constraints(kind: str, A: Any, b: Any, columns: int) -> tuple[Any, Floats]:
    if A is None:
        A = np.empty((0, columns))
    elif not sparse.issparse(A):
        A = _floats(f"A_{kind}", A)
    elif A.dtype != np.float64:  # Before duplicates are summed, which overflows small integers.
        A = sparse.coo_array(A, dtype=np.float64, copy=True)
    check_columns(f"A_{kind}", A, columns)
    sides = np.empty(0) if b is None else vector(f"b_{kind}", b)
    if sides.size != A.shape[0]:
        raise InputError(f"b_{kind} has {sides.size} entries, and A_{kind} has {A.shape[0]} rows")
    return A, sides


def _stacked(top: Any, bottom: Any) -> Any:
    if not bottom.shape[0]:
        return top
    if not top.shape[0]:
        return bottom
    if sparse.issparse(top) or sparse.issparse(bottom):
        return sparse.vstack([top, bottom])
    return np.concatenate([top, bottom])


def _bounds(bounds: Any, columns: int) -> tuple[Floats, Floats]:
    """One pair for all columns, or a pair for each. ``None`` and NaN stand for no bound."""
    pairs = np.empty(0) if bounds is None else _floats("bounds", bounds)
    if pairs.shape in ((0,), (1, 0)):
        pairs = np.array([0.0, np.inf])
    if pairs.shape in ((2,), (1, 2), (2, 1)):
        pairs = pairs.reshape(1, 2).repeat(columns, axis=0)
    if pairs.shape != (columns, 2):
        raise InputError(
            f"bounds has shape {pairs.shape}: give one pair, or one for each of the {columns} "
            "entries of c"
        )
    return np.fmax(pairs[:, 0], -np.inf), np.fmin(pairs[:, 1], np.inf)


def _floats(name: str, values: Any) -> Floats:
    """SciPy drops the imaginary part of a complex array, with NumPy's warning."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "fc":
        return np.asarray(values, np.float64)
    return floats(name, values, own=False)
