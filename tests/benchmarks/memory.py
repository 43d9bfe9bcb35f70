"""Peak memory, and a soak of raced solves. Linux only. `peak` needs LPWARM_DATA.

python tests/benchmarks/memory.py [peak] [growth] [soak] [stops]

Each solve runs in a process forked with the LP in memory. Its figure is how far the resident size
rose above what the process held before the solve, which is stricter than the process's whole size.
"""

import ctypes
import math
import multiprocessing
import random
import re
import statistics
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import lpwarm
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.methods.first_order.pdhg import Pdhg
from lpwarm.warm.state import WarmState

sys.path.insert(0, str(Path(__file__).parent.parent))
from random_lps import METHODS, sparse_lp
from support import DATA, close, highs_of, manifest, plain_highs

PATIENCE = 15.0
"""Seconds of default HiGHS. Its peak comes in postsolve, so stopping it early favours it."""


def megabytes(field):
    return int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def peak_of(work):
    """The size of a fresh process before `work` and at its peak, and the result of `work`."""
    ours, theirs = multiprocessing.Pipe()

    def measure():
        ctypes.CDLL(None).malloc_trim(0)  # Or the solve would reuse what reading the file freed.
        Path("/proc/self/clear_refs").write_text("5")
        before = megabytes("VmRSS")
        result = work()
        theirs.send((before, megabytes("VmHWM"), result))

    process = multiprocessing.get_context("fork").Process(target=measure)
    process.start()
    figures = ours.recv()
    process.join()
    return figures


def peak():
    print(f"{'':>26}  MB added: default   ours  ratio   whole process: ratio  bytes a nonzero")
    each = []
    for path in [DATA / row["file"] for row in manifest("modern")]:
        lp = lpwarm.read(path, relax=True)
        start, default, _ = peak_of(lambda lp=lp: highs_of(lp, time_limit=PATIENCE).run().name)
        own_start, own, _ = peak_of(lambda lp=lp: highs.run(highs_of(lp)))
        added, own_added = default - start, own - own_start
        each.append(own_added * 2**20 / lp.A.nnz)
        name = path.name.removesuffix(".mps.gz")
        ratios = f"{own_added / added:6.2f} {own / default:22.2f}"
        print(f"{name:>26} {added:18.0f} {own_added:6.0f} {ratios} {each[-1]:16.0f}")
    print(f"The median is {statistics.median(each):.0f} bytes a nonzero.")


def growth():
    print("set cover   nonzeros   MB added by PDHG")
    for rows in (1200, 12_000, 120_000):
        lp = generate("set-cover", rows)
        start, top, _ = peak_of(
            lambda lp=lp: Pdhg(lp, WarmState(), Job(Settings(), math.inf)).advance(1)
        )
        print(f"{rows:9} {lp.A.nnz:10} {top - start:18.1f}")


def raced(problem, optimum, _rng):
    solution = lpwarm.solve(problem, threads=2)
    in_a_race = any("raced" in note for note in solution.report.notes)
    return "right" if in_a_race and solution.objective == close(optimum) else "WRONG"


def stopped(problem, optimum, rng):
    """Stop a solve at a random moment, by a limit or a cancel, and then go on from there."""
    seconds, method = 10 ** rng.uniform(-3.5, -1), rng.choice(["auto"] * 6 + list(METHODS))
    if (way := rng.choice(["solve", "limit", "cancel"])) == "solve":
        first = lpwarm.solve(problem, method, threads=2, time_limit=seconds)
        early = first.status == "time_limit"
        objective = (lpwarm.solve(problem, basis=first.basis) if early else first).objective
    else:
        h = highs_of(problem, time_limit=seconds if way == "limit" else math.inf)
        h.HandleUserInterrupt = way == "cancel"
        (timer := threading.Timer(seconds, h.cancelSolve)).start()
        highs.run(h, method, threads=2)
        timer.cancel()
        if early := h.getModelStatus().name in ("kTimeLimit", "kInterrupt"):
            h.HandleUserInterrupt = False
            h.setOptionValue("time_limit", math.inf)
            highs.run(h)
        objective = h.getObjectiveValue() if h.getModelStatus().name == "kOptimal" else None
    return "WRONG" if objective != close(optimum) else "stopped, then right" if early else "right"


def soak(trial=raced, public=()):
    problems = [generate("mixed", 70), generate("set-cover", 200), generate("transport", 64)]
    problems += [sparse_lp(800, 1600, seed=2)[0], *public]
    cases = [(problem, plain_highs(problem)[1]) for problem in problems]

    def outcome(k):
        return trial(*cases[k % len(cases)], random.Random(k))

    began = time.perf_counter()
    with ThreadPoolExecutor(4) as pool:
        for done in range(200, 1001, 200):
            outcomes = Counter(pool.map(outcome, range(done - 200, done)))
            ctypes.CDLL(None).malloc_trim(0)  # What is free but kept is no leak.
            left = sum(thread.name == "lpwarm" for thread in threading.enumerate())
            print(f"{done:5}: {dict(outcomes)}, {left} threads left, {megabytes('VmRSS'):.0f} MB")
    print(f"{time.perf_counter() - began:.0f} s")


def stops():
    rows = [row for row in manifest("netlib") if 3000 < int(row["nonzeros"]) < 15_000]
    soak(stopped, [lpwarm.read(DATA / row["file"]) for row in rows])


if __name__ == "__main__":
    parts = {"peak": peak, "growth": growth, "soak": soak, "stops": stops}
    for part in sys.argv[1:] or parts:
        parts[part]()
