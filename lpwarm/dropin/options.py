"""SciPy's options for its HiGHS methods, as HiGHS's own."""

from collections.abc import Mapping
from typing import Any

from lpwarm.model.errors import InputError

_EDGE_WEIGHTS = {"steepest-devex": -1, "dantzig": 0, "devex": 1, "steepest": 2}

_DOCUMENTED = frozenset(
    {
        *("maxiter", "time_limit", "presolve", "disp", "simplex_dual_edge_weight_strategy"),
        *("primal_feasibility_tolerance", "dual_feasibility_tolerance"),
        *("ipm_optimality_tolerance", "mip_rel_gap", "mip_max_nodes"),
    }
)


def highs_options(options: Any) -> dict[str, Any]:
    """Translate what SciPy spells differently. ``None`` leaves an option at its default."""
    if options is None:
        return {}
    if not isinstance(options, Mapping):
        raise InputError(f"options must be a mapping, not a {type(options).__name__}")
    translated: dict[str, Any] = {}
    for name, value in options.items():
        match name, value:
            case _, None:
                pass
            case "maxiter", _:
                translated["simplex_iteration_limit"] = value
            case "disp", bool():
                translated["output_flag"] = value
            case "presolve", bool():
                # True is SciPy's default, so it tells us of no wish of the user's.
                translated[name] = "choose" if value else "off"
            case "simplex_dual_edge_weight_strategy", str() if value.lower() in _EDGE_WEIGHTS:
                translated[name] = _EDGE_WEIGHTS[value.lower()]
            case "disp" | "presolve" | "simplex_dual_edge_weight_strategy", _:
                raise InputError(f"options[{name!r}] is {value!r}, which SciPy does not take")
            case _:
                translated[name] = value
    return translated


def undocumented(options: Mapping[str, Any] | None) -> dict[str, Any]:
    """The options that SciPy hands to HiGHS with a warning."""
    return {name: value for name, value in (options or {}).items() if name not in _DOCUMENTED}
