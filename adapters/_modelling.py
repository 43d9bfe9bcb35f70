"""What the adapters for modelling libraries share: each model's last basis, and a way in.

A library builds its own ``Highs`` object and reads the answer from it. An adapter only takes the
place of the ``run`` in between, and names the columns and rows so that a basis outlives an edit.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from highspy import HighsBasis

from lpwarm.adapters import _host, _running
from lpwarm.adapters._running import Layout, Run
from lpwarm.engine.convert import Highs, from_highs, keep_small_entries
from lpwarm.model.basis import trusted
from lpwarm.model.earlier import Former, continued
from lpwarm.model.report import Report
from lpwarm.model.tolerances import DROPPED_ENTRY
from lpwarm.native import kernels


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
        self._last: tuple[HighsBasis, Layout, Former | None] | None = None

    def prepare(self, h: Highs, layout: Layout, method: str) -> Run:
        """As ``_running.prepare``, from the last basis. A basis in ``h`` itself comes first.

        The number of threads is that in the options of ``h``, where a MIP finds it too.
        """
        if _host.has_hot_start(h):
            run = _running.prepare(h, "auto", None, None)
        else:
            run = _running.prepare(h, method, None, self._basis_for(layout), layout)

        def run_and_remember() -> Report:
            with small_entries_kept(h) if _has_small_entries(h) else nullcontext():
                self.report = run()
            if (basis := h.getBasis()).valid:
                self._last = basis, layout, _running.LAST_OPTIMUM.get(h)
            return self.report

        return run_and_remember

    def _basis_for(self, layout: Layout) -> Former | None:
        if self._last is None:
            return None
        held, old, last = self._last
        if set(old.cols).isdisjoint(layout.cols):
            return None
        basis = from_highs(held)
        return continued(last, trusted(basis.col_status, basis.row_status, old.cols, old.rows))


_HISTORIES: WeakKeyDictionary[Any, History] = WeakKeyDictionary()


def history_of(model: Any) -> History:
    """The history of ``model``, which lives as long as the model and is no part of it."""
    return _HISTORIES.setdefault(model, History())


@contextmanager
def small_entries_kept(h: Highs) -> Iterator[None]:
    """Have ``h`` keep the small entries that a library gives it within the block."""
    with _host.options(h, {"small_matrix_value": _host.option(h, "small_matrix_value")}):
        keep_small_entries(h)
        yield


def _has_small_entries(h: Highs) -> bool:
    """HiGHS refuses to run on an entry that its option would have dropped."""
    sizes = np.abs(kernels.floats(h.getLp().a_matrix_.value_))
    return bool(sizes.min(initial=np.inf) <= DROPPED_ENTRY)


@contextmanager
def diverted(h: Highs, run: Callable[[], object]) -> Iterator[None]:
    """Send the first ``h.run()`` of the block to ``run``, for a library that offers no hook."""

    def once() -> None:
        del vars(h)["run"]
        run()

    vars(h)["run"] = once
    try:
        yield
    finally:
        vars(h).pop("run", None)
