"""HiGHS's options, checked once, with what they mean for a warm start."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any

import numpy as np
from highspy import HighsOptions, HighsStatus

from lpwarm.engine.convert import Highs, silent_highs
from lpwarm.engine.options import AMPLE_PIVOTS, AMPLE_STEPS, FILE_OPTIONS, one_run_options
from lpwarm.model import tolerances
from lpwarm.model.errors import InputError
from lpwarm.model.releases import default_of, has_option

OptionValue = bool | int | float | str

NO_PIVOT_LIMIT = 2**31 - 1

_INTERIOR_SOLVERS = "ipm", "ipx", "hipo"

_SIMPLEX_OPTIONS = (
    *("simplex_strategy", "simplex_scale_strategy"),
    *("simplex_dual_edge_weight_strategy", "simplex_primal_edge_weight_strategy"),
)

OUTPUT_OPTIONS = ("output_flag", "log_to_console", "log_file")

# HighsOptions has no attribute for these, so they are asked for by name.
_UNLISTED = (
    *("presolve_mode", "presolve_rule_off", "use_warm_start", "solver_select_strategy"),
    *("rebuild_refactor_solution_error_tolerance", "write_iis_model_file"),
)
_UNLISTED_OPTIONS = tuple(filter(has_option, _UNLISTED))

# What a user's object keeps to itself, since it writes the files.
_HOST_OPTIONS = (
    *(*OUTPUT_OPTIONS, *FILE_OPTIONS, "threads", "time_limit", "ranging"),
    *("write_solution_to_file", "write_model_to_file", "write_presolved_model_to_file"),
)


@dataclass(frozen=True)
class Settings:
    """The options that differ from HiGHS's defaults. Output is off unless they turn it on."""

    options: Mapping[str, OptionValue] = field(default_factory=dict)
    base: HighsOptions | None = None
    """A copy of all the options of a user's object, those that Python cannot list included."""
    lenient: bool = False
    """Whether the check allows the tolerances in full, because the LP has no exact answer."""
    unseen: tuple[float, float] = (0.0, 0.0)
    """The primal and dual errors that are too small for even a precise solve to see."""
    wish: str | None = None
    """The interior-point solver that the user asked for, and that ``"auto"`` stands in for."""
    takes_interior: bool = False
    """Whether an optimum need not be a vertex."""

    def for_auto(self, *, needs_vertex: bool = False) -> "Settings":
        """Under ``"auto"``, to ask for an interior-point solver is to ask for speed.

        A limit on that solver's iterations speaks of its own run, so it keeps the solver. A limit
        on pivots speaks only of its clean-up, so that does not pass to what stands in for it.
        """
        solver = self.options.get("solver")
        steps = int(self.options.get("ipm_iteration_limit", AMPLE_STEPS))
        if solver not in _INTERIOR_SOLVERS or steps < AMPLE_STEPS:
            return self
        skips = self.options.get("run_crossover", "on") != "on" and not needs_vertex
        options = {**self.options, "solver": "simplex", "run_crossover": "on"}
        served = replace(self, options=options, wish=str(solver), takes_interior=skips)
        return self if served.obstacle else served.with_any_pivots()

    def with_any_pivots(self) -> "Settings":
        """These settings with no limit on pivots, not even in ``base``."""
        if "simplex_iteration_limit" not in self.options:
            return self
        return replace(self, options={**self.options, "simplex_iteration_limit": NO_PIVOT_LIMIT})

    def apply_to(self, highs: Highs) -> None:
        """Give ``highs`` the options, but for the log and the threads, which are ours to run."""
        if self.base is not None:
            highs.passOptions(self.base)
        for name, value in self.options.items():
            if name not in OUTPUT_OPTIONS and name != "threads":
                highs.setOptionValue(name, value)

    def for_simplex(self) -> "Settings":
        """These settings with no ``obstacle`` and no pivot limit, to check finished work."""
        left_out = (*one_run_options(), "simplex_iteration_limit")
        kept = {name: value for name, value in self.options.items() if name not in left_out}
        return replace(self, options={**kept, "solver": "simplex"})

    @property
    def waived(self) -> tuple[float, float]:
        """The primal and dual errors that pass at any scale: a tolerance that the user loosened."""
        primal, dual = self.primal_tolerance, self.dual_tolerance
        least = 0.0 if self.lenient else tolerances.FEASIBILITY
        unseen_primal, unseen_dual = self.unseen
        return primal if primal > least else unseen_primal, dual if dual > least else unseen_dual

    @property
    def interior_tolerance(self) -> float:
        """The loosest tolerance that an interior-point or first-order method may have worked to."""
        given = (float(v) for name, v in self.options.items() if _is_lp_tolerance(name))
        return max([tolerances.FEASIBILITY, *given])

    @property
    def runs_simplex(self) -> bool:
        """Whether a run of HiGHS under these options is one of simplex alone."""
        solver = self.options.get("solver", "simplex")
        return solver == "simplex" and "solver_select_strategy" not in self.options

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
        """Whether the user has set a limit on simplex iterations that a solve could reach."""
        return self.pivot_limit < AMPLE_PIVOTS

    @property
    def steers_simplex(self) -> bool:
        """Whether the user has set an option that only HiGHS's own simplex can honour."""
        return self.limits_pivots or not self.options.keys().isdisjoint(_SIMPLEX_OPTIONS)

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
        for name in one_run_options():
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
        if (parsed := _parsed(name, value)) != default_of(name):
            changed[name] = parsed
    return Settings(changed)


