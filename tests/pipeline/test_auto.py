"""Which lane wins under `auto`."""

import time
from dataclasses import replace

import numpy as np
import pytest
from benchmarks.choosing.shapes import chebyshev_fit

import lpwarm
from lpwarm.compare import generate
from lpwarm.methods import METHODS, simplex
from lpwarm.model import policy
from lpwarm.pipeline.solve import solve_without_starts

from random_lps import packings, sparse_lp
from support import close, plain_highs


@pytest.mark.parametrize(
    ("problem", "method", "presolved"),
    [
        (generate("mixed", 20), "cold", False),
        (generate("mixed", 100), "first-order", False),
        (generate("transport", 200), "sifting", False),
        (sparse_lp(3000, 40, seed=0, per_column=500)[0], "sifting", False),
        (chebyshev_fit(4000, 20, np.random.default_rng(0)), "projection", False),
        (generate("set-cover", 100), "cold", True),
        (sparse_lp(600, 1200, seed=0, per_column=2)[0], "cold", True),
    ],
)
def test_the_choice_follows_the_shape(problem, method, presolved):
    solution = lpwarm.solve(problem, threads=1)
    report = solution.report
    assert (report.method, report.presolved, report.fallback) == (method, presolved, None)
    assert solution.objective == close(plain_highs(problem)[1])


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("problem", [generate("mixed", 80), generate("set-cover", 300)])
def test_without_starts_only_highs_own_methods_run(problem, threads, monkeypatch):
    monkeypatch.delattr(simplex.Run, "advance")
    solution = solve_without_starts(problem, threads)
    report = solution.report
    assert report.method in ("cold", "interior")
    assert report.corner_steps + report.edge_steps + report.first_order_steps == 0
    assert solution.objective == close(plain_highs(problem)[1])


@pytest.mark.parametrize("threads", [4, 8])
@pytest.mark.parametrize("family", ["set-cover", "transport", "mixed"])
def test_more_threads_give_the_same_optimum(family, threads):
    problem = generate(family, {"set-cover": 800, "transport": 70, "mixed": 150}[family])
    solution = lpwarm.solve(problem, threads=threads)
    assert solution.objective == close(plain_highs(problem)[1]) and not solution.report.fallback


@pytest.mark.parametrize("threads", [1, 4])
def test_the_last_lane_runs_pdhg_where_the_others_overrun(monkeypatch, threads):
    def overrun(*arguments):
        while True:
            arguments[-1].spend(1e7)
            time.sleep(0.001)

    for method in "auxiliary", "barrier":
        monkeypatch.setitem(METHODS, method, replace(METHODS[method], shortcut=overrun))
    monkeypatch.setattr(simplex.Cold, "finish", overrun)
    problem = generate("set-cover", 400)
    solution = lpwarm.solve(problem, threads=threads, options={"presolve": "off"})
    assert solution.objective == close(plain_highs(problem)[1])
    assert (solution.report.method, solution.report.fallback) == ("first-order", None)


def random_basis(problem):
    m, n = problem.A.shape
    status = np.zeros(m + n, int)
    status[np.random.default_rng(0).permutation(m + n)[:m]] = lpwarm.BasisStatus.BASIC
    return lpwarm.Basis(status[:n], status[n:])


def test_after_a_poor_basis_the_lp_takes_its_usual_route(rivals):
    rivals("barrier")
    problem = generate("set-cover", 400)
    usual = lpwarm.solve(problem, threads=1)
    poor = lpwarm.solve(problem, basis=random_basis(problem), threads=1)
    assert poor.x == close(usual.x)
    assert poor.report.method == usual.report.method == "barrier"
    assert poor.report.fallback == "basis: given up, as it is far from the answer"
    assert poor.report.pivots == usual.report.pivots


def test_a_basis_is_judged_before_any_pivot():
    problem = sparse_lp(300, 3000, seed=0)[0]
    best = lpwarm.solve(problem, threads=1)
    poor = lpwarm.solve(problem, basis=random_basis(problem), threads=1)
    assert poor.objective == close(best.objective)
    assert poor.report.fallback == "basis: given up, as it is far from the answer"
    dearer = problem.replace(c=problem.c * np.random.default_rng(0).uniform(1, 1.05, 3000))
    near = lpwarm.solve(dearer, basis=best.basis, threads=1)
    assert near.objective == close(plain_highs(dearer)[1])
    assert (near.report.method, near.report.fallback) == ("basis", None) and near.report.edge_steps


