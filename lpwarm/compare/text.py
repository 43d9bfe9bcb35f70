"""Numbers, names and tables as text."""

import shutil
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from lpwarm.model.errors import printable

_Column = tuple[str, list[str]]
"""Its alignment, and its cells from the header down."""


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

    def within(self, width: int | None, keys: int) -> str:
        """As text, without its empty columns. If that is wider than ``width``, it comes in blocks,
        each of which repeats the first ``keys`` columns. Only a cell too wide for that is cut."""
        columns = [
            (side, [printable(cell) for cell in cells])
            for side, *cells in zip(self.alignment, self.header, *self.lines, strict=True)
            if any(cells[1:])
        ]
        if width is None or _span(columns) <= width:
            return _text(columns)
        lead = [_cut(column, max(width // (keys + 1) - 2, 4)) for column in columns[:keys]]
        blocks = [list(lead)]
        for column in (_cut(column, max(width - _span(lead) - 2, 4)) for column in columns[keys:]):
            if len(blocks[-1]) > keys and _span([*blocks[-1], column]) > width:
                blocks.append(list(lead))
            blocks[-1].append(column)
        return "\n\n".join(map(_text, blocks))


def terminal_width() -> int | None:
    """That of standard output, if it is a terminal or ``COLUMNS`` is set."""
    return shutil.get_terminal_size((0, 0)).columns or None


def wrapped(line: str, width: int | None, indent: int = 0) -> str:
    """One line of prose, made printable and broken between words."""
    if width is None:
        return printable(line)
    return textwrap.fill(
        printable(line), width, subsequent_indent=" " * indent, break_on_hyphens=False
    )


def number(value: float) -> str:
    """Three significant digits, with no exponent."""
    exponent = int(f"{value:.2e}".partition("e")[2])
    return f"{value:.{max(2 - exponent, 0)}f}"


def counted(count: int, noun: str) -> str:
    """``count`` and ``noun``, which is plural unless there is one."""
    return f"{count} {noun}" + ("" if count == 1 else "s")


def _text(columns: list[_Column]) -> str:
    header, *lines = zip(*(cells for _, cells in columns), strict=True)
    return str(Table(header, "".join(side for side, _ in columns), lines))


def _span(columns: list[_Column]) -> int:
    return sum(max(map(_width, cells)) + 2 for _, cells in columns) - 2


def _cut(column: _Column, width: int) -> _Column:
    """The middle goes, since like names often differ at one end only."""

    def cut(cell: str) -> str:
        short, kept = cell, width
        while _width(short) > width:
            kept -= 1
            short = f"{cell[: kept - kept // 2]}…{cell[len(cell) - kept // 2 :]}"
        return short

    return column[0], list(map(cut, column[1]))


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.combining(char) > 0 for char in text)


def _padded(cell: str, side: str, width: int) -> str:
    padding = " " * (width - _width(cell))
    return cell + padding if side == "<" else padding + cell
