"""The plan, as a function of the LP, the options and the warm state."""

import numpy as np
import pytest

import lpwarm
from lpwarm.compare import generate
from lpwarm.pipeline.plan import Plan, SimplexLane, plan_for
from lpwarm.pipeline.request import checked_request

from random_lps import sparse_lp

COLD, FROM_START, HIGHS_FROM_BASIS, AS_IT_COMES = SimplexLane
RIVALS = "auxiliary", "barrier", "first-order"

SPARSE, INSIDE = sparse_lp(900, 1800, seed=0)
TINY = generate("mixed", 10)
BEST = lpwarm.solve(SPARSE)
BARE = lpwarm.Basis(BEST.basis.col_status, BEST.basis.row_status)


def dense(m, n):
    return lpwarm.Problem(-np.ones(n), np.random.default_rng(0).uniform(size=(m, n)), None, 1)


CASES = {
    "tiny": (TINY, {}, Plan(COLD)),
    "tiny, from inside": (TINY, {"x0": np.full(10, 1e-3)}, Plan(None, ("auxiliary",))),
    "dense": (generate("mixed", 100), {}, Plan(COLD, ("first-order",))),
    "wide": (generate("transport", 70), {}, Plan(COLD, ("sifting", "barrier"))),
    "tall and dense": (dense(3000, 10), {}, Plan(COLD, ("projection",))),
    "rather tall": (dense(400, 50), {}, Plan(COLD, ("projection", "first-order"))),
    "wide and dense": (dense(10, 3000), {}, Plan(COLD, ("sifting",))),
    "sparse": (SPARSE, {}, Plan(COLD, RIVALS, presolves=True)),
    "no presolve": (SPARSE, {"options": {"presolve": "off"}}, Plan(COLD, RIVALS)),
    "few pivots": (SPARSE, {"options": {"simplex_iteration_limit": 9}}, Plan(COLD, (), True)),
    "an obstacle": (SPARSE, {"options": {"objective_bound": 1.0}}, Plan(AS_IT_COMES)),
    "crossed bounds": (SPARSE.replace(col_lower=2, col_upper=1), {}, Plan(AS_IT_COMES)),
    "cold": (SPARSE, {"method": "cold", "basis": BARE}, Plan(AS_IT_COMES)),
    "named": (SPARSE, {"method": "barrier"}, Plan(None, ("barrier",), presolves=True)),
    "named, with x0": (SPARSE, {"method": "sifting", "x0": INSIDE}, Plan(None, ("sifting",))),
    "named, with a basis": (SPARSE, {"method": "barrier", "basis": BARE}, Plan(HIGHS_FROM_BASIS)),
    "a basis": (SPARSE, {"basis": BARE}, Plan(FROM_START, RIVALS, presolves=True, looks=True)),
    "a basis, in a hurry": (SPARSE, {"basis": BARE, "time_limit": 0.01}, Plan(HIGHS_FROM_BASIS)),
    "a vertex": (SPARSE, {"x0": BEST.x}, Plan(FROM_START, RIVALS, presolves=True, looks=True)),
    "an interior point": (SPARSE, {"x0": INSIDE}, Plan(COLD, RIVALS, presolves=True)),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("threads", [1, 8])
def test_the_plan(case, threads):
    problem, arguments, plan = CASES[case]
    request = checked_request(problem, **{"method": "auto", **arguments}, threads=threads)
    assert plan_for(request) == plan


def test_a_cached_presolve_needs_no_look():
    request = checked_request(SPARSE, "auto", basis=lpwarm.solve(SPARSE))
    assert plan_for(request) == Plan(FROM_START, RIVALS, presolves=True)


def test_it_reads_as_a_line_of_the_log():
    lanes = "cold simplex against auxiliary against barrier against first-order"
    assert str(CASES["sparse"][2]) == f"presolve, then {lanes}"
