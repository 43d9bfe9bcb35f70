"""A switch's settings, and the rule that every hook follows: serve, or else run the original."""

import sys
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from time import perf_counter
from types import ModuleType
from typing import TypeVar

import lpwarm
from lpwarm.engine.cores import default_threads
from lpwarm.model.errors import raise_if_strict
from lpwarm.model.identity import ByIdentity
from lpwarm.model.locks import fork_safe_lock
from lpwarm.model.releases import highspy_fault
from lpwarm.model.report import Report
from lpwarm.model.untouched import Untouched
from lpwarm.switch.ledger import Entry, Ledger
from lpwarm.switch.loops import Loop
from lpwarm.switch.sampling import Sampler, cap_for

T = TypeVar("T")
Call = TypeVar("Call")


@dataclass(frozen=True, eq=False)
class Service:
    """One switch."""

    method: str
    threads: int | None
    remember: bool
    serve_tiny: bool
    ties: str
    ledger: Ledger
    share: Callable[[], int] | None = None
    """The most cores that this process may take just now, where it has siblings."""
    sampler: Sampler | None = None
    """It picks the LPs that plain HiGHS is to solve too."""
    loops: ByIdentity[Loop] = field(default_factory=ByIdentity)
    """Those of the ``Highs`` objects that have run."""
    by_thread: threading.local = field(default_factory=threading.local)

    @property
    def takes_tiny(self) -> bool:
        """Whether to serve what HiGHS is quicker on alone. A named method always does."""
        return self.serve_tiny or self.method != "auto" or self.ties == "canonical"

    @property
    def follows(self) -> bool:
        """Whether a run may go on from the last by the short way."""
        return self.method == "auto" and self.ties != "canonical"

    @property
    def memory(self) -> object:
        """Who remembers the last optima in the cache, if they are to be kept."""
        return self if self.remember else None

    def forget(self) -> None:
        """Let the last optima go. The cache is slow to import, and holds none if nobody has."""
        if cache := sys.modules.get("lpwarm.warm.cache"):
            cache.CACHE.forget(self)

    def leave_loops(self) -> None:
        """Hand back each object that is followed."""
        for h, loop in self.loops.items():
            loop.leave(h)

    def cores(self, asked: int | None) -> int:
        """For one LP, whose own options have ``asked`` for so many.

        Libraries solve in a thread to keep Ctrl-C working, so that alone is no sign of a pool.
        """
        wanted = self.threads or asked or default_threads(alone=len(_under_way) <= 1)
        return min(wanted, self.share()) if self.share else wanted


ACTIVE: list[Service] = []
"""The switches that are on. The last is in charge."""

TURNING = fork_safe_lock()
"""Held while a switch goes on or off."""

_servers: dict[str, ModuleType] = {}

_under_way: list[None] = []
"""An item for each call that is being served."""


def handled(
    why_not: Callable[[Service, Call], str | None],
    server: str,
    original: Callable[[], T],
    call: Call,
) -> T:
    """Have the module ``server`` serve ``call``, unless there is a reason why not.

    With its result, that gives a report, or the reason why it only ran ``original``. If it raises
    ``Untouched`` or any error, ``original`` runs here.
    """
    if not (services := ACTIVE.copy()):
        return original()
    began, service = perf_counter(), services[-1]
    served: tuple[T, Report | str] | None = None
    outcome: Report | str | None
    trial, import_seconds = None, 0.0
    try:
        is_cold = service.method == "cold" and service.ties != "canonical"
        outcome = "the method is 'cold'" if is_cold else why_not(service, call)
        if outcome is None and not has_highspy():
            outcome = "highspy is not a release that lpwarm can use"
        if outcome is None:
            if (module := _servers.get(server)) is None:  # Only the first LP imports the solver.
                module = _servers[server] = lpwarm._loaded(f"switch.{server}")
                import_seconds = perf_counter() - began
            if service.sampler is not None:
                trial = module.trial_for(service, original, call)
            began = perf_counter()
            _under_way.append(None)
            try:
                served = module.served(service, original, call)
            finally:
                _under_way.pop()
    except Untouched as why:
        outcome = str(why)
    except Exception as error:
        raise_if_strict(error)
        fault = f"lpwarm raised {type(error).__name__}: {error}, so the original call ran"
        outcome = Report(method="cold", fallback=fault)
    result, outcome = served or (original(), outcome)

    seconds = perf_counter() - began
    if isinstance(outcome, Report):
        sample = trial(cap_for(seconds)) if trial else None
        entry = Entry(seconds, outcome.method, None, outcome.fallback, import_seconds, sample)
        vars(report := outcome)["total_seconds"] = seconds  # Nobody else has it yet.
    else:
        entry, report = Entry(seconds, None, outcome, None, import_seconds), None
    for service in services:
        service.ledger.add(entry, report)
    return result


@cache
def has_highspy() -> bool:
    """Whether lpwarm can work with the installed highspy. If not, this says so."""
    if fault := highspy_fault():
        warn(f"{fault}. Every LP goes through untouched")
    return fault is None


@cache
def warn(message: str) -> None:
    """Once. A program that turns warnings into errors must not fail on our account."""
    try:
        warnings.warn(message, RuntimeWarning, stacklevel=1)
    except RuntimeWarning:
        print(f"RuntimeWarning: {message}", file=sys.stderr)
