"""An LP in a ``Highs`` object, served."""

from collections.abc import Callable

from highspy import HighsModelStatus, HighsStatus

from lpwarm.adapters import _host, _running
from lpwarm.adapters._running import Terms
from lpwarm.engine.convert import Highs
from lpwarm.engine.settings import AMPLE_PIVOTS
from lpwarm.engine.solver import VERDICTS
from lpwarm.model.report import Report
from lpwarm.switch.service import Service

_WARNINGS = (
    *(HighsModelStatus.kTimeLimit, HighsModelStatus.kIterationLimit),
    *(HighsModelStatus.kInterrupt, HighsModelStatus.kUnknown),
)


def served(
    service: Service, original: Callable[[], HighsStatus], h: Highs
) -> tuple[HighsStatus, Report | str]:
    """The status that ``h.run()`` would give, and the report or why there is none."""
    if not service.takes_tiny and _may_try_alone(h):
        with _host.options(h, {"simplex_iteration_limit": _running.HOT_PIVOTS}):
            status = original()
        if h.getModelStatus() != HighsModelStatus.kIterationLimit:
            return status, "its hot start was a few pivots from the end"
    threads = service.cores(_host.option(h, "threads"))
    terms = Terms(service.method, threads, memory=service.memory, serve_tiny=service.takes_tiny)
    with _host.entered(h):
        report = _running.prepare_lp(h, terms)()
    return _status_of(h.getModelStatus()), report


def _may_try_alone(h: Highs) -> bool:
    """A loop of small edits takes less time in HiGHS than we would need to read the LP."""
    return (
        _host.has_hot_start(h)
        and _host.option(h, "solver") in ("choose", "simplex")
        and _host.option(h, "simplex_iteration_limit") >= AMPLE_PIVOTS
    )


def _status_of(ending: HighsModelStatus) -> HighsStatus:
    if ending in VERDICTS or ending in (
        HighsModelStatus.kUnboundedOrInfeasible,
        HighsModelStatus.kModelEmpty,
    ):
        return HighsStatus.kOk
    return HighsStatus.kWarning if ending in _WARNINGS else HighsStatus.kError
