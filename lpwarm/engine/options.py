"""Kinds of HiGHS's options. The switch needs these before it imports the solver."""

from functools import cache

from lpwarm.model.releases import has_option

AMPLE_PIVOTS, AMPLE_STEPS = 10**7, 1000
"""Some libraries always set a limit on iterations. From these on, it is no budget to plan for."""

FILE_OPTIONS = (
    *("solution_file", "write_basis_file", "write_model_file"),
    *("write_presolved_model_file", "write_iis_model_file"),
)


@cache
def one_run_options() -> tuple[str, ...]:
    """Those that speak of the user's own model in one run of HiGHS.

    They cannot hold for the reduced, shifted and partial LPs that a warm start solves.
    """
    names = (
        *("objective_bound", "objective_target", "user_objective_scale", "user_bound_scale"),
        *("read_basis_file", "read_solution_file", "infinite_bound", "infinite_cost"),
        *("solver_select_strategy", *FILE_OPTIONS, "use_warm_start"),
    )
    return tuple(filter(has_option, names))
