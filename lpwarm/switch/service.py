"""A switch's settings, and the rule that every hook follows: serve, or else run the original."""

import sys
import threading
import warnings
from collections.abc import Callable
from functools import cache
from time import perf_counter
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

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
from lpwarm.switch.worker import Parent

T = TypeVar("T")


class Settings(NamedTuple):
    """The arguments of ``enable``, and the flags of ``lpwarm run``."""

    method: str = "auto"
    threads: int | None = None
    remember: bool = True
    serve_tiny: bool = False
    ties: str = "repeatable"
    compare: bool = False


class Service:
    """One switch. In a worker it has a ``parent``, whose switch it stands for."""

    def __init__(self, settings: Settings, ledger: Ledger, parent: Parent | None = None) -> None:
        self.settings, self.ledger, self.parent = settings, ledger, parent
        self.method, self.threads, self.remember, serve_tiny, self.ties, compare = settings
        self.follows = self.method == "auto" and self.ties != "canonical"
        """Whether a run may go on from the last by the short way."""
        self.takes_tiny = serve_tiny or not self.follows
        """Whether to serve what HiGHS is quicker on alone."""
        self.is_cold = self.method == "cold" and self.ties != "canonical"
        self.sampler = Sampler() if compare else None
        self.loops: ByIdentity[Loop] = ByIdentity()
        """Those of the ``Highs`` objects that have run."""
        self.by_thread = threading.local()

    @classmethod
    def under(cls, parent: Parent) -> "Service":
        """The parent's switch as it is now. While that is off, every call goes through unbooked."""
        if (settings := parent.settings()) is None:
            return cls(Settings("cold"), Ledger(), parent)
        return cls(Settings(**settings), parent, parent)

    @property
    def memory(self) -> object:
        """Who remembers the last optima in the cache, if they are to be kept."""
        return self if self.remember else None

    def close(self) -> None:
        """Let the objects and the last optima go."""
        self.leave_loops()
        self.by_thread = threading.local()
        if cache := sys.modules.get("lpwarm.warm.cache"):  # It is slow to import.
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
        return min(wanted, self.parent.share()) if self.parent else wanted


ACTIVE: list[Service] = []
"""The switches that are on. The last is in charge."""

TURNING = fork_safe_lock()
"""Held while a switch goes on or off."""

_servers: dict[str, ModuleType] = {}
_waits: list[float] = []
"""The seconds that each has taken to import."""

_under_way: list[None] = []
"""An item for each call that is being served."""


class Host(NamedTuple):
    """How the calls of one library are served."""

    why_not: Callable[[Service, Any], str | None]
    """The reason to leave a call alone, if there is one."""
    served: Callable[[Service, Any, Any], tuple[Any, Report | str]]
    """The result with its report, or with the reason why only the original call ran."""
    server: str
    """The module that needs the solver."""


def loaded(server: str) -> ModuleType:
    """Only the first LP that needs the solver imports it."""
    if (module := _servers.get(server)) is None:
        began = perf_counter()
        module = _servers[server] = lpwarm._loaded(f"switch.{server}")
        _waits.append(perf_counter() - began)
    return module


def handled(host: Host, original: Callable[[], T], call: object) -> T:
    """Serve ``call``. After ``Untouched`` or any error of ours, ``original`` runs here."""
    if not (services := _switches()):
        return original()
    began, service, waits = perf_counter(), services[-1], len(_waits)
    served: tuple[T, Report | str] | None = None
    outcome: Report | str | None
    trial, import_seconds = None, 0.0
    try:
        outcome = "the method is 'cold'" if service.is_cold else host.why_not(service, call)
        if outcome is None and not has_highspy():
            outcome = "highspy is not a release that lpwarm can use"
        if outcome is None:
            if service.sampler is not None:
                trial = loaded(host.server).trial_for(service, original, call)
                began, waits, import_seconds = perf_counter(), len(_waits), sum(_waits[waits:])
            _under_way.append(None)
            try:
                served = host.served(service, original, call)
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
    if len(_waits) > waits:
        import_seconds = min(sum(_waits[waits:]), seconds)
        seconds -= import_seconds
    if isinstance(outcome, Report):
        sample = trial(cap_for(seconds)) if trial else None
        entry = Entry(seconds, outcome.method, None, outcome.fallback, import_seconds, sample)
        vars(report := outcome)["total_seconds"] = seconds  # Nobody else has it yet.
    else:
        entry, report = Entry(seconds, None, outcome, None, import_seconds), None
    for service in services:
        service.ledger.add(entry, report)
    return result


def _switches() -> list[Service]:
    """Those that are on. A worker first catches up with its parent."""
    services = ACTIVE.copy()
    for k, old in enumerate(services):
        if old.parent is not None and old.parent.has_turned():
            with TURNING:
                if old in ACTIVE:
                    old.close()
                    services[k] = ACTIVE[ACTIVE.index(old)] = Service.under(old.parent)
    return services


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
