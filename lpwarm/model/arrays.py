"""Clean the user's arrays, in one place: what leaves here is a read-only copy, free of NaN."""

from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lpwarm.model import tolerances
from lpwarm.model.errors import InputError

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Names = tuple[str, ...]

_LARGEST_INDEX = 2**31 - 1

_EMPTY = sparse.csc_array((0, 0))

_CLEAN_TYPES = np.float64, np.int32, np.int32

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Make ``array`` read-only, and return it."""
    array.flags.writeable = False
    return array


def dot(a: Floats, b: Floats) -> float:
    """``a·b`` without BLAS, which would start threads for long vectors."""
    return float(np.einsum("i,i", a, b))


def norm(a: Floats) -> float:
    """The Euclidean length of ``a``."""
    return float(np.sqrt(dot(a, a)))


def floats(name: str, values: Any, *, own: bool = True) -> Floats:
    """Real numbers of any shape. They are a copy if they are to be our ``own``."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise TypeError("it is complex")
        return array.astype(np.float64, copy=own)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold real numbers: {error}") from None


def check_columns(name: str, values: Any, columns: int) -> None:
    """Raise unless ``values`` is a matrix with so many columns."""
    if values.ndim != 2 or values.shape[1] != columns:
        raise InputError(
            f"{name} has shape {values.shape}: it needs two dimensions, and one column for each "
            f"of the {columns} entries of c"
        )


def finite_vector(name: str, values: Any, size: int | None = None) -> Floats:
    """A vector of finite numbers, of ``size`` entries if that is given."""
    vector = _shaped(name, floats(name, values), size)
    usable = np.abs(vector) < tolerances.INFINITY
    if np.count_nonzero(usable) < usable.size:
        k = int(usable.argmin())
        raise InputError(
            f"{name}[{k}] is {vector[k]}: it must be a number below {tolerances.INFINITY:g} in size"
        )
    return frozen(vector)


def bound_vector(name: str, values: Any, size: int, absent: float) -> Floats:
    """A vector of bounds. One number stands for all of them, and ``None`` for ``absent``."""
    if values is None:
        return frozen(np.full(size, absent))
    vector = floats(name, values)
    sizes = np.abs(vector)
    unusual = (sizes == np.inf) == (sizes < tolerances.INFINITY)  # NaN, or huge but not infinite.
    if np.count_nonzero(unusual):
        if (missing := np.isnan(vector)).any():
            raise InputError(f"{name}[{missing.argmax()}] is NaN: write {absent} for no bound")
        vector = np.where(unusual, np.copysign(np.inf, vector), vector)
    return frozen(np.full(size, vector) if vector.ndim == 0 else _shaped(name, vector, size))


def matrix(values: Any, columns: int) -> sparse.csc_array:
    """``A`` by columns, with 32-bit sorted indices, no duplicates and no stored zeros."""
    if not sparse.issparse(values):
        values = floats("A", [] if values is None else values, own=False)
        if values.ndim == 1 and values.size == 0:
            values = values.reshape(0, columns)
    check_columns("A", values, columns)
    A = _from_sparse(values) if sparse.issparse(values) else _from_dense(values)
    usable = np.abs(A.data) < tolerances.LARGEST_ENTRY
    if np.count_nonzero(usable) < usable.size:
        k = int(usable.argmin())
        column = np.searchsorted(A.indptr, k, side="right") - 1
        raise InputError(
            f"A[{A.indices[k]}, {column}] is {A.data[k]}: it must be a number below "
            f"{tolerances.LARGEST_ENTRY:g} in size"
        )
    for part in (A.data, A.indices, A.indptr):
        frozen(part)
    return A


def by_columns(
    values: Floats, rows: NDArray[np.int32], starts: NDArray[np.int32], m: int
) -> sparse.csc_array:
    """A matrix of parts that need no check. SciPy's constructor takes as long as a tiny solve."""
    A = object.__new__(sparse.csc_array)
    vars(A).update(vars(_EMPTY), _shape=(int(m), starts.size - 1))
    A.data, A.indices, A.indptr = frozen(values), frozen(rows), frozen(starts)
    return A


def check_size(nonzeros: int, m: int, n: int) -> None:
    """Raise unless a 32-bit index can count the entries, and the rows and columns together."""
    if max(nonzeros, m + n) > _LARGEST_INDEX:
        raise InputError(f"A is too large for 32-bit indices: {m} × {n}, {nonzeros} nonzeros")


def names(name: str, values: Iterable[str] | None, size: int) -> Names | None:
    """A tuple of ``size`` strings, or ``None``."""
    if values is None:
        return None
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a sequence of strings")
    result = tuple(values)
    if len(result) != size:
        raise InputError(f"{name} has {len(result)} entries, not {size}")
    if not all(issubclass(kind, str) for kind in set(map(type, result))):
        k = next(k for k, entry in enumerate(result) if not isinstance(entry, str))
        raise InputError(f"{name}[{k}] is {result[k]!r}, not a string")
    return result


def _shaped(name: str, vector: Floats, size: int | None) -> Floats:
    if vector.ndim != 1:
        raise InputError(f"{name} has shape {vector.shape}: it must be one-dimensional")
    if size is not None and vector.size != size:
        raise InputError(f"{name} has {vector.size} entries, not {size}")
    return vector


def _from_dense(dense: Floats) -> sparse.csc_array:
    """Several times quicker than SciPy's conversion, which goes by way of coordinates."""
    by_column = dense.ravel(order="F")
    stored = np.flatnonzero(by_column != 0)
    m, n = dense.shape
    check_size(stored.size, m, n)
    starts = stored.searchsorted(np.arange(n + 1) * m)
    rows = stored - np.repeat(np.arange(n) * m, starts[1:] - starts[:-1])
    return by_columns(by_column[stored], rows.astype(np.int32), starts.astype(np.int32), m)


def _is_clean(A: Any) -> bool:
    """Whether ``A`` needs only a copy. SciPy's own checks take as long as a tiny solve."""
    if A.format != "csc" or (A.data.dtype, A.indices.dtype, A.indptr.dtype) != _CLEAN_TYPES:
        return False
    (m, n), rows, starts = A.shape, A.indices, A.indptr
    if (starts.size, starts[0], starts[-1], rows.size) != (n + 1, 0, A.data.size, A.data.size):
        return False
    lengths = starts[1:] - starts[:-1]
    if lengths.min(initial=0) < 0 or rows.view(np.uint32).max(initial=0) >= m or not A.data.all():
        return False
    places = np.repeat(np.arange(n) * m, lengths) + rows
    return bool((places[1:] > places[:-1]).all())


def _from_sparse(values: Any) -> sparse.csc_array:
    check_size(values.nnz, *values.shape)
    if _is_clean(values):
        parts = values.data.copy(), values.indices.copy(), values.indptr.copy()
        return by_columns(*parts, values.shape[0])
    try:
        own = values.copy()
        if hasattr(own, "check_format"):  # An index out of range would crash the conversion.
            own.check_format(full_check=True)
        A = sparse.csc_array(own)
    except ValueError as error:
        raise InputError(f"A is not a valid sparse matrix: {error}") from None
    A.data = floats("A", A.data, own=False)
    A.sum_duplicates()
    A.eliminate_zeros()
    A.indices = A.indices.astype(np.int32, copy=False)
    A.indptr = A.indptr.astype(np.int32, copy=False)
    return A
