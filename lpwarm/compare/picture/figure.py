"""The picture of the algorithm: its path on the left, and cold simplex on the right."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lpwarm.compare.ball import half_spaces
from lpwarm.compare.picture.paths import Paths
from lpwarm.compare.style import BLUE, GREEN, GREY, ORANGE, PALE, house_style
from lpwarm.compare.text import counted
from lpwarm.files.disk import FilePath, blaming
from lpwarm.model.arrays import Floats
from lpwarm.model.errors import Fault, printable
from lpwarm.model.problem import Problem

_FORMATS = {".svg": {"Date": None}, ".png": {}, ".pdf": {"CreationDate": None}}
"""By extension, the metadata that makes the same picture the same file."""


def save_picture(problem: Problem, paths: Paths, path: FilePath) -> None:
    """Draw ``paths`` on the region of ``problem``."""
    with blaming(path), house_style():
        metadata = _FORMATS.get(Path(path).suffix.lower())
        if metadata is None:
            raise Fault(f"a picture's name must end in one of {', '.join(_FORMATS)}")
        _figure(problem, paths).savefig(path, dpi=150, metadata=metadata)


def _figure(problem: Problem, paths: Paths) -> Figure:
    figure = Figure(figsize=(10, 4.4))
    warm, cold = figure.subplots(1, 2, sharex=True, sharey=True)
    low, high = _frame(problem, paths)
    for axes, title in [(warm, "Auxiliary algorithm, then simplex"), (cold, "Cold simplex")]:
        _backdrop(axes, problem, low, high)
        axes.set_title(title)
        axes.plot(*paths.warm[-1], "*", color="black", markersize=13, zorder=5)
    warm.annotate("start", paths.walk[0], (0, -14), textcoords="offset points", ha="center")

    _path(warm, paths.walk, "walk", "step", BLUE)
    _path(warm, paths.corner, "corner", "step", ORANGE)
    _path(warm, paths.warm, "simplex", "pivot", GREEN)
    _path(cold, paths.primal, "primal", "pivot", GREEN)
    _path(cold, paths.dual, "dual (HiGHS's default)", "pivot", GREY, "--")
    for axes in (warm, cold):
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=3)
    return figure


def _frame(problem: Problem, paths: Paths) -> tuple[Floats, Floats]:
    """A box around the paths and the region's corners near them. Dual simplex may leave it."""
    points = np.vstack([paths.walk, paths.corner, paths.warm, paths.primal])
    low, high = _box(points, margin=2.0)
    corners = _region(problem, low, high)
    true_corners = corners[((low < corners) & (corners < high)).all(axis=1)]
    return _box(np.vstack([points, true_corners]), margin=0.08)


def _box(points: Floats, margin: float) -> tuple[Floats, Floats]:
    spans = np.ptp(points, axis=0)
    spans[spans <= 1e-6 * spans.max()] = spans.max() or 1.0
    return points.min(axis=0) - margin * spans, points.max(axis=0) + margin * spans


def _backdrop(axes: Axes, problem: Problem, low: Floats, high: Floats) -> None:
    """The region, and the objective's level lines."""
    region = _region(problem, low - (high - low), high + (high - low))
    axes.fill(*region.T, facecolor="#eef2f7", edgecolor=GREY, linewidth=0.8)
    if problem.c.any():
        x, y = np.meshgrid(*zip(low, high, strict=True))
        levels = problem.c[0] * x + problem.c[1] * y
        axes.contour(x, y, levels, 10, colors=PALE, linewidths=0.8, linestyles=":")
    names = [printable(name) for name in problem.col_names or ("x[0]", "x[1]")]
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel=names[0], ylabel=names[1])


def _region(problem: Problem, low: Floats, high: Floats) -> Floats:
    """The corners of what is feasible in a box, which each half-space cuts in turn."""
    corners = np.array([low, (high[0], low[1]), high, (low[0], high[1])])
    for normal, bound in zip(*half_spaces(problem), strict=True):
        slack = corners @ normal - bound + 1e-9 * np.max(high - low)  # An equality keeps a sliver.
        kept = []
        for k in range(len(corners)):
            if (slack[k - 1] < 0) != (slack[k] < 0):
                share = slack[k - 1] / (slack[k - 1] - slack[k])
                kept.append(corners[k - 1] + share * (corners[k] - corners[k - 1]))
            if slack[k] >= 0:
                kept.append(corners[k])
        corners = np.reshape(kept, (-1, 2))
    return corners


def _path(axes: Axes, points: Floats, name: str, unit: str, color: str, dashes: str = "-") -> None:
    label = f"{name}: {counted(len(points) - 1, unit)}"
    width = 2.2 if dashes == "-" else 1.2
    axes.plot(*points.T, "o", linestyle=dashes, color=color, lw=width, ms=4.5, label=label)
    for start, end in pairwise(points):
        arrow = {"arrowstyle": "-|>", "color": color, "lw": 0, "shrinkA": 0, "shrinkB": 0}
        tail, tip = start + 0.55 * (end - start), start + 0.6 * (end - start)
        axes.annotate("", tip, tail, arrowprops={**arrow, "mutation_scale": 16})
