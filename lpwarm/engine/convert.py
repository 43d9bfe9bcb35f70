"""Problems and bases, into HiGHS and out of it.

highspy's list attributes are copies that cost a Python object an entry, so each is read once.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import highspy
import numpy as np
from highspy import HighsBasis, HighsBasisStatus, HighsLp, HighsStatus
from numpy.typing import NDArray

from lpwarm.engine.plain import Highs
from lpwarm.model import arrays, tolerances
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import BASIC, UPPER, ZERO, Basis, BasisStatus, Statuses, stacked, trusted
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem, of_parts, stacked_bounds
from lpwarm.native import kernels

__all__ = [
    "Highs",
    "from_highs",
    "keep_small_entries",
    "load",
    "memory_errors",
    "pass_on",
    "problem_of",
    "read_basis",
    "silent_highs",
    "statuses_of",
    "to_highs",
]

_Ints = NDArray[np.int32]

_BOUNDS = "col_lower_", "row_lower_", "col_upper_", "row_upper_"

_LIMITS = tolerances.LARGEST_ENTRY, tolerances.INFINITY

_NUMBERS_PER_PIN = 4096
"""Fewer than fill one of Python's arenas."""

_STATUS_OBJECTS = np.array([HighsBasisStatus(code) for code in BasisStatus], dtype=object)


@contextmanager
def memory_errors() -> Iterator[None]:
    """Raise ``MemoryError`` where highspy, with no room for a list, would raise something else."""
    try:
        yield
    except (TypeError, RuntimeError) as error:
        if isinstance(error.__cause__, MemoryError) or str(error).startswith("Could not allocate"):
            raise MemoryError("there is no room for the lists that highspy makes") from None
        raise


def silent_highs() -> Highs:
    """A new HiGHS object that prints nothing."""
    highs = Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def load(highs: Highs, problem: Problem, integrality: _Ints | None = None) -> None:
    """Make ``problem`` the model of ``highs``, without its names."""
    A = problem.A
    sense = highspy.ObjSense.kMaximize if problem.maximize else highspy.ObjSense.kMinimize
    model = (
        *(problem.num_cols, problem.num_rows, A.data.size),
        *(int(highspy.MatrixFormat.kColwise), int(sense), problem.offset),
        *(problem.c, problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper),
        *(A.indptr, A.indices, A.data),
        np.zeros(problem.num_cols, dtype=np.int32) if integrality is None else integrality,
    )
    status = highs.passModel(*model)
    if status == HighsStatus.kWarning and highs.getNumNz() < A.data.size:
        keep_small_entries(highs)  # Only now, since the option also steers presolve.
        status = highs.passModel(*model)
    if status == HighsStatus.kError:
        raise InputError("HiGHS refuses the problem under these options")


def pass_on(highs: Highs, lp: HighsLp) -> None:
    """Make an LP that another HiGHS has accepted the model of ``highs``."""
    if highs.passModel(lp) == HighsStatus.kWarning and highs.getNumNz() < len(lp.a_matrix_.index_):
        keep_small_entries(highs)
        highs.passModel(lp)


def keep_small_entries(highs: Highs) -> None:
    """Have ``highs`` drop as few entries of a matrix as it can, unless the user has chosen."""
    if highs.getOptionValue("small_matrix_value")[1] == tolerances.DROPPED_ENTRY:
        highs.setOptionValue("small_matrix_value", tolerances.SMALLEST_ENTRY)


@memory_errors()
def problem_of(lp: HighsLp, *, names: bool = False) -> Problem:
    """``lp`` without its integrality, and without its names unless they are asked for."""
    m, n = lp.num_row_, lp.num_col_
    (values, indices, starts), bounds = _numbers_of(lp)
    by_rows = lp.a_matrix_.format_ != highspy.MatrixFormat.kColwise
    lines = kernels.Sparse(starts, indices, values, n if by_rows else m)
    is_tidy = kernels.is_sorted(lines)
    if by_rows or not is_tidy:  # A transpose comes out sorted.
        if not by_rows:
            values, indices, starts = kernels.transposed(lines)
            lines = kernels.Sparse(starts, indices, values, n)
        values, indices, starts = kernels.transposed(lines)
        is_tidy = kernels.is_sorted(kernels.Sparse(starts, indices, values, m))
    A, c = arrays.by_columns(values, indices, starts, m), np.array(lp.col_cost_)
    lower, upper = bounds[: n + m], bounds[n + m :]
    if is_tidy and kernels.are_usable(values, c, bounds, *_LIMITS):
        problem = of_parts(c, A, lower, upper, 0.0)
    else:
        problem = Problem(c, A, lower[n:], upper[n:], lower[:n], upper[:n])
    rest: dict[str, object] = {}
    if lp.sense_ == highspy.ObjSense.kMaximize:
        rest["maximize"] = True
    if offset := lp.offset_:
        rest["offset"] = offset
    if names:
        rest |= {"col_names": _whole(lp.col_names_, n), "row_names": _whole(lp.row_names_, m)}
    return problem.replace(**rest) if rest else problem


