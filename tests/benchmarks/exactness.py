"""Count wrong answers and failures on tiny LPs of wild scales, by the exact judge.

python tests/benchmarks/exactness.py [COUNT [FIRST_SEED]]
"""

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
    "solve_many": wild_lps.by_sweep,
}


def misses(seed):
    """The exact status, and for each way that misses, whether it failed or was wrong."""
    problem = wild_lps.wild_lp(seed)
    truth, answers = exact(problem), {name: way(problem) for name, way in WAYS.items()}
    missed = {name: answer[0] for name, answer in answers.items() if not is_right(truth, *answer)}
    return truth[0], {name: "failed" if s == "failed" else "wrong" for name, s in missed.items()}


def main(count=10_000, first=0):
    seeds, found = range(first, first + count), defaultdict(list)
    with ProcessPoolExecutor() as pool:
        for seed, (status, missed) in zip(
            seeds, pool.map(misses, seeds, chunksize=50), strict=True
        ):
            found[status].append(seed)
            for name, how in missed.items():
                found[name, how].append(seed)
                if how == "wrong" and "SciPy" not in missed:
                    found[name, "worse"].append(seed)
    print(*(f"{len(found[s])} {s}" for s in ("optimal", "infeasible", "unbounded")), sep=", ")
    print(f"{'':<16}{'wrong':>7}{'failed':>8}{'wrong where SciPy is right':>28}  first seeds")
    for name in WAYS:
        wrong, failed, worse = (found[name, how] for how in ("wrong", "failed", "worse"))
        print(
            f"{name:<16}{len(wrong):>7}{len(failed):>8}{len(worse):>28} ", *wrong[:6], *failed[:4]
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
