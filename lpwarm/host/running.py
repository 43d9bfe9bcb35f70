"""How a host's ``Highs`` object gets a checked answer.

Either we solve on the side and then bring the object there, or it runs by itself and the
check reads its answer. Where the check is not satisfied, the first way follows the second.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from highspy import HighsModelStatus, HighsStatus

from lpwarm import host
from lpwarm.engine.convert import Highs, from_highs, memory_errors, problem_of
from lpwarm.engine.settings import settings_of
from lpwarm.engine.solver import SUITED, VERDICTS
from lpwarm.host import account, drive, hot_start, last_run, outputs, own_answer
from lpwarm.host.call import Call
from lpwarm.model import policy
from lpwarm.model.arrays import Names
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.model.untouched import FEW_PIVOTS, TINY, Untouched
from lpwarm.pipeline import shape
from lpwarm.pipeline.choices import check_method, check_ties, checked_threads, unsettled
from lpwarm.pipeline.request import Request
from lpwarm.warm.cache import CACHE
from lpwarm.warm.state import WarmState

Run = Callable[[], Report]


_NO_ROOM = "memory ran out beside it"


@dataclass(frozen=True)
class Layout:
    """Names for the columns and rows of a ``Highs`` object that does not hold them itself."""

    cols: Names
    rows: Names


@dataclass(frozen=True)
class Terms:
    """How a caller wants an object solved.

    The start is the first there is of ``basis``, the object's hot start, an LP in ``memory``, and
    the object's point.
    """

    method: str = "auto"
    threads: int | None = None
    basis: WarmState | None = None
    ties: str = "repeatable"
    layout: Layout | None = None
    memory: object = None
    """Who remembers the LPs before, in the cache."""
    takes_interior: bool = False
    """Whether the caller can do without a basis, if the options ask for no crossover."""
    serve_tiny: bool = False
    books: bool = False
    """Whether the object's clock and counts are to cover the work beside it."""
    is_switched: bool = False
    """Whether the call stands for ``h.run()`` itself, and so has to stop where that would."""
    problem: Problem | None = None
    """The LP in the object, where the caller has it already."""


def prepare(h: Highs, terms: Terms) -> Run:
    """Do the work on the side. The function that this returns ends the solve, in any thread."""
    try:
        with memory_errors():
            finish = prepare_lp(h, terms)
    except Untouched as why:
        return partial(untouched, h, str(why), is_lp=why.is_lp, ties=terms.ties)
    except MemoryError:
        return lambda: drive.with_fallback(untouched(h, _NO_ROOM), _NO_ROOM)
    return lambda: finish()[1]


def prepare_lp(h: Highs, terms: Terms) -> Callable[[], tuple[HighsStatus, Report]]:
    """The same, but for ``Untouched``, and with the status that ``h.run()`` would return."""
    check_method(terms.method)
    check_ties(terms.ties)
    if terms.threads is not None:
        checked_threads(terms.threads)
    stopwatch = account.Stopwatch(h, books=terms.books)
    call = _call_on(h, terms)
    status = outputs.before_the_solve(h)
    if status == HighsStatus.kError or (status == HighsStatus.kWarning and terms.is_switched):
        cause = "nothing was solved, since HiGHS could not write the model as it is"
        return lambda: (status, Report(method="cold", fallback=cause))
    run = _choose_run(call, terms)

    def finish() -> tuple[HighsStatus, Report]:
        with host.options(h, host.NO_FILES):
            report = stopwatch.stopped(run())
        return outputs.after_the_solve(h), report

    return finish


def _choose_run(call: Call, terms: Terms) -> Run:
    h, method, basis = call.h, terms.method, terms.basis
    is_hot = basis is None and host.has_hot_start(h)
    is_cold = method == "auto" and basis is None
    if terms.ties == "canonical" and call.problem.num_cols:  # No run of the object's gives that.
        basis = _held(h) if is_hot and is_cold and h.getBasis().valid else basis
    elif is_hot and method in ("auto", "cold"):
        if method == "cold" or not call.may_start_anew():
            return partial(_guarded_run if method == "auto" and call.is_long() else _hot_run, call)
        basis = _held(h)
    elif method == "cold":
        return partial(_cold_run, call, "the method is 'cold'")
    elif call.problem.num_cols == 0 or (is_cold and _is_least(call.problem, terms)):
        return partial(_cold_run, call, TINY)
    elif is_cold and call.settings.limits_pivots:
        return partial(_budgeted_run, call)
    x0 = None if is_hot or basis else drive.given_point(h)
    request = call.request(method, basis, call.audience(), x0=x0, memory=call.memory)
    return partial(_last_run, call, request, call.solved(request))


