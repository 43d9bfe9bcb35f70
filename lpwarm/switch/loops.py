"""When to follow a ``Highs`` object that is run again and again, and when to leave it alone.

This goes by counted work, so a program takes the same way on every run.
"""

from typing import Any

from lpwarm.model import policy


class Loop:
    """The runs of one object under one switch."""

    __slots__ = "_balance", "_pause", "_wait", "following", "reason", "was_an_lp"

    def __init__(self) -> None:
        self.following: Any = None
        """The latest. Its module is slow to import."""
        self.reason: str | None = None
        """Why it is left alone until it is due, if it is."""
        self.was_an_lp = False
        self._wait = self._pause = policy.LOOP_RUNS * policy.LOOP_RUN_WORK
        self._balance = 0.0

    @property
    def is_due(self) -> bool:
        """Whether its next hot run is to be ours."""
        return self._wait <= 0

    @property
    def is_followed(self) -> bool:
        """Whether a follower is at work."""
        return self.following is not None and not self.following.has_ended

    def is_due_after(self, size: int) -> bool:
        """Count another run."""
        self._wait -= min(policy.HOT_RUN_WORK(size), policy.LOOP_RUN_WORK)
        return self._wait <= 0

    def hasten(self) -> None:
        """A run was long enough to repay the following by itself."""
        self._wait = 0.0

    def put_off(self) -> None:
        """It cannot be followed as it is, but its runs are still worth a look."""
        self._wait = self._pause

    def pays(self, gain: float, size: int) -> bool:
        """Book the ``gain`` of a follower, and say whether that should go on."""
        credit = policy.LOOP_CREDIT * policy.READING_WORK(size)
        self._balance = min(self._balance + gain, credit)
        return self._balance > -credit

    def rest(self, reason: str) -> None:
        """Leave it alone, for twice as long as the last time."""
        self._pause *= 2
        self.reason, self._wait, self._balance = reason, self._pause, 0.0

    def leave(self, h: object) -> None:
        """Stop following it for now."""
        if self.following is not None:
            self.following.end(h)
