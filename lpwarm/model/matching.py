"""Fit the basis of a related LP to the LP at hand.

Columns and rows are matched apart: by name where both sides have names, else by position. New
columns are nonbasic and new rows basic, which keeps a basis valid as an LP grows. After removals
the count of basics may be off, and HiGHS repairs that when it factorises the basis.
"""

from dataclasses import dataclass

import numpy as np

from lpwarm.model.arrays import Indices, Names
from lpwarm.model.basis import Basis, BasisStatus, Statuses, default_names, names_of, trusted
from lpwarm.model.earlier import Former, Optimum
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem


@dataclass(frozen=True)
class Match:
    """A basis of the problem's own shape, and a line for the report on how it was matched."""

    basis: Basis
    note: str
    optimum: Optimum | None
    """That of the related LP, in the same shape, with the duals of a minimisation."""


def match(former: Former, problem: Problem) -> Match:
    """Carry the statuses and the pair over to the columns and rows of ``problem``."""
    basis, optimum, m, n = former.basis, former.optimum, problem.num_rows, problem.num_cols
    names = names_of(problem) if basis.partial else (problem.col_names, problem.row_names)
    cols = _sources(basis.col_names, basis.col_status.size, names[0], n)
    rows = _sources(basis.row_names, basis.row_status.size, names[1], m)

    found_cols, found_rows = np.count_nonzero(cols >= 0), np.count_nonzero(rows >= 0)
    all_slack = basis.partial and basis.col_status.size + basis.row_status.size == 0
    if n and not found_cols and not all_slack:
        held = f"its first column is {basis.col_names[0]!r}" if basis.col_names else "it is empty"
        raise InputError(f"basis matches no column of this LP: {held}")
    new_col = BasisStatus.LOWER if basis.partial else BasisStatus.NONBASIC
    if optimum is not None:
        duals = -optimum.row_duals if problem.maximize else optimum.row_duals
        optimum = Optimum(np.append(optimum.x, 0.0)[cols], np.append(duals, 0.0)[rows])
    return Match(
        trusted(
            _carry(basis.col_status, cols, new_col),
            _carry(basis.row_status, rows, BasisStatus.BASIC),
        ),
        f"the basis gave {found_cols} of {n} columns and {found_rows} of {m} rows",
        optimum,
    )


def named(basis: Basis, problem: Problem) -> Basis:
    """``basis`` with the names of ``problem``."""
    if problem.col_names is None and problem.row_names is None:
        return basis
    return trusted(basis.col_status, basis.row_status, problem.col_names, problem.row_names)


def slack_basis(problem: Problem) -> Basis:
    """The basis of a cold start: each row is basic, and each column is at a bound if it has one."""
    bounded = [problem.col_lower > -np.inf, problem.col_upper < np.inf]
    cols = np.select(bounded, [BasisStatus.LOWER, BasisStatus.UPPER], BasisStatus.ZERO)
    return Basis(cols, np.full(problem.num_rows, BasisStatus.BASIC))


def _sources(old: Names | None, old_size: int, new: Names | None, new_size: int) -> Indices:
    """For each new entry, the position of the old one that it continues, or −1."""
    by_name = old is not None and new is not None and new[:old_size] != old
    # A basis file has to name a nameless LP's entries, and those names are only positions.
    if by_name and old and new and not (_are_defaults(old) and set(old).isdisjoint(new)):
        position = {name: k for k, name in enumerate(old)}
        return np.array([position.get(name, -1) for name in new], dtype=np.intp)
    positions = np.arange(new_size)
    return np.where(positions < old_size, positions, -1)


def _are_defaults(names: Names) -> bool:
    return names[0] in ("c0", "r0") and names == default_names(names[0][0], len(names))


def _carry(status: Statuses, sources: Indices, new: BasisStatus) -> Statuses:
    return np.append(status, np.int8(new))[sources]
