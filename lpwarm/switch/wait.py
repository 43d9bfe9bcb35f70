"""Leave a program's first LPs to HiGHS, until they have taken as long as our imports would.

Most of that time is SciPy's, so a program that has SciPy already is served at once. The wait goes
by counted work. Yet it makes an answer depend on the LPs before, so it needs ``remember``.
"""

import sys

from lpwarm.model import policy
from lpwarm.switch.service import Service

_left: list[float] = []
"""The work that is still to be waited for, once the first call has come."""


def begin() -> None:
    """A call has come."""
    if not _left:
        _left.append(0.0 if "scipy.sparse" in sys.modules else policy.IMPORT_WORK)


def is_on(service: Service, size: int) -> bool:
    """Whether an LP of this size has to wait. A large one repays the imports by itself."""
    return _left[0] > 0 and size < policy.LARGE and service.remember and not service.takes_tiny


def pivots_left(size: int) -> int:
    """Those that HiGHS may take on an LP of this size."""
    return max(int(_left[0] / policy.PLAIN_PIVOT_WORK(size)), policy.HOT_PIVOTS)


def count(size: int, pivots: int = 0) -> None:
    """HiGHS has solved an LP that we would have served."""
    _left[0] -= policy.PLAIN_RUN_WORK(size) + max(pivots, 0) * policy.PLAIN_PIVOT_WORK(size)


def end() -> None:
    """The solver is needed."""
    _left[0] = 0.0
