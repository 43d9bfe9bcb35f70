"""Why an LP is unbounded."""

import numpy as np

from lpwarm.model.arrays import Floats
from lpwarm.model.basis import names_of
from lpwarm.model.problem import Problem


def runaway(problem: Problem, ray: Floats) -> dict[str, float]:
    """The columns that move along the ray, fastest first, each with its rate beside that one's."""
    names, rates = names_of(problem)[0], ray / np.abs(ray).max()
    order = np.argsort(-np.abs(rates), kind="stable")[: np.count_nonzero(rates)]
    return {names[j]: float(rates[j]) for j in order}
