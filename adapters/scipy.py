"""Starts for those who keep calling stock ``scipy.optimize.linprog``.

Both functions take ``linprog``'s problem arguments. They give a start and not the optimum: neither
makes phase II pivots.

Examples
--------
>>> from scipy.optimize import linprog
>>> lp = {"c": [-3, -2], "A_ub": [[1, 1], [1, 3]], "b_ub": [4, 6]}
>>> starting_point(**lp)
array([4., 0.])
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import scipy
from scipy import optimize

from lpwarm.dropin.arguments import Program, program
from lpwarm.dropin.revised.polish import polished
from lpwarm.model.answer import Simplex
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis, BasisStatus
from lpwarm.model.errors import StartError
from lpwarm.pipeline.start import warm_start

__all__ = ["basis_options", "starting_point"]


def starting_point(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
) -> Floats:
    """A basic feasible point, polished to serve as the ``x0`` of ``method="revised simplex"``.

    At a degenerate vertex some zeros become about 1e-12, which is how SciPy learns the basis.

    Raises
    ------
    StartError
        If the LP is infeasible, or the start meets a ray.

    Warns
    -----
    OptimizeWarning
        If SciPy is likely to fail from the point. It is a feasible vertex all the same.
    """
    lp = program(c, A_ub, b_ub, A_eq, b_eq, bounds)
    point = polished(lp, _vertex(lp)[0])
    if point.flaw:
        message = f"The revised simplex will probably fail from this point: {point.flaw}."
        warnings.warn(message, optimize.OptimizeWarning, stacklevel=2)
    return point.x


@contextmanager
def basis_options(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
) -> Iterator[dict[str, Any]]:
    """The ``options`` that start SciPy's own HiGHS from our basis, with primal simplex.

    They name a temporary file, so they hold within the ``with`` block only. There, SciPy's warning
    that it does not know them is silenced.

    Raises
    ------
    StartError
        If the LP is infeasible, the start meets a ray, or SciPy is too old to read a basis.
    """
    lp = program(c, A_ub, b_ub, A_eq, b_eq, bounds)
    if not _reads_bases():
        raise StartError(
            f"SciPy {scipy.__version__} is too old to read a basis: "
            "upgrade to 1.17 or later, or call lpwarm.linprog"
        )
    with _options(_vertex(lp)[1]) as options:
        yield options


def _vertex(lp: Program) -> tuple[Floats, Basis]:
    start = warm_start(lp.problem)
    if start.x is None or start.basis is None:
        raise StartError(f"the LP is {start.status}, so there is no start to give")
    return start.x, start.basis


@contextmanager
def _options(basis: Basis) -> Iterator[dict[str, Any]]:
    with TemporaryDirectory(prefix="lpwarm-") as folder, warnings.catch_warnings():
        path = Path(folder, "start.txt")
        basis.save(path, format="highs")
        options = {"read_basis_file": str(path), "simplex_strategy": int(Simplex.PRIMAL)}
        unknown = re.escape(f"Unrecognized options detected: {options}")
        warnings.filterwarnings("ignore", unknown, optimize.OptimizeWarning)
        yield options


@cache
def _reads_bases() -> bool:
    """Whether SciPy, given the optimal basis of max x with x ≤ 1, needs no pivot."""
    with _options(Basis([BasisStatus.BASIC], [BasisStatus.UPPER])) as options:
        warnings.simplefilter("ignore", optimize.OptimizeWarning)
        result = optimize.linprog([-1], [[1]], [1], options={**options, "presolve": False})
    return bool(result.success and result.nit == 0)
