"""The exact judge. It works in fractions, has no tolerance, and knows nothing of bases or duals.

A tiny LP is solved by eliminating one variable after another (Fourier and Motzkin).
"""

from fractions import Fraction
from itertools import product
from math import isfinite

import numpy as np


def exact(problem):
    """The status, and the optimum as a fraction if there is one."""
    n, sense = problem.num_cols, -1 if problem.maximize else 1
    # Each inequality is a·x + b·t ≤ side, where t is at least the objective.
    system = [[*(sense * problem.c), -1, 0]]
    normals = np.vstack([np.eye(n), problem.A.toarray()])
    lower = [*problem.col_lower, *problem.row_lower]
    upper = [*problem.col_upper, *problem.row_upper]
    for normal, low, high in zip(normals, lower, upper, strict=True):
        system += [[*-normal, 0, -low]] * isfinite(low) + [[*normal, 0, high]] * isfinite(high)
    rows = [([Fraction(a) for a in row], frozenset([k])) for k, row in enumerate(system)]
    for gone in range(n):
        rows = _without_first(rows, most_parents=gone + 2)

    if any(b == 0 and side < 0 for (b, side), _ in rows):
        return "infeasible", None
    if floors := [side / b for (b, side), _ in rows if b < 0]:
        return "optimal", sense * max(floors) + Fraction(problem.offset)
    return "unbounded", None


def _without_first(rows, most_parents):
    """Add up each pair that cancels the first variable. With more parents a sum is redundant."""
    kept = [(row[1:], parents) for row, parents in rows if row[0] == 0]
    ups, downs = ([item for item in rows if sign * item[0][0] > 0] for sign in (1, -1))
    for (up, these), (down, those) in product(ups, downs):
        if len(these | those) <= most_parents:  # Chernikov's rule.
            row = [u * -down[0] + d * up[0] for u, d in zip(up[1:], down[1:], strict=True)]
            kept.append((row, these | those))
    return kept


def is_right(truth, status, objective):
    """Whether an answer has the exact status, and six digits of the optimum or of 1."""
    true_status, optimum = truth
    if status != true_status or optimum is None:
        return status == true_status
    return abs(Fraction(objective) - optimum) * 10**6 <= max(abs(optimum), 1)


def assert_certificate(problem, status, ray, reach=10**7):
    """A ray of floats is never exact, so it need only make its case within `reach` of zero."""
    ray = [Fraction(entry) for entry in ray]
    A = problem.A.tocoo()
    entries = list(zip(A.row, A.col, map(Fraction, A.data), strict=True))
    if status == "infeasible":
        _assert_no_point(problem, entries, ray, reach)
    else:
        _assert_long_way(problem, entries, ray, reach)


def _assert_no_point(problem, entries, weights, reach):
    """The weighted sum of the rows asks for more than any corner of the box gives."""
    row = [0] * problem.num_cols
    for i, j, entry in entries:
        row[j] += weights[i] * entry

    def over_the_box(pick, factors, *bounds):
        box = zip(factors, np.nan_to_num(bounds, neginf=-reach, posinf=reach).T, strict=True)
        return sum(pick(factor * Fraction(end) for end in ends) for factor, ends in box)

    given = over_the_box(max, row, problem.col_lower, problem.col_upper)
    assert given < over_the_box(min, weights, problem.row_lower, problem.row_upper)


def _assert_long_way(problem, entries, ray, reach):
    """The step that gains `reach` brings no row or column nearer to a bound by as much as 1."""
    gain = sum(Fraction(c) * d for c, d in zip(problem.c, ray, strict=True))
    assert gain > 0 if problem.maximize else gain < 0
    moves = [*ray, *[0] * problem.num_rows]
    for i, j, entry in entries:
        moves[problem.num_cols + i] += entry * ray[j]
    lower = [*problem.col_lower, *problem.row_lower]
    upper = [*problem.col_upper, *problem.row_upper]
    for move, low, high in zip(moves, lower, upper, strict=True):
        assert abs(move * reach) < abs(gain) or not isfinite(low if move < 0 else high)
