"""Time programs that solve LPs in a loop, with and without the switch.

python tests/benchmarks/loops.py [--windows] [--repeats N] PROGRAM ...

A program is a file with a `main` that prints lines of "objective NAME VALUE". Each run has a new
process, and the sides take turns. The time is that of `main` on the wall clock. The imports are
left out, and ours are given beside it. With `--windows`, it is the time in the solver after the
first solve, and the other side is the switch with `remember=False`.
"""

import argparse
import json
import os
import runpy
import statistics
import subprocess
import sys
import time
from pathlib import Path


def in_this_process(program, side):
    main, switch = runpy.run_path(program)["main"], None
    began = time.perf_counter()
    if side != "plain":
        import lpwarm.switch.serve_highspy
        import lpwarm.switch.serve_scipy

        switch = lpwarm.enable(remember=side == "switch")
    imports, began = time.perf_counter() - began, time.perf_counter()
    main()
    wall, reports = time.perf_counter() - began, switch.reports if switch else []
    later = sum(report.total_seconds for report in reports[1:])
    fallbacks = sum(report.fallback is not None for report in reports)
    print(json.dumps({"wall": wall, "imports": imports, "later": later, "fallbacks": fallbacks}))


def timed(program, side):
    environment = {**os.environ, "PYPSA_GENERAL__ALLOW_NETWORK_REQUESTS": "false"}
    command = [sys.executable, __file__, "--side", side, program]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    *lines, figures = done.stdout.splitlines()
    objectives = [float(line.split()[-1]) for line in lines if line.startswith("objective")]
    return json.loads(figures) | {"objectives": objectives}


def main(programs, windows, repeats):
    sides, measure = (
        (("forgetful", "switch"), "later") if windows else (("plain", "switch"), "wall")
    )
    gains = []
    for program in programs:
        runs = [[timed(program, side) for side in sides] for _ in range(repeats)]
        theirs, ours = (statistics.median(run[k][measure] for run in runs) for k in (0, 1))
        gains.append(theirs / ours)
        other, own = runs[0]
        assert all(run[1]["objectives"] == own["objectives"] for run in runs), "it did not repeat"
        pairs = zip(other["objectives"], own["objectives"], strict=True)
        apart = max(abs(a - b) / max(abs(a), 1) for a, b in pairs)
        print(
            f"{Path(program).stem:24}{theirs:6.2f} →{ours:6.2f} s {gains[-1]:6.2f} times, imports "
            f"{own['imports']:.2f} s, {own['fallbacks']} fallbacks, results {apart:.0e} apart",
            flush=True,
        )
    print(f"{statistics.geometric_mean(gains):.2f} times as fast, and at worst {min(gains):.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("programs", nargs="+")
    parser.add_argument("--windows", action="store_true")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--side", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.side:
        in_this_process(given.programs[0], given.side)
    else:
        main(given.programs, given.windows, given.repeats)
