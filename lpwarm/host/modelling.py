"""What the adapters for modelling libraries share: each model's last basis, and a way in.

A library builds its own ``Highs`` object and reads the answer from it. An adapter only takes the
place of the ``run`` in between, and names the columns and rows so that a basis outlives an edit.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np
from highspy import HighsBasis, HighsSolution

from lpwarm import host
from lpwarm.engine.convert import Highs, from_highs, keep_small_entries
from lpwarm.host import running
from lpwarm.host.running import Layout, Run, Terms
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis, nameless, trusted
from lpwarm.model.identity import ByIdentity
from lpwarm.model.report import Report
from lpwarm.model.tolerances import DROPPED_ENTRY
from lpwarm.native import kernels
from lpwarm.warm.cache import CACHE
from lpwarm.warm.earlier import Earlier, state_of
from lpwarm.warm.state import WarmState


@contextmanager
def needs_extra(library: str) -> Iterator[None]:
    """Turn a failed import of ``library`` into an error that names the extra."""
    try:
        yield
    except ImportError as error:
        raise ImportError(
            f"this adapter needs {library}: install the extra, lpwarm[{library}] ({error})",
            name=library,
        ) from error


class History:
    """What one model's solves have left: the last basis that there was, and the last report."""

    def __init__(self) -> None:
        self.report: Report | None = None
        self._last: tuple[HighsBasis, Layout, WarmState | None] | None = None

    @property
    def basis(self) -> Basis | None:
        """The last basis, with the names of its layout."""
        if self._last is None:
            return None
        held, layout, _ = self._last
        basis = from_highs(held)
        return trusted(basis.col_status, basis.row_status, layout.cols, layout.rows)

    def prepare(self, h: Highs, terms: Terms) -> Run:
        """As ``running.prepare``, with the last basis before any in the memory.

        The number of threads is that in the options of ``h``, where a MIP finds it too.
        """
        layout = terms.layout
        assert layout is not None
        if (len(layout.rows), len(layout.cols)) != (h.getNumRow(), h.getNumCol()):
            return partial(self._untouched, h, "it has refused a part of the model")
        if terms.basis is not None:
            terms = replace(terms, basis=_fitted(terms.basis, layout))
        elif not host.has_hot_start(h):
            terms = replace(terms, basis=self._basis_for(layout))
        elif terms.method != "cold":
            terms = replace(terms, method="auto")
        run = running.prepare(h, terms)

        def run_and_remember() -> Report:
            with small_entries_kept(h) if _has_small_entries(h) else nullcontext():
                self.report = run()
            if (basis := h.getBasis()).valid:
                self._last = basis, layout, CACHE.get(h)
            return self.report

        return run_and_remember

    def _untouched(self, h: Highs, reason: str) -> Report:
        self.report = running.untouched(h, reason)
        return self.report

    def _basis_for(self, layout: Layout) -> WarmState | None:
        if self._last is None or set(self._last[1].cols).isdisjoint(layout.cols):
            return None
        return CACHE.use(self._last[2] or WarmState()).at(cast(Basis, self.basis))


def terms_of(
    method: str, basis: Earlier | None, layout: Layout, *, remember: bool, ties: str
) -> Terms:
    """The terms for the arguments that every adapter takes."""
    memory = ADAPTERS if remember else None
    return Terms(method, None, state_of(basis), ties, layout, memory, books=True)


def _fitted(given: WarmState, layout: Layout) -> WarmState:
    """A library makes up names, so a basis of the same shape with other names goes by position."""
    basis = cast(Basis, given.basis)
    same_shape = (basis.col_status.size, basis.row_status.size) == (
        len(layout.cols),
        len(layout.rows),
    )
    if same_shape and not basis.partial and set(basis.col_names or ()).isdisjoint(layout.cols):
        return replace(given, basis=nameless(basis))
    return given


def give_point(h: Highs, values: Floats) -> None:
    """Leave start values in ``h``. Where one is NaN, HiGHS completes a MIP, and an LP takes 0."""
    missing = np.isnan(values)
    if missing.all():
        return
    solution = HighsSolution()
    solution.col_value = np.where(missing, np.inf if host.not_an_lp(h) else 0.0, values).tolist()
    solution.value_valid = True
    h.setSolution(solution)


ADAPTERS = History()
"""Stands for all the adapters in this process, as the one who remembers their LPs in the cache."""

_HISTORIES: ByIdentity[History] = ByIdentity()


def history_of(model: Any) -> History:
    """The history of ``model``, which lives as long as the model and is no part of it."""
    return _HISTORIES.setdefault(model, History())


@contextmanager
def small_entries_kept(h: Highs) -> Iterator[None]:
    """Have ``h`` keep the small entries that a library gives it within the block."""
    with host.restoring(h, "small_matrix_value"):
        keep_small_entries(h)
        yield


def _has_small_entries(h: Highs) -> bool:
    """HiGHS refuses to run on an entry that its option would have dropped."""
    sizes = np.abs(kernels.floats(h.getLp().a_matrix_.value_))
    return bool(sizes.min(initial=np.inf) <= DROPPED_ENTRY)


@contextmanager
def diverted(h: Highs, run: Callable[[], object]) -> Iterator[None]:
    """For a library that offers no hook: send the block's first ``h.run()`` to ``run``."""

    def once() -> None:
        del vars(h)["run"]
        run()

    vars(h)["run"] = once
    try:
        yield
    finally:
        vars(h).pop("run", None)
