"""Numbers, names and tables as text."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from lpwarm.files.text import printable


@dataclass(frozen=True)
class Table:
    """Cells under a header. ``alignment`` has a ``<`` or a ``>`` for each column."""

    header: Sequence[str]
    alignment: str
    lines: Sequence[Sequence[str]]

    def __str__(self) -> str:
        lines = [[printable(cell) for cell in line] for line in (self.header, *self.lines)]
        widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
        return "\n".join(
            "  ".join(map(_padded, line, self.alignment, widths)).rstrip() for line in lines
        )


def number(value: float) -> str:
    """Three significant digits, with no exponent."""
    exponent = int(f"{value:.2e}".partition("e")[2])
    return f"{value:.{max(2 - exponent, 0)}f}"


def counted(count: int, noun: str) -> str:
    """``count`` and ``noun``, which is plural unless there is one."""
    return f"{count} {noun}" + ("" if count == 1 else "s")


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.combining(char) > 0 for char in text)


def _padded(cell: str, side: str, width: int) -> str:
    padding = " " * (width - _width(cell))
    return cell + padding if side == "<" else padding + cell
