"""The conflict of each public infeasible LP, and its status alone. It needs LPWARM_DATA."""

import sys
import time
from pathlib import Path

import lpwarm

sys.path.insert(0, str(Path(__file__).parent.parent))
from support import DATA, manifest, only, plain_highs

if __name__ == "__main__":
    small = 0
    for row in manifest("infeasible"):
        problem = lpwarm.read(DATA / row["file"])
        solution, began = lpwarm.solve(problem), time.perf_counter()
        found, seconds = solution.conflict(), time.perf_counter() - began
        alone = only(problem, found.rows, found.bounds)
        small += 10 * len(found.rows) < problem.num_rows
        print(
            f"{row['file']:30}{len(found.rows):5} of{problem.num_rows:6} rows{seconds:7.2f} s",
            "irreducible" if found.irreducible else "-",
            f"alone: {lpwarm.solve(alone).status}, and to plain HiGHS {plain_highs(alone)[0]}",
            flush=True,
        )
    print(f"{small} take under a tenth of the rows")
