"""A user's ``Highs`` object: what it holds, whom it tells, and a run that Ctrl-C can stop."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent import futures
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import highspy
from highspy import HighsModelStatus, HighsStatus, HighsVarType, cb

from lpwarm.adapters._private import private
from lpwarm.engine.convert import Highs, plain_run, to_highs
from lpwarm.engine.settings import OptionValue, Settings
from lpwarm.engine.solver import ray_of
from lpwarm.engine.tally import Tally
from lpwarm.model import tolerances
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.errors import StartError
from lpwarm.model.report import Report
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.pipeline import shape
from lpwarm.pipeline.log import Audience, outlets_of

VERDICTS = {
    HighsModelStatus.kOptimal: Status.OPTIMAL,
    HighsModelStatus.kInfeasible: Status.INFEASIBLE,
    HighsModelStatus.kUnbounded: Status.UNBOUNDED,
}

_KINDS = cb.HighsCallbackType
_INTERRUPTS = _KINDS.kCallbackSimplexInterrupt, _KINDS.kCallbackIpmInterrupt

_WAKE, _STOP_AGAIN = 0.05, 0.002
"""Seconds between looks at Ctrl-C, and then between requests to stop."""

_entered: set[int] = set()


def not_an_lp(h: Highs) -> str | None:
    """What ``h`` holds, if that is no LP."""
    if h.getHessianNumNz():
        return "a QP"
    if h.getNumLinearObjectives():
        return "a multi-objective LP"
    kinds = h.getLp().integrality_
    return "a MIP" if kinds.count(HighsVarType.kContinuous) < len(kinds) else None


def has_hot_start(h: Highs) -> bool:
    """Whether ``h.run()`` would start from a basis.

    After a deletion the basis is not valid, yet HiGHS repairs and uses it. highspy hides that flag,
    but a basis that HiGHS has dropped is alien, and has no origin.
    """
    basis = h.getBasis()
    return basis.valid or not basis.alien or private(basis, "debug_origin_name") != "None"


def given_point(h: Highs) -> Floats | None:
    """The point that ``setSolution`` has left in ``h``, if it gives every column a number."""
    if not (solution := h.getSolution()).value_valid:
        return None
    x = kernels.floats(solution.col_value)
    return x if x.size == h.getNumCol() and (abs(x) < tolerances.INFINITY).all() else None


def set_basis(h: Highs, basis: Basis) -> None:
    """``h.setBasis``, which raises nothing by itself."""
    converted = to_highs(basis)
    private(converted, "debug_origin_name")
    converted.debug_origin_name = "lpwarm"
    if h.setBasis(converted) == HighsStatus.kError:
        raise StartError("HiGHS refused the basis")


def option(h: Highs, name: str) -> Any:
    """The value of one option."""
    return h.getOptionValue(name)[1]


def time_left(h: Highs) -> float:
    """HiGHS measures its limit over the life of the object."""
    return max(float(option(h, "time_limit")) - h.getRunTime(), 0.0)


def claim_of(h: Highs, maximize: bool) -> Answer:
    """The verdict that ``h`` holds, for the gate, which takes a minimisation."""
    status, solution = VERDICTS[h.getModelStatus()], h.getSolution()
    x, y = kernels.floats(solution.col_value), kernels.floats(solution.row_dual)
    has_point = solution.value_valid or status is Status.OPTIMAL
    return Answer(status, x if has_point else None, -y if maximize else y, ray=ray_of(h, status))


def ending(h: Highs) -> str:
    """How the last run ended, in HiGHS's words."""
    return f"ended with status {h.modelStatusToString(h.getModelStatus())!r}"


@contextmanager
def options(h: Highs, changes: Mapping[str, OptionValue]) -> Iterator[None]:
    """Change some options within the block."""
    before = {name: option(h, name) for name in changes}
    try:
        for name, value in changes.items():
            h.setOptionValue(name, value)
        yield
    finally:
        for name, value in before.items():
            h.setOptionValue(name, value)


def unless_set(changes: Mapping[str, OptionValue], settings: Settings) -> dict[str, OptionValue]:
    """Those of ``changes`` that override no choice of the user's."""
    return {name: value for name, value in changes.items() if name not in settings.options}


def by_simplex(settings: Settings) -> dict[str, OptionValue]:
    """The change that makes a run go on from a basis, where the user wished for another solver."""
    return {"solver": "simplex"} if settings.wish else {}


