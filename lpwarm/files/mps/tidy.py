"""Tell quickly whether MPS text is tidy: its sections in order, and each line of a plain shape.

This must cost a small share of HiGHS's own reading, so no Python runs for a tidy line.
"""

import re
from dataclasses import dataclass

from lpwarm.files.mps.content import PULP_MAXIMISE
from lpwarm.files.text import is_decoded
from lpwarm.native import kernels

_HEADERS = ("name", "objsense", "qsection", "qcmatrix", "csection")
"""HiGHS takes a line that starts with one of these for a new section, whatever follows."""

_WORD = r" ++[^\0- ]++"
_LEAD = rf"(?! *+(?i:{'|'.join(_HEADERS)}|\*) ){_WORD}"
_PAIRS = f"{_WORD * 2}(?:{_WORD * 2}|)"
_SHAPES = {
    "ROWS": f" *+[NLGE]{_WORD}",
    "COLUMNS": _LEAD + _PAIRS,
    "RHS": f" ++VECTOR{_PAIRS}",
    "RANGES": f" ++VECTOR{_PAIRS}",
    "BOUNDS": f" *+(?:(?:UP|LO|FX|LI|UI|BV) ++VECTOR{_WORD}|(?:FR|MI|PL|BV) ++VECTOR){_WORD}",
}
"""The tidy line of each section, in their order. A section holds one vector, which has a name."""

_GAP = r"(?: *\n|\*.*\n)*"
_SENSE = rf"(?:OBJSENSE(?: +(?:MAX|MIN)| *\n *(?:MAX|MIN)(?:IMI[SZ]E)?) *\n{_GAP})"
_NAME = rf"(?:NAME(?: .*)?\n{_GAP})"
_HEAD = re.compile(rf"{_GAP}(?:{_NAME}?{_SENSE}?|{_SENSE}{_NAME})(?=ROWS)", re.I | re.ASCII)
_TAIL = re.compile(rf"ENDATA *\n{_GAP}", re.IGNORECASE)
_VECTOR = re.compile(rf"\n{_GAP}(?: *(?:UP|LO|FX|LI|UI|FR|MI|PL|BV)(?= ))?({_LEAD})")

_BLOCK = 1 << 18
"""Text is encoded this much at a time, which stays in the cache."""

_HEADS = "".join(word[:4] for word in _HEADERS).encode()


@dataclass(frozen=True)
class Outline:
    """Two names of a tidy file: that of its last column, and that of its vector of bounds."""

    last_column: str
    bounds: str | None


def outline(text: str) -> Outline | None:
    """The outline of ``text`` if it is tidy."""
    head = _HEAD.match(text)
    if head is None or PULP_MAXIMISE.search(head[0]) or not is_decoded(text):
        return None
    ends: dict[str, int] = {}
    vectors: dict[str, str] = {}
    position = head.end()
    for section, shape in _SHAPES.items():
        newline = text.find("\n", position)
        if text[position:newline].rstrip().upper() != section:
            continue
        if "VECTOR" in shape and (first := _VECTOR.match(text, newline)):
            vectors[section] = first[1].lstrip()
            shape = shape.replace("VECTOR", re.escape(vectors[section]))
        before_other = re.compile(rf"\n(?!{shape} *+\n|\*| *+\n)")
        if section == "COLUMNS":
            newline = _skip_tidy_columns(text, newline, before_other)
        other = before_other.search(text, newline)
        assert other is not None  # At the latest, the last newline is before nothing.
        position = ends[section] = other.end()
    if "COLUMNS" not in ends or not _TAIL.fullmatch(text, position):
        return None
    if _has_clash(text[head.end() : ends["ROWS"]], vectors.get("RHS")):
        return None
    return Outline(_last_column(text, ends["COLUMNS"]), vectors.get("BOUNDS"))


def _has_clash(rows: str, rhs: str | None) -> bool:
    """Whether a row shares its name with the RHS vector or a free row. HiGHS would not say."""
    if rows.count("N ") < 2 and (rhs is None or rhs not in rows):
        return False
    names = [*re.findall(r"\n *[NLGE] +(\S+)", rows), rhs]
    return len(set(names)) < len(names)


def _skip_tidy_columns(text: str, newline: int, before_other: re.Pattern[str]) -> int:
    """A newline at or before the next match. This section is too long to search with ``re``."""
    while (end := text.rfind("\n", newline, newline + _BLOCK)) > newline:
        block = text[newline : end + 1].encode("ascii", "replace")
        for doubt in (newline + kernels.doubtful_lines(block, _HEADS)).tolist():
            if before_other.match(text, doubt):
                return int(doubt)
        newline = end
    return newline


def _last_column(text: str, end: int) -> str:
    while True:
        start = text.rfind("\n", 0, end - 1) + 1
        line, end = text[start:end], start
        if line.strip() and not line.startswith("*") and "'MARKER'" not in line:
            return line.split()[0]
