"""LPs on which HiGHS's tolerances mislead. Each right value is the exact judge's."""

from functools import partial

import numpy as np
import pytest
from scipy import sparse

import lpwarm
from lpwarm import Problem
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.model import policy
from lpwarm.pipeline.plan import plan_for
from lpwarm.pipeline.request import checked_request

import wild_lps
from random_lps import METHODS, sparse_lp
from rational import exact, is_right
from support import close, highs_of, plain_highs

inf = np.inf

TRAPS = {
    "large entries": Problem([-3, 1], [[-3e8, 3], [1, 3e8]], None, [-2, 3], 0, [1, 100]),
    "a false ray": Problem(
        [-3, 3], [[-2, -2], [1, -3e9], [-2e9, -1]], None, [-1, -1, 2], 0, [inf, 5]
    ),
    "a violation under the tolerance": Problem([-3, 0], [[3, -1], [0, 1e8]], None, [2, -3], 0, 100),
    "large costs": Problem([3e10, -7e10, 1e-3], [[1, -2, 1], [0, 5, -1]], [7, 11], [9, 19], -5, 20),
    "a small entry": Problem([-1, 0], [[4e-10, 1]], None, [1]),
    "a knockout": Problem([0, 0, -1], [[1, -1, -1], [0, 1, -1e-7]], 0, 0, 0, [1, 0, 1000]),
    "a long chain": Problem(
        -np.eye(5)[4], np.eye(4, 5, 1) - 1000 * np.eye(4, 5), None, 0, 0, [1, *[inf] * 4]
    ),
}

WAYS = {
    **{method: partial(wild_lps.by_solve, method=method) for method in ("auto", *METHODS, "cold")},
    "run": wild_lps.by_run,
    "run, barrier": partial(wild_lps.by_run, method="barrier"),
    "run, hot": wild_lps.by_hot_run,
    "from a basis": wild_lps.by_basis,
    "solve_many": wild_lps.by_sweep,
}

RACED = {"sparse": ((900, 900), 0.007), "dense": ((70, 70), 1), "wide": ((10, 1500), 0.5)}


def test_the_judge_knows_the_answers_worked_by_hand():
    assert exact(TRAPS["large entries"]) == ("optimal", -3)  # At (1, 0).
    assert exact(TRAPS["a long chain"]) == ("optimal", -(10**12))
    assert exact(TRAPS["a knockout"]) == ("optimal", 0)
    assert exact(TRAPS["a violation under the tolerance"]) == ("infeasible", None)
    assert exact(Problem([1, 1], [[1, -1]], -1, 1, maximize=True)) == ("unbounded", None)
    assert not is_right(("optimal", -3), "optimal", -3.00001)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", TRAPS)
def test_each_trap_by_each_way(name, way):
    assert is_right(exact(TRAPS[name]), *WAYS[way](TRAPS[name]))


@pytest.mark.parametrize("way", WAYS)
def test_wild_lps_are_never_wrong(way):
    problems = [wild_lps.wild_lp(seed) for seed in range(1000 if way == "auto" else 250)]
    answers = [WAYS[way](problem) for problem in problems]
    missed = [a[0] for p, a in zip(problems, answers, strict=True) if not is_right(exact(p), *a)]
    assert missed in ([], ["failed"])


@pytest.mark.parametrize("shape", RACED)
def test_planted_in_an_lp_that_is_raced(shape, monkeypatch):
    monkeypatch.setattr(policy, "REACH", 1e9)  # So that the rival starts at once.
    for k, tiny in enumerate([*TRAPS.values(), *map(wild_lps.wild_lp, range(100, 140))]):
        problem = wild_lps.planted(tiny, *RACED[shape])
        assert plan_for(checked_request(problem, "auto")).methods
        solution = lpwarm.solve(problem, threads=2)
        assert is_right(exact(tiny), solution.status, solution.objective), k


def test_the_last_basis_does_not_outlive_a_knockout():
    after = TRAPS["a knockout"]
    before = lpwarm.solve(after.replace(col_upper=[1, 1000, 1000]))
    assert before.objective == close(-1)
    assert lpwarm.solve(after, basis=before.basis).objective == 0


def test_a_chain_is_not_unbounded_to_warm_start():
    assert lpwarm.warm_start(TRAPS["a long chain"]).status == "vertex"


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("problem", [generate("covering", 100), sparse_lp(300, 700, 1)[0]])
def test_other_units_give_the_same_optimum(problem, threads):
    rows = np.tile([1, 1e8], problem.num_rows // 2)
    sides = {"row_lower": problem.row_lower * rows, "row_upper": problem.row_upper * rows}
    scaled = problem.replace(A=sparse.diags_array(rows) @ problem.A, **sides)
    assert lpwarm.solve(scaled, threads=threads).objective == close(plain_highs(problem)[1])


def test_an_ordinary_lp_is_not_mended():
    for problem in generate("covering", 100), sparse_lp(300, 700, 1)[0]:
        assert "mend" not in lpwarm.solve(problem).report.seconds


@pytest.mark.parametrize(
    "options", [{"solver": "ipm", "run_crossover": "off"}, {"solver": "pdlp"}], ids=str
)
def test_an_interior_optimum_stands(options):
    problem = sparse_lp(60, 140, 1)[0]
    solution = lpwarm.solve(problem, options=options)
    assert solution.objective == pytest.approx(plain_highs(problem)[1], rel=1e-5)
    assert solution.basis is None and solution.report.pivots == 0


def test_a_file_keeps_its_small_entries(tmp_path):
    (path := tmp_path / "a.lp").write_text("max\n obj: x\nst\n r: 4e-10 x + y <= 1\nend\n")
    assert lpwarm.solve(lpwarm.read(path)).objective == close(2.5e9)


@pytest.mark.parametrize(("size", "is_set"), [(60, True), (10, False)])
def test_install_takes_a_small_entry_only_among_many_others(size, is_set):
    problem = generate("packing", size)
    A = problem.A.toarray()
    A[3, 5] = 1e-8
    h = highs_of(problem := problem.replace(A=A))
    assert (highs.install(h).report.fallback is None) == h.getBasis().valid == is_set
    h.run()
    assert h.getObjectiveValue() == close(plain_highs(problem)[1])


def test_install_leaves_no_start_that_would_mislead_highs():
    side, big = -48814381617, 2.0**33
    problem = Problem(
        [-87, 21, -62],
        [[-3, -2, 2], [5, 3, -1]],
        *([side, 81357302694], [side, inf], [-inf, -inf, -big], [10 * big, 0, 0]),
    )
    h = highs_of(problem)
    assert "no basis was set" in highs.install(h).report.fallback
    assert not h.getBasis().valid
    h.run()
    assert is_right(exact(problem), *wild_lps.held_by(h))
