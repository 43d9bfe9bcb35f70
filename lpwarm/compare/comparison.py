"""What ``compare`` returns."""

import textwrap
from dataclasses import dataclass, field

from lpwarm.compare.report import tables
from lpwarm.compare.report.verdict import verdict
from lpwarm.compare.rows import Row
from lpwarm.compare.style import need_matplotlib
from lpwarm.files.disk import FilePath, write_text
from lpwarm.files.text import printable


@dataclass(frozen=True)
class Comparison:
    """A row for each LP and contender. It prints as the full table and then the summary."""

    rows: tuple[Row, ...] = field(repr=False)

    @property
    def agreed(self) -> bool:
        """Whether every answer matches its LP's manifest or, with none, the LP's first answer."""
        return not any(row.disagreement for row in self.rows)

    def summary(self) -> str:
        """The figures of each set, and the verdict."""
        parts = []
        for title, rows in tables.by_set(self.rows).items():
            figures = (tables.ratio_table(rows), tables.total_table(rows))
            parts += [f"Summary of {printable(title)}", *(str(t) for t in figures if t.lines)]
            parts.append("\n".join(map(printable, tables.remarks(rows))))
        advice = verdict(self.rows)
        details = printable(" ".join(advice.details))
        parts.append(f"{advice.headline}\n{textwrap.fill(details, 100, break_on_hyphens=False)}")
        return "\n\n".join(filter(None, parts)).rstrip()

    def write_html(self, path: FilePath) -> None:
        """Write the comparison as one page that needs no other file. This needs matplotlib."""
        need_matplotlib()
        from lpwarm.compare.report.page import page

        write_text(path, page(self.rows))

    def __str__(self) -> str:
        sets = tables.by_set(self.rows).items()
        parts = [f"{printable(title)}\n\n{tables.full_table(rows)}" for title, rows in sets]
        return "\n\n".join([*parts, self.summary()])
