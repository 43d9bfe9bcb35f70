"""The names that a switch takes over. Each is looked up at the call, however it was imported."""

from collections.abc import Callable
from functools import partial, wraps
from importlib import import_module
from typing import Any

from lpwarm.adapters import _account
from lpwarm.adapters._private import private
from lpwarm.engine.convert import Highs
from lpwarm.switch import for_highspy, for_scipy

_SCIPY_MODULES = "scipy.optimize._linprog_highs", "scipy.optimize._milp"

_originals: list[tuple[object, str, object]] = []


def install() -> None:
    """Take the names over: all of them, or none if one is missing."""
    hooks: list[tuple[object, str, Callable[..., Any]]] = [
        (Highs, "run", _around(Highs.run, for_highspy.run)),
        (Highs, "setCallback", _around(Highs.setCallback, for_highspy.set_callback)),
        (Highs, "getRunTime", _account.run_time),
        (Highs, "getInfo", _account.info),
        (Highs, "getSolution", _account.solution),
    ]
    for module in map(import_module, _SCIPY_MODULES):
        wrapper = private(module, "_highs_wrapper")
        hooks.append((module, "_highs_wrapper", _around(wrapper, for_scipy.solve)))
    for owner, name, hook in hooks:
        _originals.append((owner, name, vars(owner)[name]))
        setattr(owner, name, hook)


def remove() -> None:
    """Give them back."""
    while _originals:
        setattr(*_originals.pop())


def _around(original: Callable[..., Any], hook: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(original)
    def hooked(*args: Any, **kwargs: Any) -> Any:
        return hook(partial(original, *args, **kwargs), *args, **kwargs)

    return hooked
