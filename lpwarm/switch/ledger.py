"""What a switch has seen."""

from collections import Counter, deque
from typing import NamedTuple

from lpwarm.model.locks import fork_safe_lock
from lpwarm.model.report import Report
from lpwarm.switch import routes
from lpwarm.switch.sampling import Sample

_KEPT_REPORTS, _LISTED_CAUSES = 1000, 10


class Entry(NamedTuple):
    """One call, in brief. It has a ``method`` if it was served, and else a ``reason``."""

    seconds: float
    method: str | None = None
    reason: str | None = None
    fallback: str | None = None
    import_seconds: float = 0.0
    """What it waited for our solver to load, beside its ``seconds``."""
    sample: Sample | None = None


_writing = fork_safe_lock()


class Ledger:
    """Counts of all calls, and the reports of the latest."""

    def __init__(self) -> None:
        self.reports: deque[Report] = deque(maxlen=_KEPT_REPORTS)
        self._methods: Counter[str] = Counter()
        self._reasons: Counter[str] = Counter()
        self._fallbacks: Counter[str] = Counter()
        self._served_seconds = self._passed_seconds = self._import_seconds = 0.0
        self._samples: list[tuple[float, Sample]] = []

    def add(self, entry: Entry, report: Report | None = None) -> None:
        """Book a call."""
        seconds, method, reason, fallback, import_seconds, sample = entry
        with _writing:
            self._import_seconds += import_seconds
            if method is not None:
                self._methods[method] += 1
                self._served_seconds += seconds
            else:
                _count(self._reasons, str(reason))
                self._passed_seconds += seconds
            if fallback is not None:
                _count(self._fallbacks, fallback)
            if report is not None:
                self.reports.append(report)
            if sample is not None:
                self._samples.append((seconds, Sample(*sample)))

    def __str__(self) -> str:
        with _writing:
            served, passed = self._methods.total(), self._reasons.total()
            lines = [f"lpwarm served {_lps(served)} in {self._served_seconds:.3g} s"]
            lines += [f"{count:>8} by {name}" for name, count in self._methods.most_common()]
            lines += [f"passed through {passed} in {self._passed_seconds:.3g} s"]
            lines += [f"{count:>8} because {why}" for why, count in self._reasons.most_common()]
            lines += [f"fallbacks: {self._fallbacks.total() or 'none'}"]
            lines += [f"{count:>8} {cause}" for cause, count in self._fallbacks.most_common()]
            if not (served or passed):
                lines += routes.advice()
            if self._import_seconds >= 0.01:
                lines += [f"loading the solver took {self._import_seconds:.2g} s more"]
            return "\n".join(lines + self._comparison())

    def _comparison(self) -> list[str]:
        if not self._samples:
            return []
        ours = sum(seconds * sample.weight for seconds, sample in self._samples)
        ratio = sum(sample.seconds * sample.weight for _, sample in self._samples) / ours
        saved = self._served_seconds * (ratio - 1) - self._import_seconds
        least = "at least " * any(sample.is_capped for _, sample in self._samples)
        return [
            f"compared on {_lps(len(self._samples))}, "
            f"plain HiGHS takes {least}{ratio:.2f} times as long",
            f"so lpwarm has {'saved' if saved > 0 else 'lost'} about {abs(saved):.2g} s in all",
        ]


def _lps(count: int) -> str:
    return f"{count} LP{'s' * (count != 1)}"


def _count(causes: Counter[str], cause: str) -> None:
    """A cause can hold numbers, so there could be no end to their kinds."""
    is_listed = cause in causes or len(causes) < _LISTED_CAUSES
    causes[cause if is_listed else "of other causes"] += 1
