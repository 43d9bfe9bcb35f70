"""Judge the certificate of a verdict."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lpwarm.check import hairs
from lpwarm.check.outcome import Checked, Refused
from lpwarm.check.proof import of_infeasibility, of_unboundedness
from lpwarm.engine.settings import Settings
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.native import kernels


def certificate(problem: Problem, answer: Answer, settings: Settings) -> Checked:
    """``answer`` if its ray passes with some measure of dust swept away, and else ``Refused``."""
    if answer.status is Status.INFEASIBLE:
        prove, is_slight = of_infeasibility, hairs.is_slight_conflict
    else:
        prove, is_slight = of_unboundedness, hairs.is_slight_gain
    doubted, fault = None, "came with no valid certificate"
    for ray in () if answer.ray is None else _swept(answer.ray):
        proof = prove(problem, ray)
        if proof is None or not proof.holds:
            continue
        if is_slight(problem, settings, proof):
            fault = "holds by less than the tolerance"
            continue
        doubtful = proof.blurred or proof.margin < tol.FAINT_TERM * proof.size
        found = Checked(replace(answer, ray=proof.ray), doubtful=doubtful)
        if not doubtful:
            return found
        doubted = doubted or found
    if doubted is None:
        raise Refused(f"the verdict {answer.status.value!r} {fault}")
    return doubted


def _swept(ray: Floats) -> Iterator[Floats]:
    """The ray with more and more dust swept away, each only if it differs from the last."""
    sizes, entries = np.abs(ray), None
    if not 0 < (largest := sizes.max(initial=0.0)) < np.inf:
        return
    for dust in sorted(tol.DUST):
        swept = np.where(sizes < dust * largest, 0.0, ray)
        if (left := np.count_nonzero(swept)) != entries:
            entries = left
            yield swept


def bounds_cross(problem: Problem, settings: Settings) -> bool:
    """Whether some lower bound is above its upper bound, by more than a hair."""
    pairs = (problem.col_lower, problem.col_upper), (problem.row_lower, problem.row_upper)
    if not any(kernels.any_cross(*pair) for pair in pairs):
        return False
    lower, upper = stacked_bounds(problem)
    crossed = (lower > upper) | (lower == np.inf) | (upper == -np.inf)
    if np.isinf(lower[crossed]).any() or np.isinf(upper[crossed]).any():
        return True
    return not hairs.is_slight_crossing(problem, settings, crossed)
