"""All the contenders on one LP: interleaved runs, their medians, and the check of each answer."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from lpwarm.compare.bench import Bench
from lpwarm.compare.cases import Case
from lpwarm.compare.contenders import HINDSIGHT, Limits
from lpwarm.compare.machine import hardware, versions
from lpwarm.compare.rows import Mark, Row, first_answer, judged
from lpwarm.model.errors import printable
from lpwarm.model.results import Status

_LONG_ENOUGH = 1.0
"""A first run of this many seconds is not repeated."""

_TRIM_FACTOR, _TRIM_SECONDS = 1.1, 0.02
"""A trimmed peer gets this much over the fastest, so that noise does not decide hindsight."""


@dataclass(frozen=True)
class Rules:
    """How each LP is timed."""

    limits: Limits
    repeats: int
    trim: bool

    def stands(self, row: Row) -> bool:
        """Whether a row of an earlier run needs no new run under these rules."""
        if row.status == Mark.TRIMMED:
            return self.trim
        if row.status == Status.TIME_LIMIT:
            return row.time_limit >= self.limits.seconds
        return row.status != Mark.UNREADABLE


def trial(
    bench: Bench, case: Case, names: list[str], earlier: list[Row], rules: Rules
) -> Iterator[Row]:
    """The row of each contender, as soon as it is final. ``earlier`` are the LP's other rows."""
    seen = list(earlier)
    pending: dict[str, list[Row]] = {name: [] for name in names}
    while pending:
        for name, runs in list(pending.items()):
            row = _one_run(bench, case, name, rules, [] if runs else seen)
            runs.append(judged(row, case.reference or first_answer(seen)))
            seen.append(runs[-1])
            if row.status == Mark.UNREADABLE:
                yield from (replace(row, contender=other) for other in pending)
                return
            if not runs[-1].solved or runs[0].seconds >= _LONG_ENOUGH or len(runs) == rules.repeats:
                yield _median(pending.pop(name))


def _one_run(bench: Bench, case: Case, name: str, rules: Rules, rivals: list[Row]) -> Row:
    limits = rules.limits
    if rules.trim and name in HINDSIGHT and name != "default":
        peers = (row for row in rivals if row.contender in HINDSIGHT and row.solved)
        enough = [_TRIM_FACTOR * row.seconds + _TRIM_SECONDS for row in peers]
        limits = replace(limits, seconds=min([limits.seconds, *enough]))
    row = bench.time(case, name, limits)
    trimmed = row.status == Status.TIME_LIMIT and limits != rules.limits
    return replace(
        row,
        set=case.set,
        lp=case.lp,
        contender=name,
        note=printable(row.note),
        fallback=printable(row.fallback),
        status=str(Mark.TRIMMED if trimmed else row.status),
        time_limit=rules.limits.seconds,
        threads=rules.limits.threads,
        versions=versions(),
        hardware=hardware(),
    )


def _median(runs: list[Row]) -> Row:
    """The run of median time. A bad run or a fallback is never outvoted."""
    middle = sorted(runs, key=lambda row: row.seconds)[len(runs) // 2]
    fallback = next((row.fallback for row in runs if row.fallback), "")
    return replace(middle if runs[-1].solved else runs[-1], runs=len(runs), fallback=fallback)
