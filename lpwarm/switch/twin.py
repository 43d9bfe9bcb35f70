"""A plain copy of a ``Highs`` object, on which ``--compare`` times the run that we have served."""

import time
from typing import Any

from highspy import HighsModelStatus

from lpwarm import host
from lpwarm.engine import pool
from lpwarm.engine.convert import Highs, pass_on, silent_highs
from lpwarm.engine.plain import plain_run
from lpwarm.engine.settings import settings_of
from lpwarm.model import policy
from lpwarm.switch.loops import Loop
from lpwarm.switch.sampling import Sample


class Twin:
    """It is made before the run, and changes nothing in the object."""

    def __init__(self, h: Highs, loop: Loop | None, weight: int) -> None:
        self._highs, self._loop, self._weight = silent_highs(), loop, weight
        settings_of(h).apply_to(self._highs)
        pass_on(self._highs, h.getLp())
        basis = loop.following.basis() if loop and loop.is_followed else h.getBasis()
        self._lacks_factor = bool(basis.valid)
        if basis.valid:
            self._highs.setBasis(basis)

    def edit(self, name: str, arguments: tuple[Any, ...]) -> None:
        """The object has had this call."""
        getattr(self._highs, name)(*arguments)

    def __call__(self, most_seconds: float) -> Sample | None:
        """In a loop, plain HiGHS would have had its factor. So there the next run is timed."""
        highs, loop = self._highs, self._loop
        with (
            pool.borrowed_thread(),
            host.options(highs, {"time_limit": highs.getRunTime() + most_seconds}),
        ):
            began = time.perf_counter()
            pool.call(plain_run, highs)
            seconds = time.perf_counter() - began
        is_short = highs.getInfo().simplex_iteration_count < policy.HOT_PIVOTS
        if self._lacks_factor and is_short and loop and loop.is_followed:
            self._lacks_factor, loop.following.twin = False, self
            return None
        return Sample(seconds, self._weight, highs.getModelStatus() == HighsModelStatus.kTimeLimit)
