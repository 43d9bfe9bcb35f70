"""One call on a user's ``Highs`` object, and the solve on the side that it asks for."""

from dataclasses import dataclass, replace

from lpwarm import host
from lpwarm.engine.convert import Highs
from lpwarm.engine.settings import Settings
from lpwarm.engine.work import ample_work
from lpwarm.host import callbacks, last_run
from lpwarm.model import policy
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution
from lpwarm.native import heap
from lpwarm.pipeline import shape
from lpwarm.pipeline.log import Audience
from lpwarm.pipeline.request import Request, checked_request
from lpwarm.pipeline.solve import answer_request
from lpwarm.warm.state import WarmState


@dataclass(frozen=True)
class Call:
    """One call on an object that holds an LP."""

    h: Highs
    problem: Problem
    settings: Settings
    threads: int | None
    ties: str
    time_limit: float
    deadline: float
    memory: object

    def is_long(self) -> bool:
        """Whether a poor hot start could cost much, and the limits leave room for another way."""
        return self._has_time() and not (shape.is_tiny(self.problem) or self.settings.limits_pivots)

    def may_start_anew(self) -> bool:
        """Whether the hot start is only where a limit left it, and there is now ample time."""
        cut_short = self.h.getModelStatus() in host.CUT_SHORT and self.h.getBasis().valid
        return cut_short and self._has_time()

    def _has_time(self) -> bool:
        return self.time_limit * policy.SURE_WORK_PER_SECOND > ample_work(self.problem)

    def audience(self) -> Audience:
        """Who follows the object's runs."""
        return callbacks.audience_of(self.h, self.settings)

    def request(
        self,
        method: str,
        basis: WarmState | Basis | None,
        audience: Audience,
        *,
        x0: Floats | None = None,
        memory: object = None,
    ) -> Request:
        """The request for a solve on the side, in what is left of the time."""
        request = checked_request(
            self.problem,
            method,
            x0=x0,
            basis=basis,
            threads=self.threads,
            time_limit=self.time_limit,
            options=self.settings,
            ties=self.ties,
            audience=audience,
            memory=memory,
        )
        return replace(request, deadline=self.deadline, owner=self.h)

    def solved(self, request: Request) -> Solution:
        """The solution. After Ctrl-C, the object is left where the work stood."""
        heap.trim(self.problem)
        try:
            solution = answer_request(request)
        except KeyboardInterrupt as ctrl_c:
            if (so_far := getattr(ctrl_c, "solution", None)) is not None:
                last_run.bring_to(self.h, request, so_far)
            raise
        heap.trim(self.problem)
        return solution
