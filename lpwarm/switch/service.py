"""A switch's settings, and the rule that every hook follows: serve, or else run the original."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from lpwarm.adapters._running import Untouched
from lpwarm.engine.cores import default_threads
from lpwarm.engine.job import describe
from lpwarm.model.report import Report
from lpwarm.pipeline.memory import Memory
from lpwarm.switch.ledger import Entry, Ledger

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Service:
    """One switch."""

    method: str
    threads: int | None
    memory: Memory | None
    serve_tiny: bool
    ledger: Ledger
    share: Callable[[], int] | None = None
    """The most cores that this process may take just now, where it has siblings."""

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
        fault = f"lpwarm raised {describe(error)}, so the original call ran"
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
