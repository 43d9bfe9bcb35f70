"""Add HiPO's rows to the CSV of an `lpwarm compare --trim`, from a venv of its own.

pip install "highspy[extras]==1.16.0"
LPWARM_DATA=... python tests/benchmarks/hipo.py RUNS.csv

No highspy that lpwarm accepts has its extras yet, so this imports nothing of lpwarm.
"""

import csv
import os
import sys
import time
from pathlib import Path

import highspy

PEERS = "default", "no-presolve", "ipm"


def timed(path, threads, seconds):
    h = highspy.Highs()
    h.silent()
    h.readModel(str(path))
    options = {"solver": "hipo", "parallel": "on", "threads": threads, "time_limit": seconds}
    for name, value in (options | {"solve_relaxation": True}).items():
        if h.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise SystemExit(f"this HiGHS refuses {name}={value}")
    began, cpu = time.perf_counter(), time.process_time()
    h.run()
    return h, time.perf_counter() - began, time.process_time() - cpu


def hipo_row(default, peers):
    """Trimmed as `compare` trims: it stops a little after the fastest other peer's time."""
    cap = float(default["time_limit"])
    solved = [float(row["seconds"]) for row in peers if row["status"] == "optimal"]
    limit = min([cap, *(1.1 * seconds + 0.02 for seconds in solved)])
    path = Path(os.environ["LPWARM_DATA"], default["set"], default["lp"])
    h, seconds, cpu = timed(path, int(default["threads"]), limit)
    status = {"kOptimal": "optimal", "kTimeLimit": "trimmed" if limit < cap else "time_limit"}
    return default | {
        "contender": "hipo",
        "status": status.get(h.getModelStatus().name, "failed"),
        "objective": h.getObjectiveValue() if h.getModelStatus().name == "kOptimal" else "",
        "seconds": min(seconds, limit),
        "cpu_seconds": cpu,
        "runs": 1,
        "pivots": max(h.getInfo().simplex_iteration_count, 0),
        "interior_steps": max(h.getInfo().ipm_iteration_count, 0),
        "note": f"HiGHS {h.version()}",
    }


if __name__ == "__main__":
    with Path(sys.argv[1]).open("r+", newline="") as file:
        rows = list(table := csv.DictReader(file))
        writer = csv.DictWriter(file, table.fieldnames)
        for default in (row for row in rows if row["contender"] == "default"):
            same = [
                row for row in rows if (row["set"], row["lp"]) == (default["set"], default["lp"])
            ]
            writer.writerow(hipo_row(default, [row for row in same if row["contender"] in PEERS]))
            file.flush()
