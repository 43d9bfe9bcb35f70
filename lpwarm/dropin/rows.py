"""Row names that let ``A_ub`` and ``A_eq`` each grow on their own when a basis is reused.

A basis from ``linprog`` calls its rows ``ub0, ub1, …, eq0, eq1, …``. Matched by those names, a row
appended to ``A_ub`` does not shift the equalities, and the names survive pickles and basis files.
"""

from functools import lru_cache

from lpwarm.dropin.arguments import Program
from lpwarm.model.arrays import Names
from lpwarm.model.basis import Basis, default_names, trusted
from lpwarm.model.problem import Problem

_numbered = lru_cache(maxsize=4)(default_names)


def with_row_names(basis: Basis, lp: Program) -> Basis:
    """A basis of ``lp``, with its rows named."""
    return trusted(basis.col_status, basis.row_status, row_names=_names(lp.num_ub, lp.b.size))


def problem_to_match(basis: Basis | None, lp: Program) -> Problem:
    """The LP with its rows named if ``basis`` came from ``linprog``. Any other goes by position."""
    if basis is not None and _is_from_linprog(basis):
        return lp.problem.replace(row_names=_names(lp.num_ub, lp.b.size))
    return lp.problem


def _is_from_linprog(basis: Basis) -> bool:
    names = basis.row_names or ()
    if basis.partial:
        return all(name.startswith(("ub", "eq")) for name in names)
    num_ub = names.index("eq0") if "eq0" in names else len(names)
    return bool(names) and names == _names(num_ub, len(names))


def _names(num_ub: int, num_rows: int) -> Names:
    return _numbered("ub", num_ub) + _numbered("eq", num_rows - num_ub)
