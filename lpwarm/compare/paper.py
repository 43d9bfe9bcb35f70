"""The experiment of Table 2 in Luh and Tsaih (2000), on families of our own.

The paper gives neither its generator nor its simplex code. Here each LP gets several random
interior starts, and every solve, warm or cold, runs without presolve.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from lpwarm.compare.ball import ball_centre, half_spaces
from lpwarm.compare.families import generate
from lpwarm.compare.rows import same_objective
from lpwarm.compare.text import Table
from lpwarm.model.answer import Simplex
from lpwarm.model.arrays import Floats
from lpwarm.model.errors import StartError
from lpwarm.model.problem import Problem
from lpwarm.pipeline.progress import progress_line
from lpwarm.pipeline.solve import solve

FAMILIES = ("mixed", "packing", "covering")

PUBLISHED = {
    10: ((3.04, 1.01), (6.00, 2.89)),
    20: ((11.41, 4.62), (17.57, 5.38)),
    30: ((19.28, 7.43), (31.63, 4.50)),
}
"""By size, the paper's mean pivots and their deviation: after the algorithm, and cold."""


@dataclass(frozen=True)
class Cell:
    """One family at one size. The cold lists have an entry for each LP, the rest for each start."""

    family: str
    size: int
    dual: list[int] = field(default_factory=list)
    primal: list[int] = field(default_factory=list)
    warm: list[int] = field(default_factory=list)
    walk: list[int] = field(default_factory=list)
    corner: list[int] = field(default_factory=list)
    fell_back: list[bool] = field(default_factory=list)
    wrong: list[bool] = field(default_factory=list)

    @property
    def ratio(self) -> float:
        """Mean pivots after the algorithm, over those of cold dual simplex."""
        return _ratio(self.warm, self.dual)


def experiment(lps: int = 30, starts: int = 10, *, progress: bool = False) -> list[Cell]:
    """Every cell, each with the LPs of seeds 0 to ``lps − 1``."""
    cells = [Cell(family, size) for family in FAMILIES for size in PUBLISHED]
    with progress_line("LPs", len(cells) * lps, wanted=progress) as line:
        for cell in cells:
            for seed in range(lps):
                _add_lp(cell, seed, starts)
                line.update()
    return cells


def random_starts(problem: Problem, count: int, seed: int) -> Iterator[Floats]:
    """Interior points: the centre of a ball, moved in a random direction by U(0, 0.9) of the way to
    the boundary, or of a unit step if that is nearer."""
    N, b = half_spaces(problem)
    centre = ball_centre(N, b, radius=1.0, reach=5.0)
    if centre is None:
        raise StartError("the LP has no feasible point with entries of at most 5")
    random = np.random.default_rng([seed, 1])  # Not the stream that drew the LP.
    for _ in range(count):
        direction = random.standard_normal(centre.size)
        direction /= np.linalg.norm(direction)
        rates = N @ direction
        room = np.min((N @ centre - b)[rates < 0] / -rates[rates < 0], initial=1.0)
        yield centre + random.uniform(0, 0.9) * room * direction


def table(cells: list[Cell]) -> Table:
    """Our cells, and the paper's under them."""
    lines = [
        [
            *(cell.family, str(cell.size)),
            *(_spread(np.mean(own), np.std(own)) for own in (cell.warm, cell.dual, cell.primal)),
            *(f"{ratio:.2f}" for ratio in (cell.ratio, _ratio(cell.warm, cell.primal))),
            *(f"{np.mean(steps):.1f}" for steps in (cell.walk, cell.corner)),
            str(sum(cell.fell_back)),
        ]
        for cell in cells
    ]
    for size, (warm, cold) in PUBLISHED.items():
        ratio = f"{warm[0] / cold[0]:.2f}"
        lines.append(["the paper", str(size), _spread(*warm), _spread(*cold), "", ratio, *[""] * 4])
    header = "family,size,auxiliary,cold dual,cold primal,to dual,to primal,walk,corner,fallbacks"
    return Table(header.split(","), "<>>>>>>>>>", lines)


def _add_lp(cell: Cell, seed: int, starts: int) -> None:
    problem = generate(cell.family, cell.size, seed)
    dual, primal = (
        solve(problem, "cold", options={"presolve": "off", "simplex_strategy": int(simplex)})
        for simplex in (Simplex.DUAL, Simplex.PRIMAL)
    )
    cell.dual.append(dual.report.pivots)
    cell.primal.append(primal.report.pivots)
    for x0 in random_starts(problem, starts, seed):
        solution = solve(problem, "auxiliary", x0, threads=1)
        cell.warm.append(solution.report.pivots)
        cell.walk.append(solution.report.walk_steps)
        cell.corner.append(solution.report.corner_steps)
        cell.fell_back.append(solution.report.fallback is not None)
        cell.wrong.append(not same_objective(solution.objective, dual.objective))


def _ratio(warm: list[int], cold: list[int]) -> float:
    return float(np.mean(warm) / np.mean(cold))


def _spread(mean: float | np.floating, deviation: float | np.floating) -> str:
    return f"{mean:.2f} ({deviation:.2f})"
