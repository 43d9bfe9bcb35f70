"""The check can fail, and does for each kind of wrong answer."""

import numpy as np
import pytest

from lpwarm import Problem, Status
from lpwarm.engine.job import Breakdown
from lpwarm.engine.settings import Settings
from lpwarm.model.answer import Answer
from lpwarm.pipeline.check import check_optimum, check_verdict, proves

# min x + 2y with x + y ≥ 1. The optimum is (1, 0), with the dual 1.
LP = Problem([1, 2], [[1, 1]], [1])


def claim(x, y):
    return Answer(Status.OPTIMAL, np.array(x, float), np.array(y, float))


def test_the_optimum_passes():
    checked = check_optimum(LP, claim([1, 0], [1]), Settings())
    assert checked.row_values == [1] and list(checked.reduced_costs) == [0, 1]


@pytest.mark.parametrize(
    ("x", "y", "fault"),
    [
        ([0.999, 0], [1], "primal"),
        ([1.001, -0.001], [1], "primal"),
        ([np.nan, 0], [1], "primal"),
        ([1, 0], [1.001], "dual"),
        ([0, 1], [2], "dual"),  # Complementary, but not dual feasible.
        ([2, 0], [1], "dual"),  # Feasible on both sides, but with a gap.
    ],
)
def test_a_wrong_optimum_fails(x, y, fault):
    with pytest.raises(Breakdown, match=fault):
        check_optimum(LP, claim(x, y), Settings())


def test_the_check_uses_the_tolerances_of_the_options():
    nearly = claim([1 - 1e-5, 0], [1])
    assert check_optimum(LP, nearly, Settings({"primal_feasibility_tolerance": 1e-4})).answer
    with pytest.raises(Breakdown):
        check_optimum(LP, claim([1 - 1e-8, 0], [1]), Settings({"kkt_tolerance": 1e-9}))


@pytest.mark.parametrize(
    ("problem", "status", "ray", "valid"),
    [
        (LP.replace(col_upper=0.4), "infeasible", [1], True),
        (LP.replace(col_upper=0.4), "infeasible", [-1], False),
        (LP.replace(col_upper=0.5), "infeasible", [1], False),
        (LP, "infeasible", [1], False),
        (LP.replace(maximize=True), "unbounded", [1, 0], True),
        (LP.replace(maximize=True), "unbounded", [-1, 1], False),
        (LP.replace(maximize=True), "unbounded", [0, 0], False),
        (LP, "unbounded", [1, 0], False),
    ],
)
def test_certificates(problem, status, ray, valid):
    assert proves(problem, Status(status), np.array(ray, float), Settings()) == valid


def test_a_ray_from_an_infeasible_point_proves_nothing():
    answer = Answer(Status.UNBOUNDED, x=np.zeros(2), ray=np.ones(2))
    with pytest.raises(Breakdown, match="infeasible point"):
        check_verdict(LP.replace(maximize=True), answer, Settings())
