"""One of the two objects, and what can be said of its answer without the other."""

import traceback
from pathlib import Path

import highspy
import numpy as np
from highspy import HighsBasisStatus

from lpwarm.engine.convert import problem_of

from .calls import File
from .values import plain, words_and_numbers
from support import highs_of

REFUSAL = getattr(highspy.highs, "HighsError", Exception)
"""Older releases raise a bare one."""


class Side:
    """One object, with its folder and what its callbacks have heard."""

    def __init__(self, problem, folder):
        self.h, self.folder = highs_of(problem), Path(folder)
        self.set_up()
        self.heard, self.log = set(), []
        self.folder.mkdir()

    def set_up(self):
        """Quiet, exact on a MIP, and with an end on a QP."""
        for option in ("log_to_console", False), ("mip_rel_gap", 0.0), ("qp_iteration_limit", 999):
            self.h.setOptionValue(*option)

    def call(self, name, arguments, method=None):
        """What the call returns or raises."""
        try:
            given = [self._own(argument) for argument in arguments]
            found = plain((method or getattr(self.h, name))(*given))
        except (REFUSAL, ValueError, IndexError, TypeError) as error:
            if _is_ours(error):
                raise
            return {"raised": type(error).__name__}
        return self._without_folder(found)

    def _own(self, argument):
        if isinstance(argument, File):
            return str(self.folder / argument)
        return argument(self.h) if callable(argument) else argument

    def _without_folder(self, found):
        if isinstance(found, dict):
            return {key: self._without_folder(value) for key, value in found.items()}
        if isinstance(found, list) and len(found) == 2:
            return [self._without_folder(value) for value in found]
        return found.replace(str(self.folder), "") if isinstance(found, str) else found

    def file(self, name):
        path = self.folder / name
        text = path.read_text().replace(str(self.folder), "") if path.exists() else None
        return text and words_and_numbers(text)

    def listen(self, name, stops):
        def hear(event):
            self.heard.add(name)
            if name == "cbLogging":
                self.log.append(event.message)
            else:
                event.interrupt(stops)

        getattr(self.h, name).subscribe(hear)

    @property
    def status(self):
        return self.h.getModelStatus().name


def _is_ours(error):
    """A stand-in that only passes a call on is not where its error comes from."""
    last = traceback.extract_tb(error.__traceback__)[-1]
    return bool({"lpwarm", "adapters"} & {*Path(last.filename).parts[-3:]}) and not (
        "own(" in last.line or "original()" in last.line
    )


def in_basic_order(side, name, arguments):
    """The result of a call on the factor, as if the basic variables were sorted."""
    order = np.argsort(side.h.getBasicVariables()[1])
    (given,) = arguments or [None]
    if "Row" in name and given < order.size:
        given = int(order[given])
    elif "Transpose" in name:
        given = given[np.argsort(order)]
    status, values, *_ = side.call(name, [given][: len(arguments)])
    is_by_basic = "Row" not in name and "Transpose" not in name
    return [status, np.array(values)[order].tolist() if is_by_basic else values] * (status == "kOk")


def _state(h):
    lp, found = problem_of(h.getLp()), h.getSolution()
    values, duals = found.col_value + found.row_value, found.col_dual + found.row_dual
    lower, upper = np.append(lp.col_lower, lp.row_lower), np.append(lp.col_upper, lp.row_upper)
    return lp, np.array(values), np.array(duals), lower, upper


def is_basic(h):
    basis = h.getBasis()
    return [status == HighsBasisStatus.kBasic for status in basis.col_status + basis.row_status]


def has_ties(h):
    """Whether a basic entry is at a bound, or a nonbasic one has no dual."""
    _, values, duals, lower, upper = _state(h)
    at_bound = np.minimum(values - lower, upper - values) < 1e-6
    return bool(np.where(is_basic(h), at_bound, abs(duals) < 1e-6).any())


def assert_optimal(h):
    """The optimality conditions, on the values that `h` holds."""
    lp, values, duals, lower, upper = _state(h)
    n, pushes = lp.num_cols, -duals if lp.maximize else duals
    np.testing.assert_allclose(values[n:], lp.A @ values[:n], atol=1e-5)
    np.testing.assert_allclose(duals[:n], lp.c - lp.A.T @ duals[n:], atol=1e-5)
    assert (values > lower - 1e-5).all() and (values < upper + 1e-5).all()
    assert (values - lower)[pushes > 1e-4].max(initial=0) < 1e-3
    assert (upper - values)[pushes < -1e-4].max(initial=0) < 1e-3
