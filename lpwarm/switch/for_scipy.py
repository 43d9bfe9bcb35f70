"""SciPy's ``_highs_wrapper`` under a switch. ``linprog`` and ``milp`` both end there."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lpwarm.model.untouched import IS_UNTOUCHED
from lpwarm.switch.service import Host, Service, handled, loaded


def solve(original: Callable[[], Any], *arguments: Any) -> Any:
    """In place of ``_highs_wrapper``."""
    if IS_UNTOUCHED.get():
        return original()
    return handled(_SCIPY, original, arguments)


def _why_not(_: Service, arguments: tuple[Any, ...]) -> str | None:
    *_lp, integrality, _options = arguments
    return "the model is a MIP" if np.any(integrality) else None


def _served(service: Service, _original: object, arguments: tuple[Any, ...]) -> Any:
    return loaded(_SCIPY.server).served(service, arguments)


_SCIPY = Host(_why_not, _served, "serve_scipy")
