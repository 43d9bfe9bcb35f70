"""The Cholesky factor beside CHOLMOD and `dgemm`, and on more threads. Needs LPWARM_DATA.

OPENBLAS_NUM_THREADS=1 OMP_THREAD_LIMIT=1 python tests/benchmarks/factor.py

CHOLMOD comes from Debian's libsuitesparse-dev, through `pip install "scikit-sparse<0.5"`. Both
factorise AAᵀ + I for the presolved LP less its long columns, in our order of minimum fill.
CHOLMOD is handed the product, and ours forms it on the clock.
"""

import math
import sys
import timeit
from pathlib import Path

import numpy as np
from scipy import sparse, stats
from scipy.linalg import blas
from sksparse import cholmod

from lpwarm.methods.barrier.system import dense_columns
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.presolve.scaled import balanced

sys.path.insert(0, str(Path(__file__).parent.parent))
from support import presolved

STOP, PIVOTING = kernels.StopFlag(), kernels.Pivoting(1e-14, 1e-15)
FEWEST_PRODUCTS = 2e7


def best(*calls):
    """The least seconds of each call, taken in turns."""
    return np.min([[timeit.timeit(call, number=1) for call in calls] for _ in range(4)], axis=0)


def measure(name, problem):
    kept = np.delete(np.arange(problem.num_cols), dense_columns(problem))
    A = sparse.csc_array(balanced(problem).A[:, kept])
    graph = kernels.graph_of(compressed(A), np.int32([]), 2e7, STOP)
    if graph is None:
        return None
    search = kernels.OrderSearch(graph, False)
    search.advance(math.inf, STOP)
    analysis = search.analysis(2e7, STOP)
    if analysis is None or analysis.products < FEWEST_PRODUCTS:
        return None
    normal = kernels.Normal(analysis)
    ordered = A[normal.order()]
    product = sparse.csc_matrix(sparse.tril(ordered @ ordered.T + sparse.eye_array(A.shape[0])))
    theirs = cholmod.analyze(product, ordering_method="natural")
    one, two, other = best(
        lambda: normal.factorise(1, PIVOTING, 1, STOP),
        lambda: normal.factorise(1, PIVOTING, 2, STOP),
        lambda: theirs.cholesky_inplace(product),
    )
    rate = 2e-9 * analysis.products / one
    allowed = [min(cores, normal.work / normal.critical_path) for cores in (8, 32)]
    ratios = other / one, one / two, *allowed
    print(f"{name:<26}{1e3 * one:7.1f}{rate:9.1f}", *(f"{ratio:9.2f}" for ratio in ratios))
    return one, *ratios


def main():
    square = np.ones((1500, 1500), order="F")
    print(f"dgemm: {2e-9 * 1500**3 / best(lambda: blas.dgemm(1, square, square))[0]:.0f} GFLOP/s")
    print(f"{'ms':>33}  GFLOP/s  vs CHOLMOD  2 threads  tree: 8 cores, 32")
    rows = np.array([row for lp in presolved("modern", "hard") if (row := measure(*lp))])
    for title, least in ("all", -math.inf), ("over 50 ms", 0.05):
        part = rows[rows[:, 0] > least, 1:]
        print(
            f"{title}, {len(part)} LPs: means",
            stats.gmean(part).round(2),
            "worst",
            part.min(axis=0).round(2),
        )


if __name__ == "__main__":
    main()
