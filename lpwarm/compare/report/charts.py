"""The page's charts. Each is narrow enough for a phone, and grows downwards with its LPs."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, PercentFormatter

from lpwarm.compare.contenders import CONTENDERS
from lpwarm.compare.report.figures import charged, entrants, pairs
from lpwarm.compare.rows import STAGES, Mark, Row
from lpwarm.compare.style import AMBER, BLUE, GREEN, GREY, ORANGE, PALE, PINK, SKY
from lpwarm.model.errors import printable

_WIDTH = 5.0
_LINE = 0.24
"""Inches of height for each LP."""

_LONGEST_NAME = 22


def profile(rows: Sequence[Row]) -> Figure:
    """For each factor, the share of the LPs that a contender solves within it of the fastest."""
    fastest: dict[tuple[str, str], float] = {}
    for row in (row for row in rows if row.solved):
        fastest[row.set, row.lp] = min(row.seconds, fastest.get((row.set, row.lp), np.inf))
    factors = {
        name: sorted(
            row.seconds / fastest[row.set, row.lp]
            for row in rows
            if row.contender == name and row.solved
        )
        for name in entrants(rows)
    }
    end = 1.2 * max([2.0, *(factor for own in factors.values() for factor in own)])
    lps = len({(row.set, row.lp) for row in rows if row.status != Mark.UNREADABLE})

    figure = Figure(figsize=(_WIDTH, 3.3 + _LINE * len(factors) / 3))
    axes = figure.subplots()
    for name, look in _looks(rows).items():
        shares = np.arange(len(factors[name]) + 1) / lps
        x, y = [1, *factors[name], end], [*shares, shares[-1]]
        axes.step(x, y, where="post", label=name, color=look["color"], linestyle=look["dashes"])
    axes.set(xlim=(0.97, end), ylim=(0, 1.03), ylabel="share of the LPs")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="y")
    return _finished(figure, _logarithmic(axes), "time over the fastest contender's")


def speedups(rows: Sequence[Row], featured: str) -> Figure:
    """Each LP's speed-up over default for each contender, sorted by that of ``featured``."""
    order = _in_order(rows, featured)
    places = {(row.set, row.lp): place for place, (row, _) in enumerate(order)}
    figure, axes = _listing([row.lp for row, _ in order])
    axes.axvline(1, color=GREY, linewidth=1)
    for name, look in _looks(rows).items():
        dots = [
            (default.seconds / charged(row), places[row.set, row.lp])
            for row, default in pairs(rows, name)
            if (row.set, row.lp) in places and row.status != Mark.TRIMMED and name != "default"
        ]
        if dots:
            _dots(axes, dots, name, look["color"], look["marker"], filled=name == featured)
    return _finished(figure, _logarithmic(axes), "times as fast as default")


def stages(rows: Sequence[Row], featured: str) -> Figure:
    """The share of each stage in the time of ``featured``, on each LP that it solved."""
    own = [row for row, _ in _in_order(rows, featured) if row.solved]
    figure, axes = _listing([row.lp for row in own])
    shares = {
        stage: np.array([getattr(row, f"{stage}_seconds") / row.seconds for row in own])
        for stage in STAGES
    }
    shares["other"] = np.maximum(1 - sum(shares.values()), 0)
    left = np.zeros(len(own))
    for stage, color in zip(shares, (AMBER, BLUE, SKY, PINK, GREEN, PALE), strict=True):
        axes.barh(range(len(own)), shares[stage], 0.7, left, label=stage, color=color)
        left = left + shares[stage]
    axes.set_xlim(0, 1)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    return _finished(figure, axes, "share of the time")


def work(rows: Sequence[Row], featured: str) -> Figure:
    """Default's pivots on each LP, beside the pivots and the own steps of ``featured``."""
    both = [pair for pair in _in_order(rows, featured) if pair[0].solved]
    figure, axes = _listing([row.lp for row, _ in both])
    series = [
        ("default's pivots", GREY, "o", [default.pivots for _, default in both]),
        ("our pivots", BLUE, "o", [row.pivots for row, _ in both]),
        ("our steps", ORANGE, "D", [row.own_steps for row, _ in both]),
    ]
    for label, color, marker, counts in series:
        dots = [(count + 1.0, place) for place, count in enumerate(counts)]
        _dots(axes, dots, label, color, marker, filled=color == BLUE)
    return _finished(figure, _logarithmic(axes), "count plus one")


def _in_order(rows: Sequence[Row], featured: str) -> list[tuple[Row, Row]]:
    """Each LP's row beside default's, the greatest gain first. Every chart keeps this order."""
    return sorted(pairs(rows, featured), key=lambda pair: charged(pair[0]) / pair[1].seconds)


def _looks(rows: Sequence[Row]) -> dict[str, dict[str, Any]]:
    """Ours are in colour and the peers in grey, each with a mark and a line of its own."""
    colors, markers = cycle([BLUE, ORANGE, GREEN, PINK, AMBER, SKY]), cycle("oDs^v<>ph*P")
    lines = iter(["-"] * 6 + ["--"] * len(CONTENDERS))
    peers = zip(cycle(["--", ":", "-.", "-"]), cycle("|x+1"))
    looks = {}
    for name in entrants(rows):
        ours = CONTENDERS[name].ours
        dashes, marker = (next(lines), next(markers)) if ours else next(peers)
        looks[name] = {"color": next(colors) if ours else GREY, "dashes": dashes, "marker": marker}
    return looks


def _listing(names: list[str]) -> tuple[Figure, Axes]:
    """Axes with a line for each name."""
    figure = Figure(figsize=(_WIDTH, 1.5 + _LINE * len(names)))
    axes = figure.subplots()
    axes.set_yticks(range(len(names)), [_shortened(printable(name)) for name in names])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y")
    return figure, axes


def _shortened(name: str) -> str:
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"


def _dots(
    axes: Axes, dots: list[tuple[float, int]], label: str, color: str, marker: str, *, filled: bool
) -> None:
    x, y = zip(*dots, strict=True)
    face = color if filled else "none"
    size = 9 if marker == "o" and not filled else 6  # A ring shows around a dot at the same place.
    axes.plot(x, y, marker, label=label, color=color, mfc=face, ms=size, zorder=2 + filled)


def _logarithmic(axes: Axes) -> Axes:
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter("{x:g}")
    return axes


def _finished(figure: Figure, axes: Axes, label: str) -> Figure:
    axes.set_xlabel(label)
    axes.grid(axis="x")
    figure.legend(loc="outside upper center", ncols=3)
    return figure
