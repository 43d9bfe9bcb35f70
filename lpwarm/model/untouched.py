"""Calls that are left to their host. The switch decides on these before it imports the rest."""

from contextvars import ContextVar

TINY, OWN_CALLBACK = "the LP is tiny", "a callback is set with setCallback"
SLIGHT = "the model is tiny"
FEW_PIVOTS = "a limit on pivots leaves no room for a start"

IS_UNTOUCHED = ContextVar("IS_UNTOUCHED", default=False)
"""Whether we have handed a call to SciPy as it came, which the switch must not turn back to us."""


class Untouched(Exception):
    """The call is for the host alone. The message says why."""

    def __init__(self, reason: str, *, is_lp: bool = True) -> None:
        super().__init__(reason)
        self.is_lp = is_lp
