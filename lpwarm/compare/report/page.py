"""A comparison as one HTML page, with no script and nothing to fetch."""

import base64
import io
from collections.abc import Sequence
from html import escape
from importlib.resources import files

from matplotlib.figure import Figure

from lpwarm.compare.contenders import CONTENDERS
from lpwarm.compare.report import charts, tables
from lpwarm.compare.report.figures import entrants, pairs
from lpwarm.compare.report.verdict import best_of_ours, verdict
from lpwarm.compare.rows import Mark, Row
from lpwarm.compare.style import house_style
from lpwarm.compare.text import Table
from lpwarm.model.errors import printable

_FIGURES = (
    "A speed-up is the peer's time over the contender's, as a geometric mean: above 1 is a gain."
    " A pivot ratio below 1 is a saving. Hindsight is the fastest of default, no-presolve, ipm"
    " and hipo on each LP, which nobody can pick in advance."
)

_TIMING = (
    "Time is the wall clock from the LP in memory to its answer, lpwarm's check included."
    " A run that reaches the time limit, fails or is wrong counts as the whole limit."
)


def page(rows: Sequence[Row]) -> str:
    """The verdict, the charts, the figures of each set, every row, and the setup."""
    advice, sets = verdict(rows), tables.by_set(rows)
    body = [_tag("h1", advice.headline), _tag("p", " ".join(advice.details), "lead")]
    with house_style():
        body += ['<div class="charts">', *_charts(rows), "</div>"]
    body += [_tag("h2", "Figures"), _tag("p", _FIGURES)]
    for title, own in sets.items():
        body += [
            _tag("h3", title),
            _table(tables.ratio_table(own)),
            _table(tables.total_table(own)),
        ]
        body += ["<ul>", *(_tag("li", remark) for remark in tables.remarks(own)), "</ul>"]
    body += [_tag("h2", "Every run"), _tag("p", _TIMING)]
    for title, own in sets.items():
        body += [_tag("h3", title), _table(tables.full_table(own))]
    body += [_tag("h2", "Versions and hardware"), _setup(rows)]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            "<title>lpwarm beside HiGHS</title>",
            f"<style>\n{(files(__package__) / 'page.css').read_text()}</style>",
            *("<main>", *body, "</main>\n</html>\n"),
        ]
    )


def _charts(rows: Sequence[Row]) -> list[str]:
    if not any(row.solved for row in rows):
        return []
    caption = "The share of the LPs solved within each factor of the fastest. Higher is better."
    if any(row.status == Mark.TRIMMED for row in rows):
        caption += " Trimmed runs are left out, so a trimmed peer's curve is too low."
    drawn = [_chart("Performance profile", caption, charts.profile(rows))]
    best = best_of_ours(rows)
    if best is None or not any(row.solved for row, _ in pairs(rows, best.contender)):
        return drawn
    name = best.contender
    for title, caption, chart in [
        ("Speed-up of each LP", "Right of 1 is faster than default HiGHS.", charts.speedups),
        (
            "Where the time went",
            f"The stages of {name}. In a cold solve, HiGHS's own presolve counts as simplex.",
            charts.stages,
        ),
        (
            "Pivots and our own steps",
            f"The work of {name}. Its steps are those of its own methods.",
            charts.work,
        ),
    ]:
        drawn.append(_chart(title, caption, chart(rows, name)))
    return drawn


def _chart(title: str, caption: str, figure: Figure) -> str:
    svg = io.BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None})
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}"
    image = f'<img alt="{escape(title)}" src="{source}">'
    return f"<section>{_tag('h2', title)}{_tag('p', caption)}{image}</section>"


def _table(table: Table) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        styles = ("number" if side == ">" else "" for side in table.alignment)
        return f"<tr>{''.join(map(_tag, [tag] * len(cells), cells, styles))}</tr>"

    lines = [line("th", table.header), *(line("td", cells) for cells in table.lines)]
    markup = "\n".join(['<div class="scroll" tabindex="0"><table>', *lines, "</table></div>"])
    return markup if table.lines else ""


def _setup(rows: Sequence[Row]) -> str:
    """A resumed comparison can have more than one of each of these."""
    facts = {
        "Versions": [row.versions for row in rows],
        "Hardware": [row.hardware for row in rows],
        "Threads": [str(row.threads) for row in rows],
        "Time limit": [f"{row.time_limit:g} s" for row in rows],
        **{name: [CONTENDERS[name].call] for name in entrants(rows)},
    }
    entries = (
        _tag("dt", name) + _tag("dd", "; ".join(dict.fromkeys(values)))
        for name, values in facts.items()
    )
    return "\n".join(["<dl>", *entries, "</dl>"])


def _tag(name: str, text: str, style: str = "") -> str:
    """An element that holds ``text`` as text. All that comes from a row passes through here."""
    attribute = f' class="{style}"' if style else ""
    return f"<{name}{attribute}>{escape(printable(text))}</{name}>"
