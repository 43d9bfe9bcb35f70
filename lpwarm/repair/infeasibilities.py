"""Which of a precise solve's small numbers mean something.

A degenerate LP in decimals has many entries that miss a bound in the seventeenth digit, because
0.1 is no binary fraction. Pivots on those would be endless and change nothing. But a miss just as
small is real if it is the work of a faint term, or of numbers that were never rounded. Each entry
is judged by the sums that it comes from, so noise in one part of an LP hides nothing in another.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats, Mask
from lpwarm.native import kernels
from lpwarm.repair.factor import Precise


@dataclass(frozen=True)
class Side:
    """The values of a basis, or its duals. They solve equations in the sums ``first + lines·v``."""

    solved: Precise
    lines: kernels.Sparse
    v: Floats
    first: Floats
    is_given: Mask
    """Which of ``v`` and then of ``first`` are the LP's own numbers, and not solved for."""
    response: Callable[[Floats], Floats]
    """How far each entry moves when each sum gains so much."""
    tolerance: float

    def beyond_rounding(self, misses: Floats) -> Mask:
        """Which entries miss a bound, or zero, by more than rounding in the data explains."""
        real, size = self._means_something(misses), np.abs(misses)
        if (unsure := ~real & (size > self.solved.noise(tol.PRECISE))).any():
            real |= unsure & (size > tol.RELATIVE * self._rounded_part)
        return real

    def settled(self, marks: Floats, level: float) -> Floats:
        """The values, with each put at its mark if no more than noise of ``level`` keeps it off."""
        solved = self.solved
        distance = (solved.value - marks) + solved.rest
        is_near = np.abs(distance) <= solved.noise(level)
        return np.where(is_near & ~self._means_something(distance * is_near), marks, solved.value)

    def _means_something(self, distance: Floats) -> Mask:
        solved, size = self.solved, np.abs(distance)
        real = size > solved.noise(tol.COARSE)
        real |= (size > self.tolerance) & (size > solved.noise(tol.LAST_DIGIT))
        if (unsure := ~real & (size > solved.noise(tol.PRECISE))).any():
            real |= unsure & (np.abs(distance - self._faint_part) < size / 2)
        return real

    @cached_property
    def _faint_part(self) -> Floats:
        """What each entry owes to faint terms. A spoilt zero is not one."""
        sums = kernels.faint_sums(self.lines, self.v, self.first, tol.NOISE, tol.FAINT_TERM)
        return self._response_to(sums)

    @cached_property
    def _rounded_part(self) -> Floats:
        """About how far each entry moves, for each unit of relative change in rounded numbers."""
        sums = kernels.rounded_sums(self.lines, self.v, self.first, self.is_given, tol.SPARE_BITS)
        return np.abs(self._response_to(sums))

    def _response_to(self, gains: Floats) -> Floats:
        return self.response(gains) if gains.any() else np.zeros(self.solved.value.size)
