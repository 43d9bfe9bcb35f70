"""Warm starts that make HiGHS's simplex, and so SciPy's ``linprog``, finish sooner."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lpwarm.files import read
from lpwarm.model.basis import Basis, BasisStatus
from lpwarm.model.errors import FileError, InputError, LpwarmError, StartError
from lpwarm.model.problem import Problem
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Start, StartStatus, Status
from lpwarm.pipeline.many import solve_many
from lpwarm.pipeline.solve import solve
from lpwarm.pipeline.start import warm_start

if TYPE_CHECKING:
    from lpwarm.dropin import linprog, milp
    from lpwarm.switch import disable, enable

__version__ = "0.1.0"

__all__ = [
    "Basis",
    "BasisStatus",
    "FileError",
    "InputError",
    "LpwarmError",
    "Problem",
    "Report",
    "Solution",
    "Start",
    "StartError",
    "StartStatus",
    "Status",
    "disable",
    "enable",
    "linprog",
    "milp",
    "read",
    "solve",
    "solve_many",
    "warm_start",
]


def __getattr__(name: str) -> Any:
    """These are slow to import, so they wait until they are used."""
    if name in ("linprog", "milp"):
        return getattr(import_module("lpwarm.dropin"), name)
    if name in ("enable", "disable"):
        return getattr(import_module("lpwarm.switch"), name)
    if name in ("adapters", "compare"):
        return import_module(f"lpwarm.{name}")
    raise AttributeError(f"module 'lpwarm' has no attribute {name!r}")
