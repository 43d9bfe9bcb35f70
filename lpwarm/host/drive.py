"""A start for a user's ``Highs`` object, a run that Ctrl-C can stop, and the verdict."""

import threading
import time
from collections.abc import Mapping
from concurrent import futures
from contextlib import ExitStack
from dataclasses import replace

from highspy import HighsBasis, HighsStatus

from lpwarm.engine import pool
from lpwarm.engine.convert import Highs, to_highs
from lpwarm.engine.plain import INTERIOR_STEPS, plain_run
from lpwarm.engine.settings import NO_PIVOT_LIMIT, OptionValue, Settings
from lpwarm.engine.solver import VERDICTS, ray_of
from lpwarm.host import entered, is_entered, option, options, restoring, size
from lpwarm.host.interrupts import interrupting
from lpwarm.model import policy, tolerances
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.errors import StartError
from lpwarm.model.private import private
from lpwarm.model.report import Report
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.room import room_for

_WAKE, _STOP_AGAIN = 0.05, 0.002
"""Seconds between looks at Ctrl-C, and then between requests to stop."""


def given_point(h: Highs) -> Floats | None:
    """The point that ``setSolution`` has left in ``h``, if it gives every column a number."""
    if not (solution := h.getSolution()).value_valid:
        return None
    x = kernels.floats(solution.col_value)
    return x if x.size == h.getNumCol() and (abs(x) < tolerances.INFINITY).all() else None


def marked(basis: Basis) -> HighsBasis:
    """``basis`` for ``setBasis``, with the origin by which a hot start is known."""
    converted = to_highs(basis)
    private(converted, "debug_origin_name")
    converted.debug_origin_name = "lpwarm"
    return converted


def set_basis(h: Highs, basis: Basis) -> None:
    """``h.setBasis``, which raises nothing by itself."""
    if h.setBasis(marked(basis)) == HighsStatus.kError:
        raise StartError("HiGHS refused the basis")


def claim_of(h: Highs, maximize: bool) -> Answer:
    """The verdict that ``h`` holds, for the check, which takes a minimisation."""
    status, solution = VERDICTS[h.getModelStatus()], h.getSolution()
    x, y = kernels.floats(solution.col_value), kernels.floats(solution.row_dual)
    has_point = solution.value_valid or status is Status.OPTIMAL
    return Answer(status, x if has_point else None, -y if maximize else y, ray=ray_of(h, status))


def unless_set(changes: Mapping[str, OptionValue], settings: Settings) -> dict[str, OptionValue]:
    """Those of ``changes`` that override no choice of the user's."""
    return {name: value for name, value in changes.items() if name not in settings.options}


def by_simplex(settings: Settings) -> dict[str, OptionValue]:
    """The changes that make a run go on from a basis, where the user wished for another solver."""
    return {"solver": "simplex", "simplex_iteration_limit": NO_PIVOT_LIMIT} if settings.wish else {}


def run(
    h: Highs, stage: str, report: Report, *, is_lp: bool = True, few_pivots: bool = False
) -> Report:
    """Run ``h``, and add that to ``report``."""
    began, is_simplex = time.perf_counter(), option(h, "solver") in ("choose", "simplex")
    is_long = size(h) >= (policy.BRIEF if few_pivots else policy.TINY) or not is_simplex
    wants_thread = is_lp and is_long and threading.current_thread() is threading.main_thread()
    if not (wants_thread and _ran_in_a_thread(h, is_simplex=is_simplex)):
        with options(h, clash := _in_this_pool(h)):
            _run_once(h)
        if clash:
            note = f"HiGHS kept this thread's pool of {pool.size() or 'another size'}"
            report = replace(report, notes=(*report.notes, note))
    info = Highs.getInfo(h)
    return replace(
        with_seconds(report, stage, time.perf_counter() - began),
        pivots=report.pivots + max(info.simplex_iteration_count, 0),
        interior_steps=report.interior_steps + max(info.ipm_iteration_count, 0),
    )


def with_seconds(report: Report, stage: str, seconds: float) -> Report:
    """``report``, with more time in one stage."""
    total = report.seconds.get(stage, 0.0) + seconds
    return replace(report, seconds={**report.seconds, stage: total})


def with_fallback(report: Report, cause: str) -> Report:
    """``report``, with one more cause of failure."""
    return replace(report, fallback=f"{report.fallback}; {cause}" if report.fallback else cause)


def _in_this_pool(h: Highs) -> dict[str, OptionValue]:
    return {} if pool.admits(int(option(h, "threads"))) else {"threads": 0}


def _run_once(h: Highs) -> None:
    if is_entered(h):
        plain_run(h)
    else:
        with entered(h):
            h.run()


def _ran_in_a_thread(h: Highs, *, is_simplex: bool) -> bool:
    """Python sees Ctrl-C only on its main thread, and only while that is not inside HiGHS.

    Nothing runs if there is no room for a thread, or the system refuses one.
    """
    stop = threading.Event()
    with ExitStack() as stack:
        if not stack.enter_context(room_for(1)):
            return False
        stack.enter_context(restoring(h, "time_limit"))
        for kind in () if is_simplex else INTERIOR_STEPS:
            stack.enter_context(interrupting(h, kind, lambda _: stop.is_set()))
        thread = stack.enter_context(futures.ThreadPoolExecutor(1, pool.OURS))
        try:
            task = thread.submit(_run_once, h)
        except RuntimeError:
            return False
        try:
            while not futures.wait([task], _WAKE).done:
                pass
        finally:
            stop.set()
            while not task.done():
                h.setOptionValue("time_limit", 1e-9)
                futures.wait([task], _STOP_AGAIN)
        task.result()
    return True
