"""Time a solve from an earlier answer beside our own fresh solve. It needs LPWARM_DATA.

python tests/benchmarks/scenarios.py FOLDER [costs:2] [sides:20] [x0] ... [--threads N] [--off]

In "costs:2", each distinct cost moves by its own factor of up to 2%, and the start is the last
solution. "sides" does that to the right-hand sides. With "x0" the start is the LP's own optimum.
With --off, each re-solve is timed again with presolve off. That one starts from a first solve with
presolve off too, and is stopped at twice the fresh solve's time and five seconds more.
"""

import argparse
import statistics
import sys
import time
from collections import defaultdict
from pathlib import Path

import numpy as np

import lpwarm

sys.path.insert(0, str(Path(__file__).parent.parent))
from support import DATA, close, manifest

CAP, UNREDUCED = 20, {"presolve": "off"}


def moved(vectors, share):
    distinct, places = np.unique(np.concatenate(vectors), return_inverse=True)
    factors = np.random.default_rng(0).uniform(1 - share, 1 + share, distinct.size)
    return np.split((distinct * factors)[places], len(vectors))


def scenario(problem, first, case):
    """The LP to solve, and the arguments that give its start."""
    if case == "x0":
        return problem, {"x0": first.x}
    kind, percent = case.split(":")
    if kind == "costs":
        return problem.replace(c=moved([problem.c], float(percent) / 100)[0]), {"basis": first}
    lower, upper = moved([problem.row_lower, problem.row_upper], float(percent) / 100)
    return problem.replace(row_lower=np.minimum(lower, upper), row_upper=upper), {"basis": first}


def timed(problem, **arguments):
    """The solution, and the median time of as many solves as fit in a second, up to five."""
    seconds = []
    while len(seconds) < 5 and sum(seconds) < 1:
        began = time.perf_counter()
        solution = lpwarm.solve(problem, **arguments)
        seconds.append(time.perf_counter() - began)
    return solution, statistics.median(seconds)


def gain(solution, seconds, peer, optimum):
    """A fallback counts as no gain."""
    assert solution.status == "time_limit" or solution.objective == close(optimum)
    return min(peer / seconds, 1) if solution.report.fallback else peer / seconds


def summarise(case, found):
    worst, mean = min(found, key=found.get), statistics.geometric_mean(found.values())
    print(f"{case}: {mean:.2f} times as fast, worst {found[worst]:.2f} on {worst}")


def main(folder, cases, threads, off):
    gains, marks = defaultdict(dict), defaultdict(list)
    for row in manifest(folder):
        name = Path(row["file"]).name.removesuffix(".mps.gz")
        problem = lpwarm.read(DATA / row["file"], relax=True)
        first, peers = lpwarm.solve(problem), {}
        scenarios = {case: scenario(problem, first, case) for case in cases}
        # These come first, since fresh solves would push the state of `first` out of the cache.
        warms = {
            case: timed(lp, **start, time_limit=4 * CAP, threads=threads)
            for case, (lp, start) in scenarios.items()
        }
        for case, (lp, _) in scenarios.items():
            fresh, peer = timed(lp, time_limit=CAP, threads=threads)
            if fresh.status != "optimal":
                marks[case, "has no optimum within the cap, and is left out"].append(name)
                continue
            peers[case], fresh = (peer, fresh.objective), None
            warm, ours = warms[case]
            gains[case][name] = gain(warm, ours, *peers[case])
            marks[case, "fell back, which counts as no gain"] += [name] * bool(warm.report.fallback)
            marks[case, "went on by a method"] += [name] * (warm.report.method != "basis")
            marks[case, "took over 1.25 times plus 10 ms"] += [name] * (ours > 1.25 * peer + 0.01)
            print(f"{name:26}{case:10}{peer:8.3f} →{ours:8.3f} s  {warm.report.method}", flush=True)

        if not off:
            continue
        first = lpwarm.solve(problem, basis=first, options=UNREDUCED)
        for case, (peer, optimum) in peers.items():
            lp, start = scenario(problem, first, case)
            found = timed(lp, **start, options=UNREDUCED, threads=threads, time_limit=2 * peer + 5)
            gains[f"{case}, presolve off"][name] = gain(*found, peer, optimum)
    for case, found in sorted(gains.items()):
        summarise(case, found)
        for (marked, mark), names in marks.items():
            if marked == case and names:
                print(f"  {mark}: {', '.join(names)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder")
    parser.add_argument("cases", nargs="+")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--off", action="store_true")
    main(**vars(parser.parse_args())) if DATA else sys.exit(__doc__)
