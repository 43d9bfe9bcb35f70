"""Time `lpwarm.linprog` and the starts for stock SciPy against stock SciPy on its own.

python tests/benchmarks/scipy_starts.py [tiny] [point] [basis] [netlib-point] [answers]

The first three are the default. The last two need LPWARM_DATA, and take some minutes.
"""

import statistics
import sys
import time
import warnings
from itertools import product
from pathlib import Path
from unittest import mock

import numpy as np
from scipy import optimize

import lpwarm
from lpwarm.adapters.scipy import basis_options, starting_point
from lpwarm.compare.families import generate

sys.path.insert(0, str(Path(__file__).parent.parent))
from dropin.scipy_form import arguments_of, assert_optimal

from support import DATA, close, manifest

CELLS = list(product(("mixed", "packing", "covering"), (10, 20, 30)))

MOST_DENSE_ENTRIES = 10**7
"""Each upper bound is a dense row to the revised simplex. Past this it takes hours."""


def generated(family, size, count=30):
    return [arguments_of(generate(family, size, seed), dense=True) for seed in range(count)]


def side_by_side(solvers, lps, rounds):
    """For each solver, its results and its median seconds. The solvers take turns at `lps`."""
    results, seconds = {}, {solver: [] for solver in solvers}
    for _, solver in product(range(rounds), solvers):
        results[solver] = []
        for lp in lps:
            began = time.perf_counter()
            results[solver].append(solver(**lp))
            seconds[solver].append(time.perf_counter() - began)
    return [(results[solver], statistics.median(seconds[solver])) for solver in solvers]


def table(cells, stock, ours, rounds):
    print(f"{'':14}{'right':>7}{'iterations':>20}{'ratio':>7}{'ms in all':>20}{'ratio':>7}")
    for family, size in cells:
        lps = generated(family, size)
        (expected, before), (results, after) = side_by_side((stock, ours), lps, rounds)
        pairs = zip(results, expected, strict=True)
        right = sum(result.success and result.fun == close(cold.fun) for result, cold in pairs)
        cold, warm = (np.mean([result.nit for result in side]) for side in (expected, results))
        print(
            f"{family:>9} {size:<4}{right:>4}/{len(lps)}{cold:>11.1f} → {warm:6.1f}"
            f"{warm / cold:7.2f}{1e3 * before:>11.2f} → {1e3 * after:6.2f}{after / before:7.2f}"
        )


def revised(x0=None, **lp):
    return optimize.linprog(**lp, method="revised simplex", x0=x0)


def from_point(**lp):
    return revised(starting_point(**lp), **lp)


def from_basis(**lp):
    with basis_options(**lp) as options:
        return optimize.linprog(**lp, options=options)


def tiny():
    """SciPy → lpwarm.linprog on tiny LPs. The target is 0.5 of the time."""
    table(CELLS, optimize.linprog, lpwarm.linprog, rounds=5)


def point():
    """The revised simplex → the same from starting_point. The target is 0.5 of the iterations."""
    table(CELLS, revised, from_point, rounds=1)


def basis():
    """SciPy → SciPy with basis_options. The target is 0.5 of the iterations."""
    table([("mixed", 100)], optimize.linprog, from_basis, rounds=2)


def netlib_point():
    """starting_point on the Netlib LPs under 500 rows that the revised simplex solves by itself."""
    solved = accepted = finished = 0
    for row in manifest("netlib"):
        if int(row["rows"]) >= 500:
            continue
        problem = lpwarm.read(DATA / row["file"], relax=True)
        rows = problem.num_rows + np.isfinite(problem.col_upper).sum()
        if rows * (rows + problem.num_cols) > MOST_DENSE_ENTRIES:
            continue
        lp, optimum = arguments_of(problem, dense=True), float(row["objective"]) - problem.offset
        [([cold], before)] = side_by_side([revised], [lp], 1)
        if not cold.success or cold.fun != close(optimum):
            continue
        began = time.perf_counter()
        status, iterations, objective = _attempt(lp)
        after = time.perf_counter() - began
        solved += 1
        accepted += status not in (6, "raised")
        finished += status == 0 and objective == close(optimum)
        print(
            f"{Path(row['file']).name:18}status {status!s:9}{cold.nit:5} → {iterations:4} "
            f"iterations{before:7.2f} → {after:5.2f} s",
            flush=True,
        )
    print(f"Of {solved}, SciPy accepts the point on {accepted}, and gets to the end on {finished}.")


class Drawing(Exception):
    """SciPy has accepted the point, and goes on drawing columns at random to complete its basis."""


def _attempt(lp, draws=30):
    """SciPy from our point. A search for a basis, which can take minutes, is cut short."""
    permute = np.random.default_rng(0).permutation

    def draw(columns):
        if permutation.call_count > draws:
            raise Drawing
        return permute(columns)

    x0 = starting_point(**lp)
    with mock.patch("numpy.random.permutation", side_effect=draw) as permutation:
        try:
            result = revised(x0, **lp)
        except Drawing:
            return "no basis", 0, None
        except Exception:
            return "raised", 0, None
    return result.status, result.nit, result.fun


def answers():
    """Status, objective and marginals of lpwarm.linprog on every Netlib and infeasible LP."""
    rows, wrong = manifest("netlib") + manifest("infeasible"), []
    for row in rows:
        problem = lpwarm.read(DATA / row["file"], relax=True)
        lp = arguments_of(problem)
        result = lpwarm.linprog(**lp)
        try:
            assert result.status == {"optimal": 0, "infeasible": 2}[row["status"]]
            if result.success:
                assert result.fun + problem.offset == close(float(row["objective"]))
                assert_optimal(lp, result)
        except AssertionError:
            wrong.append(row["file"])
        if result.report.fallback:
            print(f"{row['file']} fell back: {result.report.fallback}")
    print(f"{len(rows) - len(wrong)} of {len(rows)} are right.", *wrong)


PARTS = {f.__name__.replace("_", "-"): f for f in (tiny, point, basis, netlib_point, answers)}

if __name__ == "__main__":
    chosen = sys.argv[1:] or ["tiny", "point", "basis"]
    if not set(chosen) <= set(PARTS) or (
        DATA is None and {"netlib-point", "answers"} & set(chosen)
    ):
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    for name in chosen:
        print(f"\n{PARTS[name].__doc__}")
        PARTS[name]()
