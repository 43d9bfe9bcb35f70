"""The figures of a set of LPs.

A run at its time limit counts as that long. So does a contender's failure or wrong answer, so that
it never flatters; where the peer fails, the LP is left out. Each count of pivots has 1 added.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from lpwarm.compare.contenders import CONTENDERS, HINDSIGHT
from lpwarm.compare.rows import Mark, Row
from lpwarm.model.results import Status

SLOW_FACTOR, SLOW_SECONDS = 1.25, 0.01
"""An LP is listed as slow beyond this many times default's time, plus this many seconds."""

_CUT_SHORT = (Status.TIME_LIMIT, Mark.TRIMMED)

_Key = tuple[str, str]


@dataclass(frozen=True)
class Ratio:
    """A ratio over some LPs."""

    mean: float
    """The geometric mean of the LPs' ratios."""
    total: float
    """The ratio of the sums."""
    worst: float
    worst_lp: str
    count: int


@dataclass(frozen=True)
class Figures:
    """A contender against a peer."""

    contender: str
    peer: str
    speedup: Ratio
    """The peer's time over the contender's."""
    pivots: Ratio | None
    """The contender's pivots over the peer's, on the LPs that both solved. ``None`` beside an
    interior-point method, whose work is not pivots."""
    bound: str
    """``"≥"`` or ``"≤"`` where a trimmed run makes the speed-up a bound, else empty."""


@dataclass(frozen=True)
class Record:
    """How a contender fared, beside its ratios."""

    contender: str
    count: int
    seconds: float
    cpu_seconds: float
    unsolved: list[Row]
    fallbacks: list[Row]
    methods: Counter[str]
    slow: dict[str, float]
    """The slow LPs, each with its time over default's."""


def charged(row: Row) -> float:
    """The seconds that a row counts as."""
    return row.seconds if row.solved or row.status in _CUT_SHORT else row.time_limit


def entrants(rows: Sequence[Row]) -> list[str]:
    """The contenders that ran, in the order of their table."""
    present = {row.contender for row in rows if row.status != Mark.UNREADABLE}
    return [name for name in CONTENDERS if name in present]


def pairs(rows: Sequence[Row], contender: str, peer: str = "default") -> list[tuple[Row, Row]]:
    """The contender's row and the peer's, on each LP where the peer has a time to compare with."""
    theirs = _rows_of(rows, peer)
    return [
        (row, theirs[key])
        for key, row in _rows_of(rows, contender).items()
        if key in theirs and (theirs[key].solved or theirs[key].status in _CUT_SHORT)
    ]


def figures(rows: Sequence[Row], contender: str, peer: str = "default") -> Figures | None:
    """The contender against the peer, if they share an LP."""
    both = pairs(rows, contender, peer)
    if not both:
        return None
    times = [(own.lp, other.seconds, charged(own)) for own, other in both]
    counts = [
        (own.lp, own.pivots + 1.0, other.pivots + 1.0)
        for own, other in both
        if own.solved and other.solved and not {contender, peer} & {"ipm", "hipo", "hindsight"}
    ]
    own_trimmed, peer_trimmed = (
        any(pair[k].status == Mark.TRIMMED for pair in both) for k in (0, 1)
    )
    return Figures(
        contender,
        peer,
        _ratio(times, less_is_worse=True),
        _ratio(counts, less_is_worse=False) if counts else None,
        "≤" if own_trimmed else "≥" if peer_trimmed else "",
    )


def all_figures(rows: Sequence[Row]) -> list[Figures]:
    """Every contender against default, and then ours against the other peers that bear on them."""
    names = entrants(rows)
    ours = [name for name in names if CONTENDERS[name].ours]
    matches = [(name, "default") for name in names if name != "default"]
    matches += [("hindsight", "default"), ("linprog", "scipy")]
    matches += [(name, peer) for peer in ("hindsight", "no-presolve") for name in ours]
    return [found for match in matches if (found := figures(rows, *match))]


def record(rows: Sequence[Row], contender: str) -> Record:
    """The totals and the mishaps of a contender."""
    own = list(_rows_of(rows, contender).values())
    return Record(
        contender=contender,
        count=len(own),
        seconds=sum(row.seconds for row in own),
        cpu_seconds=sum(row.cpu_seconds for row in own),
        unsolved=[row for row in own if not row.solved and row.status != Mark.TRIMMED],
        fallbacks=[row for row in own if row.fallback],
        methods=Counter(won_by(row) for row in own if row.solved and row.method),
        slow={
            row.lp: charged(row) / default.seconds
            for row, default in pairs(rows, contender)
            if charged(row) > SLOW_FACTOR * default.seconds + SLOW_SECONDS
        },
    )


def won_by(row: Row) -> str:
    """The method behind a row of ours, and whether it went without presolve."""
    return row.method if row.presolved or not row.method else f"{row.method} (no presolve)"


def _rows_of(rows: Sequence[Row], contender: str) -> dict[_Key, Row]:
    if contender == "hindsight":
        return _hindsight(rows)
    readable = (row for row in rows if row.status != Mark.UNREADABLE)
    return {(row.set, row.lp): row for row in readable if row.contender == contender}


def _hindsight(rows: Sequence[Row]) -> dict[_Key, Row]:
    """The fastest of the peers, on each LP that all ran. Only HiPO may be missing."""
    peers = {name: _rows_of(rows, name) for name in HINDSIGHT}
    best = {}
    for key in peers["default"]:
        ran = {name: peer[key] for name, peer in peers.items() if key in peer}
        if peers.keys() - ran.keys() <= {"hipo"}:
            best[key] = min((r for r in ran.values() if r.status != Mark.TRIMMED), key=charged)
    return best


def _ratio(terms: list[tuple[str, float, float]], *, less_is_worse: bool) -> Ratio:
    ratios = [(above / below, lp) for lp, above, below in terms]
    worst, worst_lp = min(ratios) if less_is_worse else max(ratios)
    total = sum(above for _, above, _ in terms) / sum(below for _, _, below in terms)
    return Ratio(geometric_mean(ratio for ratio, _ in ratios), total, worst, worst_lp, len(terms))
