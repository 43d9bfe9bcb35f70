"""Rosen's gradient projection, carried on past a vertex of a dense LP.

At a vertex, releasing a constraint whose multiplier has the wrong sign leaves an edge to descend.
A tableau holds all the edges, so the steepest is known. From a basis that is not quite feasible,
the same steps in the dual first make it so. ``native/auxiliary/edges.h`` has the steps.

This only improves a basis. At a ray, or after too many steps, it leaves the rest to simplex.
"""

from typing import NamedTuple

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.dense.vertex import Vertex
from lpwarm.model import policy
from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats, Indices
from lpwarm.model.basis import BASIC, Statuses
from lpwarm.native import kernels

Ending = kernels.EdgeEnding


class Descended(NamedTuple):
    """Where the edges have led."""

    ending: Ending
    status: Statuses
    ray: Floats | None
    """The direction of ``x``, if that is the ending."""


def descend(vertex: Vertex, rows: Indices, job: Job) -> Descended:
    """Step towards the optimum, at most once for each row and column. Only ``rows`` can block.

    Those are loose at the vertex. The tight ones count too, and all the others are left out.
    """
    n, watched = vertex.x.size, vertex.A[rows]
    fixed = np.flatnonzero(vertex.status[:n] != BASIC)
    loose = np.concatenate([vertex.columns, n + rows])
    held = np.concatenate([fixed, n + vertex.rows])
    duals = np.concatenate([vertex.z[fixed], vertex.y[vertex.rows]])
    values = vertex.resting.copy()
    values[:n], values[n + rows] = vertex.x, watched @ vertex.x

    top = vertex.solve(np.hstack([-vertex.tight[:, fixed], np.eye(vertex.rows.size)]))
    bottom = watched[:, vertex.columns] @ top
    bottom[:, : fixed.size] += watched[:, fixed]
    edges = kernels.Edges(
        *(np.vstack([top, bottom]), loose.astype(np.int32), held.astype(np.int32)),
        *(values, vertex.lower, vertex.upper, duals),
        *(tol.EDGE_FEASIBILITY, tol.PIVOT, tol.ACTIVE),
    )
    job.spend(_set_up_work(loose.size, n, vertex.rows.size))
    ending = _run(edges, loose.size, n, job)

    status, ray = vertex.status.copy(), None
    loose, held, sides = edges.basis()
    status[loose], status[held] = BASIC, sides
    if ending is Ending.RAY:
        ray = np.zeros(status.size)
        ray[np.concatenate([loose, held])] = edges.ray()
    return Descended(ending, status, None if ray is None else ray[:n])


def _set_up_work(m: int, n: int, tight: int) -> float:
    """That of a tableau of ``m`` by ``n``, at a vertex with so many tight rows."""
    once, entry, product = policy.EDGE_SET_UP_WORK
    return once + (entry + product * tight) * m * n


def _step_work(m: int, n: int) -> float:
    """That of a step on such a tableau."""
    once, line, entry = policy.EDGE_STEP_WORK
    return once + line * (m + n) + entry * m * n


def _run(edges: kernels.Edges, m: int, n: int, job: Job) -> Ending:
    ending, price = Ending.PAUSED, _step_work(m, n)
    while ending is Ending.PAUSED and (before := edges.steps) < m + n:
        ending = edges.run(min(int(policy.SLICE / price) + 1, m + n - before))
        job.tally.counts["edge_steps"] += edges.steps - before
        job.spend(price * (edges.steps - before))
    return ending