def _call_on(h: Highs, terms: Terms) -> Call:
    deadline, settings = time.perf_counter() + host.time_left(h), settings_of(h)
    # What is left of the limit goes by the clock, so it may steer only once a limit has been met.
    is_cut_short = h.getModelStatus() in host.CUT_SHORT
    seconds = host.time_left(h) if is_cut_short else host.option(h, "time_limit")
    is_matched, layout = terms.basis is not None or terms.memory is not None, terms.layout
    problem = terms.problem or _lp_in(h, names=is_matched and layout is None)
    if terms.method == "auto":
        settings = settings.for_auto(needs_vertex=not terms.takes_interior)
    if settings.obstacle:
        raise Untouched(settings.obstacle)
    if settings.wish and terms.basis is None and _is_least(problem, terms):
        raise Untouched(TINY)
    if is_matched and layout is not None:
        problem = problem.replace(col_names=layout.cols, row_names=layout.rows)
    threads = terms.threads or host.option(h, "threads") or None
    return Call(h, problem, settings, threads, terms.ties, seconds, deadline, terms.memory)


def _lp_in(h: Highs, *, names: bool) -> Problem:
    if kind := host.not_an_lp(h, lp := h.getLp()):
        raise Untouched(f"the model is {kind}", is_lp=False)
    try:
        return problem_of(lp, names=names)
    except InputError as error:  # HiGHS takes a few things that we do not, such as infinite costs.
        raise Untouched(str(error)) from None


def _is_least(problem: Problem, terms: Terms) -> bool:
    return shape.is_least(problem) and not terms.serve_tiny and terms.ties != "canonical"


def _last_run(call: Call, request: Request, solution: Solution) -> Report:
    """Bring the object to ``solution``. A basis kept at a limit can happen to be final."""
    if solution.status is Status.FAILED:
        with host.options(call.h, host.limit_at(call.h, call.deadline)):
            call.h.clearSolver()
            report = drive.run(call.h, "last run", replace(solution.report, method="cold"))
        return own_answer.unconfirmed(call, report, solution)
    report = last_run.bring_to(call.h, request, solution)
    if solution.x is not None or solution.best_x is None:
        return report
    report = own_answer.checked(call, report)
    if verdict := VERDICTS.get(call.h.getModelStatus()):
        for outlet in request.audience.outlets:
            outlet(f"{'Model status':<20}: {verdict.as_highs_words_it()}\n")
    return report


def _hot_run(call: Call) -> Report:
    """Go on from the object's own basis and factor."""
    return own_answer.checked(call, _pivot(call))


def _guarded_run(call: Call) -> Report:
    """The same for a few pivots. After those, the basis is raced like any other."""
    first, is_cut = hot_start.tried(call.h, partial(_pivot, call, few=True), policy.HOT_PIVOTS)
    if not is_cut:
        return own_answer.checked(call, first)
    request = call.request("auto", _held(call.h), call.audience(), memory=call.memory)
    report = _last_run(call, request, call.solved(request))
    report = drive.with_seconds(report, "simplex", first.seconds["simplex"])
    return replace(report, pivots=first.pivots + report.pivots)


def _pivot(call: Call, *, few: bool = False) -> Report:
    report = Report(method="basis", notes=("HiGHS went on from its own hot start",))
    suited = {} if call.settings.limits_pivots else drive.unless_set(SUITED, call.settings)
    with host.options(call.h, suited | drive.by_simplex(call.settings)):
        return drive.run(call.h, "simplex", report, few_pivots=few)


def _cold_run(call: Call, reason: str) -> Report:
    """``h.run()``, and the check."""
    return own_answer.checked(call, untouched(call.h, reason))


def _budgeted_run(call: Call) -> Report:
    """HiGHS's own run, since any other could meet a limit on pivots that this one does not.

    Stopped within its presolved LP, HiGHS keeps no basis. Then ours gives one to go on from.
    """
    h, report = call.h, _cold_run(call, FEW_PIVOTS)
    if h.getModelStatus() != HighsModelStatus.kIterationLimit or h.getBasis().valid:
        return report
    request = call.request("auto", None, replace(call.audience(), outlets=()))
    second = _last_run(call, request, call.solved(request))
    note = f"HiGHS's own run came first, and kept no basis after {report.pivots} pivots"
    return replace(second, notes=(*second.notes, note))


def _held(h: Highs) -> WarmState:
    """The basis in ``h``, with what the last solve on the side has left."""
    return (CACHE.get(h) or WarmState()).at(from_highs(h.getBasis()))


def untouched(h: Highs, reason: str, *, is_lp: bool = True, ties: str = "repeatable") -> Report:
    """``h.run()``, with a report that gives the reason."""
    presolved = host.option(h, "presolve") != "off"
    notes = f"HiGHS ran untouched, because {reason}", *unsettled(ties)
    report = Report(method="cold", presolved=presolved, notes=notes)
    report = drive.run(h, "simplex", report, is_lp=is_lp)
    return replace(report, total_seconds=report.seconds["simplex"])
