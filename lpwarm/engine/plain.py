"""HiGHS's own class and methods, whatever the switch or a subclass has put in their place."""

from inspect import unwrap
from typing import Any

from lpwarm.model.releases import highspy_fault

__all__ = ["Highs", "plain", "plain_run"]

if fault := highspy_fault():
    raise ImportError(fault)

from highspy._core import _Highs as Highs  # Without the modelling layer it is quicker to make.


def plain(name: str) -> Any:
    """A method without any hook around it."""
    return unwrap(vars(Highs)[name])


plain_run = plain("run")
