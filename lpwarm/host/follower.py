"""Follow a user's ``Highs`` object through a loop of edits and runs.

A resolver has a copy of the LP and gets each edit too, so a run reads nothing from the object. Nor
does it put its answer there until some call needs that. All this holds only while the switch shows
us every call on the object.
"""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from highspy import HighsBasis, HighsStatus

from lpwarm import host
from lpwarm.check import Refused, verify
from lpwarm.check.vertex import standard_of
from lpwarm.engine.convert import Highs, problem_of, statuses_of
from lpwarm.engine.settings import Settings, settings_of
from lpwarm.host import account, callbacks, drive, running
from lpwarm.host.edits import EDITS
from lpwarm.host.held import READS, Held
from lpwarm.host.running import Terms
from lpwarm.model import policy
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.problem import as_minimisation
from lpwarm.model.records import record
from lpwarm.model.report import Report
from lpwarm.model.results import Status
from lpwarm.pipeline.log import field_line
from lpwarm.warm import resolver as resolvers
from lpwarm.warm.cache import CACHE
from lpwarm.warm.habits import Habits
from lpwarm.warm.resolver import Reached
from lpwarm.warm.state import WarmState

_OK, _ERROR = HighsStatus.kOk, HighsStatus.kError


class Lost(Exception):
    """The object can be followed no further. The message says why."""


