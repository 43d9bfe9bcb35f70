"""A switch's settings, and the rule that every hook follows: serve, or else run the original."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import lpwarm
from lpwarm.engine.cores import default_threads
from lpwarm.model.report import Report
from lpwarm.model.untouched import Untouched
from lpwarm.switch.ledger import Entry, Ledger

if TYPE_CHECKING:
    from lpwarm.pipeline.memory import Memory

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Service:
    """One switch."""

    method: str
    threads: int | None
    remember: bool
    serve_tiny: bool
    ledger: Ledger
    share: Callable[[], int] | None = None
    """The most cores that this process may take just now, where it has siblings."""

    @property
    def takes_tiny(self) -> bool:
        """Whether to serve what HiGHS is quicker on alone. A named method always does."""
        return self.serve_tiny or self.method != "auto"

    @cached_property
    def memory(self) -> "Memory | None":
        """The last optima, if they are to be kept."""
        from lpwarm.pipeline.memory import Memory  # It is slow to import.

        return Memory() if self.remember else None

    def forget(self) -> None:
        """Let the last optima go."""
        vars(self).pop("memory", None)

    def cores(self, asked: int | None) -> int:
        """For one LP, whose own options have ``asked`` for so many.

        Libraries solve in a thread to keep Ctrl-C working, so that alone is no sign of a pool.
        """
        wanted = self.threads or asked or default_threads(alone=len(_under_way) <= 1)
        return min(wanted, self.share()) if self.share else wanted


ACTIVE: list[Service] = []
"""The switches that are on. The last is in charge."""

_under_way: list[None] = []
"""An item for each call that is being served."""


@cache
def server(module: str) -> Any:
    """The function ``served`` of a module here. Only the first LP to need it loads the solver."""
    return lpwarm._loaded(f"switch.{module}").served


def handled(serve: Callable[[Service], tuple[T, Report | str]], original: Callable[[], T]) -> T:
    """The result of ``serve``; or of ``original``, if that raises ``Untouched`` or any error.

    With its result, ``serve`` gives a report, or the reason why it only ran the original.
    """
    if not (services := ACTIVE.copy()):
        return original()
    began, served = time.perf_counter(), None
    outcome: Report | str
    _under_way.append(None)
    try:
        if services[-1].method == "cold":
            raise Untouched("the method is 'cold'")
        served = serve(services[-1])
    except Untouched as why:
        outcome = str(why)
    except Exception as error:
        fault = f"lpwarm raised {type(error).__name__}: {error}, so the original call ran"
        outcome = Report(method="cold", fallback=fault)
    finally:
        _under_way.pop()
    result, outcome = served or (original(), outcome)

    seconds = time.perf_counter() - began
    for service in services:
        if isinstance(outcome, str):
            service.ledger.add(Entry(seconds, reason=outcome))
        else:
            entry = Entry(seconds, outcome.method, fallback=outcome.fallback)
            service.ledger.add(entry, replace(outcome, total_seconds=seconds))
    return result
