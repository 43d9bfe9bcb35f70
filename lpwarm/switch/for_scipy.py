"""SciPy's ``_highs_wrapper`` under a switch. ``linprog`` and ``milp`` both end there."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from lpwarm.model.untouched import IS_UNTOUCHED, Untouched
from lpwarm.switch.service import Service, handled, server


def solve(original: Callable[[], Any], *arguments: Any) -> Any:
    """In place of ``_highs_wrapper``."""
    if IS_UNTOUCHED.get():
        return original()
    return handled(partial(_screened, arguments), original)


def _screened(arguments: tuple[Any, ...], service: Service) -> Any:
    *_, integrality, _options = arguments
    if np.any(integrality):
        raise Untouched("the model is a MIP")
    return server("serve_scipy")(arguments, service)
