"""Time whole, unchanged scripts with and without `lpwarm run`, imports and model building included.

python tests/benchmarks/programs.py [NAME ...]

The scripts are in `scripts/`. Each prints its results, which must agree. One that ends with
"solver seconds" is also judged by that figure, which is what its library reports.
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

SCRIPTS = Path(__file__).resolve().parent / "scripts"
BRIEF, REPEATS = 10, 5
"""A script that takes fewer seconds than the first is timed this many times."""


def timed(*words):
    began = time.perf_counter()
    environment = {**os.environ, "PYPSA_GENERAL__ALLOW_NETWORK_REQUESTS": "false"}
    done = subprocess.run(
        [sys.executable, *words], capture_output=True, text=True, env=environment, cwd=SCRIPTS
    )
    seconds = time.perf_counter() - began
    assert done.returncode == 0, done.stderr
    lines = [line.split() for line in done.stdout.splitlines()]
    results = [float(line[1]) for line in lines if line[:1] == ["result"]]
    solver = sum(float(line[2]) for line in lines if line[:2] == ["solver", "seconds"])
    return seconds, solver, results, done.stderr


def main(names):
    for script in [SCRIPTS / f"{name}.py" for name in names] or sorted(SCRIPTS.glob("[!_]*.py")):
        pairs = []
        while not pairs or (pairs[0][0][0] < BRIEF and len(pairs) < REPEATS):
            pairs.append((timed(script), timed("-m", "lpwarm", "run", script)))
        (_, their_solver, expected, _), (_, our_solver, results, errors) = pairs[0]
        assert results and np.allclose(results, expected, rtol=1e-6), (results, expected)
        theirs, ours = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
        print(f"{script.stem}: {theirs:.2f} → {ours:.2f} s, {theirs / ours:.2f} times as fast")
        if their_solver:
            gain = their_solver / our_solver
            print(f"in the solver: {their_solver:.2f} → {our_solver:.2f} s, {gain:.1f} times")
        print(errors[errors.rindex("lpwarm served") :], flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
