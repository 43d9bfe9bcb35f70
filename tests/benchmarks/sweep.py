"""Sweeps of 200 scenarios: ``solve_many`` beside a loop of stock ``scipy.optimize.linprog``.

    python tests/benchmarks/sweep.py [--scenarios 200] [--repeats 3]

A scenario changes every cost, or widens every row's bounds, by up to 1%. Our time includes making
each scenario's ``Problem``. With LPWARM_DATA set, two Netlib LPs join the generated ones.
"""

import argparse
import os
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

import lpwarm
from lpwarm.compare.families import generate


def bases():
    for family, size in ("mixed", 20), ("mixed", 100), ("set-cover", 100), ("transport", 40):
        yield f"{family} {size}", generate(family, size)
    if folder := os.environ.get("LPWARM_DATA"):
        for name in "bandm", "ship08s":
            yield name, lpwarm.read(Path(folder, "netlib", f"{name}.mps.gz"))


def scenarios(base, kind, count):
    """The changed fields of each scenario. Equalities stay, so that it stays feasible."""
    random = np.random.default_rng(0)
    if kind == "costs":
        return [{"c": base.c * random.uniform(0.99, 1.01, base.num_cols)} for _ in range(count)]
    lower, upper = base.row_lower, base.row_upper
    shares = random.uniform(0, 0.01, (count, base.num_rows)) * (lower < upper)
    return [
        {
            "row_lower": lower * (1 - np.sign(lower) * s),
            "row_upper": upper * (1 + np.sign(upper) * s),
        }
        for s in shares
    ]


def linprog_arguments(base, changes):
    """What stock SciPy takes for each scenario, made outside its time."""
    A, equal = base.A.tocsr(), base.row_lower == base.row_upper
    above, below = np.isfinite(base.row_lower) & ~equal, np.isfinite(base.row_upper) & ~equal
    shared = {
        "A_ub": sparse.vstack([A[below], -A[above]], format="csc"),
        "A_eq": A[equal].tocsc(),
        "b_eq": base.row_lower[equal],
        "bounds": np.column_stack([base.col_lower, base.col_upper]),
    }
    return [
        shared | {"c": lp.c, "b_ub": np.concatenate([lp.row_upper[below], -lp.row_lower[above]])}
        for lp in (base.replace(**change) for change in changes)
    ]


def measure(base, changes, repeats):
    """The median seconds of each side, and how many of our solves fell back."""
    arguments = linprog_arguments(base, changes)

    def ours(executor=None):
        return lpwarm.solve_many((base.replace(**change) for change in changes), executor)

    def on_two_threads():
        with ThreadPoolExecutor(2) as pool:
            return ours(pool)

    sides = [lambda: [optimize.linprog(**each) for each in arguments], ours, on_two_threads]
    seconds, results = [[] for _ in sides], [None for _ in sides]
    for _ in range(repeats):
        for k, side in enumerate(sides):
            began = time.perf_counter()
            results[k] = side()
            seconds[k].append(time.perf_counter() - began)
    expected = [result.fun + base.offset for result in results[0]]
    for solutions in results[1:]:
        found = [solution.objective for solution in solutions]
        np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-6)
    fallbacks = sum(solution.report.fallback is not None for solution in results[1] + results[2])
    return [statistics.median(times) for times in seconds], fallbacks


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scenarios", type=int, default=200)
    parser.add_argument("--repeats", type=int, default=3)
    given = parser.parse_args()

    print(f"{'LP':15}{'changed':9}{'linprog s':>10}{'no executor':>13}{'2 threads':>11}  fallbacks")
    ratios = []
    for name, base in bases():
        has_inequalities = (base.row_lower < base.row_upper).any()
        for kind in ["costs", "rows"] if has_inequalities else ["costs"]:
            changes = scenarios(base, kind, given.scenarios)
            (stock, alone, pooled), fallbacks = measure(base, changes, given.repeats)
            ratios.append((stock / alone, stock / pooled))
            speedups = f"{stock / alone:12.1f}x{stock / pooled:10.1f}x"
            print(f"{name:15}{kind:9}{stock:10.2f}{speedups}{fallbacks:11}", flush=True)
    for label, summary in ("geometric mean", statistics.geometric_mean), ("worst", min):
        alone, pooled = map(summary, zip(*ratios, strict=True))
        print(f"{label:34}{alone:12.1f}x{pooled:10.1f}x")


if __name__ == "__main__":
    main()
