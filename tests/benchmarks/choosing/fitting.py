"""From traces to powers: a regression for each forecast, and then its hope, by simulated races.

Most lanes were stopped before their end, so their work is known only from below. The regression is
Tobin's, for such data. A lane that waits for too hopeful a rival loses less than one that is passed
over, so each forecast is then moved by the factor that makes the races shortest.
"""

import zlib
from pathlib import Path

import numpy as np
from benchmarks.choosing.traces import family
from scipy.optimize import minimize
from scipy.stats import norm

from lpwarm.engine.forecast import Counts, believed, trust_in
from lpwarm.model import fitted

FOLDS = 5
SHRINKAGE = 8.0
"""How hard each power but that of the nonzeros is drawn towards 0."""

FEW_LPS, FEW_COUNTS = 60, 4
"""A first forecast that has so few LPs to learn from reads only the sizes."""

CAUTION = 6
"""Where cold simplex is quick, so is plain HiGHS, and to lose to that is the worst of all."""

REPORTS_EACH = 12
MOVES = -1.2, -0.6, -0.3, 0.3, 0.6
TABLES = "SPARSE", "DENSE", "UNDER_WAY"


def fold_of(name):
    return zlib.crc32(family(name).encode()) % FOLDS


def left_out(cases):
    """For each fold, the powers that the other families give."""
    return [fit([case for case in cases if fold_of(case.name) != k]) for k in range(FOLDS)]


def fit(cases):
    """The powers, by table and lane."""
    samples = {}
    for case in cases:
        for key, *sample in _samples(case):
            samples.setdefault(key, []).append(sample)
    powers = {}
    for key, rows in samples.items():
        X, *others = map(np.array, zip(*rows, strict=True))
        is_scant = key[0] != "UNDER_WAY" and len(rows) < FEW_LPS
        powers[key] = _regression(X[:, :FEW_COUNTS] if is_scant else X, *others)
    races = [_Race(case, powers) for case in cases if _best(case) < np.inf]
    hopes = dict.fromkeys(powers, 0.0)
    for key in [*powers] * 3:
        own = [race for race in races if key in race.keys]
        tries = [hopes | {key: hopes[key] + move} for move in (0.0, *MOVES)]
        # The fee keeps a hope from following a few LPs.
        hopes = min(tries, key=lambda h: sum(r.loss(h) for r in own) + 2 * h[key] ** 2)
    for key, hope in hopes.items():
        powers[key][0] += hope
    return {key: tuple(values.round(2).tolist()) for key, values in powers.items()}


def tables(powers):
    """As `lpwarm.model.fitted` has them."""
    return {
        name: {lane: values for (table, lane), values in sorted(powers.items()) if table == name}
        for name in TABLES
    }


def _first_key(case, lane):
    return "DENSE" if case.is_dense else "SPARSE", lane


def _best(case):
    return min((t.reports[-1].seconds for t in case.lanes.values() if t.has_answer), default=np.inf)


