import numpy as np
import pytest

import lpwarm
from lpwarm.compare import generate
from lpwarm.compare.ball import ball_centre, half_spaces
from lpwarm.compare.paper import FAMILIES, experiment, random_starts, table

from support import highs_of


def test_the_ball_in_a_triangle():
    # The right triangle with sides 3, 4 and 5 has an incircle of radius 1.
    triangle = lpwarm.Problem([0, 0], [[3, 4]], None, [12])
    assert ball_centre(*half_spaces(triangle), radius=9) == pytest.approx([1, 1])
    assert ball_centre(*half_spaces(triangle), radius=9, reach=0.5) == pytest.approx([0.5, 0.5])
    assert ball_centre(*half_spaces(triangle.replace(row_upper=[-1])), radius=1) is None


@pytest.mark.parametrize("family", FAMILIES)
def test_starts_are_distinct_interior_and_near_the_centre(family):
    problem = generate(family, 10)
    N, b = half_spaces(problem)
    starts = np.array(list(random_starts(problem, 10, seed=0)))
    assert len(np.unique(starts, axis=0)) == 10
    assert (starts @ N.T > b).all()
    assert (np.linalg.norm(starts - ball_centre(N, b, 1, 5), axis=1) <= 0.9).all()


def test_the_algorithm_saves_pivots_in_every_cell():
    cells = experiment(lps=10, starts=2)
    assert [(cell.family, cell.size) for cell in cells] == [
        (family, size) for family in FAMILIES for size in (10, 20, 30)
    ]
    for cell in cells:
        assert cell.ratio <= 0.4
        assert len(cell.warm) == 20
        assert not any(cell.wrong + cell.fell_back)

    cold = highs_of(generate("covering", 30, seed=9), presolve="off")
    cold.run()
    assert cells[-1].dual[-1] == cold.getInfo().simplex_iteration_count
    assert [line[5] for line in table(cells).lines[-3:]] == ["0.51", "0.65", "0.61"]
