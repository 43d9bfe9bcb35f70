"""``compare``: time the contenders on each LP, and keep the rows as they come."""

import math
from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing
from numbers import Integral, Real
from pathlib import Path

from lpwarm.compare.bench import Bench
from lpwarm.compare.cases import Case, Target, gather
from lpwarm.compare.comparison import Comparison
from lpwarm.compare.contenders import CONTENDERS, USUAL, Limits, chosen
from lpwarm.compare.manifest import Manifests
from lpwarm.compare.rows import Row, judged
from lpwarm.compare.store import CsvStore, JsonStore, Store
from lpwarm.compare.style import need_matplotlib
from lpwarm.compare.trial import Rules, trial
from lpwarm.files.disk import FilePath
from lpwarm.files.outputs import check_outputs
from lpwarm.model.errors import InputError
from lpwarm.pipeline.choices import checked_threads
from lpwarm.pipeline.progress import progress_line

_Rows = dict[tuple[str, str], list[Row]]
"""Rows by set and LP."""


def compare(
    targets: Target | Iterable[Target] = (),
    contenders: Iterable[str] = USUAL,
    *,
    time_limit: float = 60.0,
    repeats: int = 3,
    threads: int | None = None,
    trim: bool = False,
    manifest: FilePath | None = None,
    encoding: str | None = None,
    csv: FilePath | None = None,
    json: FilePath | None = None,
    html: FilePath | None = None,
    resume: bool = False,
    redo: Iterable[str] = (),
    progress: bool = False,
) -> Comparison:
    """Time our methods beside HiGHS's own, and check that their answers agree.

    Parameters
    ----------
    targets
        Files, folders, problems, ``"FAMILY[:SIZE[:SEED]]"``, or ``"families"`` for the benchmark's.
    contenders
        What to time. ``"default"``, plain HiGHS, always runs.
    time_limit
        Seconds for each run. One that reaches it counts as this long.
    repeats
        How many runs give the median, where the first takes under a second.
    threads
        As in ``lpwarm.solve``.
    trim
        Stop ``"no-presolve"``, ``"ipm"`` and ``"hipo"`` once they are slower than another peer.
    manifest
        A CSV of known answers. By default, any ``manifest.csv`` in or beside an LP's folder.
    encoding
        As in ``lpwarm.read``.
    csv, json
        Where to write each row as it comes.
    html
        Where to write the page. It needs matplotlib.
    resume
        Keep the rows that are in ``csv`` or ``json``, and run only what is missing.
    redo
        Resume, but time these contenders again on ``targets``.
    progress
        Show progress, if standard error is a terminal.

    Examples
    --------
    >>> result = compare("packing:20", ["auxiliary"])
    >>> [(row.contender, row.status) for row in result.rows]
    [('default', 'optimal'), ('auxiliary', 'optimal')]
    """
    rules, again = _checked_rules(time_limit, repeats, threads, trim), chosen(redo)
    names = chosen(["default", *chosen(contenders), *again])
    if isinstance(targets, str) or not isinstance(targets, Iterable):
        targets = [targets]
    cases = gather(targets, Manifests(None if manifest is None else Path(manifest)), encoding)
    check_outputs([csv, json, html], [manifest, *(case.path for case in cases)])
    if html is not None:
        need_matplotlib()

    stores = [kind(Path(path)) for kind, path in [(CsvStore, csv), (JsonStore, json)] if path]
    rows = _earlier_rows(stores) if resume or again else defaultdict(list)
    if not cases and not rows:
        raise InputError("there is nothing to compare: name a file, a folder or a family")
    work = [(case, _prune(rows[case.set, case.lp], case, names, again, rules)) for case in cases]
    for store in stores:
        store.start(_in_order(rows))

    total = sum(len(missing) for _, missing in work)
    with closing(Bench()) as bench, progress_line("", total, wanted=progress) as line:
        for case, missing in work:
            line.set_description_str(case.lp, refresh=False)
            for row in trial(bench, case, missing, rows[case.set, case.lp], rules):
                rows[case.set, case.lp].append(row)
                for store in stores:
                    store.add(row)
                line.update()

    result = Comparison(tuple(_in_order(rows)))
    if html is not None:
        result.write_html(html)
    return result


def _checked_rules(time_limit: float, repeats: int, threads: int | None, trim: bool) -> Rules:
    if not isinstance(time_limit, Real) or not 0 < float(time_limit) < math.inf:
        raise InputError(f"time_limit is {time_limit!r}: it must be a finite number above 0")
    if not isinstance(repeats, Integral) or repeats < 1:
        raise InputError(f"repeats is {repeats!r}: it must be a whole number, 1 or more")
    return Rules(Limits(float(time_limit), checked_threads(threads)), int(repeats), trim)


def _earlier_rows(stores: list[Store]) -> _Rows:
    if not stores:
        raise InputError("to resume, name the CSV or JSON file of the earlier run")
    found: dict[tuple[str, str, str], Row] = {}
    for store in (store for store in stores if store.path.exists()):
        for row in store.read():
            found.setdefault((row.set, row.lp, row.contender), row)
    rows: _Rows = defaultdict(list)
    for row in found.values():
        rows[row.set, row.lp].append(row)
    return rows


def _prune(
    rows: list[Row], case: Case, names: list[str], again: list[str], rules: Rules
) -> list[str]:
    """Drop those of an LP's earlier rows that need a new run, and name the contenders to run."""
    rows[:] = [
        judged(row, case.reference)
        for row in rows
        if row.contender not in again and (row.contender not in names or rules.stands(row))
    ]
    for row in rows:
        if CONTENDERS[row.contender].ours and row.threads != rules.limits.threads:
            raise InputError(
                f"threads is {rules.limits.threads}, but the run to resume had {row.threads}"
            )
    return [name for name in names if all(row.contender != name for row in rows)]


def _in_order(rows: _Rows) -> list[Row]:
    places = {name: place for place, name in enumerate(CONTENDERS)}
    return [row for lp in rows.values() for row in sorted(lp, key=lambda r: places[r.contender])]
