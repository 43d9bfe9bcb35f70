"""What the tests share: the public LPs, where they are at hand, and plain HiGHS as the judge."""

import csv
import math
import os
import re
from pathlib import Path

import highspy
import numpy as np
import pytest

from lpwarm.engine.convert import load
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.files import read_model
from lpwarm.model.problem import Problem, as_minimisation
from lpwarm.pipeline import shape
from lpwarm.presolve import Presolved

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ["LPWARM_DATA"]).resolve() if os.environ.get("LPWARM_DATA") else None

needs_data = pytest.mark.skipif(DATA is None, reason="LPWARM_DATA is not set")

RELEASE = highspy.HIGHS_VERSION_MAJOR, highspy.HIGHS_VERSION_MINOR
"""For those faults of plain HiGHS that crash or never end, so that no test can ask for them."""


def needs_highspy(feature, has_it):
    """Skip a test on a release that lacks this `feature`."""
    return pytest.mark.skipif(not has_it, reason=f"this release of highspy lacks {feature}")


def without_banner(output):
    """highspy 1.16.0 prints two lines as a `Highs` is made, before it can be silenced."""
    return re.sub(r"Running HiGHS 1\.16\.0 .*\nIncludes third-party .*\n", "", output)


def end_the_pool():
    """Leave this thread with no pool of HiGHS's."""
    highs = highspy.Highs
    getattr(highs, "resetThreadScheduler", highs.resetGlobalScheduler)(True)


def manifest(folder):
    """The manifest's rows for one folder of the public LPs, or none without the data."""
    if DATA is None:
        return []
    with (DATA / "manifest.csv").open() as file:
        return [row for row in csv.DictReader(file) if row["file"].startswith(f"{folder}/")]


def presolved(*folders):
    """The name of each public LP in these folders, and the minimisation that a method gets."""
    for row in (row for folder in folders for row in manifest(folder)):
        problem = as_minimisation(read_model(DATA / row["file"], relax=True).problem)
        if shape.presolve_pays(problem):
            job = Job(Settings(), math.inf)
            problem = Presolved(problem, job).problem
        yield Path(row["file"]).name.removesuffix(".mps.gz"), problem


def highs_of(problem, **options):
    """A user's own silent Highs that holds `problem`."""
    h = highspy.Highs()
    h.silent()
    for name, value in options.items():
        h.setOptionValue(name, value)
    load(h, problem)
    return h


def plain_highs(problem, **options):
    """The status, in our words, and the objective that plain HiGHS gives."""
    h = highs_of(problem, **options)
    h.run()
    return h.modelStatusToString(h.getModelStatus()).lower(), h.getObjectiveValue()


def only(problem, rows, bounds):
    """The LP that has only those limits."""
    sides = []
    for size, limits in (problem.num_rows, rows), (problem.num_cols, bounds):
        lower, upper = np.full(size, -np.inf), np.full(size, np.inf)
        for limit in limits:
            lower[limit.index], upper[limit.index] = limit.lower, limit.upper
        sides += [lower, upper]
    return Problem(0 * problem.c, problem.A, *sides)


def close(expected):
    """What counts as the same objective."""
    return pytest.approx(expected, rel=1e-6, abs=1e-6)
