"""Read text in CPLEX's LP format, as Gurobi writes it too.

HiGHS's parser is strict, and names the line. ``native/text/lp.h`` goes before it, for what it
cannot take: signs within names, lazy constraints, and a constant on the left of a row, which it
would drop. ``slips.py`` comes after it.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from lpwarm.engine.parser import CutShort, Model, parse
from lpwarm.files import slips
from lpwarm.files.shield import unshielded
from lpwarm.files.text import GUESSED, as_bytes, as_windows, is_decoded, line_at
from lpwarm.model.arrays import Names
from lpwarm.model.errors import Fault
from lpwarm.model.problem import Problem
from lpwarm.native import kernels

_TYPESET = {"−": "-", "≤": "<=", "≥": ">="}

_GUROBI = re.compile(r"(?: *\\.*\n){0,3}\\ LP format - for model browsing")

_ONE = "lpwarm.one"
"""The column that stands in for the number 1 while HiGHS parses."""

_COMMENT = re.compile(r"\\.*")


def read_lp(text: str) -> Model:
    """The LP in plain LP text."""
    spaced = bool(_GUROBI.match(text))
    remarks: list[str] = []
    if not text.isascii():
        text = _in_known_characters(text, remarks)
    data = as_bytes(text)
    with _unshielding():
        try:
            # After ten warnings HiGHS only counts the rest, and a constant may be among those.
            fit = kernels.rewrite_lp(data, spaced, b"")
            model = parse(fit, stop_at=lambda says: "a constant" in says or "not shown" in says)
        except CutShort:
            if _ONE in text:
                raise Fault(
                    f"the name {_ONE} is reserved", line_at(text, text.index(_ONE))
                ) from None
            model = _with_one_fixed(parse(kernels.rewrite_lp(data, spaced, _ONE.encode())))
        remarks += [*model.messages, *slips.remarks(model.problem, fit)]
    problem = model.problem
    cols, rows = _unshielded_names(problem.col_names), _unshielded_names(problem.row_names)
    if rows and len(set(rows)) < len(rows):
        remarks.append("two constraints have the same name, so the rows are left nameless")
        rows = None
    problem = problem.replace(col_names=cols, row_names=rows)
    return replace(model, problem=problem, messages=tuple(map(unshielded, remarks)))


def _in_known_characters(text: str, remarks: list[str]) -> str:
    for comment in _COMMENT.finditer(text):
        # In Japanese and Chinese code pages, a character can end in the byte of a backslash.
        if not is_decoded(text[comment.start() - 1]):
            cause = "where a comment begins depends on the code page: give the encoding"
            raise Fault(cause, line_at(text, comment.start()))
    text = _COMMENT.sub("", text)
    if not is_decoded(text):
        remarks.append(GUESSED)
        text = as_windows(as_bytes(text))
    for sign, typed in _TYPESET.items():
        text = text.replace(sign, typed)
    return text


def _with_one_fixed(model: Model) -> Model:
    problem, names = model.problem, model.problem.col_names or ()
    if _ONE not in names:
        return model
    is_one = np.arange(len(names)) == names.index(_ONE)
    shift, kept = problem.A @ is_one, ~is_one
    moved = Problem(
        *(problem.c[kept], problem.A[:, kept]),
        *(problem.row_lower - shift, problem.row_upper - shift),
        *(problem.col_lower[kept], problem.col_upper[kept]),
        maximize=problem.maximize,
        offset=problem.offset,
        row_names=problem.row_names,
        col_names=[name for name in names if name != _ONE],
    )
    integers = model.integers[kept] if model.relaxed and model.integers is not None else None
    return Model(moved, model.relaxed, tuple(m for m in model.messages if _ONE not in m), integers)


def _unshielded_names(names: Names | None) -> Names | None:
    listed = "\n".join(names or ())
    return names if listed.isascii() else tuple(unshielded(listed).split("\n"))


@contextmanager
def _unshielding() -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise Fault(unshielded(str(fault)), fault.line) from None
