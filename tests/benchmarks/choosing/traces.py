"""Run each lane alone on the LP that it would race on, and keep what it reports."""

import math
import pickle
import re
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.choosing.shapes import generated

from lpwarm.engine.forecast import counts_of, outlooks_of
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.settings import Settings
from lpwarm.files import read_model
from lpwarm.methods import METHODS, simplex
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import as_minimisation, is_dense
from lpwarm.native.blas import one_blas_thread
from lpwarm.pipeline import shape
from lpwarm.pipeline.attempt import finish
from lpwarm.pipeline.plan import methods_for
from lpwarm.pipeline.stand_in import stand_in
from lpwarm.presolve import Presolved
from lpwarm.warm.state import WarmState

from support import DATA, manifest

SETS = "generated", "netlib", "assorted", "medium", "hard", "modern", "general"

MOST_SECONDS = 20
SLACK = 3e8


class Report(NamedTuple):
    work: float
    seconds: float
    forecast: float
    """The lane's own, with nothing fitted."""
    signs: tuple[float, ...]


class Trace(NamedTuple):
    reports: list[Report]
    has_answer: bool
    has_failed: bool


class Case(NamedTuple):
    name: str
    counts: tuple[float, ...]
    is_dense: bool
    lanes: dict[str, Trace]


def family(name):
    """The LPs whose names start alike. All of MIPLIB's `neos` are of different origins."""
    stem = name.split("/")[-1].lower()
    return stem[:8] if stem.startswith("neos-") else re.match(r"\d*[a-z]*", stem)[0][:5]


def lps(folder):
    """The name of each LP of a set, the LP, and its optimum if that is known."""
    if folder == "generated":
        yield from ((f"generated/{name}", problem, None) for name, problem in generated())
    for row in manifest(folder.split("/")[0]):
        if (name := row["file"].removesuffix(".mps.gz")).startswith(folder):
            optimum = float(row["objective"]) if row["objective"] else None
            yield name, read_model(DATA / row["file"], relax=True).problem, optimum


def load(folder):
    return [pickle.loads(path.read_bytes()) for path in sorted(Path(folder).glob("*.pickle"))]


def measure(folder, sets, again=None):
    folder.mkdir(exist_ok=True)
    for name, given, _ in (found for each in sets for found in lps(each)):
        path = folder / f"{name.replace('/', '-')}.pickle"
        kept = pickle.loads(path.read_bytes()).lanes if path.exists() else {}
        if (kept and not again) or (problem := _raced(as_minimisation(given))) is None:
            continue
        lanes = _traces(problem, {lane: t for lane, t in kept.items() if lane not in again})
        case = Case(name, tuple(counts_of(problem)), is_dense(problem), lanes)
        path.write_bytes(pickle.dumps(case))
        print(f"{name:40}", *(_told(lane, trace) for lane, trace in lanes.items()), flush=True)


def _raced(problem):
    """The LP that the lanes would get, if it comes to a race."""
    job = Job(Settings(), math.inf)
    if shape.is_tiny(problem):
        return None
    if shape.presolve_pays(problem):
        if (presolved := Presolved(problem, job)).is_settled:
            return None
        problem = presolved.problem
    if shape.is_brief(problem) and simplex.Cold(problem).head_start(job):
        return None
    return _raced(smaller.problem) if (smaller := stand_in(problem, job)) else problem


def _traces(problem, kept):
    """A lane stops once it is well behind the best, and by less on a hard LP."""
    order = "projection", "sifting", "barrier", "auxiliary", "cold", "first-order"
    lanes, found = sorted(["cold", *methods_for(problem)], key=order.index), dict(kept)

    def bar():
        best = min((t.reports[-1].work for t in found.values() if t.has_answer), default=math.inf)
        return min(5 * best, 1.5 * best + SLACK)

    for lane in (lane for lane in lanes if lane not in kept):
        found[lane] = _trace(problem, lane, bar())
    return {lane: found[lane] for lane in lanes}


def _trace(problem, lane, most_work):
    began, reports, signs = time.thread_time(), [], []
    job = Job(Settings(), time.perf_counter() + MOST_SECONDS)

    def foresee(*given):
        signs[:] = given
        return 0.0

    def note():
        reports.append(Report(job.work, time.thread_time() - began, job.forecast, tuple(signs)))
        signs.clear()
        if job.work > most_work or job.forecast > 3 * most_work:
            job.stop()

    job.foresee, job.on_report, (job.outlook,) = foresee, note, outlooks_of(problem, [lane])
    has_answer = has_failed = False
    with suppress(Stopped), one_blas_thread():
        try:
            if lane == "cold":
                finish(problem, simplex.Cold(problem).finish(job), job)
            else:
                finish(problem, METHODS[lane].for_solve(problem, WarmState(), job), job)
            has_answer = True
        except Breakdown:
            has_failed = True
    note()
    return Trace(reports, has_answer, has_failed)


def _told(lane, trace):
    last, mark = trace.reports[-1], " " if trace.has_answer else "!" if trace.has_failed else ">"
    return f"{lane[:4]}{mark}{last.seconds * 1e3:5.0f} ms ({last.work / last.seconds / 1e9:.1f})"
