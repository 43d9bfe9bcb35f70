"""An approximate primal-dual pair."""

from dataclasses import dataclass

from lpwarm.model.arrays import Floats


@dataclass(frozen=True)
class Pair:
    """A point within its columns' bounds, with row duals ``y`` and reduced costs ``z``.

    A column that is thought to be at a bound is there exactly, and a row that is thought to be
    slack has ``y = 0``. The rows and ``z = c − Aᵀy`` hold only roughly.
    """

    x: Floats
    y: Floats
    z: Floats
    weights: Floats | None = None
    """The barrier method's ``g/z`` for each entry of ``[x; Ax]``: large for the basic ones."""
