"""Strong branching on a set cover of 400 × 3000. Each re-solve follows one changed bound."""

import highspy
import numpy as np


def set_cover(rows, columns, length=8):
    rng = np.random.default_rng(0)
    covered = np.argsort(rng.random((columns, rows)), axis=1)[:, :length]
    h = highspy.Highs()
    h.silent()
    h.addRows(rows, np.ones(rows), np.full(rows, highspy.kHighsInf), 0, [], [], [])
    bounds = np.zeros(columns), np.ones(columns)
    matrix = covered.size, length * np.arange(columns), covered.ravel(), np.ones(covered.size)
    h.addCols(columns, rng.uniform(1, 3, columns), *bounds, *matrix)
    return h


def bound_with(h, column, value):
    h.changeColBounds(column, value, value)
    h.run()
    bound = h.getObjectiveValue()
    h.changeColBounds(column, 0, 1)
    return bound


def main(rows=400, columns=3000, depth=4, candidates=12):
    h = set_cover(rows, columns)
    for level in range(depth):
        h.run()
        x, bound = np.array(h.getSolution().col_value), h.getObjectiveValue()
        print(f"objective level-{level} {bound:.10g}")
        scores = {
            column: (bound_with(h, column, 0) - bound) * (bound_with(h, column, 1) - bound)
            for column in np.argsort(np.abs(x - 0.5))[:candidates]
        }
        h.changeColBounds(max(scores, key=scores.get), 1, 1)


if __name__ == "__main__":
    main()
