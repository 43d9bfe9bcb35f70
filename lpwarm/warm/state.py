"""The warm state: all that a solve can start from."""

from dataclasses import dataclass, replace

import numpy as np

from lpwarm.engine.forecast import Lesson
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis, stacked
from lpwarm.model.problem import Problem, size
from lpwarm.presolve import Presolved
from lpwarm.warm.factor import Factored
from lpwarm.warm.ordering import Ordering

_BYTES_PER_ITEM = 20, 140
"""For each nonzero, row and column: of the whole LP, and of the one that was solved."""

_BYTES_PER_FACTOR_ENTRY = 32


@dataclass(eq=False)
class WarmState:
    """Any part may be missing. Presolve, factor and ordering hold for the matrix of ``problem``."""

    basis: Basis | None = None
    x: Floats | None = None
    """A first point. With ``row_duals``, it is the optimum of a related LP."""
    row_duals: Floats | None = None
    problem: Problem | None = None
    presolved: Presolved | None = None
    """Presolve's moves. If it has any, the factor and the ordering are for the presolved LP."""
    factor: Factored | None = None
    ordering: Ordering | None = None
    lesson: Lesson | None = None
    is_optimal: bool = True
    """Whether the basis is still the one at which the solve of ``problem`` ended."""
    is_a_guess: bool = False
    """Whether nothing shows it to be related, so that it counts only for lines that are paired."""

    def at(self, basis: Basis) -> "WarmState":
        """This state with another basis, and without whatever does not fit that."""
        old = self.basis
        if old is None or _shape(old) != _shape(basis):
            return WarmState(basis, lesson=self.lesson)
        is_same = np.array_equal(stacked(old), stacked(basis))
        if is_same:
            return replace(self, basis=basis)
        return replace(self, basis=basis, factor=None, is_optimal=False)

    def shed(self) -> None:
        """Let go of all but the basis and the pair."""
        vars(self).update(problem=None, presolved=None, factor=None, ordering=None)

    @property
    def bytes(self) -> int:
        """About how much memory ``shed`` would free."""
        if (whole := self.problem) is None:
            return 0
        presolved, factor = self.presolved, self.factor
        return (
            _BYTES_PER_ITEM[0] * size(whole)
            + _BYTES_PER_ITEM[1] * size(presolved.problem if presolved else whole)
            + (presolved.bytes if presolved else 0)
            + (_BYTES_PER_FACTOR_ENTRY * factor.tableau.factor_entries if factor else 0)
        )


def _shape(basis: Basis) -> tuple[int, int]:
    return basis.row_status.size, basis.col_status.size