def run(
    h: Highs, stage: str, report: Report, *, is_lp: bool = True, few_pivots: bool = False
) -> Report:
    """Run ``h``, and add that to ``report``."""
    began, pool, clash = time.perf_counter(), h.getThreadSchedulerNumThreads(), False
    size = h.getNumNz() + h.getNumRow() + h.getNumCol()
    is_long = is_lp and size >= (shape.BRIEF if few_pivots else shape.TINY)
    if is_long and threading.current_thread() is threading.main_thread():
        _run_in_a_thread(h)
    else:
        # A thread's pool keeps the size of its first run, and HiGHS fails if asked for another.
        clash = pool > 0 and option(h, "threads") not in (0, pool)
        with options(h, {"threads": 0} if clash else {}):
            _run_once(h)
    info, spent = h.getInfo(), report.seconds.get(stage, 0.0) + time.perf_counter() - began
    return replace(
        report,
        pivots=report.pivots + max(info.simplex_iteration_count, 0),
        interior_steps=report.interior_steps + max(info.ipm_iteration_count, 0),
        notes=report.notes + clash * (f"HiGHS kept this thread's pool of {pool}",),
        seconds={**report.seconds, stage: spent},
    )


@contextmanager
def entered(h: Highs) -> Iterator[None]:
    """Note that ``h.run()`` is under way, so that neither we nor the switch go into it again."""
    _entered.add(id(h))
    try:
        yield
    finally:
        _entered.discard(id(h))


def is_entered(h: Highs) -> bool:
    """Whether ``h`` is within ``entered``."""
    return id(h) in _entered


def _run_once(h: Highs) -> None:
    if is_entered(h):
        plain_run(h)
    else:
        with entered(h):
            h.run()


def _run_in_a_thread(h: Highs) -> None:
    """Python sees Ctrl-C only on its main thread, and only while that is not inside HiGHS."""
    stop = threading.Event()
    with ExitStack() as stack:
        stack.enter_context(options(h, {"time_limit": option(h, "time_limit")}))
        if option(h, "solver") not in ("choose", "simplex"):  # These copy their time limit.
            stack.enter_context(interrupting(h, _KINDS.kCallbackIpmInterrupt, stop.is_set))
        task = stack.enter_context(futures.ThreadPoolExecutor(1, "lpwarm")).submit(_run_once, h)
        try:
            while not futures.wait([task], _WAKE).done:
                pass
        finally:
            stop.set()
            while not task.done():
                h.setOptionValue("time_limit", 1e-9)
                futures.wait([task], _STOP_AGAIN)
        task.result()


@contextmanager
def interrupting(h: Highs, kind: cb.HighsCallbackType, when: Callable[[], bool]) -> Iterator[None]:
    """Within the block, have a callback of this ``kind`` interrupt ``h``."""
    replies: list[cb.HighsCallbackInput] = []

    def interrupt(event: Any) -> None:
        if when():
            event.interrupt()
            replies.append(event.data_in)

    if not isinstance(h, highspy.Highs):
        yield
        return
    event = h.callbacks[int(kind)].subscribe(interrupt)
    try:
        yield
    finally:
        event.unsubscribe(interrupt)
        for reply in replies:  # HiGHS would keep the flag, and stop the next run too.
            reply.user_interrupt = False


def audience_of(h: Highs) -> Audience:
    """Where the options of ``h`` send a log, and the callbacks that may stop its run."""
    outlets = outlets_of(partial(option, h))
    if _subscribed(h, _KINDS.kCallbackLogging) and option(h, "output_flag"):
        outlets.append(partial(_log, h))
    can_stop = any(_subscribed(h, kind) for kind in _INTERRUPTS)
    clock = time.perf_counter() - h.getRunTime()
    return Audience(outlets, wants_stop=partial(_wants_stop, h, clock) if can_stop else None)


def _subscribed(h: Highs, kind: cb.HighsCallbackType) -> bool:
    return isinstance(h, highspy.Highs) and bool(h.callbacks[int(kind)].callbacks)


def _fire(h: Any, kind: cb.HighsCallbackType, message: str, **fields: Any) -> bool:
    """Call the user's callbacks as HiGHS would, and say whether one asked for an interrupt."""
    output, reply = cb.HighsCallbackOutput(), cb.HighsCallbackInput()
    for name, value in fields.items():
        setattr(output, name, value)
    h.callbacks[int(kind)].fire(kind, message, output, reply)
    return bool(reply.user_interrupt)


def _log(h: Highs, line: str) -> None:
    kinds = highspy.HighsLogType
    kind = kinds.kWarning if line.startswith("WARNING") else kinds.kInfo
    _fire(h, _KINDS.kCallbackLogging, line, log_type=kind)


def _wants_stop(h: Highs, clock: float, tallies: Sequence[Tally]) -> bool:
    pivots = [tally.counts["pivots"] for tally in tallies]
    pivots += [t.progress.steps for t in tallies if t.progress and "simplex" in t.progress.what]
    fields = {
        "running_time": time.perf_counter() - clock,
        "simplex_iteration_count": max(pivots),
        "ipm_iteration_count": max(tally.counts["interior_steps"] for tally in tallies),
    }
    return any(_fire(h, kind, "lpwarm interrupt", **fields) for kind in _INTERRUPTS)