def _numbers_of(lp: HighsLp) -> tuple[tuple[Floats, _Ints, _Ints], Floats]:
    """The parts of the matrix, and the lower and then the upper bounds. One list lives at a time.

    Python gives the memory of a list's numbers back to the system, and the next list pays to map
    it again. A few numbers from the longest list keep it mapped, which saves a quarter of the time.
    """
    matrix, m, n = lp.a_matrix_, lp.num_row_, lp.num_col_
    listed = matrix.value_
    arrays.check_size(len(listed), m, n)
    values, _pins = kernels.floats(listed), listed[::_NUMBERS_PER_PIN]
    del listed
    lines = n if matrix.format_ == highspy.MatrixFormat.kColwise else m
    starts = kernels.integers(matrix.start_)[: lines + 1]
    indices = kernels.integers(matrix.index_)
    bounds = np.concatenate([kernels.floats(getattr(lp, name)) for name in _BOUNDS])
    return (values[: starts[-1]], indices[: starts[-1]], starts), bounds


def to_highs(basis: Basis) -> HighsBasis:
    """``basis`` as a ``highspy.HighsBasis``, for ``setBasis``.

    One with the wrong count of basics is marked alien, so that HiGHS repairs it. The mark costs an
    extra factorisation, and simplex repairs a singular basis without it.
    """
    if not isinstance(basis, Basis):
        raise InputError(f"basis must be an lpwarm.Basis, not a {type(basis).__name__}")
    if basis.partial:
        raise InputError("basis is partial, so it needs its LP: pass it to solve or highs.run")
    result = HighsBasis()
    result.col_status = _STATUS_OBJECTS[basis.col_status].tolist()
    result.row_status = _STATUS_OBJECTS[basis.row_status].tolist()
    result.valid = True
    result.alien = bool(np.count_nonzero(stacked(basis) == BASIC) != basis.row_status.size)
    return result


@memory_errors()
def from_highs(basis: HighsBasis) -> Basis:
    """A ``highspy.HighsBasis``, from ``getBasis``, as an ``lpwarm.Basis``."""
    if not isinstance(basis, HighsBasis):
        raise InputError(f"basis must be a highspy.HighsBasis, not a {type(basis).__name__}")
    if not basis.valid:
        raise InputError("basis is not valid: HiGHS has none until it has run simplex or crossover")
    return trusted(*statuses_of(basis))


def statuses_of(basis: HighsBasis) -> tuple[Statuses, Statuses]:
    """Those of the columns and of the rows, whether or not they make a basis."""
    return _codes(basis.col_status), _codes(basis.row_status)


def read_basis(basic: _Ints, problem: Problem, values: Floats, duals: Floats) -> Basis:
    """The basis after a simplex run that ended at ``values = [x; Ax]`` with ``duals = [z; y]``.

    ``basic`` is from ``getBasicVariables``. This is many times quicker than ``from_highs``: a
    nonbasic entry stands at its nearer bound, and a fixed one at the bound that its dual pushes on.
    """
    n = problem.num_cols
    lower, upper = stacked_bounds(problem)
    pushed_up = duals > 0 if problem.maximize else duals < 0
    at_upper = np.where(lower == upper, pushed_up, upper - values < values - lower)
    result = at_upper * np.int8(UPPER)
    result[np.isinf(lower) & np.isinf(upper)] = ZERO
    result[np.where(basic >= 0, basic, n - 1 - basic)] = BASIC
    return trusted(result[:n], result[n:])


def _codes(statuses: list[HighsBasisStatus]) -> Statuses:
    return np.array([status.value for status in statuses], np.int8)


def _whole(names: list[str], count: int) -> list[str] | None:
    """HiGHS lets a model name only some of its columns or rows. Such names match nothing."""
    return names if names and len(names) == count and all(names) else None
