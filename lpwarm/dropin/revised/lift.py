"""Make the basics of a degenerate vertex visible to SciPy's revised simplex.

SciPy reads its basis off the entries of ``x0`` above τ, and fills any gap by drawing columns at
random. On a sparse LP that hardly ever gives a nonsingular basis. So the vertex moves by ``τ·d``,
where ``d`` is just above 1 on enough independent columns to fill the gap, while the other nonbasic
entries of ``d``, and ``Ad``, stay below 1, where SciPy cannot see them.

Columns join greedily, and a small LP in ``d`` tells whether one more can. A gap remains where rows
force columns to zero, as ``x₁ + x₂ = 0`` does: no point shows SciPy a basis there.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import linalg

from lpwarm.dropin.revised.standard_form import TAU, StandardForm
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.engine.solver import Solver
from lpwarm.model import tolerances
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.pipeline.scheduler import run_alone

_HIDDEN, _SEEN = 0.98, 1.02
"""Either side of 1, by a margin far above the tolerance of the LP in ``d``."""

_HIGHEST = 500.0
"""A lifted entry stays below 1e-9, so that it is still zero to everyone but SciPy."""

_DRAWS = 20
"""If so many random draws cannot fill a gap, SciPy's will be slow at best."""


@dataclass(frozen=True)
class Vertex:
    """A point of a standard form, and the columns and slacks that SciPy is to take for basic."""

    z: Floats
    basic: Mask


def lifted(form: StandardForm, vertex: Vertex) -> Vertex | None:
    """A point beside ``vertex`` from which SciPy will find a basis, if there is one."""
    if np.count_nonzero(vertex.basic) >= form.b.size:
        return vertex
    return run_alone(partial(_lift, form, vertex), Settings())


def _lift(form: StandardForm, vertex: Vertex, job: Job) -> Vertex | None:
    A, basic = form.A, vertex.basic.copy()
    moves, seen = _moves(form, vertex)
    solver = Solver(moves, job)
    solver.skip_presolve()
    # What is left of each unit column outside the span of the basic ones.
    lengths = linalg.norm(A, axis=0)
    outside = linalg.null_space(A[:, basic].T).T @ A / np.where(lengths, lengths, 1.0)

    for j in np.argsort(np.abs(A).sum(axis=0), kind="stable"):  # Small columns disturb least.
        length = linalg.norm(outside[:, j])
        if length < tolerances.INDEPENDENT:
            continue
        solver.highs.changeColBounds(j, seen[j], seen[j] + _HIGHEST)
        if solver.run() is Status.OPTIMAL:
            basic[j] = True
            direction = outside[:, j] / length
            outside -= np.outer(direction, direction @ outside)
        else:
            solver.highs.changeColBounds(j, 0.0, moves.col_upper[j])

    d = solver.answer(Status.OPTIMAL).x if solver.run() is Status.OPTIMAL else None
    if d is None or not _draws_fill_gap(outside[:, ~basic]):
        return None
    return Vertex(vertex.z + TAU * d, basic)


def _moves(form: StandardForm, vertex: Vertex) -> tuple[Problem, Floats]:
    """The LP of the moves ``d`` that SciPy cannot see, and the height at which it sees each entry.

    Rounding eats into the room on either side of τ. A slack has no room of its own, since SciPy
    sees it only in its row's residual, and nor have the halves of a free column, which cancel. No
    move oversteps an inequality.
    """
    row_noise, column_noise = form.rounding(vertex.z) / TAU, np.spacing(np.abs(form.shift)) / TAU
    row_room = np.maximum(_HIDDEN - row_noise, 0.0)
    whole = np.bincount(form.source)[form.source] == 1
    room = np.concatenate([np.maximum(_HIDDEN - column_noise, 0.0) * whole, np.zeros(form.slacks)])
    seen = _SEEN + np.concatenate([column_noise, (row_room + 2 * row_noise)[: form.slacks]])
    lower, upper = np.where(vertex.basic, -np.inf, 0.0), np.where(vertex.basic, np.inf, room)
    overstep = np.where(np.arange(row_room.size) < form.slacks, 0.0, row_room)
    return Problem(np.zeros(room.size), form.A, -row_room, overstep, lower, upper), seen


def _draws_fill_gap(outside: Floats) -> bool:
    def rank(columns: Floats) -> int:
        return int(np.count_nonzero(linalg.svdvals(columns) > tolerances.INDEPENDENT))

    gap, random = rank(outside), np.random.default_rng(0)
    draws = (random.choice(outside, gap, replace=False, axis=1) for _ in range(_DRAWS))
    return gap == 0 or any(rank(draw) == gap for draw in draws)
