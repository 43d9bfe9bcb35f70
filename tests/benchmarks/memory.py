"""Peak memory, and a soak of raced solves. Linux only. `peak` needs LPWARM_DATA.

python tests/benchmarks/memory.py [peak] [growth] [soak]

Each solve runs in a process forked with the LP in memory. Its figure is how far the resident size
rose above what the process held before the solve, which is stricter than the process's whole size.
"""

import ctypes
import math
import multiprocessing
import os
import re
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lpwarm
from lpwarm.compare import generate
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.methods.first_order.pdhg import Pdhg

sys.path.insert(0, str(Path(__file__).parent.parent))
from random_lps import sparse_lp
from support import close, highs_of, plain_highs

PATIENCE = 3.0
"""Seconds of default HiGHS. It takes its memory at the start, and stopping it early favours it."""


def megabytes(field):
    return int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def peak_of(work):
    """The size of a fresh process before `work`, and at its peak."""
    ours, theirs = multiprocessing.Pipe()

    def measure():
        ctypes.CDLL(None).malloc_trim(0)  # Or the solve would reuse what reading the file freed.
        Path("/proc/self/clear_refs").write_text("5")
        before = megabytes("VmRSS")
        work()
        theirs.send((before, megabytes("VmHWM")))

    process = multiprocessing.get_context("fork").Process(target=measure)
    process.start()
    process.join()
    return ours.recv()


def peak():
    print(f"{'':>10}  MB added: default   ours  ratio   whole process: ratio")
    for path in sorted((Path(os.environ["LPWARM_DATA"]) / "hard").iterdir()):
        lp = lpwarm.read(path, relax=True)
        start, default = peak_of(lambda lp=lp: highs_of(lp, time_limit=PATIENCE).run())
        own_start, own = peak_of(lambda lp=lp: lpwarm.solve(lp))
        added, own_added = default - start, own - own_start
        name = path.name.removesuffix(".mps.gz")
        ratios = f"{own_added / added:6.2f} {own / default:22.2f}"
        print(f"{name:>10} {added:18.0f} {own_added:6.0f} {ratios}")


def growth():
    print("set cover   nonzeros   MB added by PDHG")
    for rows in (1200, 12_000, 120_000):
        lp = generate("set-cover", rows)
        start, top = peak_of(lambda lp=lp: Pdhg(lp, None, Job(Settings(), math.inf)).advance(1))
        print(f"{rows:9} {lp.A.nnz:10} {top - start:18.1f}")


def soak():
    problems = [generate("mixed", 70), generate("set-cover", 200), generate("transport", 64)]
    problems.append(sparse_lp(800, 1600, seed=2)[0])
    optima = [plain_highs(problem)[1] for problem in problems]

    def raced(k):
        solution = lpwarm.solve(problems[k % 4], threads=2)
        raced = any("raced" in note for note in solution.report.notes)
        return raced and solution.objective == close(optima[k % 4])

    began = time.perf_counter()
    with ThreadPoolExecutor(4) as pool:
        for done in range(200, 1001, 200):
            right = sum(pool.map(raced, range(200)))
            left = sum(thread.name == "lpwarm" for thread in threading.enumerate())
            size = megabytes("VmRSS")
            print(f"{done:5}: {right} of 200 raced and right, {left} threads left, {size:.0f} MB")
    print(f"{time.perf_counter() - began:.0f} s")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("peak", "growth", "soak"):
        {"peak": peak, "growth": growth, "soak": soak}[part]()
