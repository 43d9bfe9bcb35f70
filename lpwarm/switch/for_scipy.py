"""SciPy's ``_highs_wrapper`` under a switch. ``linprog`` and ``milp`` both end there."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lpwarm.model.untouched import IS_UNTOUCHED
from lpwarm.switch.service import Service, handled


def solve(original: Callable[[], Any], *arguments: Any) -> Any:
    """In place of ``_highs_wrapper``."""
    if IS_UNTOUCHED.get():
        return original()
    return handled(_why_not, "serve_scipy", original, arguments)


def _why_not(_: Service, arguments: tuple[Any, ...]) -> str | None:
    *_lp, integrality, _options = arguments
    return "the model is a MIP" if np.any(integrality) else None
