"""The public LPs against their manifest. `lpwarm compare` runs the large ones."""

import math
import warnings

import pytest

import lpwarm

from random_lps import assert_vertex
from rational import assert_certificate
from support import DATA, close, manifest, needs_data

pytestmark = needs_data


def smaller(folder, nonzeros):
    rows = [row for row in manifest(folder) if int(row["nonzeros"]) <= nonzeros]
    return pytest.mark.parametrize("row", rows, ids=[row["file"] for row in rows])


def read(row):
    with warnings.catch_warnings(action="ignore"):
        return lpwarm.read(DATA / row["file"], relax=True)


@smaller("netlib", 11_000)
def test_netlib_reaches_its_optimum_with_no_fallback(row):
    problem = read(row)
    for method, threads in ("auxiliary", 1), ("barrier", 1), ("auto", 1), ("auto", 2):
        solution = lpwarm.solve(problem, method, threads=threads)
        assert solution.objective == close(float(row["objective"]))
        assert solution.report.fallback is None


@smaller("netlib", math.inf)
def test_all_of_netlib_is_solved(row):
    assert lpwarm.solve(read(row)).objective == close(float(row["objective"]))


@smaller("netlib", 3000)
def test_netlib_starts_are_vertices(row):
    problem = read(row)
    for method in ("auxiliary", "first-order", "sifting"):
        start = lpwarm.warm_start(problem, method)
        assert_vertex(problem, start.x, start.basis)


@smaller("infeasible", 15_000)
def test_infeasible_lps_are_reported_so(row):
    problem = read(row)
    assert lpwarm.warm_start(problem).status == "infeasible"
    for method in ("auxiliary", "auto"):
        solution = lpwarm.solve(problem, method)
        assert solution.status == "infeasible"
    if solution.ray is not None:
        assert_certificate(problem, "infeasible", solution.ray)
