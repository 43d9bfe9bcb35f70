"""Which contender to use, in plain words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from lpwarm.compare.contenders import CONTENDERS
from lpwarm.compare.report.figures import Figures, charged, entrants, figures, pairs, record
from lpwarm.compare.rows import Mark, Row
from lpwarm.compare.text import counted, number

_NOTICEABLE = 1.05
"""A smaller ratio of times is within the noise of a timing."""

_SPREAD, _JITTER = 0.3, 0.0005
"""What one timing can be off by: as a share, and in seconds."""

_BRIEF = 0.01
"""Seconds under which a solve says little about larger ones."""


@dataclass(frozen=True)
class Verdict:
    """One sentence of advice, and the sentences that qualify it."""

    headline: str
    details: list[str]


_CREDITS = "no-starts", "unreduced", "run-unreduced"
"""These only show where a gain comes from."""


def best_of_ours(rows: Sequence[Row]) -> Figures | None:
    """The fastest contender that a user can call, among those with no wrong answer and the most
    LPs behind them. ``"auto"`` wins a near tie, since it suits LPs that were not tried."""
    wrong = {row.contender for row in rows if row.disagreement}
    names = [name for name in entrants(rows) if CONTENDERS[name].ours and name not in _CREDITS]

    def merit(found: Figures) -> tuple[int, float]:
        favour = _noise(rows, found) if found.contender == "auto" else 1.0
        return found.speedup.count, found.speedup.mean * favour

    candidates = (figures(rows, name) for name in names if name not in wrong)
    return max(filter(None, candidates), key=merit, default=None)


def _noise(rows: Sequence[Row], found: Figures) -> float:
    """By what factor a mean of timings may be off. More LPs and longer runs make it less."""
    seconds = geometric_mean(charged(row) for row, _ in pairs(rows, found.contender))
    return max(1 + _SPREAD / math.sqrt(found.speedup.count), _NOTICEABLE) + _JITTER / seconds


def verdict(rows: Sequence[Row]) -> Verdict:
    """The advice that ``rows`` support."""
    best = best_of_ours(rows)
    if best is None:
        return Verdict("No method of lpwarm has a result to recommend.", _warnings(rows))
    call, gain = CONTENDERS[best.contender].call, best.speedup
    if gain.mean >= _NOTICEABLE:
        headline = f"Use {call}: it is {_pace(gain.mean)} default HiGHS."
    else:
        headline = f"Stay with HiGHS: lpwarm's best, {call}, is {_pace(gain.mean)} default."
    details = []
    if gain.count > 1:
        details += [
            f"That is the geometric mean over {gain.count} LPs.",
            f"In total time it is {_pace(gain.total)} default,"
            f" and on its worst LP, {gain.worst_lp}, {_pace(gain.worst)} default.",
        ]
    if all(default.seconds < _BRIEF for _, default in pairs(rows, best.contender)):
        details.append(
            f"Default HiGHS needs under {1000 * _BRIEF:g} ms here, so fixed costs decide:"
            " try your largest LPs."
        )
    if fallbacks := record(rows, best.contender).fallbacks:
        details.append(f"Its warm start failed on {counted(len(fallbacks), 'LP')}.")
    for peer in ("no-presolve", "ipm", "hipo"):
        rival = figures(rows, peer)
        if rival and not rival.bound and rival.speedup.mean > _NOTICEABLE * max(gain.mean, 1.0):
            pace = _pace(rival.speedup.mean)
            details.append(f"{CONTENDERS[peer].call} does better: it is {pace} default.")
    return Verdict(headline, details + _warnings(rows))


def _pace(speedup: float) -> str:
    if speedup >= _NOTICEABLE:
        return f"{number(speedup)} times as fast as"
    if speedup > 1 / _NOTICEABLE:
        return "about as fast as"
    return f"{number(1 / speedup)} times as slow as"


def _warnings(rows: Sequence[Row]) -> list[str]:
    troubles = {
        "Answers disagree on": [row for row in rows if row.disagreement],
        "A run reached the time limit, failed or crashed on": [
            row
            for row in rows
            if not row.settled and row.status not in (Mark.TRIMMED, Mark.UNREADABLE)
        ],
        "Reading failed on": [row for row in rows if row.status == Mark.UNREADABLE],
    }
    return [
        f"{trouble} {counted(len({(row.set, row.lp) for row in found}), 'LP')}."
        for trouble, found in troubles.items()
        if found
    ]