def settings_of(highs: Highs) -> Settings:
    """The settings of a user's object, found by comparing each option with its default."""
    base = highs.getOptions()
    unlisted = [highs.getOptionValue(name)[1] for name in _UNLISTED_OPTIONS]
    changed, for_host = _changes((*_listed()[1](base), *unlisted))
    for name in for_host:
        setattr(base, name, default_of(name))
    return Settings(dict(changed), base)


@lru_cache(maxsize=16)
def _changes(values: tuple[OptionValue, ...]) -> tuple[dict[str, OptionValue], list[str]]:
    """The options that are not at their defaults, and apart from those, the host's listed ones."""
    listed = _listed()[0]
    found = zip([*listed, *_UNLISTED_OPTIONS], values, strict=True)
    changed = {name: value for name, value in found if value != default_of(name)}
    hosts = [name for name in _HOST_OPTIONS if changed.pop(name, None) is not None]
    return changed, [name for name in hosts if name in listed]


def plain_simplex() -> dict[str, OptionValue]:
    """The values under which a run is one of simplex on the model as it stands, to its end."""
    names = (*one_run_options(), "simplex_iteration_limit", "simplex_strategy")
    return {"solver": "simplex"} | {name: default_of(name) for name in names}


@cache
def has_hipo() -> bool:
    """Whether the installed HiGHS has that solver."""
    return bool(silent_highs().setOptionValue("solver", "hipo") == HighsStatus.kOk)


def is_of_its_type(name: str, value: object) -> bool:
    """Whether that is a value for the option as it stands, with no parsing."""
    default = default_of(name)
    return type(value) is type(default) or (type(value) is int and type(default) is float)


def _is_lp_tolerance(name: str) -> bool:
    return name.endswith("_tolerance") and not name.startswith(("mip", "start_cross", "rebuild"))


@cache
def _listed() -> tuple[list[str], Callable[[HighsOptions], tuple[Any, ...]]]:
    """The options for an LP that are attributes: their names, and a quick way to read all."""
    names = list(filter(has_option, dir(HighsOptions)))
    names = [name for name in names if not name.startswith(("mip_", "qp_"))]
    return names, attrgetter(*names)


@lru_cache(maxsize=256, typed=True)
def _parsed(name: str, value: OptionValue) -> OptionValue:
    highs = silent_highs()
    if not has_option(name):
        raise InputError(f"options has {name!r}, which is no option of HiGHS {highs.version()}")
    if name == "log_file" and isinstance(value, str):
        return value  # Setting it would create the file.
    if (name, value) == ("solver", "hipo"):
        return value  # HiGHS refuses it without its extras, which "auto" does not need.
    try:
        accepted = value == value and highs.setOptionValue(name, value) == HighsStatus.kOk
    except TypeError:  # An integer too large for C++.
        accepted = False
    if not accepted:
        raise InputError(f"options[{name!r}] is {value!r}, which HiGHS refuses")
    return highs.getOptionValue(name)[1]
