import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import lpwarm
from lpwarm.compare import generate
from lpwarm.compare.families import FAMILIES

from support import close, plain_highs


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("size", [1, 3, 25])
def test_every_lp_has_an_optimum(family, size):
    assert plain_highs(generate(family, size, seed=size))[0] == "optimal"


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_lp(family):
    def numbers(seed):
        problem = generate(family, 12, seed)
        return np.concatenate([problem.c, problem.A.data, problem.row_lower])

    assert np.array_equal(numbers(4), numbers(4))
    assert not np.array_equal(numbers(4), numbers(5))


@pytest.mark.parametrize(
    ("family", "shape", "nonzeros"),
    [
        ("mixed", (600, 600), 360_000),
        ("packing", (600, 600), 360_000),
        ("covering", (600, 600), 360_000),
        ("set-cover", (1200, 4000), 40_000),
        ("quantile", (5000, 10_040), 210_000),
        ("transport", (600, 90_000), 180_000),
    ],
)
def test_benchmark_sizes(family, shape, nonzeros):
    A = generate(family).A
    assert (A.shape, A.nnz) == (shape, nonzeros)


def test_transport_is_an_assignment():
    problem = generate("transport", 9)
    costs = problem.c.reshape(9, 9)
    assert plain_highs(problem)[1] == close(costs[linear_sum_assignment(costs)].sum())


def test_quantile_regression_minimises_the_pinball_loss():
    problem = generate("quantile", 200)
    solution = lpwarm.solve(problem, "cold")
    coefficients = solution.x[:40]
    residuals = problem.row_lower - problem.A[:, :40] @ coefficients
    assert solution.objective == close(np.maximum(0.7 * residuals, -0.3 * residuals).sum())
    assert coefficients.min() < 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("knapsack",), "family is"), (("mixed", 0), "size is"), (("mixed", 3, -1), "seed is")],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(lpwarm.InputError, match=cause):
        generate(*arguments)
