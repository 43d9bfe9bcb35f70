"""What the check gives."""

import math
from dataclasses import dataclass

from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.errors import Breakdown


class Refused(Breakdown):
    """The answer is not shown to be right. The message says what the check found."""

    is_blurred = False
    """Whether rounding may hide a term too, so that repair will need a precise solve."""
    violation = math.inf
    """The largest, in the LP's own units."""


@dataclass(frozen=True)
class Residuals:
    """The fields of ``Solution`` that say how exact an optimum is."""

    primal: float
    dual: float
    gap: float


@dataclass(frozen=True)
class Checked:
    """An answer that passed, with what the check worked out if it is an optimum."""

    answer: Answer
    row_values: Floats | None = None
    reduced_costs: Floats | None = None
    residuals: Residuals | None = None
    doubtful: bool = False
    """Whether an error that passed as rounding may be more, so that a closer look is due."""
    objective: float | None = None
    """``c·x`` in twice the precision, since large terms may cancel in it."""
