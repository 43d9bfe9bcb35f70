"""What the installed release of highspy can do. We ask it, and never go by its number."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

LEAST_HIGHSPY = "1.13"


class Features(NamedTuple):
    """What some releases lack. ``docs/install.md`` says how we do without each."""

    tells_pool: bool
    """Whether it tells the size of a thread's pool."""
    stops_pdlp: bool
    """Whether PDLP has a callback."""
    limits_presolve: bool
    """Whether presolve can be held to its first sweep."""


@cache
def features() -> Features:
    """Those of the release at hand."""
    core = import_module("highspy")._core
    return Features(
        tells_pool=hasattr(core._Highs, "getThreadSchedulerNumThreads"),
        stops_pdlp=hasattr(core.cb.HighsCallbackType, "kCallbackPdlpInterrupt"),
        limits_presolve=has_option("presolve_mode"),
    )


class Postsolve(NamedTuple):
    """What a postsolve with no basis does."""

    turns_row_duals: bool
    """Whether it gives a maximisation's row duals their signs, as it does the others."""
    validates_info: bool


@cache
def postsolve(presolve: Callable[[Any], object]) -> Postsolve:
    """Only a try shows that. ``presolve`` must remove nothing, and leave no pool of threads."""
    core = import_module("highspy")._core
    highs, pair = core._Highs(), core.HighsSolution()
    highs.setOptionValue("output_flag", False)
    highs.addCol(1, 0, 9, 0, [], [])
    highs.addRow(0, 1, 1, [0], [1])
    highs.changeObjectiveSense(core.ObjSense.kMaximize)
    pair.col_value, pair.col_dual, pair.row_dual, pair.dual_valid = [1], [0], [-1], True
    presolve(highs)
    highs.postsolve(pair)
    return Postsolve(highs.getSolution().row_dual[0] > 0, highs.getInfo().valid)


@cache
def has_option(name: str) -> bool:
    """To ask a user's object for an option that it lacks would put an error in its log."""
    return default_of(name) is not None


@cache
def default_of(name: str) -> Any:
    """The default of an option, or ``None`` if there is no such option."""
    status, value = _silent_highs().getOptionValue(name)
    return value if status.name == "kOk" else None


def highspy_fault() -> str | None:
    """Why the installed highspy is of no use, if it is not."""
    try:
        _ = import_module("highspy")._core._Highs.changeRowsBounds
    except (ImportError, AttributeError) as error:
        return (
            f"lpwarm cannot work with this release of highspy ({_installed()}): "
            f"it needs {LEAST_HIGHSPY} or later ({error})"
        )
    return None


@cache
def _silent_highs() -> Any:
    highs = import_module("highspy")._core._Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def _installed() -> str:
    from importlib import metadata  # It is slow to import.

    try:
        return metadata.version("highspy")
    except metadata.PackageNotFoundError:
        return "none is installed"
