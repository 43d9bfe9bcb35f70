"""One log for the whole solve, whichever threads work on it. The calling thread writes it."""

import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from lpwarm import __version__
from lpwarm.engine.convert import Highs
from lpwarm.engine.settings import Settings
from lpwarm.engine.tally import PHASE_ONE, Progress, Tally
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution

Outlet = Callable[[str], object]
"""Takes one line of the log, with its line end."""

_WIDE = 1e9
"""A range whose ends differ by more than this is worth a warning."""

_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 5.0
"""Seconds between a thread's progress lines. The pause grows with the time spent."""


@dataclass(frozen=True)
class Audience:
    """Who follows a solve. All of these are called on the calling thread."""

    outlets: Sequence[Outlet] = ()
    headline: Callable[[str], object] | None = None
    """Takes the stage and the objective, for a line on the terminal."""
    wants_stop: Callable[[Sequence[Tally]], bool] | None = None


def outlets_of(options: Callable[[str], object]) -> list[Outlet]:
    """The console and the file, where HiGHS's ``options`` send a log there."""
    if not options("output_flag"):
        return []
    console, path = options("log_to_console"), str(options("log_file"))
    outlets: list[Outlet] = [_print] if console else []
    return [*outlets, partial(_append, path)] if path else outlets


def outlets_in(settings: Settings) -> list[Outlet]:
    """``outlets_of`` for the options of a call."""
    if "output_flag" not in settings.options:
        return []
    return outlets_of({"log_to_console": True, "log_file": "", **settings.options}.get)


class Log:
    """Tells an audience of the solve of ``problem``."""

    def __init__(self, problem: Problem, audience: Audience, began: float) -> None:
        self._problem, self._audience, self._began = problem, audience, began
        self._shown: dict[Tally, tuple[float, Progress | None]] = {}
        self.wanted = bool(audience.outlets or audience.headline)

    def open(self, plan: str, *, has_start: bool) -> None:
        """The LP's size and ranges, and the plan."""
        lp = self._problem
        self._write(
            f"Running lpwarm {__version__} with HiGHS {Highs().version()}",
            f"LP has {lp.num_rows} rows, {lp.num_cols} columns and {lp.A.nnz} nonzeros",
            *_ranges(lp),
            f"Plan: {plan}",
        )
        if has_start:
            self._write("Solving LP with useful basis")  # As HiGHS words it.

    def watch(self, tallies: Sequence[Tally]) -> bool:
        """Pass on what is new, and say whether the audience wants the solve to stop."""
        audience = self._audience
        if audience.outlets:
            for tally in tallies:
                self._write_news(tally)
        if audience.headline is not None:
            audience.headline(" | ".join(self._headline(t) for t in tallies if t.stage))
        return audience.wants_stop is not None and audience.wants_stop(tallies)

    def close(self, solution: Solution, tallies: Sequence[Tally]) -> None:
        """The result."""
        if not self._audience.outlets:
            return
        for tally in tallies:
            self._write_news(tally, at_once=True)
        status, report = solution.status, solution.report
        fields = {
            "Model status": status.as_highs_words_it(),
            "Objective value": None if solution.x is None else f"{solution.objective:.10e}",
            "Primal residual": _brief(solution.primal_residual),
            "Dual residual": _brief(solution.dual_residual),
            "Objective gap": _brief(solution.gap),
        }
        lines = [(name, text) for name, text in fields.items() if text is not None]
        lines += [(line[:10].strip().capitalize(), line[10:]) for line in str(report).split("\n")]
        self._write(*(field_line(name, text) for name, text in lines))

    def _write_news(self, tally: Tally, *, at_once: bool = False) -> None:
        while tally.remarks:
            self._write(tally.remarks.pop(0))
        now, progress = time.perf_counter() - self._began, tally.progress
        then, last = self._shown.get(tally, (-np.inf, None))
        due = at_once or now - then >= min(max(now / 4, _FIRST_PAUSE), _LONGEST_PAUSE)
        if progress is None or progress is last or not due:
            return
        if not self._shown:
            self._write(f"{'Time':>8}  {'Method':<17}{'Steps':>9}{'Objective':>19}  Infeasibility")
        self._shown[tally] = now, progress
        objective = "" if progress.what == PHASE_ONE else f"{self._objective(progress):.10e}"
        self._write(
            f"{now:7.1f}s  {progress.what:<17}{progress.steps:>9}"
            f"{objective:>19}{progress.infeasibility:>15.2e}"
        )

    def _headline(self, tally: Tally) -> str:
        stage = tally.method if tally.stage == "start" and tally.method != "cold" else tally.stage
        progress = tally.progress
        if progress is None or progress.what == PHASE_ONE:
            return f"{stage}"
        return f"{stage}, objective {self._objective(progress):.8g}"

    def _objective(self, progress: Progress) -> float:
        return -progress.objective if self._problem.maximize else progress.objective

    def _write(self, *lines: str) -> None:
        for line in lines:
            for outlet in self._audience.outlets:
                outlet(line + "\n")


def field_line(name: str, text: str) -> str:
    """A line of the result, laid out as HiGHS's are."""
    return f"{name:<20}: {text}"


def spans(problem: Problem) -> dict[str, tuple[float, float]]:
    """The least and the greatest size in each part of the LP, zeros and infinities aside."""
    parts: dict[str, list[Floats]] = {
        "matrix": [problem.A.data],
        "costs": [problem.c],
        "bounds": [problem.col_lower, problem.col_upper],
        "sides": [problem.row_lower, problem.row_upper],
    }
    sizes = {name: np.abs(np.concatenate(vectors)) for name, vectors in parts.items()}
    counted = {name: size[(size > 0) & (size < np.inf)] for name, size in sizes.items()}
    return {name: (size.min(), size.max()) for name, size in counted.items() if size.size}


def _ranges(problem: Problem) -> list[str]:
    found = spans(problem)
    lines = [f"  {name:<7}[{low:.0e}, {high:.0e}]" for name, (low, high) in found.items()]
    wide = [name for name, (low, high) in found.items() if _is_wide(name, low, high)]
    warning = f"WARNING: wide range in the {' and '.join(wide)}. Other units may solve faster"
    return ["Coefficient ranges:", *lines, *[warning] * bool(wide)]


def _is_wide(part: str, least: float, greatest: float) -> bool:
    """A bound near zero is as harmless as zero, but a small entry or cost can be lost."""
    return max(greatest, 1) > _WIDE * (min(least, 1) if part in ("matrix", "costs") else 1)


def _brief(value: float | None) -> str | None:
    return None if value is None else f"{value:.1e}"


def _print(line: str) -> None:
    if sys.stdout is not None:
        print(line, end="", flush=True)


def _append(path: str, line: str) -> None:
    """Like HiGHS, solve on if the file cannot be written."""
    with suppress(OSError), Path(path).open("a", encoding="utf-8") as file:
        file.write(line)
