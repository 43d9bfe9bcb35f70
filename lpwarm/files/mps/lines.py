"""Split MPS text into records: the section that a line stands in, and its fields."""

import re
from collections.abc import Callable, Iterator

from lpwarm.files.text import last_line, numbered_lines, quoted
from lpwarm.model.errors import Fault

Layout = Callable[[str], list[str] | None]
"""The fields of a line that are not blank, or ``None`` if the line does not fit the layout."""

_LINEAR = {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"}
_NOT_LINEAR = {
    **dict.fromkeys(["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"], "quadratic terms"),
    **dict.fromkeys(["SOS", "SETS"], "special ordered sets"),
    **dict.fromkeys(["INDICATORS", "GENCONS"], "logical constraints"),
    **dict.fromkeys(["PWLOBJ", "PWLNAM", "PWLCON"], "piecewise-linear terms"),
    "CSECTION": "cones",
}
_SECTIONS = {*_LINEAR, *_NOT_LINEAR, "ENDATA"}
_WITH_ARGUMENT = {"OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION", "QCMATRIX"}

_CARD = re.compile(r" (..) (.{8})  (.{8})  (.{14}) (.{8})  (.*)")


def free(line: str) -> list[str]:
    """Spaces part the fields."""
    return line.split()


def fixed(line: str) -> list[str] | None:
    """The fields stand in set columns, so a name may hold spaces."""
    if "'MARKER'" in line:
        return free(line)
    card = _CARD.fullmatch(line.ljust(49))
    if card is None:
        return None
    code, first, second, number, third, rest = map(str.strip, card.groups())
    return [
        field for field in (code, first, second, *number.split(), third, *rest.split()) if field
    ]


def fixed_by_bytes(line: str) -> list[str] | None:
    """As ``fixed``, from a program that pads its fields by bytes of UTF-8, not by characters."""
    stretched = "".join(c + "\0" * (len(c.encode(errors="replace")) - 1) for c in line)
    fields = fixed(stretched)
    return fields and [field.replace("\0", "") for field in fields]


def records(text: str, layout: Layout) -> Iterator[tuple[int, str, list[str]]]:
    """The number, section and fields of each line of data. Comments may still trail the fields."""
    section, in_body = "NAME", False
    for number, line in numbered_lines(text):
        words = line.split()
        if not words or line.startswith("*") or words[0] == "*":
            continue
        keyword = words[0].upper()
        if section == "ENDATA":
            raise Fault(f"{quoted(line)} comes after ENDATA", number)
        if keyword in _SECTIONS and (not in_body or _is_header(line, keyword, words)):
            section = "OBJSENSE" if keyword == "OBJSENS" else keyword
            in_body = in_body or section == "ROWS"
            if section in ("OBJSENSE", "OBJNAME") and len(words) > 1 and words[1][0] != "$":
                yield number, section, words[1:]
        elif section in _NOT_LINEAR:
            raise Fault(f"{section} holds {_NOT_LINEAR[section]}, so this is not an LP", number)
        elif section in ("OBJSENSE", "OBJNAME"):
            yield number, section, words
        elif section == "NAME" or (len(words) == 1 and not line.startswith(" ")):
            raise Fault(f"{quoted(line)} is not a section of an LP in MPS", number)
        elif fields := layout(line):
            yield number, section, fields
        else:
            raise Fault(f"{quoted(line)} does not keep to the columns of fixed MPS", number)
    if section != "ENDATA":
        raise Fault("the file ends without ENDATA, so it may be truncated", last_line(text))


def _is_header(line: str, keyword: str, words: list[str]) -> bool:
    """Whether a section word opens that section: it may also be the name of a column or vector."""
    if len(words) == 1 or (keyword in _WITH_ARGUMENT and len(words) == 2):
        return True
    return not line.startswith(" ") and (keyword == "CSECTION" or words[1][0] in "$*")
