"""Nearly any character may stand in a name of the LP format, so a slip can make a new column.

What can only be mistyped arithmetic is refused. What may be meant gets a remark.
"""

import re
from collections.abc import Iterator
from itertools import islice

from lpwarm.files.shield import shielded, unshielded
from lpwarm.files.text import quoted
from lpwarm.model.errors import Fault
from lpwarm.model.problem import Problem

_FIRST, _LAST = map(shielded, "\0\x7f")
_INDEXED = re.compile(f"\n[^\n{_FIRST}-{_LAST}]*[{_FIRST}-{_LAST}].*")
"""A name whose signs were shielded from HiGHS, and so was plainly meant as one."""

_SIGNS, _OPEN, _CLOSE = map(shielded, ["+-", "[", "]"])
_SUM = _SIGNS, rf"\n(([^\n{_SIGNS}{_OPEN}]++(?:{_OPEN}[^\n{_CLOSE}]*+{_CLOSE})?+)[{_SIGNS}].+)"
_LIST = ",", r"\n(([^\n,(]+),.+)"
"""A sign that such a name needs, and a pattern for the name and for its first part."""

_REFUSED = (
    (",", r"\n,[0-9]", "write a decimal point, and no thousands separator"),
    ("", r"\n(?:nan|NaN|inf|Inf|infinity|Infinity)\n", "a term must be finite"),
    ("", r"[\u2010-\u2015×÷]", "write a minus sign as -, and a product as 2 x"),
)
_DOUBTED = (
    ("/", r"/[0-9.]+\n", "is a name, not a fraction"),
    (";", r";\n", "is a name: in this format no semicolon ends a line"),
    (",", r",\n", "is a name: in this format no comma parts two names"),
)
"""Each has a character that it needs, which is quicker to look for than its pattern."""

_ALL_BUT_BRACKETS = bytes(set(range(256)) - set(b"()\n"))
_BOUNDS = re.compile(rb"\n *bounds? *\n", re.IGNORECASE)
_EDGE = rb"[\s:+\-*^<>=\[\]]"


def remarks(problem: Problem, text: bytes) -> Iterator[str]:
    """The remarks on the columns of ``problem``, which HiGHS has read from ``text``."""
    listed = "\n".join(["", *(problem.col_names or ()), ""])  # To search all names at once.
    sums = _joined(listed, _SUM, "is one name, as Gurobi has it: put spaces around a sign")
    listed = listed if listed.isascii() else _INDEXED.sub("", listed)
    lists = _joined(listed, _LIST, "is one name, not a list")
    for name, advice in _mistyped(listed):
        raise Fault(f"{quoted(name)} would be read as a name: {advice}", _line_of(name, text))
    for name, doubt in *_matches(_DOUBTED, listed), *sums, *lists, *_strays(problem, text):
        yield f"line {_line_of(name, text)}: {quoted(unshielded(name))} {doubt}"


def _mistyped(listed: str) -> Iterator[tuple[str, str]]:
    yield from _matches(_REFUSED, listed)
    brackets = listed.encode().translate(None, _ALL_BUT_BRACKETS)
    if brackets.replace(b"()", b"").strip():  # Spares the loop where names are like x(1).
        for name in listed.split("\n"):
            if name.count("(") != name.count(")"):
                yield name, "brackets do not group terms, and a name cannot hold + or -"


def _matches(rules: tuple[tuple[str, str, str], ...], listed: str) -> Iterator[tuple[str, str]]:
    """The first name that fits each rule."""
    for needed, pattern, advice in rules:
        if needed in listed and (found := re.search(pattern, listed)):
            start = listed.rindex("\n", 0, found.start() + 1) + 1
            yield listed[start : listed.index("\n", start)], advice


def _joined(listed: str, kind: tuple[str, str], doubt: str) -> Iterator[tuple[str, str]]:
    """The first name of this kind whose first part is a column too."""
    signs, pattern = kind
    if any(sign in listed for sign in signs) and (found := re.findall(pattern, listed)):
        names = set(listed.split("\n"))
        yield from islice(((name, doubt) for name, first in found if first in names), 1)


def _strays(problem: Problem, text: bytes) -> Iterator[tuple[str, str]]:
    """A name that first comes in the bounds, or later, makes the last column."""
    if problem.col_names and not problem.c[-1] and problem.A.indptr[-2] == problem.A.nnz:
        name, bounds = problem.col_names[-1], _BOUNDS.search(text)
        if bounds and name.isprintable() and _place_of(name, text) > bounds.start():
            yield name, "is in no row and not in the objective, so it may be misspelt"


def _place_of(name: str, text: bytes) -> int:
    """A coefficient may touch the name."""
    word = re.escape(name.encode())
    found = re.search(rb"%b(?<=(?:%b|[0-9.])%b)(?=%b)" % (word, _EDGE, word, _EDGE), text)
    return found.start() if found else 0


def _line_of(name: str, text: bytes) -> int:
    return text.count(b"\n", 0, _place_of(name, text)) + 1
