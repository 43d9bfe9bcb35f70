"""The names that a switch takes over. Each is looked up at the call, however it was imported.

A host that the program has not imported yet is taken over when it does.
"""

import sys
from collections.abc import Callable
from functools import cache, partial, reduce, wraps
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

from lpwarm.model.errors import LpwarmError
from lpwarm.model.private import private
from lpwarm.switch.imports import Watch
from lpwarm.switch.service import has_highspy, warn


class _Host(NamedTuple):
    owner: tuple[str, ...]
    """The way from the host's module to what holds the names."""
    ours: str
    hooks: dict[str, str]
    """For each name, the function in ``ours`` that takes the original call and its arguments."""


HIGHS_METHODS = {
    "run": "run",
    "setCallback": "set_callback",
    "startCallback": "start_callback",
    "startCallbackInt": "start_callback",
    "stopCallback": "stop_callback",
    "stopCallbackInt": "stop_callback",
}
_SCIPY = _Host((), "for_scipy", {"_highs_wrapper": "solve"})
_HOSTS = {
    "highspy": _Host(("_core", "_Highs"), "for_highspy", HIGHS_METHODS),
    "scipy.optimize._linprog_highs": _SCIPY,
    "scipy.optimize._milp": _SCIPY,
}

_originals: dict[tuple[object, str], object] = {}


def install() -> None:
    """Take the names over: all of them, or none if one is missing."""
    _WATCH.start()
    try:
        for name in _HOSTS.keys() & sys.modules.keys():
            if sys.modules[name] is not None:
                _take_over(import_module(name))  # This waits, if another thread is importing it.
    except BaseException:
        remove()
        raise


def remove() -> None:
    """Give them back."""
    _WATCH.stop()
    while _originals:
        (owner, name), own = _originals.popitem()
        setattr(owner, name, own)


def take(owner: object, name: str, hooked: Callable[[Any], Any]) -> None:
    """Put ``hooked(original)`` in the place of one name until ``remove``, if it is not taken."""
    if (owner, name) not in _originals:
        _originals[owner, name] = vars(owner)[name]
        setattr(owner, name, hooked(_originals[owner, name]))


def original(owner: object, name: str) -> Any:
    """What a name that is taken stood for."""
    return _originals[owner, name]


def _take_over(module: ModuleType) -> None:
    if module.__name__ == "highspy" and not has_highspy():
        return
    host = _HOSTS[module.__name__]
    owner = reduce(private, host.owner, module)
    for name in host.hooks:
        private(owner, name)
    for name, hook in host.hooks.items():
        take(owner, name, partial(_around, host.ours, hook))


def _take_over_or_warn(module: ModuleType) -> None:
    """The program's own import must not fail on our account."""
    try:
        _take_over(module)
    except LpwarmError as error:
        warn(f"{error}. Until then its LPs are not served")


_WATCH = Watch(_HOSTS, _take_over_or_warn)


def _around(module: str, hook: str, own: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(own)
    def hooked(*args: Any, **kwargs: Any) -> Any:
        return _hook(module, hook)(partial(own, *args, **kwargs), *args, **kwargs)

    return hooked


@cache
def _hook(module: str, name: str) -> Any:
    """It is imported at its first call, since it may be our own import that brings the host in."""
    return getattr(import_module(f"lpwarm.switch.{module}"), name)
