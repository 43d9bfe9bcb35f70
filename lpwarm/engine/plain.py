"""HiGHS's own class and methods, whatever the switch or a subclass has put in their place."""

from inspect import unwrap
from typing import Any

from lpwarm.model.releases import features, highspy_fault

__all__ = ["INTERIOR_STEPS", "Highs", "plain", "plain_run"]

if fault := highspy_fault():
    raise ImportError(fault)

from highspy import cb
from highspy._core import _Highs as Highs  # Without the modelling layer it is quicker to make.

INTERIOR_STEPS = [
    getattr(cb.HighsCallbackType, f"kCallback{solver}Interrupt")
    for solver in ("Ipm", "Pdlp")[: 1 + features().stops_pdlp]
]
"""The callbacks of the solvers that copy their time limit, so that lowering it cannot stop them."""


def plain(name: str) -> Any:
    """A method without any hook around it."""
    return unwrap(vars(Highs)[name])


plain_run = plain("run")
