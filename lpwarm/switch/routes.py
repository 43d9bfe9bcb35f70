"""Why a switch may see no LP: some libraries have a solver of their own."""

import sys

_LINES = {
    "skfolio": 'skfolio solves with Clarabel: give its model solver="HIGHS"',
    "cvxpy": 'CVXPY solves with Clarabel: call problem.solve(solver="HIGHS")',
    "cobra": (
        'cobra solves with GLPK: model.solver = "hybrid" routes it to HiGHS, '
        "but GLPK is quicker on flux variability and other loops"
    ),
    "pulp": "PuLP solves with CBC: call problem.solve(pulp.HiGHS())",
}


def advice() -> list[str]:
    """For each such library that is loaded, the line that would send its LPs to HiGHS."""
    loaded = [name for name in _LINES if name in sys.modules]
    if "skfolio" in loaded and "cvxpy" in loaded:  # The one has only brought the other in.
        loaded.remove("cvxpy")
    lines = [f"by default, {_LINES[name]}" for name in loaded]
    return ["no call has reached highspy, or SciPy's linprog or milp", *lines]
