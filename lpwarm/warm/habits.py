"""What a loop learns about its resolver: how long to let it work, and by which simplex.

Where duals have the wrong sign, primal simplex is the quicker as a rule. But on some LPs the dual,
with its phase I, is many times quicker, and no count foretells that. So now and then a long solve
is repeated the other way, on the side. All of this goes by counted work.
"""

import math

from lpwarm.engine.settings import Settings
from lpwarm.model import policy
from lpwarm.model.basis import Statuses
from lpwarm.model.report import Report
from lpwarm.warm import resolver as resolvers
from lpwarm.warm.resolver import Reached, Resolver


class Habits:
    """Those of one resolver. One thread at a time works on them."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver = resolver
        self.steps = 0
        """Those of the last solve, with its trial."""
        self._patience = 1.0
        self._lead = 0
        """The trials that the simplex in use has won, less those that it has lost."""
        self._wait: float | None = None
        """The work until the next trial. There is none before the first long solve."""

    def solve(self, size: int) -> Reached:
        """Go on from the last basis."""
        resolver = self.resolver
        start = None if self._wait is None else resolver.statuses()
        reached = resolver.solve(resolvers.work_for(size, self._patience))
        self.steps = resolver.steps
        is_far = resolver.wrong_duals > policy.FEW_WRONG_DUALS and not resolver.has_slid
        if is_far and resolver.work > policy.TRIAL_WORK(size):
            if start is None or self._wait is None:
                self._put_off_the_trial()
            elif self._wait > resolver.work:
                self._wait -= resolver.work
            else:
                self._try_the_other_way(*start, is_cut_short=reached is Reached.UNFINISHED)
                self._put_off_the_trial()
        return reached

    def learn_from(self, report: Report) -> None:
        """The pipeline has ended what the resolver left unfinished."""
        least, most = policy.RESOLVE_PATIENCE
        self._patience *= 2 if report.method == "basis" else 1 / 2
        self._patience = min(max(self._patience, least), most)

    def _put_off_the_trial(self) -> None:
        self._wait = policy.TRIAL_PAUSE ** (self._lead + 1) * self.resolver.work

    def _try_the_other_way(self, cols: Statuses, rows: Statuses, *, is_cut_short: bool) -> None:
        resolver, other = self.resolver, resolvers.new_resolver(Settings())
        resolvers.load(other, resolvers.problem_in(resolver))
        other.start_from(cols, rows)
        if resolver.primal_up_to == math.inf:
            other.primal_up_to = policy.FEW_WRONG_DUALS
        share = 1 if is_cut_short else policy.TRIAL_SHARE
        if other.solve(share * resolver.work) is not Reached.OPTIMAL:
            self._lead += 1
        elif self._lead:
            self._lead -= 1
        else:
            resolver.primal_up_to = other.primal_up_to
        self.steps += other.steps
