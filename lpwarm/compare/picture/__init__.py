"""A picture of the algorithm at work. matplotlib is imported only once there is one to draw."""

from numpy.typing import ArrayLike

from lpwarm.compare.picture.paths import paths
from lpwarm.compare.style import need_matplotlib
from lpwarm.files.disk import FilePath
from lpwarm.model.problem import Problem


def draw(problem: Problem, path: FilePath, x0: ArrayLike | None = None) -> None:
    """Draw the walk, the corner phase and the pivots on a two-variable LP, beside cold simplex.

    ``path`` ends in ``.svg``, ``.png`` or ``.pdf``. ``x0`` is a feasible first point: by default,
    the centre of the largest ball in the region. This needs matplotlib.
    """
    need_matplotlib()
    from lpwarm.compare.picture.figure import save_picture

    save_picture(problem, paths(problem, x0), path)
