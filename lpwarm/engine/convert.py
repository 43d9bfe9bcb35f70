"""Problems and bases, into HiGHS and out of it.

highspy's list attributes cost a Python object an entry, so arrays are used wherever it has them.
"""

import highspy
import numpy as np
from highspy import HighsBasis, HighsBasisStatus, HighsStatus
from highspy._core import _Highs as Highs  # Without the modelling layer it is quicker to make.
from scipy import sparse

from lpwarm.model.arrays import Floats, Names
from lpwarm.model.basis import Basis, BasisStatus, stacked, unstacked
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem, stacked_bounds

__all__ = ["Highs", "from_highs", "load", "read_basis", "read_problem", "silent_highs", "to_highs"]

_STATUS_OBJECTS = np.array([HighsBasisStatus(code) for code in BasisStatus], dtype=object)


def silent_highs() -> Highs:
    """A new HiGHS object that prints nothing."""
    highs = Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def load(highs: Highs, problem: Problem) -> None:
    """Make ``problem`` the model of ``highs``, without its names."""
    A = problem.A
    sense = highspy.ObjSense.kMaximize if problem.maximize else highspy.ObjSense.kMinimize
    status = highs.passModel(
        *(problem.num_cols, problem.num_rows, A.nnz),
        *(int(highspy.MatrixFormat.kColwise), int(sense), problem.offset),
        *(problem.c, problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper),
        *(A.indptr, A.indices, A.data, np.zeros(problem.num_cols, dtype=np.int32)),
    )
    if status == HighsStatus.kError:
        raise InputError("HiGHS refuses the problem under these options")


def read_problem(highs: Highs, *, names: bool = False) -> Problem:
    """The linear part of the model of ``highs``. Integrality and quadratic terms are not read."""
    m, n, nonzeros = highs.getNumRow(), highs.getNumCol(), highs.getNumNz()
    cols, rows = np.arange(n, dtype=np.int32), np.arange(m, dtype=np.int32)
    # Each of these pads an empty result to one entry.
    _, _, c, col_lower, col_upper, _ = highs.getCols(n, cols)
    _, _, row_lower, row_upper, _ = highs.getRows(m, rows)
    _, start, index, value = highs.getColsEntries(n, cols)
    starts = np.append(start[:n], np.int32(nonzeros))
    col_names, row_names = _read_names(highs) if names else (None, None)
    return Problem(
        c[:n],
        sparse.csc_array((value[:nonzeros], index[:nonzeros], starts), shape=(m, n)),
        *(row_lower[:m], row_upper[:m], col_lower[:n], col_upper[:n]),
        maximize=highs.getObjectiveSense()[1] == highspy.ObjSense.kMaximize,
        offset=highs.getObjectiveOffset()[1],
        col_names=col_names,
        row_names=row_names,
    )


def to_highs(basis: Basis) -> HighsBasis:
    """``basis`` as a ``highspy.HighsBasis``, for ``setBasis``.

    One with the wrong count of basics is marked alien, so that HiGHS repairs it. The mark costs an
    extra factorisation, and simplex mends a singular basis without it.
    """
    if not isinstance(basis, Basis):
        raise InputError(f"basis must be an lpwarm.Basis, not a {type(basis).__name__}")
    if basis.partial:
        raise InputError("basis is partial, so it needs its LP: pass it to solve or highs.run")
    result = HighsBasis()
    result.col_status = _STATUS_OBJECTS[basis.col_status].tolist()
    result.row_status = _STATUS_OBJECTS[basis.row_status].tolist()
    result.valid = True
    result.alien = bool((stacked(basis) == BasisStatus.BASIC).sum() != basis.row_status.size)
    return result


def from_highs(basis: HighsBasis) -> Basis:
    """A ``highspy.HighsBasis``, from ``getBasis``, as an ``lpwarm.Basis``."""
    if not isinstance(basis, HighsBasis):
        raise InputError(f"basis must be a highspy.HighsBasis, not a {type(basis).__name__}")
    if not basis.valid:
        raise InputError("basis is not valid: HiGHS has none until it has run simplex or crossover")
    return Basis(list(map(int, basis.col_status)), list(map(int, basis.row_status)))


def read_basis(highs: Highs, problem: Problem, values: Floats, duals: Floats) -> Basis:
    """The basis after a simplex run that ended at ``values = [x; Ax]`` with ``duals = [z; y]``.

    Many times quicker than ``from_highs``: a nonbasic entry stands at the bound that it is nearer
    to, and a fixed one at the bound that its dual's sign names.
    """
    n = problem.num_cols
    # Without a factor at hand `getBasicVariables` crashes the process, while this only fails.
    few = values.size < 100 or problem.num_rows == 0
    if few or highs.getBasisInverseRow(0)[0] != HighsStatus.kOk:
        return from_highs(highs.getBasis())
    basic = highs.getBasicVariables()[1]
    lower, upper = stacked_bounds(problem)
    pushed_up = duals > 0 if problem.maximize else duals < 0
    at_upper = np.where(lower == upper, pushed_up, upper - values < values - lower)
    result = at_upper * np.int8(BasisStatus.UPPER)
    result[np.isinf(lower) & np.isinf(upper)] = BasisStatus.ZERO
    result[np.where(basic >= 0, basic, n - 1 - basic)] = BasisStatus.BASIC
    return unstacked(result, n)


def _read_names(highs: Highs) -> tuple[Names | None, Names | None]:
    lp = highs.getLp()
    cols, rows = tuple(lp.col_names_), tuple(lp.row_names_)
    return (
        cols if len(cols) == lp.num_col_ and cols and all(cols) else None,
        rows if len(rows) == lp.num_row_ and rows and all(rows) else None,
    )
