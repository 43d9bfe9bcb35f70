"""Tell a real verdict from one that holds by a hair, which is no reason to deny an LP its optimum.

A hair comes of arithmetic that was done before we saw the LP: a bound that is an earlier optimum,
or a zero that was left as 1e-17. It is judged by the numbers in its own proof.
"""

import numpy as np
from scipy import sparse

from lpwarm.check.proof import Proof
from lpwarm.engine.settings import Settings
from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.problem import Problem, stacked_bounds


def is_slight_conflict(problem: Problem, settings: Settings, proof: Proof) -> bool:
    """Whether the bounds that ``proof`` shows to conflict are met within the tolerance."""
    gap, size = proof.margin / proof.weakest, proof.size / proof.weakest
    if _is_within_tolerance(gap, size, settings) or is_rounding(proof, settings.primal_tolerance):
        return True
    return gap <= tol.NOISE and _is_spoilt_zero(problem, proof, _bound_sizes(problem))


def is_slight_gain(problem: Problem, settings: Settings, proof: Proof) -> bool:
    """Whether what the ray of ``proof`` gains is mere noise in the costs."""
    gap = proof.margin / proof.weakest
    if gap <= settings.waived[1] or is_rounding(proof, 0.0):
        return True
    costs = np.concatenate([np.abs(problem.c), np.zeros(problem.num_rows)])
    return gap <= tol.NOISE and _is_spoilt_zero(problem, proof, costs)


def is_slight_crossing(problem: Problem, settings: Settings, crossed: Mask) -> bool:
    """The same for the entries of ``[x; Ax]`` whose finite bounds are the wrong way round."""
    lower, upper = (bounds[crossed] for bounds in stacked_bounds(problem))
    gaps, sizes = lower - upper, np.abs(lower) + np.abs(upper)
    if gaps.max() > settings.primal_tolerance:
        return False
    has_no_scale = (lower == 0) | (upper == 0) | (sizes < tol.LAST_DIGIT)
    noise = has_no_scale * _noise(problem, _bound_sizes(problem))[crossed]
    return bool(((gaps <= noise) | _is_within_tolerance(gaps, sizes, settings)).all())


def is_rounding(proof: Proof, tolerance: float) -> bool:
    """Whether the margin is what rounding leaves of large terms that were meant to cancel.

    It is not if their numbers were never rounded, or if they do cancel and leave faint terms.
    """
    if proof.margin > tol.RELATIVE * proof.size:
        return False
    most = leeway(proof.weights, proof.numbers, tolerance).max()
    if proof.margin > max(tol.ROUNDING * proof.size, most):
        return False
    terms = proof.weights * proof.numbers
    faint = terms[np.abs(terms) < tol.FAINT_TERM * proof.size].sum()
    return bool(is_rounded(proof.numbers).any() and abs(proof.margin - faint) > proof.margin / 2)


def is_rounded(numbers: Floats) -> Mask:
    """Which numbers use their last bits, as 0.1 does and 1e11 does not."""
    spare = (1 << tol.SPARE_BITS) - 1
    uses_them: Mask = np.ascontiguousarray(numbers).view(np.int64) & spare != 0
    return uses_them


def leeway(weights: Floats, numbers: Floats, tolerance: float) -> Floats:
    """How much of ``weights·numbers`` each number can take up by a move that passes."""
    sizes = np.abs(numbers)
    moves = np.minimum(tolerance, tol.RELATIVE * sizes) + tol.ROUNDING * sizes
    return np.abs(weights) * moves


def _is_within_tolerance(
    gap: Floats | float, size: Floats | float, settings: Settings
) -> Mask | bool:
    """Small in the user's units, as HiGHS asks, and beside the bounds, whatever their units."""
    tolerance = settings.primal_tolerance
    return ((gap <= tolerance) & (gap <= tolerance * size)) | (gap <= settings.waived[0])


def _is_spoilt_zero(problem: Problem, proof: Proof, sizes: Floats) -> bool:
    """Two small numbers that conflict show the scale of their model. One among zeros does not."""
    numbers = np.abs(proof.numbers)
    if np.count_nonzero(numbers > tol.LAST_DIGIT) > 1:
        return False
    return bool(proof.margin / proof.weakest <= _noise(problem, sizes)[numbers > 0].min())


def _noise(problem: Problem, sizes: Floats) -> Floats:
    """For each entry, what is no more than noise beside the ``sizes`` of those tied to it."""
    return tol.NOISE * np.minimum(largest_tied(problem.A, sizes), 1.0)


def _bound_sizes(problem: Problem) -> Floats:
    sizes: Floats = np.nan_to_num(np.abs(stacked_bounds(problem)), posinf=0.0).max(axis=0)
    return sizes


def largest_tied(A: sparse.csc_array, sizes: Floats) -> Floats:
    """For each entry of ``[x; Ax]``, the largest size among those that ``A`` links it to at all."""
    from scipy.sparse.csgraph import connected_components  # Slow to import, and seldom needed.

    (m, n), links = A.shape, A.tocoo(copy=True)
    links.eliminate_zeros()
    graph = sparse.csr_array((links.data, (links.col, n + links.row)), shape=(n + m, n + m))
    count, parts = connected_components(graph, directed=False)
    largest = np.zeros(count)
    np.maximum.at(largest, parts, sizes)
    tied: Floats = largest[parts]
    return tied
