"""Whether cold simplex is so far behind the barrier method that its core is better spent there."""

import math
from dataclasses import dataclass

_PIVOTS_PER_FAULT = 2
"""The fewest that dual simplex takes as a rule. The pivots also grow dearer as it goes."""

_STALL = 2
"""While the infeasibilities stay at their peak, it needs at least this many times as long again."""

_CLEARLY = 1.5
"""To stop a simplex that would have won costs more than to keep one that loses."""


@dataclass
class Pace:
    """A hopeful estimate of the seconds that a simplex run still needs, from its progress."""

    began: float
    left: float = 0.0
    _then: tuple[float, int] | None = None
    _peak: int = 1

    def note(self, now: float, steps: int, faults: int) -> None:
        """Take in its pivots and infeasibilities. A pivot costs what the latest have."""
        self._peak = max(self._peak, faults)
        then, pivots = self._then or (-math.inf, 0)
        spent = now - self.began
        if now - then < spent / 5 or steps == pivots:
            return
        if self._then is not None:
            price = (now - then) / (steps - pivots)
            self.left = faults * (_PIVOTS_PER_FAULT * price + _STALL * spent / self._peak)
        self._then = now, steps

    def is_behind(self, seconds: float) -> bool:
        """Whether a rival that needs so many ``seconds`` is clearly ahead."""
        return self.left > _CLEARLY * seconds
