"""What the errors of the barrier method's steps say: when to stop, and how many steps are left."""

import math

from lpwarm.model import policy
from lpwarm.model import tolerances as tol
from lpwarm.native import kernels


def error_of(now: kernels.Standing) -> float:
    """The residuals, and the share of the objective's terms that is in doubt."""
    in_doubt = now.gap + now.primal_stake + now.dual_stake
    share = in_doubt / (now.objective_size + tol.LEAST_OBJECTIVE)
    return share + (now.primal_error + now.dual_error) / 100


class Convergence:
    """The course of one run. A crossover needs less of it than an answer that is no vertex."""

    def __init__(self, *, for_crossover: bool) -> None:
        self._for_crossover = for_crossover
        self._least: list[float] = []
        """The least error so far, after each step."""
        self._idle_steps = 0
        self.is_best = self.is_over = False

    def add(self, now: kernels.Standing) -> None:
        """Take note of a step."""
        error, least = error_of(now), self._least[-1] if self._least else math.inf
        self.is_best = error < least
        self._least.append(error if self.is_best else least)

        # Once the gap is small beside what the residuals are worth, closing it gains nothing.
        stake, is_near = now.primal_stake + now.dual_stake, least < tol.BARRIER_ROUGH
        jammed = now.gap < stake * (tol.BARRIER_JAMMED if is_near else tol.BARRIER_CLEAR)
        halved, is_late = error < least / 2, least < tol.BARRIER_ROUGH**2
        gained = halved if jammed and is_near else self.is_best
        self._idle_steps = 0 if gained else self._idle_steps + 1
        if least < tol.BARRIER_CLEAR or (jammed and is_late):
            stalled = not halved
        elif jammed or is_late:
            stalled = self._idle_steps >= policy.BARRIER_LATE_PATIENCE
        else:
            stalled = self._idle_steps >= policy.BARRIER_PATIENCE

        plunged = error < min(tol.BARRIER_SHARP, least / policy.BARRIER_PLUNGE)
        is_clear = error <= tol.BARRIER_EXACT or (plunged and self._for_crossover)
        is_spent = len(self._least) >= policy.BARRIER_MOST_STEPS or not math.isfinite(error)
        self.is_over = is_clear or stalled or is_spent

    @property
    def steps_left(self) -> float:
        """The digits that are missing, at a pace between the usual one and that of late."""
        if self.is_over:
            return 0
        recent = [math.log10(error) for error in self._least[-4:]]
        usual, weight = policy.BARRIER_PACE
        pace = usual + weight * (recent[0] - recent[-1]) / max(len(recent) - 1, 1)
        digits = max(recent[-1] - math.log10(tol.BARRIER_CLEAR), 0)
        return min(1 + digits / pace, policy.BARRIER_MOST_STEPS_LEFT)
