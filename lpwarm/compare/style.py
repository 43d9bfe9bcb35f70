"""The look that the charts and the picture share."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from lpwarm.model.errors import LpwarmError

GREY, BLUE, ORANGE, GREEN = "#6b7280", "#0072b2", "#d55e00", "#009e73"
PINK, AMBER, SKY, PALE = "#cc79a7", "#e69f00", "#56b4e9", "#d1d5db"

_SETTINGS: dict[str, Any] = {
    "font.size": 10,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "grid.color": "#e5e7eb",
    "legend.frameon": False,
    "legend.columnspacing": 1.0,
    "legend.handletextpad": 0.4,
    "figure.constrained_layout.use": True,
    "svg.fonttype": "none",  # Text stays text, in any script that the reader has a font for.
    "svg.hashsalt": "lpwarm",  # The same figure gives the same file.
    "text.parse_math": False,  # A dollar sign in a name is a dollar sign.
}


def need_matplotlib() -> None:
    """Raise unless pictures can be drawn."""
    if find_spec("matplotlib") is None:
        raise LpwarmError("drawing needs matplotlib: install the extra, lpwarm[plot]")


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save in this block. The user's own settings are back afterwards."""
    from matplotlib import style

    with style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
