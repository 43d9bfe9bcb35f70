"""The least and the greatest value of each column, between random rows with narrow ranges."""

import highspy
import numpy as np
from scipy import sparse


def main(rows=500, columns=400, tightened=150):
    rng = np.random.default_rng(0)
    A = sparse.random_array((rows, columns), density=4 / rows, rng=rng, format="csr")
    A.data -= 0.3
    middle = A @ rng.random(columns)
    h = highspy.Highs()
    h.silent()
    h.addVars(columns, np.full(columns, -5.0), np.full(columns, 5.0))
    h.addRows(rows, middle - 0.1, middle + 0.1, A.nnz, A.indptr, A.indices, A.data)
    widths = 0.0
    for column in range(tightened):
        for sense in 1, -1:
            h.changeColCost(column, sense)
            h.run()
            widths -= h.getObjectiveValue()
        h.changeColCost(column, 0)
    print(f"objective widths {widths:.10g}")


if __name__ == "__main__":
    main()
