"""What the tests share: the public LPs, where they are at hand, and plain HiGHS as the judge."""

import csv
import os
from pathlib import Path

import highspy
import pytest

from lpwarm.engine.convert import load

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ["LPWARM_DATA"]) if os.environ.get("LPWARM_DATA") else None

needs_data = pytest.mark.skipif(DATA is None, reason="LPWARM_DATA is not set")


def manifest(folder):
    """The manifest's rows for one folder of the public LPs, or none without the data."""
    if DATA is None:
        return []
    with (DATA / "manifest.csv").open() as file:
        return [row for row in csv.DictReader(file) if row["file"].startswith(f"{folder}/")]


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


def close(expected):
    """What counts as the same objective."""
    return pytest.approx(expected, rel=1e-6, abs=1e-6)
