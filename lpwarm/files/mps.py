"""Read MPS text.

HiGHS's free parser is quick, and right on a tidy file. On others it may skip a section, take a
missing number for zero or invent a column, all without a word. So it gets the text as it stands
only if every line has a tidy shape, and that reading counts only if HiGHS has no complaint. Any
other file goes through ``mps_rewrite`` first, which makes it tidy or names the line at fault.
"""

import re
from contextlib import suppress

from lpwarm.engine.parser import Model, Stopped, parse
from lpwarm.files.mps_content import PULP_MAXIMISE, gather
from lpwarm.files.mps_rewrite import rewrite
from lpwarm.model.disk import Fault

_WORD = r" ++[!-~\xa1-\ud7ff\ue000-\U0010ffff]++"
_PAIRS = f"{_WORD}{_WORD}(?:{_WORD}{_WORD})?"
_LEAD = rf"(?! *+(?i:name|objsense|qsection|qcmatrix|csection|\*) ){_WORD}"
"""The first word of a line. HiGHS would take those left out for a new section, or for a name."""

_SHAPES = {
    "ROWS": f" *+[NLGE]{_WORD}",
    "COLUMNS": _LEAD + _PAIRS,
    "RHS": f" ++VECTOR{_PAIRS}",
    "RANGES": f" ++VECTOR{_PAIRS}",
    "BOUNDS": f" *+(?:(?:UP|LO|FX|LI|UI|BV) ++VECTOR{_WORD}|(?:FR|MI|PL|BV) ++VECTOR){_WORD}",
}
"""The tidy line of each section, in their tidy order. A section holds one named vector."""

_GAP = r"(?: *\n|\*.*\n)*"
_SENSE = rf"(?:OBJSENSE(?: +(?:MAX|MIN)| *\n *(?:MAX|MIN)(?:IMI[SZ]E)?) *\n{_GAP})"
_HEAD = re.compile(rf"{_GAP}{_SENSE}?(?:NAME(?: .*)?\n{_GAP})?{_SENSE}?(?=ROWS)", re.IGNORECASE)
_TAIL = re.compile(rf"ENDATA *\n{_GAP}", re.IGNORECASE)
_VECTOR = re.compile(rf"\n{_GAP}(?: *(?:UP|LO|FX|LI|UI|FR|MI|PL|BV)(?= ))?({_LEAD})")


def read_mps(text: str) -> Model:
    """The LP in plain MPS text, fixed or free."""
    return _as_it_stands(text) or _rewritten(text)


def _as_it_stands(text: str) -> Model | None:
    ends = _tidy_sections(text)
    if ends is None or "COLUMNS" not in ends:
        return None
    # A message that HiGHS cuts short in the middle of a character does not decode.
    with suppress(Fault, Stopped, UnicodeDecodeError):
        model = parse(text, "mps", stop_at=lambda warning: "|value|" not in warning)
        # A bound on an unknown column adds that column after the last real one.
        names = model.problem.col_names
        if names and names[-1] == _last_column(text, ends["COLUMNS"]):
            return model
    return None


def _rewritten(text: str) -> Model:
    content = gather(text)
    model = parse(rewrite(content), "mps")
    named = model.problem.replace(
        col_names=content.columns or None, row_names=content.constraints() or None
    )
    return Model(named, model.relaxed, (*content.messages, *model.messages))


def _tidy_sections(text: str) -> dict[str, int] | None:
    """Where each section ends, if every line is tidy."""
    head = _HEAD.match(text)
    if head is None or PULP_MAXIMISE.search(head[0]) or head[0].upper().count("OBJSENSE") > 1:
        return None
    ends: dict[str, int] = {}
    position = head.end()
    for section, shape in _SHAPES.items():
        line_end = text.find("\n", position)
        if text[position:line_end].rstrip().upper() != section:
            continue
        if "VECTOR" in shape and (first := _VECTOR.match(text, line_end)):
            vector = first[1].lstrip()
            # If it is also the name of a row or a column, HiGHS takes it for that.
            among = ends.get("COLUMNS" if section == "BOUNDS" else "ROWS")
            if any(text.find(f" {vector}{after}", head.end(), among) >= 0 for after in " \n"):
                return None
            shape = shape.replace("VECTOR", re.escape(vector))
        other = re.compile(rf"\n(?!{shape} *+\n|\*| *+\n)").search(text, line_end)
        assert other is not None  # The last newline is followed by nothing.
        position = ends[section] = other.end()
    return ends if _TAIL.fullmatch(text, position) else None


def _last_column(text: str, end: int) -> str:
    while True:
        start = text.rfind("\n", 0, end - 1) + 1
        line, end = text[start:end], start
        if line.strip() and not line.startswith("*") and "'MARKER'" not in line:
            return line.split()[0]
