"""A user's ``Highs`` object: what it holds, and its options. This needs highspy alone."""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, SupportsInt

import highspy
from highspy import HighsLp, HighsModelStatus, HighsStatus, HighsVarType

from lpwarm.engine.options import AMPLE_PIVOTS, one_run_options
from lpwarm.engine.plain import Highs
from lpwarm.model import policy
from lpwarm.model.identity import ByIdentity
from lpwarm.model.private import private
from lpwarm.model.releases import default_of

BREAKDOWNS = HighsModelStatus.kUnknown, HighsModelStatus.kSolveError, HighsModelStatus.kNotset
CUT_SHORT = HighsModelStatus.kTimeLimit, HighsModelStatus.kInterrupt

NO_FILES: dict[str, Any] = dict.fromkeys(
    ["write_model_file", "write_iis_model_file", "solution_file", "write_basis_file"], ""
)
QUIET = NO_FILES | {"output_flag": False}

_MANY_COLUMNS = 60
"""With more columns than this, a copy costs less than the list of their kinds."""

_spares: list[Highs] = []
_entered: set[int] = set()
_stopped: ByIdentity[set[int]] = ByIdentity()


def size(h: Highs) -> int:
    """Nonzeros, rows and columns together."""
    return h.getNumNz() + h.getNumRow() + h.getNumCol()


def not_an_lp(h: Highs, lp: HighsLp | None = None, *, seeks_integers: bool = True) -> str | None:
    """What ``h`` holds, if that is no LP. ``lp`` is ``h.getLp()``, which is a copy."""
    if h.getHessianNumNz():
        return "a QP"
    if h.getNumLinearObjectives():
        return "a multi-objective LP"
    return "a MIP" if seeks_integers and _has_integers(h, lp) else None


def _has_integers(h: Highs, lp: HighsLp | None) -> bool:
    """highspy's list of the kinds takes 250 ns a column, even if all are continuous."""
    if h.getNumCol() > _MANY_COLUMNS:
        with options(h, {"output_flag": False}):
            status, _ = h.getColIntegrality(0)  # type: ignore[attr-defined]
        if status == HighsStatus.kError:  # There is no list.
            return False
        if (can_fix := _can_fix_integers(lp or h.getLp(), size(h))) is not None:
            return can_fix
    kinds = (lp or h.getLp()).integrality_
    return kinds.count(HighsVarType.kContinuous) < len(kinds)


def _can_fix_integers(lp: HighsLp, size: int) -> bool | None:
    """HiGHS refuses that for an LP. ``None`` if it refuses the columns themselves."""
    try:
        copy = _spares.pop()
    except IndexError:
        copy = Highs()
        copy.setOptionValue("output_flag", False)
    rows, lp.num_row_ = lp.num_row_, 0  # Then it leaves the matrix unread.
    try:
        if HighsStatus.kError in (copy.passModel(lp), copy.setSolution(0, [], [])):
            return None
        return bool(copy.getFixedLp()[0] != HighsStatus.kError)
    finally:
        lp.num_row_ = rows
        if size < policy.BRIEF:  # Even if cleared, it would keep its memory.
            _spares.append(copy)


def has_hot_start(h: Highs) -> bool:
    """Whether ``h.run()`` would start from a basis.

    After a deletion the basis is not valid, yet HiGHS repairs and uses it. highspy hides that flag,
    but a basis that HiGHS has dropped is alien, and has no origin.
    """
    basis = h.getBasis()
    return basis.valid or not basis.alien or private(basis, "debug_origin_name") != "None"


def option(h: Highs, name: str) -> Any:
    """The value of one option."""
    return h.getOptionValue(name)[1]


def time_left(h: Highs) -> float:
    """HiGHS measures its limit over the life of the object."""
    return max(float(option(h, "time_limit")) - h.getRunTime(), 0.0)


def limit_at(h: Highs, deadline: float) -> dict[str, Any]:
    """The option that ends a run of ``h`` at that reading of ``time.perf_counter``."""
    return {"time_limit": Highs.getRunTime(h) + max(deadline - time.perf_counter(), 1e-9)}


def may_run_twice(h: Highs) -> bool:
    """Whether a run of simplex that is cut short, and another after it, come to the same as one."""
    return (
        option(h, "solver") in ("choose", "simplex")
        and option(h, "simplex_iteration_limit") >= AMPLE_PIVOTS
        and not has_one_run_option(h)
    )


def has_one_run_option(h: Highs) -> bool:
    """Whether an option is set that speaks of one whole run."""
    return [value for _, value in map(h.getOptionValue, one_run_options())] != _one_run_defaults()


@cache
def _one_run_defaults() -> list[Any]:
    return list(map(default_of, one_run_options()))


def has_subscribers(h: Highs, kind: SupportsInt) -> bool:
    """Whether anyone has subscribed to this kind of callback."""
    return isinstance(h, highspy.Highs) and bool(h.callbacks[int(kind)].callbacks)


def stopped_callbacks(h: Highs) -> set[int]:
    """The kinds whose subscribers the switch has seen stopped. HiGHS itself does not tell."""
    return _stopped.setdefault(h, set())


def ending(h: Highs) -> str:
    """How the last run ended, in HiGHS's words."""
    return f"ended with status {h.modelStatusToString(h.getModelStatus())!r}"


@contextmanager
def options(h: Highs, changes: Mapping[str, Any]) -> Iterator[None]:
    """Change some options within the block."""
    before = {}
    try:
        for name, value in changes.items():
            if (old := h.getOptionValue(name)[1]) != value:
                before[name] = old
                h.setOptionValue(name, value)
        yield
    finally:
        for name, value in before.items():
            h.setOptionValue(name, value)


@contextmanager
def restoring(h: Highs, name: str) -> Iterator[None]:
    """Put back an option that may be changed within the block."""
    before = option(h, name)
    try:
        yield
    finally:
        h.setOptionValue(name, before)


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