def _samples(case):
    """A forecast's key, what it reads, the log of the work, whether that is exact, and a weight."""
    most = max(trace.reports[-1].work for trace in case.lanes.values())
    for lane, trace in case.lanes.items():
        last, is_exact = trace.reports[-1], trace.has_answer
        total = last.work if is_exact else min(last.forecast, 3 * most)
        total = 2 * most if trace.has_failed else total
        yield _first_key(case, lane), case.counts, np.log(total), is_exact, 1.0
        signed = [report for report in trace.reports if report.signs]
        signed = signed[:: len(signed) // REPORTS_EACH + 1]
        for report in signed:
            reads, left = (*case.counts, *np.log(report.signs)), total - 0.97 * report.work
            yield ("UNDER_WAY", lane), reads, np.log(left), is_exact, 3 / len(signed)


def _regression(X, y, is_exact, weights):
    centre, scale = X.mean(0), np.maximum(X.std(0), 0.3)
    centre[0], scale[0], nonzeros = 0, 1, Counts._fields.index("nonzeros")
    Z, y, drawn = (X - centre) / scale, y - X[:, nonzeros], np.arange(X.shape[1]) > 0

    def loss(numbers):
        b, spread = numbers[:-1], np.exp(numbers[-1])
        r = (y - Z @ b) / spread
        losses = np.where(is_exact, r**2 / 2 + numbers[-1], -norm.logsf(r))
        slopes = weights * np.where(is_exact, r, np.exp(norm.logpdf(r) - norm.logsf(r)))
        by_b = SHRINKAGE * b * drawn - slopes @ Z / spread
        by_spread = weights @ is_exact - slopes @ r + numbers[-1]
        total = weights @ losses + (SHRINKAGE * b[drawn] @ b[drawn] + numbers[-1] ** 2) / 2
        return total, np.append(by_b, by_spread)

    start = np.append(y.mean(), np.zeros(X.shape[1]))
    b = minimize(loss, start, jac=True, method="L-BFGS-B").x[:-1]
    powers = (b / scale + np.eye(b.size)[nonzeros]).round(2)
    powers[0] = b[0] + centre[nonzeros] - powers @ centre  # This makes up for the rounding.
    return powers


class _Race:
    """The traces of one LP, played as the scheduler would."""

    def __init__(self, case, powers):
        self.best, self.keys, self._lanes = _best(case), set(), []
        self._counts, cold = Counts(*case.counts), case.lanes["cold"]
        self._cold = cold.reports[-1].seconds if cold.has_answer else 1e9
        for lane, trace in case.lanes.items():
            work, seconds, own, signs = zip(*trace.reports, strict=True)
            first, later = _first_key(case, lane), ("UNDER_WAY", lane)
            at_first = _forecast(powers.get(first), case.counts)
            left = [
                _forecast(powers.get(later), (*case.counts, *np.log(s))) if s else 0 for s in signs
            ]
            arrays = map(np.array, (work, seconds, own, left))
            self._lanes.append((first, later, at_first, *arrays, trace))
            self.keys |= {first, later}

    def seconds(self, hopes):
        """On one thread, and on two."""
        firsts = {key[1]: first * np.exp(hopes.get(key, 0)) for key, _, first, *_ in self._lanes}
        forecasts = []
        for untried, lane in zip(believed(firsts, self._counts), self._lanes, strict=True):
            _, later, _, work, _, own, left, _ = lane
            rest = np.minimum(left * np.exp(hopes.get(later, 0)), (trust_in(later[1]) - 1) * work)
            rising = np.append(untried, np.maximum(own, work + rest))
            forecasts.append(np.maximum.accumulate(rising))
        bar = min(
            f[-1] for f, lane in zip(forecasts, self._lanes, strict=True) if lane[-1].has_answer
        )
        spent = []
        for forecast, (*_, work, seconds, _, _, trace) in zip(forecasts, self._lanes, strict=True):
            if (reports := np.searchsorted(forecast, bar, "right")) <= work.size:
                spent.append(seconds[reports - 1] if reports else 0.0)
            elif trace.has_answer or trace.has_failed:
                spent.append(seconds[-1])
            else:  # It would have gone on past the end of its trace.
                spent.append(seconds[-1] * bar / forecast[-1])
        return sum(spent), max(*spent, sum(spent) / 2)

    def loss(self, hopes):
        """A large loss counts for more than its logarithm, and one to cold simplex for far more."""
        seconds = np.array(self.seconds(hopes)) + 0.003
        losses = np.log(seconds / (self.best + 0.003))
        to_cold = np.log(seconds / (1.5 * self._cold + 0.01)).clip(0)
        return (losses + losses**2 + CAUTION * to_cold).sum()


def _forecast(powers, reads):
    return 0.0 if powers is None else np.exp(np.dot(powers, reads[: len(powers)]))


def report(cases, *, write):
    """Times as long as the best lane alone: the geometric mean and the worst, by set."""
    powers, folds, losses = fit(cases), left_out(cases), {}
    for case in (case for case in cases if _best(case) < np.inf):
        races = _Race(case, powers), _Race(case, folds[fold_of(case.name)])
        ratios = [seconds / race.best for race in races for seconds in race.seconds({})]
        for key in case.name.split("/")[0], "all":
            losses.setdefault(key, []).append(ratios)
    print(f"{'':15}{'fitted to all':^24}{'family left out':^24}\n{'':15}", end="")
    print("    1 thread   2 threads" * 2)
    for key, ratios in sorted(losses.items()):
        means, worst = np.exp(np.log(ratios).mean(0)), np.max(ratios, 0)
        print(
            f"{key:10}{len(ratios):5}",
            *(f"{a:6.2f}{b:5.1f}" for a, b in zip(means, worst, strict=True)),
        )
    if write:
        _write(tables(powers))


def _write(found):
    """Everything above the tables stays."""
    path = Path(fitted.__file__)
    lines = [path.read_text().split("# fmt: off\n")[0] + "# fmt: off"]
    for name, table in found.items():
        lines.append(f"{name}: dict[str, tuple[float, ...]] = {{")
        for lane, values in table.items():
            counts, signs = values[: len(Counts._fields)], values[len(Counts._fields) :]
            text = ",".join(f"{value:6.2f}" for value in counts)
            text += f",\n{'':20}" * bool(signs) + ",".join(f"{value:6.2f}" for value in signs)
            lines.append(f'    "{lane}":'.ljust(19) + f"({text}),")
        lines.append("}\n")
    path.write_text("\n".join(lines) + "# fmt: on\n")
