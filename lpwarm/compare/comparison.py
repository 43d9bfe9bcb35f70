"""What ``compare`` returns."""

from dataclasses import dataclass, field

from lpwarm.compare.report import tables
from lpwarm.compare.report.verdict import verdict
from lpwarm.compare.rows import Row
from lpwarm.compare.style import need_matplotlib
from lpwarm.compare.text import wrapped
from lpwarm.files.disk import FilePath, write_text


@dataclass(frozen=True)
class Comparison:
    """A row for each LP and contender. It prints as the summary and then every run."""

    rows: tuple[Row, ...] = field(repr=False)

    @property
    def agreed(self) -> bool:
        """Whether every answer matches its LP's manifest or, with none, the LP's first answer."""
        return not any(row.disagreement for row in self.rows)

    def summary(self, width: int | None = None) -> str:
        """The verdict, and the figures of each set. No line is longer than ``width``."""
        advice = verdict(self.rows)
        lead = [
            wrapped(text, min(width or 100, 100))
            for text in (advice.headline, " ".join(advice.details))
        ]
        parts = ["\n".join(filter(None, lead))]
        for title, rows in tables.by_set(self.rows).items():
            figures = (tables.ratio_table(rows), 2), (tables.total_table(rows), 1)
            parts.append(wrapped(f"Summary of {title}", width))
            parts += [table.within(width, keys) for table, keys in figures if table.lines]
            parts.append("\n".join(wrapped(line, width, indent=2) for line in tables.remarks(rows)))
        return "\n\n".join(filter(None, parts))

    def write_html(self, path: FilePath) -> None:
        """Write the comparison as one page that needs no other file. This needs matplotlib."""
        need_matplotlib()
        from lpwarm.compare.report.page import page

        write_text(path, page(self.rows))

    def __str__(self) -> str:
        return self.in_full()

    def in_full(self, width: int | None = None) -> str:
        """The summary, and then a line for each run."""
        parts = [self.summary(width)]
        for title, rows in tables.by_set(self.rows).items():
            parts += [
                wrapped(f"Every run of {title}", width),
                tables.full_table(rows).within(width, 2),
            ]
        return "\n\n".join(parts)
