"""Read text in CPLEX's LP format.

HiGHS's parser is strict, and names the line. Two things get past it. It drops a constant on the
left of a constraint, which we move to the right. And nearly any character may stand in a name, so
mistyped arithmetic such as ``1,5x`` or ``2(x + y)`` turns into new columns, which we refuse.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lpwarm.engine.parser import CutShort, Model, parse
from lpwarm.files.text import line_at, quoted, require_decoded
from lpwarm.model.errors import Fault
from lpwarm.model.problem import Problem

_COMMENT = re.compile(r"\\.*")
_TYPESET = {"−": "-", "≤": "<=", "≥": ">="}

_LETTER = r"[^ \n:+\-*^<>=\[\]]"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(
    rf"[<>=]+[\s+-]*(?:{_NUMBER})?|{_NUMBER}(?P<constant>(?=\s*[-+<>=]))?|{_LETTER}+"
)
"""A comparison with its right-hand side, a number (marked if it multiplies nothing), or a name."""

_SECTION = re.compile(
    r"^ *(?:(?P<constraints>subject +to|such +that|st\.?|s\.t\.)|bounds?"
    rf"|(?:min|max)(?:imi[sz]e|imum)?|end)(?!{_LETTER}|\s*:)",
    re.IGNORECASE | re.MULTILINE,
)

_ONE = "lpwarm.one"
"""The column that stands in for the number 1 while HiGHS parses."""

_DECIMAL_COMMA = r"\n,[0-9]"
_NOT_FINITE = r"\n(?:nan|NaN|inf|Inf|infinity|Infinity)\n"
_TYPESET_SIGN = r"[\u2010-\u2015×÷]"
_ALL_BUT_BRACKETS = bytes(set(range(256)) - set(b"()\n"))
_FRACTION = r"/[0-9.]+\n"


def read_lp(text: str) -> Model:
    """The LP in plain LP text."""
    if not text.isascii():
        text = _COMMENT.sub("", text)
        require_decoded(text)
        for sign, typed in _TYPESET.items():
            text = text.replace(sign, typed)
    try:
        # After ten warnings HiGHS only counts the rest, and a constant may be among those.
        model = parse(text, "lp", stop_at=lambda says: "a constant" in says or "not shown" in says)
    except CutShort:
        model = _with_constants_moved(_COMMENT.sub("", text))
    return _with_sound_names(model, text)


def _with_constants_moved(text: str) -> Model:
    """Parse with each constant as a multiple of ``_ONE``, then fix that column at 1."""
    if _ONE in text:
        raise Fault(f"the name {_ONE} is reserved", line_at(text, text.index(_ONE)))
    model = parse("".join(_marked_sections(text)), "lp")
    problem, names = model.problem, model.problem.col_names or ()
    if _ONE not in names:
        return model
    is_one = np.array([name == _ONE for name in names])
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
    return Model(moved, model.relaxed, tuple(m for m in model.messages if _ONE not in m))


def _marked_sections(text: str) -> Iterator[str]:
    def marked(token: re.Match[str]) -> str:
        return token[0] if token["constant"] is None else f"{token[0]} {_ONE}"

    start, in_constraints = 0, False
    for header in _SECTION.finditer(text):
        section = text[start : header.start()]
        yield _TOKEN.sub(marked, section) if in_constraints else section
        start, in_constraints = header.start(), header["constraints"] is not None
    yield text[start:]


def _with_sound_names(model: Model, text: str) -> Model:
    problem, messages = model.problem, list(model.messages)
    listed = "\n".join(["", *(problem.col_names or ()), ""])  # To search all names at once.
    for name, advice in _mistyped(listed):
        raise Fault(f"{quoted(name)} would be read as a name: {advice}", _line_of(name, text))
    if "/" in listed and (odd := _first_match(_FRACTION, listed)):
        messages.append(f"line {_line_of(odd, text)}: {quoted(odd)} is a name, not a fraction")
    if problem.row_names and len(set(problem.row_names)) < problem.num_rows:
        messages.append("two constraints have the same name, so the rows are left nameless")
        problem = problem.replace(row_names=None)
    return replace(model, problem=problem, messages=tuple(messages))


def _mistyped(listed: str) -> Iterator[tuple[str, str]]:
    """Names that look like arithmetic, each with advice."""
    if "," in listed and (name := _first_match(_DECIMAL_COMMA, listed)):
        yield name, "write a decimal point, and no thousands separator"
    if name := _first_match(_NOT_FINITE, listed):
        yield name, "a term must be finite"
    if not listed.isascii() and (name := _first_match(_TYPESET_SIGN, listed)):
        yield name, "write a minus sign as -, and a product as 2 x"
    brackets = listed.encode().translate(None, _ALL_BUT_BRACKETS)
    if brackets.replace(b"()", b"").strip():  # Spares the loop where names are like x(1).
        for name in listed.split("\n"):
            if name.count("(") != name.count(")"):
                yield name, "brackets do not group terms, and a name cannot hold + or -"


def _first_match(pattern: str, listed: str) -> str | None:
    if (found := re.search(pattern, listed)) is None:
        return None
    start = listed.rindex("\n", 0, found.start() + 1) + 1
    return listed[start : listed.index("\n", start)]


def _line_of(name: str, text: str) -> int:
    text = _COMMENT.sub("", text)
    return line_at(text, next((t.start() for t in _TOKEN.finditer(text) if t[0] == name), 0))
