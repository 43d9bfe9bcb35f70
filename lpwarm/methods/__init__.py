"""The methods: each is a way to get from an LP to a basis. All else is shared."""

from collections.abc import Callable
from dataclasses import dataclass

from lpwarm.engine.job import Job
from lpwarm.methods import auxiliary, interior
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem


@dataclass(frozen=True)
class Method:
    """One row of the table of methods."""

    build: Callable[[Problem, Floats | None, Job], Guess | Answer]
    """From a minimisation and perhaps a first point, to a basis for simplex or to a whole answer."""
    wants_presolve: Callable[[Problem], bool]


METHODS = {
    "auxiliary": Method(auxiliary.build, lambda _: True),
    "first-order": Method(interior.build, lambda _: True),
    "sifting": Method(interior.build, lambda _: True),
    "interior": Method(interior.build, lambda _: True),
}
