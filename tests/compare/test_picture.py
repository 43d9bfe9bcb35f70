from xml.etree import ElementTree

import numpy as np
import pytest

import lpwarm
from lpwarm.compare import draw
from lpwarm.compare.picture.paths import paths

from support import ROOT, highs_of

EXAMPLE = lpwarm.read(ROOT / "docs/examples/two-variables.lp")
SQUARE = lpwarm.Problem([-1, -2], [[1, 1]], None, [3], 0, 2)


def words(path):
    return {text.strip() for text in ElementTree.parse(path).getroot().itertext()}


def test_the_paths_are_those_of_real_runs():
    found = paths(EXAMPLE, [7, 2])
    assert found.walk[0].tolist() == [7, 2]
    assert found.corner[0] == pytest.approx(found.walk[-1])
    assert found.warm[0] == pytest.approx(found.corner[-1])
    lower_edge = [[0, 0], [30, 0], [70, 1], [95, 2], [110, 3], [130, 5], [140, 7]]
    assert found.primal == pytest.approx(np.array(lower_edge))
    assert [*found.warm[-1], *found.dual[-1]] == pytest.approx([140, 7] * 2)

    cold = highs_of(EXAMPLE, presolve="off")
    cold.run()
    assert len(found.dual) - 1 == cold.getInfo().simplex_iteration_count


def test_the_picture_in_the_docs_is_current(tmp_path):
    draw(lpwarm.read(ROOT / "docs/examples/many-corners.lp"), tmp_path / "a.svg", [4, 2])
    new, kept = (
        {text for text in words(path) if text.endswith(("step", "steps", "pivot", "pivots"))}
        for path in (tmp_path / "a.svg", ROOT / "docs/images/algorithm.svg")
    )
    assert len(new) == 5
    assert new == kept


@pytest.mark.parametrize(
    ("problem", "optimum"),
    [
        (SQUARE.replace(col_names=["$a^$", "<b>"]), [1, 2]),
        (SQUARE.replace(row_lower=[3]), [1, 2]),  # A segment.
        (SQUARE.replace(col_lower=1, col_upper=1), [1, 1]),  # A point.
        (lpwarm.Problem([1, 1], [[1, 2], [2, 1]], [3, 3], None, None), [1, 1]),  # No end to it.
        (lpwarm.Problem([1, -1], None, col_upper=4), [0, 4]),  # No rows.
    ],
)
def test_awkward_regions(problem, optimum, tmp_path):
    found = paths(problem)
    for path in (found.warm, found.primal, found.dual):
        assert path[-1] == pytest.approx(optimum)
    draw(problem, tmp_path / "a.svg")
    assert set(problem.col_names or ["x[0]"]) <= words(tmp_path / "a.svg")


@pytest.mark.parametrize(
    ("problem", "name", "x0", "cause"),
    [
        (lpwarm.Problem([1, 1, 1], None), "a.svg", None, "this has 3"),
        (SQUARE.replace(row_upper=[-1]), "a.svg", None, "this is infeasible"),
        (SQUARE, "a.svg", [5, 5], "x0 is infeasible"),
        (SQUARE, "a.doc", None, r"must end in one of \.svg"),
        (SQUARE, "absent/a.svg", None, "No such file"),
    ],
)
def test_what_cannot_be_drawn(problem, name, x0, cause, tmp_path):
    with pytest.raises(lpwarm.InputError, match=cause):
        draw(problem, tmp_path / name, x0)
