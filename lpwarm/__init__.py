"""Warm starts that make HiGHS's simplex, and so SciPy's ``linprog``, finish sooner."""

from importlib import import_module
from typing import Any

from lpwarm.model.basis import Basis, BasisStatus
from lpwarm.model.errors import FileError, InputError, LpwarmError, StartError
from lpwarm.model.problem import Problem
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Start, StartStatus, Status
from lpwarm.pipeline.solve import solve
from lpwarm.pipeline.start import warm_start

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
    "solve",
    "warm_start",
]

_LAZY = {"linprog": "lpwarm.dropin", "read": "lpwarm.files", "solve_many": "lpwarm.pipeline.many"}


def __getattr__(name: str) -> Any:
    if name == "adapters":
        return import_module("lpwarm.adapters")
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    raise AttributeError(f"module 'lpwarm' has no attribute {name!r}")
