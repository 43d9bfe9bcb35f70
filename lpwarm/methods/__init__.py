"""The methods: each is a way to get from an LP to a basis. All else is shared."""

from collections.abc import Callable
from dataclasses import dataclass

from lpwarm.engine.job import Job
from lpwarm.methods import auxiliary, barrier, finish, first_order, interior, projection, sifting
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem
from lpwarm.warm.state import WarmState

Build = Callable[[Problem, WarmState, Job], Guess | Answer]
"""From a minimisation and its warm state, to a basis for simplex or to a whole answer."""


@dataclass(frozen=True)
class Method:
    """One row of the table of methods."""

    build: Build
    """What ``warm_start`` calls."""
    shortcut: Build | None = None
    """Where the method can get on past its start more cheaply than HiGHS, the way to do so."""

    @property
    def for_solve(self) -> Build:
        """The shortcut if there is one, and else the start."""
        return self.shortcut or self.build


def _by_way_of(point: Callable[[Problem, WarmState, Job], Pair]) -> Method:
    """A method that finds an approximate pair, which then has to become a basis."""
    return Method(
        lambda problem, warm, job: finish.to_vertex(problem, point(problem, warm, job), job),
        lambda problem, warm, job: finish.to_optimum(problem, point(problem, warm, job), job),
    )


METHODS = {
    "auxiliary": Method(auxiliary.build, auxiliary.to_optimum),
    "projection": Method(projection.build),
    "first-order": _by_way_of(first_order.point),
    "barrier": _by_way_of(barrier.point),
    "sifting": Method(sifting.build),
    "interior": Method(interior.build),
}
