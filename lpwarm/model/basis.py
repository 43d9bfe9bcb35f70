"""A simplex basis."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lpwarm.model import arrays, late
from lpwarm.model.arrays import Names
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem

Statuses = NDArray[np.int8]


class BasisStatus(IntEnum):
    """Where a column or a row stands, in HiGHS's codes."""

    LOWER = 0
    BASIC = 1
    UPPER = 2
    ZERO = 3
    """Free and nonbasic."""
    NONBASIC = 4
    """At whichever bound suits."""


LOWER, BASIC, UPPER, ZERO = map(int, list(BasisStatus)[:4])
"""The codes as plain numbers. NumPy takes several microseconds to read a member of an enum."""


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Basis:
    """The ``BasisStatus`` of each column and row, and their names where the LP has names.

    A ``partial`` basis lists only some columns and rows, so it can be matched by name alone. Those
    that it leaves out are nonbasic columns and basic rows. An MPS basis file loads as one.
    """

    col_status: Statuses
    row_status: Statuses
    col_names: Names | None
    row_names: Names | None
    partial: bool

    def __init__(
        self,
        col_status: ArrayLike,
        row_status: ArrayLike,
        *,
        col_names: Iterable[str] | None = None,
        row_names: Iterable[str] | None = None,
        partial: bool = False,
    ) -> None:
        cols, rows = _statuses("col_status", col_status), _statuses("row_status", row_status)
        if partial and (col_names is None or row_names is None):
            raise InputError("a partial basis needs col_names and row_names")
        vars(self).update(
            col_status=cols,
            row_status=rows,
            col_names=arrays.names("col_names", col_names, cols.size),
            row_names=arrays.names("row_names", row_names, rows.size),
            partial=partial,
        )

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write the basis atomically, as ``"highs"`` or as ``"mps"`` (Clp, CPLEX, Gurobi, Xpress).

        The default is ``"mps"`` if ``path`` ends in ``.mps``, and otherwise ``"highs"``. Nameless
        columns and rows are written as ``c0, c1, …`` and ``r0, r1, …``, as HiGHS writes them.
        """
        late.bound("save")(self, path, format)

    @staticmethod
    def load(path: str | os.PathLike[str], *, encoding: str | None = None) -> "Basis":
        """Read a basis file of either format. Its first line says which.

        ``encoding`` is the code page of a file that is neither UTF-8 nor UTF-16.
        """
        return cast(Basis, late.bound("load")(path, encoding))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Basis):
            return NotImplemented
        return (
            np.array_equal(self.col_status, other.col_status)
            and np.array_equal(self.row_status, other.row_status)
            and (self.col_names, self.row_names) == (other.col_names, other.row_names)
            and self.partial == other.partial
        )

    def __repr__(self) -> str:
        basic = np.count_nonzero(self.col_status == BasisStatus.BASIC)
        return (
            f"<Basis: {self.row_status.size} rows, {self.col_status.size} columns, {basic} basic>"
        )


def trusted(
    cols: Statuses, rows: Statuses, col_names: Names | None = None, row_names: Names | None = None
) -> Basis:
    """A basis of parts that need no check and no copy. Those take a tenth of a tiny solve."""
    basis = object.__new__(Basis)
    statuses = {"col_status": arrays.frozen(cols), "row_status": arrays.frozen(rows)}
    vars(basis).update(statuses, col_names=col_names, row_names=row_names, partial=False)
    return basis


def named(basis: Basis, problem: Problem) -> Basis:
    """``basis`` with the names of ``problem``."""
    if problem.col_names is None and problem.row_names is None:
        return basis
    return trusted(basis.col_status, basis.row_status, problem.col_names, problem.row_names)


def slack_basis(problem: Problem) -> Basis:
    """The basis of a cold start: each row is basic, and each column is at a bound if it has one."""
    unbounded = np.where(problem.col_upper < np.inf, UPPER, ZERO)
    cols = np.where(problem.col_lower > -np.inf, LOWER, unbounded).astype(np.int8)
    return trusted(cols, np.full(problem.num_rows, BASIC, np.int8))


def nameless(basis: Basis) -> Basis:
    """``basis`` as one that is matched by position."""
    return trusted(basis.col_status, basis.row_status)


def names_of(problem: Problem) -> tuple[Names, Names]:
    """Those of the columns and of the rows, or else the ones that HiGHS would give them."""
    return (
        problem.col_names or default_names("c", problem.num_cols),
        problem.row_names or default_names("r", problem.num_rows),
    )


def default_names(prefix: str, count: int) -> Names:
    """The names that HiGHS gives to nameless columns (prefix ``c``) and rows (prefix ``r``)."""
    return tuple([f"{prefix}{k}" for k in range(count)])


def stacked(basis: Basis) -> Statuses:
    """The statuses of the columns, then those of the rows."""
    return np.concatenate([basis.col_status, basis.row_status])


def unstacked(status: ArrayLike, num_cols: int) -> Basis:
    """The inverse of ``stacked``."""
    status = np.asarray(status)
    return Basis(status[:num_cols], status[num_cols:])


def _statuses(name: str, values: ArrayLike) -> Statuses:
    try:
        status = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a vector of BasisStatus codes") from None
    if status.ndim != 1 or (status.size and status.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a vector of BasisStatus codes")
    unknown = status.astype(np.uint64) > 4  # A negative code wraps round.
    if np.count_nonzero(unknown):
        k = unknown.argmax()
        raise InputError(f"{name}[{k}] is {status[k]}: a BasisStatus is 0 to 4")
    return arrays.frozen(status.astype(np.int8))
