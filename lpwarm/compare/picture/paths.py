"""The points that the auxiliary algorithm and simplex visit on an LP of two variables."""

from dataclasses import dataclass
from itertools import count

import numpy as np
from highspy import HighsModelStatus
from numpy.typing import ArrayLike

from lpwarm.compare.ball import ball_centre, half_spaces
from lpwarm.engine.convert import load, silent_highs, to_highs
from lpwarm.methods.auxiliary.reference import trace
from lpwarm.model.answer import Simplex
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem
from lpwarm.pipeline.request import check_problem
from lpwarm.pipeline.solve import solve


@dataclass(frozen=True)
class Paths:
    """Each path has a row for each point. The first three join end to end."""

    walk: Floats
    corner: Floats
    warm: Floats
    primal: Floats
    dual: Floats


def paths(problem: Problem, x0: ArrayLike | None = None) -> Paths:
    """Run the algorithm from ``x0``, or from a point well inside, and simplex after it and cold."""
    check_problem(problem)
    if problem.num_cols != 2:
        raise InputError(f"only an LP of 2 variables can be drawn, and this has {problem.num_cols}")
    solution = solve(problem, "cold")
    if solution.x is None:
        raise InputError(f"only an LP with an optimum can be drawn, and this is {solution.status}")
    if x0 is None:
        x0 = ball_centre(*half_spaces(problem), radius=max(np.abs(solution.x).max(), 1.0))
    run = trace(problem, x0)
    return Paths(
        walk=np.array(run.walk),
        corner=np.array(run.corner),
        warm=_simplex_path(problem, Simplex.PRIMAL, run.basis),
        primal=_simplex_path(problem, Simplex.PRIMAL),
        dual=_simplex_path(problem, Simplex.DUAL),
    )


def _simplex_path(problem: Problem, simplex: Simplex, basis: Basis | None = None) -> Floats:
    """HiGHS's point after 0, 1, 2, … pivots. Each comes from a run of its own from the beginning,
    since a run that is stopped and continued may take another way."""
    points: list[list[float]] = []
    for pivots in count():
        highs = silent_highs()
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_strategy", int(simplex))
        highs.setOptionValue("simplex_iteration_limit", pivots)
        load(highs, problem)
        if basis is not None:
            highs.setBasis(to_highs(basis))
        highs.run()
        if not points or highs.getInfo().simplex_iteration_count == pivots:
            points.append(highs.getSolution().col_value)
        if highs.getModelStatus() != HighsModelStatus.kIterationLimit:
            break
    return np.array(points)