def test_on_one_thread_a_near_basis_is_given_up_once_a_method_looks_cheaper(monkeypatch, rivals):
    rivals("barrier")
    monkeypatch.setattr(policy, "FAR_SHARE", 9)
    problem = generate("set-cover", 800)
    solution = lpwarm.solve(problem, basis=random_basis(problem), threads=1)
    assert solution.objective == close(plain_highs(problem)[1])
    assert solution.report.fallback == "basis: barrier finished first"
    (rival,) = (note for note in solution.report.notes if note.startswith("raced against basis"))
    assert int(rival.split()[-2]) > 0  # Its pivots.


@pytest.mark.parametrize("threads", [1, 2])
def test_x0_at_the_optimum_needs_no_method(threads):
    problem = sparse_lp(900, 1800, seed=0)[0]
    best = lpwarm.solve(problem)
    report = (solution := lpwarm.solve(problem, x0=best.x, threads=threads)).report
    assert solution.x == close(best.x) and report.method == "basis"
    assert report.pivots + report.first_order_steps + report.interior_steps == 0


def test_an_interior_x0_does_not_displace_the_cheaper_method(rivals):
    rivals("barrier")
    problem, inside = sparse_lp(900, 1800, seed=0)
    report = lpwarm.solve(problem, x0=inside, threads=1).report
    assert report.method == lpwarm.solve(problem, threads=1).report.method == "barrier"
    assert "x0 is far from a vertex, and barrier has no use for it" in report.notes


def test_an_interior_x0_passes_through_presolve_to_pdhg(rivals):
    rivals("first-order")
    problem, inside = sparse_lp(900, 1800, seed=0)
    solution = lpwarm.solve(problem, x0=inside, threads=1)
    assert solution.objective == close(plain_highs(problem)[1])
    assert (solution.report.method, solution.report.presolved) == ("first-order", True)


def test_a_generous_time_limit_does_not_hold_on_to_a_far_basis():
    problem = generate("transport", 150)
    other = lpwarm.solve(problem.replace(c=-problem.c))
    solution = lpwarm.solve(problem, basis=other.basis, threads=1, time_limit=5)
    assert solution.objective == close(plain_highs(problem, presolve="off")[1])
    assert solution.report.fallback == "basis: sifting finished first"


def test_a_race_reports_a_fallback_just_when_the_basis_did_not_give_the_answer():
    problem = generate("set-cover", 400)
    best = lpwarm.solve(problem)
    for basis in best.basis, random_basis(problem):
        solution = lpwarm.solve(problem, basis=basis, threads=2)
        assert solution.objective == close(best.objective)
        report = solution.report
        assert (report.method == "basis") != (report.fallback or "").startswith("basis: ")


def test_a_near_basis_is_kept_through_several_looks(rivals):
    rivals("barrier")
    problem = sparse_lp(900, 1800, seed=0)[0]
    dearer = problem.replace(c=problem.c * np.random.default_rng(0).uniform(1, 1.2, 1800))
    solution = lpwarm.solve(dearer, basis=lpwarm.solve(problem, threads=1).basis, threads=1)
    assert solution.objective == close(plain_highs(dearer)[1])
    assert (solution.report.method, solution.report.fallback) == ("basis", None)
    assert solution.report.edge_steps > 50


def test_a_poor_basis_is_given_up_and_a_good_one_kept():
    problem = sparse_lp(1200, 2400, seed=0)[0]
    best = lpwarm.solve(problem, threads=1)
    poor = lpwarm.solve(problem, basis=random_basis(problem), threads=1)
    assert poor.objective == close(best.objective)
    assert "basis: given up" in poor.report.fallback
    good = lpwarm.solve(problem, basis=best.basis, threads=1).report
    assert (good.method, good.pivots, good.fallback) == ("basis", 0, None)


def test_a_tiny_lp_goes_on_from_its_basis_by_our_simplex():
    first, second = packings(60, 180, count=2)
    solution = lpwarm.solve(second, basis=lpwarm.solve(first))
    assert solution.objective == close(plain_highs(second)[1])
    assert (solution.report.method, solution.report.pivots) == ("basis", 0)
    assert solution.report.edge_steps > 20


def test_and_by_highss_if_the_options_are_meant_for_that():
    first, second = packings(60, 180, count=2)
    report = lpwarm.solve(second, basis=lpwarm.solve(first), options={"simplex_strategy": 4}).report
    assert (report.method, report.edge_steps) == ("basis", 0) and report.pivots > 20


def test_a_tiny_lp_gives_up_a_basis_with_more_wrong_duals_than_rows():
    first, second = packings(200, 700, count=2)
    solution = lpwarm.solve(second, basis=lpwarm.solve(first))
    assert solution.objective == close(plain_highs(second)[1])
    assert solution.report.edge_steps == 0 and "basis: given up" in solution.report.fallback
