"""Break each method on purpose. The answer stays right, and the report names the cause."""

import numpy as np
import pytest

import lpwarm
from lpwarm.compare import generate
from lpwarm.engine.solver import Solver
from lpwarm.methods import METHODS, Method
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.errors import Breakdown
from lpwarm.repair import resolves
from lpwarm.repair.pivots import Pivots

from random_lps import assert_optimal, assert_vertex, sparse_lp
from support import close, plain_highs

PROBLEM = generate("mixed", 60)
OPTIMUM = plain_highs(PROBLEM)[1]
SLACKS = lpwarm.Basis(np.zeros(60, int), np.ones(60, int))

pytestmark = pytest.mark.usefixtures("not_strict")


def raises(*_):
    raise ZeroDivisionError("on purpose")


FAULTS = {
    "ZeroDivisionError: on purpose": raises,
    "refused the basis": lambda *_: Guess(lpwarm.Basis([1], [0])),
    "violation": lambda *_, **__: Answer(lpwarm.Status.OPTIMAL, np.zeros(60), np.zeros(60), SLACKS),
    "'infeasible' came with no valid": lambda *_: Answer(lpwarm.Status.INFEASIBLE, ray=np.ones(60)),
    "'unbounded' came with no valid": lambda *_: Answer(lpwarm.Status.UNBOUNDED, ray=np.ones(60)),
}


@pytest.mark.parametrize("cause", FAULTS)
@pytest.mark.parametrize("method", METHODS)
def test_a_broken_method_falls_back(monkeypatch, method, cause):
    monkeypatch.setitem(METHODS, method, Method(FAULTS[cause]))
    solution, start = lpwarm.solve(PROBLEM, method), lpwarm.warm_start(PROBLEM, method)
    assert solution.objective == close(OPTIMUM)
    assert_vertex(PROBLEM, start.x, start.basis)
    for report in (solution.report, start.report):
        assert report.fallback.startswith(f"{method}: ") and cause in report.fallback
        assert report.fallback in str(report)
    assert start.report.method == "cold"


@pytest.mark.parametrize("method", METHODS)
def test_a_singular_basis_only_costs_pivots(monkeypatch, method):
    all_basic = lpwarm.Basis(np.ones(60, int), np.ones(60, int))
    monkeypatch.setitem(METHODS, method, Method(lambda *_: Guess(all_basic)))
    assert lpwarm.solve(PROBLEM, method).objective == close(OPTIMUM)


@pytest.mark.parametrize("threads", [1, 2])
def test_auto_survives_a_broken_method(monkeypatch, threads):
    problem = sparse_lp(900, 2000, seed=0, per_column=4)[0]
    for method in "auxiliary", "barrier", "first-order":
        monkeypatch.setitem(METHODS, method, Method(raises))
    solution = lpwarm.solve(problem, threads=threads)
    assert solution.objective == close(lpwarm.solve(problem, "interior").objective)
    assert solution.report.method == "cold" and "on purpose" in solution.report.fallback


@pytest.mark.parametrize("method", ["auto", "barrier"])
def test_a_broken_presolve_is_a_fallback(monkeypatch, method):
    problem = sparse_lp(300, 600, seed=0)[0]
    monkeypatch.setattr("lpwarm.pipeline.working.Presolved", raises)
    solution = lpwarm.solve(problem, method)
    assert solution.objective == close(plain_highs(problem)[1])
    assert solution.report.method == "cold" and "on purpose" in solution.report.fallback


def lost(*_, **__):
    raise Breakdown("all is lost")


def test_our_own_pivots_answer_when_highs_cannot(monkeypatch):
    monkeypatch.setattr(Solver, "run", lost)
    solution = lpwarm.solve(PROBLEM, "auxiliary")
    assert solution.objective == close(OPTIMUM) and solution.report.edge_steps > 0
    assert solution.report.fallback == "auxiliary: all is lost"


def test_it_fails_with_the_cause_when_all_else_has_failed(monkeypatch):
    monkeypatch.setattr(Solver, "run", lost)
    monkeypatch.setattr(Pivots, "run", lost)
    solution = lpwarm.solve(PROBLEM, "auxiliary")
    assert (solution.status, solution.cause, solution.x) == ("failed", "all is lost", None)
    with pytest.raises(lpwarm.StartError, match="all is lost"):
        lpwarm.warm_start(PROBLEM, "interior")


def test_a_wrong_answer_from_the_cold_solve_is_not_passed_on(monkeypatch):
    monkeypatch.setattr(Solver, "answer", FAULTS["violation"])
    assert lpwarm.solve(PROBLEM, "cold").objective == close(OPTIMUM)
    monkeypatch.setattr(Pivots, "run", lambda *_: [FAULTS["violation"]()])
    monkeypatch.setattr(resolves, "polished", FAULTS["violation"])
    solution = lpwarm.solve(PROBLEM, "cold")
    assert solution.status == "failed" and "violation" in solution.cause


def test_an_optimum_spoilt_by_rounding_is_refined(monkeypatch):
    real = Solver.answer

    def spoilt(solver, status):
        answer = real(solver, status)
        x = answer.x + 1e-5 * (answer.basis.col_status == lpwarm.BasisStatus.BASIC)
        return Answer(answer.status, x, answer.row_duals + 1e-5, answer.basis)

    monkeypatch.setattr(Solver, "answer", spoilt)
    solution = lpwarm.solve(PROBLEM, "auxiliary")
    assert_optimal(PROBLEM, solution)
    assert (solution.report.method, solution.report.fallback) == ("auxiliary", None)
    assert "violation" in solution.report.notes[0]
