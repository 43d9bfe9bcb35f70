"""What the argument ``basis`` may be, and the one form that it is put in."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.errors import InputError
from lpwarm.model.results import Solution, Start

Earlier = Basis | Solution | Start | Mapping[str, Any]
"""A basis, or a result that holds one. That of ``linprog`` is a mapping."""


@dataclass(frozen=True)
class Optimum:
    """The optimal pair of a related LP."""

    x: Floats
    row_duals: Floats


@dataclass(frozen=True)
class Former:
    """What an earlier solve has left."""

    basis: Basis
    optimum: Optimum | None
    source: Basis
    """The basis as that solve returned it, by which ``pipeline/kept.py`` finds the rest."""


def former(earlier: Earlier | Former | None) -> Former | None:
    """What an argument stands for. A result with no basis, as after a verdict, gives nothing."""
    if isinstance(earlier, Former):
        return earlier
    basis: object = earlier
    if isinstance(earlier, Solution | Start):
        basis = earlier.basis
    elif isinstance(earlier, Mapping):
        basis = earlier.get("basis", earlier)
    if basis is None:
        return None
    if not isinstance(basis, Basis):
        wanted = "an lpwarm.Basis, or a result of lpwarm's"
        raise InputError(f"basis must be {wanted}, not a {type(earlier).__name__}")
    return Former(basis, _optimum_in(earlier, basis), basis)


def continued(last: Former | None, basis: Basis) -> Former:
    """``basis`` in place of that of ``last``, whose pair goes too if the shape has changed."""
    sizes = basis.col_status.size, basis.row_status.size
    if last is None or sizes != (last.basis.col_status.size, last.basis.row_status.size):
        return Former(basis, None, basis)
    return Former(basis, last.optimum, last.source)


def _optimum_in(earlier: object, basis: Basis) -> Optimum | None:
    """The user may have changed a result since, and a pair that no longer fits is left out."""
    try:
        if isinstance(earlier, Mapping):
            duals = [earlier[kind]["marginals"] for kind in ("ineqlin", "eqlin")]
            x, y = np.asarray(earlier["x"], float), np.concatenate(duals, dtype=float)
        elif isinstance(earlier, Solution):
            x, y = np.asarray(earlier.x, float), np.asarray(earlier.row_duals, float)
        else:
            return None
    except (KeyError, TypeError, ValueError):
        return None
    fits = x.shape == basis.col_status.shape and y.shape == basis.row_status.shape
    return Optimum(x, y) if fits and np.isfinite(x).all() and np.isfinite(y).all() else None
