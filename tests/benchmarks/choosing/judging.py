"""Time `auto` beside default HiGHS, with forecasts that were fitted without the LP's family."""

import statistics
import time
from collections import Counter
from functools import partial
from unittest import mock

from benchmarks.choosing import fitting, traces

import lpwarm
from lpwarm.adapters import highs
from lpwarm.model import fitted
from lpwarm.model.problem import is_dense

from support import highs_of

CAP = 60.0


def judge(cases, sets, threads, *, by_solve):
    folds = [fitting.tables(powers) for powers in fitting.left_out(cases)]
    ways = {f"run, {count or 'default'}": (_run, count or None) for count in threads}
    ways |= {"solve, 1": (_solve, 1)} if by_solve else {}
    for folder in sets:
        rows = {way: [] for way in ways}
        for name, problem, optimum in traces.lps(folder):
            with mock.patch.multiple(fitted, **folds[fitting.fold_of(name)]):
                (plain, *_), *found = _timed(problem, [(_default, None), *ways.values()])
            line = f"{name:38}{plain:9.4f}"
            for way, (seconds, objective, report) in zip(ways, found, strict=True):
                is_wrong = optimum is not None and not _is_close(objective, optimum)
                rows[way].append((name, plain, seconds, report, is_wrong))
                line += f" |{seconds:9.4f} {report.method:11}" + " WRONG" * is_wrong
                line += f" ({report.fallback})" * bool(report.fallback)
            print(line, flush=True)
        for way, found in rows.items():
            _summary(f"{folder}, {way}", found)


def tall(cases):
    folds, ratios = [fitting.tables(powers) for powers in fitting.left_out(cases)], []
    ways = [(partial(_run, method=method), None) for method in ("auto", "projection")]
    for name, problem, _ in traces.lps("generated"):
        if is_dense(problem) and problem.num_rows >= 3 * problem.num_cols:
            with mock.patch.multiple(fitted, **folds[fitting.fold_of(name)]):
                (auto, _, report), (projection, *_) = _timed(problem, ways)
            ratios.append(auto / projection)
            print(f"{name:38}{auto:9.4f}{projection:9.4f} {report.method}")
    mean = statistics.geometric_mean(ratios)
    print(f"== auto takes {mean:.2f} times as long on {len(ratios)} LPs; worst {max(ratios):.2f}")


def _is_close(objective, optimum):
    return objective is not None and abs(objective - optimum) <= 1e-6 * max(abs(optimum), 1)


def _timed(problem, ways):
    """Each way in turn, and again while that is quick. The time is the median."""
    runs, began = [], time.perf_counter()
    while not runs or time.perf_counter() - began < (0.6 if len(runs) < 3 else 0.15):
        runs += [[way(problem, threads) for way, threads in ways] for _ in range(1 + bool(runs))]
    return [(statistics.median(r[0] for r in own), *own[0][1:]) for own in zip(*runs, strict=True)]


def _default(problem, _threads):
    h = highs_of(problem, time_limit=CAP)
    began = time.perf_counter()
    h.run()
    return (min(time.perf_counter() - began, CAP),)


def _run(problem, threads, method="auto"):
    h = highs_of(problem, time_limit=CAP)
    began = time.perf_counter()
    report = highs.run(h, method, threads=threads)
    seconds = time.perf_counter() - began
    is_optimal = h.modelStatusToString(h.getModelStatus()) == "Optimal"
    return seconds, h.getObjectiveValue() if is_optimal else None, report


def _solve(problem, threads):
    began = time.perf_counter()
    solution = lpwarm.solve(problem, threads=threads, time_limit=CAP)
    return time.perf_counter() - began, solution.objective, solution.report


def _summary(title, rows):
    names, plain, ours, reports, wrong = zip(*rows, strict=True)
    gains = [a / b for a, b in zip(plain, ours, strict=True)]
    over = {k: sum(b > k * a + 0.01 for a, b in zip(plain, ours, strict=True)) for k in (1.25, 2)}
    print(
        f"== {title}: {statistics.geometric_mean(gains):.2f} times as fast on {len(rows)} LPs;",
        f"worst {min(gains):.2f}, {names[gains.index(min(gains))]};",
        f"over 1.25 and 2 times plus 10 ms: {over[1.25]}, {over[2]};",
        f"{sum(ours):.1f} s against {sum(plain):.1f}; wrong {sum(wrong)};",
        f"fallbacks {sum(bool(report.fallback) for report in reports)};",
        dict(Counter(report.method for report in reports).most_common()),
        flush=True,
    )
