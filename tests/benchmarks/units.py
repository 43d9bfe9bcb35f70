"""Count the right optima of the Netlib LPs in other units, by lpwarm and by plain HiGHS.

Each row is multiplied by a random power of ten up to 1e7, and each column by one from 1e-2 to 1e2.

LPWARM_DATA=... python tests/benchmarks/units.py [SEED ...]
"""

import sys
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.sparse import diags_array

import lpwarm

sys.path.insert(0, str(Path(__file__).parent.parent))

import wild_lps
from support import DATA, close, manifest, plain_highs

WAYS = {
    "solve": wild_lps.by_solve,
    "highs.run": wild_lps.by_run,
    "plain HiGHS": lambda problem: plain_highs(problem, time_limit=60.0),
}


def in_other_units(lp, rng):
    rows, cols = 10.0 ** rng.integers(0, 8, lp.num_rows), 10.0 ** rng.integers(-2, 3, lp.num_cols)
    return lpwarm.Problem(
        *(lp.c * cols, diags_array(rows) @ lp.A @ diags_array(cols)),
        *(lp.row_lower * rows, lp.row_upper * rows, lp.col_lower / cols, lp.col_upper / cols),
        maximize=lp.maximize,
        offset=lp.offset,
    )


def main(seeds):
    warnings.simplefilter("ignore")
    right = Counter()
    for row in manifest("netlib"):
        original = lpwarm.read(DATA / row["file"])
        for seed in seeds:
            try:
                problem = in_other_units(original, np.random.default_rng(seed))
            except lpwarm.InputError as error:
                print(row["file"], seed, "is beyond HiGHS's input limits:", error)
                continue
            right["LPs"] += 1
            for name, way in WAYS.items():
                answer = way(problem)
                if answer == ("optimal", close(float(row["objective"]))):
                    right[name] += 1
                else:
                    print(row["file"], seed, name, *answer, flush=True)
    print(*(f"{name}: {count}" for name, count in right.items()), sep="\n")


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or [0])
