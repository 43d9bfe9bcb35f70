"""Fit the warm state of a related LP to the LP at hand.

Columns and rows are matched separately: by name where both sides have names, else by position,
unless what they hold shows that they have moved. New columns are nonbasic and new rows basic, which
keeps a basis valid as an LP grows. After removals the count of basics may be off, and the factor
repairs that.
"""

from copy import copy

import numpy as np

from lpwarm.model import policy
from lpwarm.model.arrays import Indices, Names
from lpwarm.model.basis import BasisStatus, Statuses, default_names, names_of, trusted
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem, same_matrix
from lpwarm.warm.state import WarmState
from lpwarm.warm.windows import moved_sources


def match(state: WarmState, problem: Problem) -> tuple[WarmState, str | None]:
    """``state`` in the terms of ``problem`` as a minimisation, and a note on the fit."""
    state = copy(state)  # The cache may have the original shed its parts.
    basis, m, n = state.basis, problem.num_rows, problem.num_cols
    assert basis is not None
    names = names_of(problem) if basis.partial else (problem.col_names, problem.row_names)
    cols = _sources(basis.col_names, basis.col_status.size, names[0], n)
    rows = _sources(basis.row_names, basis.row_status.size, names[1], m)
    has_matrix = state.problem is not None and same_matrix(state.problem, problem)
    how = "the basis"
    if (moved := _moved(state, problem, cols, rows)) is not None:
        old_lines = sum(np.count_nonzero(sources >= 0) for sources in moved)
        if old_lines < policy.WINDOW_SHARE * (m + n):
            note = f"the window has moved too far for a basis: {old_lines} of {m + n} lines are old"
            return WarmState(lesson=state.lesson), None if state.is_a_guess else note
        # In a matrix that repeats, a new line is much like the one that had its place.
        cols, rows = (
            np.where((new < 0) & has_matrix, old, new)
            for old, new in zip((cols, rows), moved, strict=True)
        )
        how, has_matrix = "the basis, moved along with the window,", False  # Presolve stays behind.
    elif state.is_a_guess:
        return WarmState(), None

    found_cols, found_rows = np.count_nonzero(cols >= 0), np.count_nonzero(rows >= 0)
    all_slack = basis.partial and basis.col_status.size + basis.row_status.size == 0
    if n and not found_cols and not all_slack:
        held = f"its first column is {basis.col_names[0]!r}" if basis.col_names else "it is empty"
        raise InputError(f"basis matches no column of this LP: {held}")
    new_col = BasisStatus.LOWER if basis.partial else BasisStatus.NONBASIC
    carried = trusted(
        _carry(basis.col_status, cols, new_col), _carry(basis.row_status, rows, BasisStatus.BASIC)
    )
    matched = state.at(carried) if has_matrix else WarmState(carried, lesson=state.lesson)
    if state.x is not None and state.row_duals is not None:
        duals = -state.row_duals if problem.maximize else state.row_duals
        matched.x, matched.row_duals = np.append(state.x, 0.0)[cols], np.append(duals, 0.0)[rows]
    return matched, f"{how} gave {found_cols} of {n} columns and {found_rows} of {m} rows"


def _moved(
    state: WarmState, problem: Problem, cols: Indices, rows: Indices
) -> tuple[Indices, Indices] | None:
    """The sources by content, if they contradict those by name or position."""
    if state.problem is None or not state.is_optimal:
        return None
    if (moved := moved_sources(state.problem, problem)) is None or state.is_a_guess:
        return moved
    by_content, by_place = np.concatenate(moved), np.concatenate([cols, rows])
    is_paired = by_content >= 0
    paired, wrong = (
        np.count_nonzero(is_paired),
        np.count_nonzero(is_paired & (by_content != by_place)),
    )
    is_whole = paired >= policy.WINDOW_SHARE * by_content.size
    least = policy.WINDOW_MOVED * by_content.size
    return moved if wrong > (least if is_whole else max(least, paired / 2)) else None


def _sources(old: Names | None, old_size: int, new: Names | None, new_size: int) -> Indices:
    """For each new entry, the position of the old one that it continues, or −1."""
    by_name = old is not None and new is not None and new is not old and new[:old_size] != old
    # A basis file has to name a nameless LP's entries, and those names are only positions.
    if by_name and old and new and not (_are_defaults(old) and set(old).isdisjoint(new)):
        position = {name: k for k, name in enumerate(old)}
        return np.array([position.get(name, -1) for name in new], dtype=np.intp)
    positions = np.arange(new_size)
    positions[old_size:] = -1
    return positions


def _are_defaults(names: Names) -> bool:
    return names[0] in ("c0", "r0") and names == default_names(names[0][0], len(names))


def _carry(status: Statuses, sources: Indices, new: BasisStatus) -> Statuses:
    return np.append(status, np.int8(new))[sources]
