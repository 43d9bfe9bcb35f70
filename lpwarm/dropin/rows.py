"""Row names that let ``A_ub`` and ``A_eq`` each grow on their own when a basis is reused.

A basis from ``linprog`` calls its rows ``ub0, ub1, …, eq0, eq1, …``. Matched by those names, a row
appended to ``A_ub`` does not shift the equalities, and the names survive pickles and basis files.
"""

from functools import lru_cache

from lpwarm.dropin.arguments import Program
from lpwarm.model.arrays import Names
from lpwarm.model.basis import Basis, default_names
from lpwarm.model.problem import Problem


def with_row_names(basis: Basis, lp: Program) -> Basis:
    """A basis of ``lp``, with its rows named."""
    return Basis(basis.col_status, basis.row_status, row_names=_row_names(lp))


def problem_to_match(basis: Basis | None, lp: Program) -> Problem:
    """The LP with its rows named if ``basis`` came from ``linprog``. Any other goes by position."""
    names = basis.row_names if basis else None
    if names and names[0].rstrip("0123456789") in ("ub", "eq"):
        return lp.problem.replace(row_names=_row_names(lp))
    return lp.problem


def _row_names(lp: Program) -> Names:
    return _numbered("ub", lp.num_ub) + _numbered("eq", lp.b.size - lp.num_ub)


_numbered = lru_cache(maxsize=4)(default_names)
