"""``draw``, which can be imported without matplotlib."""

from numpy.typing import ArrayLike

from lpwarm.compare.outputs import need_matplotlib
from lpwarm.compare.paths import paths
from lpwarm.model.disk import FilePath
from lpwarm.model.problem import Problem


def draw(problem: Problem, path: FilePath, x0: ArrayLike | None = None) -> None:
    """Draw the walk, the corner phase and the pivots on a two-variable LP, beside cold simplex.

    ``path`` ends in ``.svg``, ``.png`` or ``.pdf``. ``x0`` is a feasible first point: by default,
    the centre of the largest ball in the region. This needs matplotlib.
    """
    need_matplotlib()
    from lpwarm.compare.picture import save_picture

    save_picture(problem, paths(problem, x0), path)
