"""Time `lpwarm.linprog(..., basis=...)` on the `medium` LPs. It needs LPWARM_DATA.

python tests/benchmarks/resolves.py [costs] [sides] [rows] [columns] [random] [stale]

The first four reuse the basis from before a small change, against stock SciPy. The last two give a
poor basis, against the quicker of default HiGHS and our own cold solve. The default is `costs`.
"""

import statistics
import sys
import time
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

import lpwarm
from lpwarm import BasisStatus
from lpwarm.dropin.arguments import program

sys.path.insert(0, str(Path(__file__).parent.parent))
from dropin.scipy_form import arguments_of

from support import DATA, close, highs_of, manifest

ROUNDS = 3


def jittered(values, random, share=0.01):
    return values * random.uniform(1 - share, 1 + share, values.shape)


def costs(lp, first, random):
    """Every cost changes by up to 1%."""
    return lp | {"c": jittered(lp["c"], random)}, first


def sides(lp, first, random):
    """The right-hand sides follow a point that moves by up to 1%, so the LP stays feasible."""
    moved = np.clip(jittered(first.x, random), *lp["bounds"].T)
    step = moved - first.x
    changes = {f"b_{kind}": lp[f"b_{kind}"] + lp[f"A_{kind}"] @ step for kind in ("ub", "eq")}
    return lp | changes, first


def rows(lp, first, random):
    """1% more rows: cuts on ten columns each, between the optimum and another feasible point."""
    other = lpwarm.linprog(**lp | {"c": far_costs(lp, random)}, threads=1).x
    count = max((lp["b_ub"].size + lp["b_eq"].size) // 100, 1)
    differing = np.flatnonzero(abs(first.x - other) > 1e-6)
    columns = random.choice(differing if differing.size else first.x.size, 10 * count)
    entries = np.copysign(random.uniform(0.5, 1.5, columns.size), (first.x - other)[columns])
    places = (np.arange(count).repeat(10), columns)
    cuts = sparse.csr_array((entries, places), shape=(count, first.x.size))
    return lp | {
        "A_ub": sparse.vstack([lp["A_ub"], cuts]),
        "b_ub": np.append(lp["b_ub"], cuts @ (0.9 * first.x + 0.1 * other)),
    }, first


def columns(lp, first, random):
    """1% more columns: copies of others, whose entries and costs differ by up to 5%."""
    n = first.x.size
    copied = random.choice(n, max(n // 100, 1), replace=False)
    # A copy may be zero, and is capped, so the LP stays feasible and bounded.
    caps = np.column_stack([np.zeros(copied.size), 1 + abs(first.x[copied])])
    changes = {
        "c": np.append(lp["c"], jittered(lp["c"][copied], random, 0.05)),
        "bounds": np.vstack([lp["bounds"], caps]),
    }
    for name in ("A_ub", "A_eq"):
        copies = lp[name][:, copied]
        copies.data = jittered(copies.data, random, 0.05)
        changes[name] = sparse.hstack([lp[name], copies], format="csr")
    return lp | changes, first


def random_basis(lp, first, random):
    """A basis drawn at random."""
    m, n = first.basis.row_status.size, first.x.size
    status = random.permutation(np.repeat([BasisStatus.BASIC, BasisStatus.NONBASIC], [m, n]))
    return lp, lpwarm.Basis(status[:n], status[n:])


def stale(lp, first, random):
    """The basis from an LP with quite other costs, and right-hand sides from a far point."""
    step = np.clip(jittered(first.x, random, 0.9), *lp["bounds"].T) - first.x
    changes = {f"b_{kind}": lp[f"b_{kind}"] + lp[f"A_{kind}"] @ step for kind in ("ub", "eq")}
    return lp, lpwarm.linprog(**lp | changes | {"c": far_costs(lp, random)}, threads=1).basis


def far_costs(lp, random):
    """Unrelated costs that keep the LP bounded, since each pushes towards a finite bound."""
    lower, upper = lp["bounds"].T
    towards = np.where(np.isfinite(lower), 1.0, -1.0 * np.isfinite(upper))
    return towards * random.exponential(1, towards.size)


def timed(call):
    began = time.perf_counter()
    result = call()
    return result, time.perf_counter() - began


def measure(lp, basis, is_poor):
    """Our result, our seconds, those with presolve off, and the peer's seconds."""
    calls = [lambda: lpwarm.linprog(**lp, basis=basis)]
    calls += [lambda: lpwarm.linprog(**lp, basis=basis, options={"presolve": False})]
    if is_poor:
        problem = program(**lp).problem
        calls += [lambda: lpwarm.linprog(**lp, warm_start="cold"), lambda: highs_of(problem).run()]
    else:
        calls += [lambda: optimize.linprog(**lp)]
    rounds = [[timed(call) for call in calls] for _ in range(ROUNDS)]
    for (result, _), _, (expected, _), *_ in rounds:
        assert result.status == expected.status == 0 and result.fun == close(expected.fun)
    ours, unreduced, *peers = np.median([[seconds for _, seconds in one] for one in rounds], axis=0)
    return result, ours, unreduced, min(peers)


def run(change):
    print(f"\n{change.__doc__}")
    is_poor, speed_ups, late, without = change in (random_basis, stale), {}, [], []
    for row in manifest("medium"):
        name = Path(row["file"]).name.partition(".")[0]
        lp = arguments_of(lpwarm.read(DATA / row["file"], relax=True))
        first = lpwarm.linprog(**lp, threads=1)
        result, ours, unreduced, peer = measure(
            *change(lp, first, np.random.default_rng(0)), is_poor
        )
        fell_back = result.report.fallback and not is_poor  # That counts as no gain.
        speed_ups[name] = min(peer / ours, 1) if fell_back else peer / ours
        without.append(peer / unreduced)
        if ours > 1.5 * peer + 0.01:
            late.append(name)
        print(
            f"{name:12}{1e3 * peer:7.0f} → {1e3 * ours:6.1f} ms{peer / ours:7.2f}×"
            f"{result.nit:7} pivots{result.report.edge_steps:7} steps  "
            f"{result.report.method}  {result.report.fallback or ''}",
            flush=True,
        )
    worst = min(speed_ups, key=speed_ups.get)
    mean = statistics.geometric_mean(speed_ups.values())
    print(f"Geometric mean {mean:.2f}×, worst {speed_ups[worst]:.2f}× on {worst}.")
    print(f"With presolve off, {statistics.geometric_mean(without):.2f}×.")
    print(f"Over 1.5 times the peer plus 10 ms: {', '.join(late) or 'none'}.")


CHANGES = {
    f.__name__.removesuffix("_basis"): f for f in (costs, sides, rows, columns, random_basis, stale)
}

if __name__ == "__main__":
    chosen = sys.argv[1:] or ["costs"]
    if DATA is None or not set(chosen) <= set(CHANGES):
        sys.exit(__doc__)
    for name in chosen:
        run(CHANGES[name])
