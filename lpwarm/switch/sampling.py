"""Which served LPs ``--compare`` also gives to plain HiGHS."""

from collections.abc import Callable
from typing import NamedTuple

_LONGEST_GAP = 20
_CAP = 2.0, 20
"""A plain run is stopped after so many seconds, and so many times ours."""


class Sample(NamedTuple):
    """Plain HiGHS's time for one LP, which stands for ``weight`` served ones."""

    seconds: float
    weight: int
    is_capped: bool


Trial = Callable[[float], Sample | None]
"""Made before a call is served, and called after it with the most seconds that it may take."""


class Sampler:
    """It picks each of the first few calls, and then fewer and fewer, down to one in twenty."""

    def __init__(self) -> None:
        self._calls = self._next = 0

    def pick(self) -> int:
        """The weight of the call at hand, which is 0 if it is left out."""
        call, self._calls = self._calls, self._calls + 1
        if call < self._next:
            return 0
        gap = min(1 + call // 3, _LONGEST_GAP)
        self._next = call + gap
        return gap


def cap_for(our_seconds: float) -> float:
    """The most seconds that a trial may take."""
    return _CAP[0] + _CAP[1] * our_seconds
