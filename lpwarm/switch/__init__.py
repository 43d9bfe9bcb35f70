"""The switch: serve the LPs of code that calls highspy or SciPy itself. See ``docs/switch.md``."""

from types import TracebackType
from typing import Self

from lpwarm.model.errors import InputError
from lpwarm.model.report import Report
from lpwarm.pipeline.choices import check_method, check_ties, checked_threads
from lpwarm.switch import turning
from lpwarm.switch.service import ACTIVE, Service, Settings

__all__ = ["Switch", "disable", "enable"]


class Switch:
    """What ``enable`` returns. ``print`` gives a summary, and a ``with`` block ends it."""

    def __init__(self, service: Service) -> None:
        self._service = service

    @property
    def reports(self) -> list[Report]:
        """The report of each LP that was served, oldest first, up to the last 1000."""
        return list(self._service.ledger.reports)

    def __str__(self) -> str:
        return turning.summary(self._service)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, traceback: TracebackType | None
    ) -> None:
        turning.end(self._service)


def enable(
    method: str = "auto",
    threads: int | None = None,
    remember: bool = True,
    *,
    serve_tiny: bool = False,
    ties: str = "repeatable",
) -> Switch:
    """Serve every LP that reaches highspy, or SciPy's ``linprog`` or ``milp``, in any thread.

    It also reaches the Python processes that are started from now on, such as a pool's workers.
    That lasts until ``disable``, or the end of the ``with`` block. Where switches nest, the latest
    one decides, and all of them keep the reports.

    Parameters
    ----------
    method, threads, ties
        As in ``lpwarm.solve``. With ``"cold"``, every call goes through untouched.
    remember
        Whether an LP starts from the last one of the same structure, or of matching names.
    serve_tiny
        Whether to take the LPs on which ``Highs.run`` is quicker by itself: tiny ones, and those a
        few pivots from their last solve. A named method always does, and so do canonical ties.

    Examples
    --------
    >>> from scipy.optimize import linprog
    >>> with enable() as switch:
    ...     print(linprog([-3, -2], A_ub=[[1, 1], [1, 3]], b_ub=[4, 6]).fun)
    -12.0
    >>> len(switch.reports)
    1
    """
    check_method(method)
    check_ties(ties)
    if threads is not None:
        checked_threads(threads)
    if not isinstance(remember, bool):
        raise InputError(f"remember is {remember!r}: it must be True or False")
    return Switch(turning.start(Settings(method, threads, remember, serve_tiny, ties)))


def disable() -> None:
    """End the latest switch that is still on, if there is one."""
    for service in ACTIVE[-1:]:
        turning.end(service)
