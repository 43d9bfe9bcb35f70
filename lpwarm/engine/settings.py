"""HiGHS's options, checked once, with what they mean for a warm start."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

import numpy as np
from highspy import HighsStatus

from lpwarm.engine.convert import Highs, silent_highs
from lpwarm.model import tolerances
from lpwarm.model.errors import InputError

OptionValue = bool | int | float | str

NO_PIVOT_LIMIT = 2**31 - 1

OUTPUT_OPTIONS = ("output_flag", "log_to_console", "log_file")

FILE_OPTIONS = (
    *("solution_file", "write_basis_file", "write_model_file"),
    *("write_presolved_model_file", "write_iis_model_file"),
)

# These speak of the user's own model in one run of HiGHS, so they cannot hold for the reduced,
# shifted and partial LPs that a warm start solves.
_ONE_RUN_OPTIONS = (
    *("objective_bound", "objective_target", "user_objective_scale", "user_bound_scale"),
    *("read_basis_file", "read_solution_file", "infinite_bound", "infinite_cost"),
    *("solver_select_strategy", *FILE_OPTIONS),
)

# What ``changed_options`` reads from a user's object: all that bears on a simplex solve.
_SOLVE_OPTIONS = (
    *("presolve", "presolve_mode", "presolve_rule_off", "presolve_reduction_limit", "solver"),
    *("kkt_tolerance", "primal_feasibility_tolerance", "dual_feasibility_tolerance"),
    *("small_matrix_value", "large_matrix_value", "random_seed", "simplex_strategy"),
    *("simplex_scale_strategy", "simplex_iteration_limit", "simplex_update_limit"),
    *("simplex_dual_edge_weight_strategy", "simplex_primal_edge_weight_strategy"),
    *("ipm_optimality_tolerance", "ipm_iteration_limit", "use_warm_start"),
    *(name for name in _ONE_RUN_OPTIONS if name not in FILE_OPTIONS),
)


@dataclass(frozen=True)
class Settings:
    """The options that differ from HiGHS's defaults. Output is off unless they turn it on."""

    options: Mapping[str, OptionValue] = field(default_factory=dict)

    @property
    def primal_tolerance(self) -> float:
        """How far a value may lie outside its bounds."""
        return self._tolerance("primal_feasibility_tolerance")

    @property
    def dual_tolerance(self) -> float:
        """How far a dual may have the wrong sign."""
        return self._tolerance("dual_feasibility_tolerance")

    @property
    def time_limit(self) -> float:
        """Seconds for the whole call."""
        return float(self.options.get("time_limit", math.inf))

    @property
    def pivot_limit(self) -> int:
        """Simplex iterations for the whole call."""
        return int(self.options.get("simplex_iteration_limit", NO_PIVOT_LIMIT))

    @property
    def limits_pivots(self) -> bool:
        """Whether the user has set a limit on simplex iterations."""
        return self.pivot_limit < NO_PIVOT_LIMIT

    @property
    def presolve(self) -> bool | None:
        """Whether the user wants presolve, or ``None`` if that is left to us."""
        return {"on": True, "off": False}.get(str(self.options.get("presolve")))

    @property
    def obstacle(self) -> str | None:
        """Why these options rule out a warm start, if they do."""
        solver = self.options.get("solver", "simplex")
        if solver != "simplex":
            return f"the option solver is {solver!r}"
        for name in (*_ONE_RUN_OPTIONS, "use_warm_start"):
            if name in self.options:
                return f"the option {name} is set"
        return None

    def _tolerance(self, name: str) -> float:
        own = self.options.get(name, tolerances.FEASIBILITY)
        return float(self.options.get("kkt_tolerance", own))


def checked_settings(options: Mapping[str, Any] | None) -> Settings:
    """Let HiGHS vet each option, and keep those that change something."""
    if options is None:
        return Settings()
    if not isinstance(options, Mapping):
        raise InputError(f"options must be a mapping, not a {type(options).__name__}")
    changed = {}
    for name, given in options.items():
        value = given.item() if isinstance(given, np.generic) else given
        if not isinstance(name, str) or not isinstance(value, OptionValue):
            raise InputError(f"options[{name!r}] is {value!r}: not a number, string or bool")
        if (parsed := _parsed(name, value)) != _default(name):
            changed[name] = parsed
    return Settings(changed)


def changed_options(highs: Highs) -> dict[str, OptionValue]:
    """The options of a user's object that bear on a simplex solve and differ from the defaults."""
    values = {name: highs.getOptionValue(name)[1] for name in _SOLVE_OPTIONS}
    return {name: value for name, value in values.items() if value != _default(name)}


@cache
def _default(name: str) -> OptionValue:
    return _defaults().getOptionValue(name)[1]


@cache
def _defaults() -> Highs:
    return silent_highs()


@lru_cache(maxsize=256, typed=True)
def _parsed(name: str, value: OptionValue) -> OptionValue:
    highs = silent_highs()
    if highs.getOptionType(name)[0] != HighsStatus.kOk:
        raise InputError(f"options has {name!r}, which is no option of HiGHS")
    if name == "log_file" and isinstance(value, str):
        return value  # Setting it would create the file.
    try:
        accepted = value == value and highs.setOptionValue(name, value) == HighsStatus.kOk
    except TypeError:  # An integer too large for C++.
        accepted = False
    if not accepted:
        raise InputError(f"options[{name!r}] is {value!r}, which HiGHS refuses")
    return highs.getOptionValue(name)[1]
