"""The tables of a comparison, which the terminal and the page share."""

from collections.abc import Sequence

from lpwarm.compare.contenders import CONTENDERS
from lpwarm.compare.report.figures import (
    SLOW_FACTOR,
    SLOW_SECONDS,
    all_figures,
    charged,
    entrants,
    pairs,
    record,
    won_by,
)
from lpwarm.compare.rows import Mark, Row
from lpwarm.compare.text import Table, counted, number
from lpwarm.model.report import steps_in_words


def by_set(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of each set, under a title with its name and size."""
    sets: dict[str, list[Row]] = {}
    for row in rows:
        sets.setdefault(row.set, []).append(row)
    return {
        f"{name}: {counted(len({row.lp for row in own}), 'LP')}": own for name, own in sets.items()
    }


def full_table(rows: Sequence[Row]) -> Table:
    """A line for each row of a set."""
    speedups = {
        own: ("≤" if own.status == Mark.TRIMMED else "") + number(default.seconds / charged(own))
        for name in entrants(rows)
        for own, default in pairs(rows, name)
    }
    lines = []
    for row in rows:
        if row.status != Mark.UNREADABLE:
            objective = "" if row.objective is None else f"{row.objective:.11g}"
            times = [number(row.seconds), number(row.cpu_seconds), speedups.get(row, "")]
            work = [str(row.pivots), steps_in_words(row), won_by(row)]
            lines.append([row.lp, row.contender, row.status, *times, objective, *work, _marks(row)])
        elif row.contender == "default":
            lines.append([row.lp, "-", row.status, *[""] * 8])
    header = "LP,contender,status,seconds,CPU,speed-up,objective,pivots,steps,won by,marks"
    return Table(header.split(","), "<<<>>>>><<<", lines)


def ratio_table(rows: Sequence[Row]) -> Table:
    """The speed-ups and the pivot ratios of a set."""
    lines = []
    for found in all_figures(rows):
        gain, pivots = found.speedup, found.pivots
        times = [found.bound + number(value) for value in (gain.mean, gain.total, gain.worst)]
        counts = (
            [number(pivots.mean), number(pivots.worst), pivots.worst_lp] if pivots else [""] * 3
        )
        lines.append([found.contender, found.peer, str(gain.count), *times, gain.worst_lp, *counts])
    header = "contender,against,LPs,speed-up,in total,worst,on,pivot ratio,worst ratio,on"
    return Table(header.split(","), "<<>>>><>><", lines)


def total_table(rows: Sequence[Row]) -> Table:
    """The totals of each contender on a set."""
    lines = []
    for found in (record(rows, name) for name in entrants(rows)):
        times = [number(found.seconds), number(found.cpu_seconds)]
        fallbacks = str(len(found.fallbacks)) if CONTENDERS[found.contender].ours else ""
        methods = ", ".join(f"{count} {method}" for method, count in found.methods.most_common())
        mishaps = [str(len(found.unsolved)), fallbacks, str(len(found.slow))]
        lines.append([found.contender, *times, *mishaps, methods])
    header = "contender,seconds,CPU,unsolved,fallbacks,slow,won by"
    return Table(header.split(","), "<>>>>><", lines)


def remarks(rows: Sequence[Row]) -> list[str]:
    """A line for each thing in a set that needs a look: wrong answers, mishaps and slow LPs."""
    lines = []
    for row in rows:
        where = f"{row.lp}, {row.contender}"
        if row.disagreement:
            lines.append(f"DISAGREES: {where}: {row.disagreement}")
        elif row.status == Mark.UNREADABLE:
            lines.append(
                f"unreadable: {row.note if row.lp in row.note else f'{row.lp}: {row.note}'}"
            )
        elif not row.settled and row.status != Mark.TRIMMED:
            lines.append(f"{row.status}: {where}" + (f": {row.note}" if row.note else ""))
        if row.fallback:
            lines.append(f"fallback: {where}: {row.fallback}")
    bar = f"{SLOW_FACTOR} times default plus {1000 * SLOW_SECONDS:g} ms"
    for name in (name for name in entrants(rows) if CONTENDERS[name].ours):
        slow = sorted(record(rows, name).slow.items(), key=lambda entry: -entry[1])
        if slow:
            listed = ", ".join(f"{lp} ({number(ratio)})" for lp, ratio in slow)
            lines.append(f"slow: {name} takes over {bar} on {listed}")
    return list(dict.fromkeys(lines))


def _marks(row: Row) -> str:
    marks = {"DISAGREES": row.disagreement, "fallback": row.fallback, "relaxed": row.relaxed}
    return ", ".join(mark for mark, applies in marks.items() if applies)
