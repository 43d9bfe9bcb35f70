"""Count the misses on tiny LPs of wild scales or with near ties, by the exact judge.

Each is also solved with padding of over 5,000 nonzeros: small values or large, apart or joined.

python tests/benchmarks/exactness.py [COUNT [FIRST_SEED]] [--ties COUNT] [--ways WAY ...] [--jobs N]
"""

import argparse
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

import wild_lps
from random_lps import METHODS
from rational import exact, is_right

WAYS = {
    "SciPy": wild_lps.by_scipy,
    **{method: partial(wild_lps.by_solve, method=method) for method in ("auto", *METHODS, "cold")},
    "with presolve": partial(wild_lps.by_solve, method="auto", options={"presolve": "on"}),
    "highs.run": wild_lps.by_run,
    "highs.run, hot": wild_lps.by_hot_run,
    "from a basis": wild_lps.by_basis,
    "solve_many": wild_lps.by_sweep,
    "padded": wild_lps.by_padded_solve,
}


def misses(family, names, seed):
    """The exact status, and for each way that misses, whether it failed or was wrong."""
    problem, missed = family(seed), {}
    truth = exact(problem)
    for name in names:
        answer = WAYS[name](problem, **wild_lps.kind_of_padding(seed) if name == "padded" else {})
        if not is_right(truth, *answer):
            missed[name] = "failed" if answer[0] == "failed" else "wrong"
    return truth[0], missed


def tabulate(family, seeds, names, pool):
    found = defaultdict(list)
    results = pool.map(partial(misses, family, names), seeds, chunksize=50)
    for seed, (status, missed) in zip(seeds, results, strict=True):
        found[status].append(seed)
        for name, how in missed.items():
            found[name, how].append(seed)
            if how == "wrong" and "SciPy" in names and "SciPy" not in missed:
                found[name, "worse"].append(seed)
    counts = (f"{len(found[s])} {s}" for s in ("optimal", "infeasible", "unbounded"))
    print(f"{family.__name__}: {', '.join(counts)}")
    print(f"{'':<16}{'wrong':>7}{'failed':>8}{'wrong where SciPy is right':>28}  first seeds")
    for name in names:
        wrong, failed, worse = (found[name, how] for how in ("wrong", "failed", "worse"))
        line = f"{name:<16}{len(wrong):>7}{len(failed):>8}{len(worse):>28} "
        print(line, *wrong[:6], *failed[:4], flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=10_000)
    parser.add_argument("first", nargs="?", type=int, default=0)
    parser.add_argument("--ties", type=int, default=2000)
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=list(WAYS))
    parser.add_argument("--jobs", type=int)
    given = parser.parse_args()
    with ProcessPoolExecutor(given.jobs) as pool:
        for family, count in (wild_lps.wild_lp, given.count), (wild_lps.near_tie, given.ties):
            tabulate(family, range(given.first, given.first + count), given.ways, pool)


if __name__ == "__main__":
    main()
