"""Look for differences from plain HiGHS and SciPy that the manual does not list.

python tests/benchmarks/parity.py [COUNT [FIRST_SEED [WORKERS]]]
"""

import os
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tqdm import tqdm

sys.path.insert(0, str(Path(__file__).parent.parent))

from parity import scipys
from parity.by_design import LISTED
from parity.twins import LoopTwins, Twins


def played(seed):
    """What one sequence and one call of SciPy have seen, and what was unlisted in it."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            twins = (LoopTwins if seed % 4 == 3 else Twins)(seed, folder)
            return twins.play() + scipys.play(seed), None
        except Exception as error:
            return Counter(), f"seed {seed}: {type(error).__name__}: {error}"


def main(count=20_000, first=0, workers=None):
    os.environ["LPWARM_STRICT"] = "1"
    total, unlisted = Counter(), 0
    with ProcessPoolExecutor(workers) as pool:
        results = pool.map(played, range(first, first + count), chunksize=20)
        for seen, fault in tqdm(results, total=count, mininterval=10):
            total += seen
            if fault:
                unlisted += 1
                print(fault, flush=True)
    calls = sum(times for what, times in total.items() if what[0] == "call")
    print(f"{count} sequences, {calls} calls, {total['served']} solves on the side")
    print(*(f"{total[name]} {name}" for name in sorted(LISTED)), sep=", ")
    print(f"{unlisted} unlisted")
    return unlisted


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])) > 0)