class Follower:
    """One thread at a time works on it. It holds no reference to its object."""

    def __init__(self, h: Highs) -> None:
        self.gain = 0.0
        """The work that it has saved, less that of its overheads. Its owner may take this."""
        self.has_new_options = True
        self._resolver = resolvers.new_resolver(Settings())
        self._habits = Habits(self._resolver)
        self._held: Held | None = None
        """While there is one, the object itself has no answer and no basis."""
        self._read_options(h)
        resolvers.load(self._resolver, problem_of(h.getLp()))
        self.take_basis(h.getBasis())
        self._account = account.blank(h)
        self.size = host.size(h)
        self.gain -= policy.READING_WORK(self.size)

    @property
    def basis(self) -> Basis:
        """As it stands."""
        return resolvers.basis_in(self._resolver)

    def run(self, h: Highs, terms: Callable[[], Terms]) -> tuple[HighsStatus, Report]:
        """In place of ``h.run()``."""
        began, resolver = time.perf_counter(), self._resolver
        if self.has_new_options:
            self._read_options(h)
        if self._has_time_limit and host.time_left(h) < policy.RESOLVE_SECONDS:
            raise Lost("its time limit is near")
        if (counts := resolver.counts()) != (h.getNumRow(), h.getNumCol(), h.getNumNz()):
            raise Lost("HiGHS has taken an edit in another way")
        h.ensureColwise()  # type: ignore[attr-defined]  # As every run does.
        if self._still_held(h) is None:
            Highs.clearSolver(h)
            self._account = account.blank(h)
        held = self._held = Held(resolver, _UNSOLVED, is_valid=False)

        self.size = sum(counts)
        reached = self._habits.solve(self.size)
        if reached is Reached.HAS_RAY:
            held.ray = self._certificate()
        if reached is not Reached.OPTIMAL and held.ray is None:
            return self._by_the_pipeline(h, terms(), reached, began)
        self.gain += policy.HOT_RUN_WORK(self.size) + policy.PIVOT_GAIN * resolver.work
        seconds = time.perf_counter() - began
        held.report = record(
            Report,
            method="basis",
            edge_steps=self._habits.steps,
            seconds={"simplex": seconds},
            total_seconds=seconds,
        )
        held.is_valid = True
        self._account.seconds_beside += seconds
        if resolver.has_slid:
            held.report = replace(held.report, notes=("the basis was moved along with the window",))
        if self._is_logged:
            self._log(h, held)
        return _OK, held.report

    def edit(self, name: str, status: HighsStatus, arguments: tuple[Any, ...]) -> None:
        """The object has had this edit, and has answered with ``status``."""
        if status == _ERROR:
            return
        changes = self._resolver.changes
        try:
            EDITS[name](self._resolver, *arguments)
        except (ValueError, IndexError, TypeError, OverflowError) as error:
            changes = -1
            raise Lost(str(error)) from None
        finally:
            if self._held is not None and self._resolver.changes != changes:
                self._held.is_valid = False

    def take_basis(self, basis: HighsBasis) -> None:
        """The next run starts there."""
        cols, rows = statuses_of(basis)
        self._resolver.start_from(cols, rows)
        self.gain -= policy.STATUS_WORK * (cols.size + rows.size)

    def read(self, h: Highs, name: str, own: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """What a call gives by the held answer, or ``None`` if the object itself must be asked."""
        if (held := self._still_held(h)) is None or held.copies > policy.HELD_COPIES:
            return None
        return READS[name](held, partial(own, h), *arguments)

    def settle(self, h: Highs) -> bool:
        """Have ``h`` hold the answer and the basis for itself. Say whether it lacked them."""
        if (held := self._still_held(h)) is None:
            return False
        self._held = None
        if self._resolver.counts()[:2] == (h.getNumRow(), h.getNumCol()):
            held.put_into(h)
        self.gain -= policy.PLACING_WORK(self.size)
        return True

    def _still_held(self, h: Highs) -> Held | None:
        """A run that we have not seen moves the object's clock, and gives it a newer answer."""
        if self._held is not None and not self._account.is_current(h):
            self._held = None
        return self._held

    def _read_options(self, h: Highs) -> None:
        self.has_new_options, self.gain = False, self.gain - policy.OPTIONS_WORK
        self._settings = settings = settings_of(h)
        audience = callbacks.audience_of(h, settings)
        if not resolvers.suits(settings) or host.has_one_run_option(h) or audience.wants_stop:
            raise Lost("its options or callbacks need HiGHS's own simplex")
        self._is_logged = bool(audience.outlets)
        self._has_time_limit = host.option(h, "time_limit") < math.inf
        self._resolver.standard = standard_of(settings)
        self._resolver.dropped_entry = host.option(h, "small_matrix_value")

    def _certificate(self) -> Floats | None:
        problem = as_minimisation(resolvers.problem_in(self._resolver))
        claim = Answer(Status.INFEASIBLE, ray=self._resolver.ray())
        try:
            checked = verify(problem, claim, self._settings)
        except Refused:
            return None
        return None if checked.doubtful else checked.answer.ray

    def _by_the_pipeline(
        self, h: Highs, terms: Terms, reached: Reached, began: float
    ) -> tuple[HighsStatus, Report]:
        """That goes on from the resolver's basis, and leaves its answer in the object."""
        resolver, self._held = self._resolver, None
        if reached is not Reached.UNFINISHED:
            self.gain -= policy.PIPELINE_WORK(self.size)
        seconds, before = time.perf_counter() - began, CACHE.get(h)
        self._account.seconds_beside += seconds
        start = (before or WarmState()).at(self.basis)
        terms = replace(terms, basis=start, problem=resolvers.problem_in(resolver))
        with host.entered(h):
            status, report = running.prepare_lp(h, terms)()
        if (after := CACHE.get(h)) is not before and after and after.basis:
            resolver.start_from(after.basis.col_status, after.basis.row_status)
        if reached is Reached.UNFINISHED:
            self._habits.learn_from(report)
        report = replace(report, edge_steps=report.edge_steps + self._habits.steps)
        return status, drive.with_seconds(report, "simplex", seconds)

    def _log(self, h: Highs, held: Held) -> None:
        status = Status.OPTIMAL if held.is_optimum else Status.INFEASIBLE
        lines = [
            "Solving LP with useful basis",
            field_line("Model status", status.as_highs_words_it()),
        ]
        if held.is_optimum:
            lines.append(field_line("Objective value", f"{self._resolver.objective:.10e}"))
        lines.append(field_line("Steps", f"{self._habits.steps} edge"))
        for outlet in callbacks.audience_of(h, self._settings).outlets:
            for line in lines:
                outlet(line + "\n")


_UNSOLVED = Report(method="basis")
