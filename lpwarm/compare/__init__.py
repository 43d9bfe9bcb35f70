"""Our methods beside HiGHS's own, on files and on generated LPs, and a picture of the algorithm."""

from lpwarm.compare.comparison import Comparison
from lpwarm.compare.families import generate
from lpwarm.compare.picture import draw
from lpwarm.compare.rows import Row
from lpwarm.compare.run import compare

__all__ = ["Comparison", "Row", "compare", "draw", "generate"]
