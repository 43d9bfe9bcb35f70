"""The two things that only a callback gets from a running HiGHS: its counts, and some stops."""

import os
import re
import weakref
from contextlib import suppress
from typing import Any, NamedTuple

from highspy import cb

from lpwarm.engine.convert import Highs
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.plain import INTERIOR_STEPS
from lpwarm.engine.tally import PHASE_ONE, Progress
from lpwarm.engine.work import HighsMeter, Rebuild
from lpwarm.native import kernels

_LOG = cb.HighsCallbackType.kCallbackLogging
_SIMPLEX_STEP = cb.HighsCallbackType.kCallbackSimplexInterrupt

_UNSEEN: dict[str, Any] = {"log_to_console": False, "log_file": os.devnull, "output_flag": True}
"""Some releases call back only if the log goes somewhere."""

_DENSITIES, _EVERY_REBUILD = ("highs_analysis_level", 4), "log_dev_level"
"""With these, the log has a line at each new factor, with the densities. Else it goes by the clock.
The callback for each pivot tells only their number, and would take the GIL fifty times as often.
The second is on only while simplex pivots: some releases would go on to print to the console."""

_NUMBER = r"(-?(?:\d[\d.]*(?:e[-+]\d+)?|inf|nan))"
_SIMPLEX = re.compile(
    rf"\w+ +(\d+) +{_NUMBER}((?: +-?\d+){{4}}) (Pr|Ph1): (\d+)\({_NUMBER}\)(?:; Du: (\d+))?"
)
_BEGIN_OR_END = re.compile(r"(Using .*simplex solver)|.*infeasibilities: Status ")
_INTERIOR = re.compile(rf"\s*(\d+)\*?\s+{_NUMBER}\s+\S+\s+{_NUMBER}\s+{_NUMBER}\s")


class Reader(NamedTuple):
    """What becomes of the counts. Progress is shown only with a ``sign`` for its objective."""

    meter: HighsMeter
    sign: float | None

    def read(self, line: str, job: Job) -> None:
        """Take in a line of HiGHS's log, if it is an iteration's."""
        if found := _SIMPLEX.match(line):
            pivots, objective, digits, phase, primal, total, dual = found.groups()
            what = "simplex" if phase == "Pr" else PHASE_ONE
            self._show(job, what, pivots, objective, total)
            densities = (min(10 ** (-int(k) / 2 - 0.25), 1.0) for k in digits.split())
            now = Rebuild(int(pivots), int(primal) or int(dual or 0), *densities)
            with suppress(Stopped):  # HiGHS finds that out from its time limit.
                job.spend(*self.meter.reach(now))
        elif (found := _BEGIN_OR_END.match(line)) and job.running is not None:
            job.running.setOptionValue(_EVERY_REBUILD, int(found[1] is not None))
        elif found := _INTERIOR.match(line):
            self._show(job, "interior point", *found.groups()[:3])

    def _show(self, job: Job, what: str, steps: str, objective: str, outside: str) -> None:
        if self.sign is not None:
            value = self.sign * float(objective)
            job.tally.progress = Progress(what, int(steps), value, float(outside))


def listen(highs: Highs, job: Job, *, interior: bool, reader: Reader | None = None) -> None:
    """Give ``highs`` its callback.

    The ``interior`` methods and crossover copy their time limit, so ``Job.stop`` misses them.
    Crossover also holds the GIL, and the callback is where other threads get their turn.
    """
    # The tally's offers lead back to ``highs``, and the collector cannot see a cycle through C++.
    flag, owner, raised = job.stop_flag, weakref.ref(job), job.raised

    def hear(kind: Any, message: str, _output: Any, reply: Any, _data: Any) -> None:
        own = owner()
        if kind != int(_LOG):
            if own is not None and own.look is not None:
                own.look()
            reply.user_interrupt = flag.is_set() or bool(raised)
        elif own is not None and reader is not None:
            reader.read(message, own)

    highs.setCallback(kernels.deferring(hear, raised), None)
    for kind in INTERIOR_STEPS if interior else ():
        highs.startCallback(kind)
    if job.look is not None:
        highs.startCallback(_SIMPLEX_STEP)
    if reader is not None:
        for name, value in _UNSEEN.items():
            highs.setOptionValue(name, value)
        highs.startCallback(_LOG)


def report_rebuilds(highs: Highs) -> None:
    """Before each run that has a reader."""
    highs.setOptionValue(*_DENSITIES)
    highs.setOptionValue(_EVERY_REBUILD, 0)
