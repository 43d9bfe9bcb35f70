"""The plan: a pure function of the LP, the options and the warm state.

It does not depend on the threads, which only decide how many lanes run at once.
``docs/methods.md`` gives the reasons.
"""

from dataclasses import dataclass
from enum import Enum

from lpwarm.engine.work import ample_work
from lpwarm.methods import crossover
from lpwarm.model import policy
from lpwarm.model.problem import Problem, is_dense
from lpwarm.pipeline import shape
from lpwarm.pipeline.request import Request


class SimplexLane(Enum):
    """How simplex goes about the LP with no method in front."""

    COLD = "cold simplex"
    FROM_START = "simplex from the given start"
    HIGHS_FROM_BASIS = "HiGHS's simplex from the given basis"
    AS_IT_COMES = "HiGHS as it comes"


@dataclass(frozen=True)
class Plan:
    """The lanes of the race, and what comes before it."""

    simplex: SimplexLane | None
    methods: tuple[str, ...] = ()
    presolves: bool = False
    looks: bool = False
    """Whether simplex first tries the given start in the whole LP, to save presolve."""
    only_highs: bool = False
    """Whether HiGHS's methods race alone: they get no stand-in, and have no forecasts."""

    @property
    def has_start(self) -> bool:
        """Whether simplex goes on from what the caller gave."""
        return self.simplex in (SimplexLane.FROM_START, SimplexLane.HIGHS_FROM_BASIS)

    @property
    def first_method(self) -> str:
        """What the report names if the solve ends before the race."""
        if self.simplex is None:
            return self.methods[0]
        return "basis" if self.has_start else "cold"

    def __str__(self) -> str:
        lanes = [self.simplex.value, *self.methods] if self.simplex else self.methods
        steps = ["a look at the given start"] * self.looks + ["presolve"] * self.presolves
        return ", then ".join([*steps, " against ".join(lanes)])


def plan_for(request: Request) -> Plan:
    """The first case that fits decides."""
    problem, warm, settings = request.problem, request.warm, request.settings
    if request.method == "cold" or settings.obstacle or request.settled is not None:
        return Plan(SimplexLane.AS_IT_COMES)

    # Under so short a limit, a loop of calls ends only if each goes straight to pivoting.
    is_hurried = settings.limits_pivots or request.affordable_work <= ample_work(problem)
    is_steered = request.is_tiny and settings.steers_simplex
    if warm.basis is not None and (request.method != "auto" or is_hurried or is_steered):
        return Plan(SimplexLane.HIGHS_FROM_BASIS)

    presolves = shape.presolve_pays(problem) if settings.presolve is None else settings.presolve
    if request.method != "auto":  # It starts from x0 itself, so that rules presolve out.
        return Plan(None, (request.method,), presolves and warm.x is None)
    # A tiny LP needs no race. A limit on pivots is a budget for one run, so that is what it gets.
    rivals = () if request.is_tiny or settings.limits_pivots else methods_for(problem)
    if warm.basis is not None or _has_vertex(request):
        looks = presolves and warm.presolved is None
        return Plan(SimplexLane.FROM_START, rivals, presolves, looks)
    if warm.x is not None and request.is_tiny:
        return Plan(None, ("auxiliary",))
    return Plan(SimplexLane.COLD, rivals, presolves)


def methods_for(problem: Problem) -> tuple[str, ...]:
    """The methods that can beat simplex on an LP of this shape."""
    is_tall = problem.num_rows >= policy.TALL * problem.num_cols
    if shape.is_lopsided(problem):
        if is_dense(problem):
            return ("projection",) if is_tall else ("sifting",)
        return "sifting", "barrier"
    if is_dense(problem):
        return ("projection", "first-order") if is_tall else ("first-order",)
    return "auxiliary", "barrier", "first-order"


def _has_vertex(request: Request) -> bool:
    """Whether ``x0`` looks like the optimum of this LP or of a related one."""
    if request.warm.x is None or request.settings.limits_pivots:
        return False
    inside = crossover.count_inside(request.problem, request.warm.x)
    return inside <= (1 if request.is_tiny else policy.NEAR_A_VERTEX) * request.problem.num_rows
