"""One timed run of one contender on one LP, with every mishap turned into a marked row."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from lpwarm.compare.cases import Case
from lpwarm.compare.contenders import CONTENDERS, Contender, Limits
from lpwarm.compare.families import generate
from lpwarm.compare.rows import Mark, Row
from lpwarm.compare.worker import Crashed, Failed, Hung, Worker
from lpwarm.files import Model
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status

T = TypeVar("T")

PATIENCE = 5.0
"""Seconds past its time limit after which a run is taken to hang."""

_PREPARING = 600.0
"""The same for the untimed work: starting the worker, imports, and reading a file."""


class Bench:
    """A worker, the LP that it holds, and the contenders that it has run before."""

    def __init__(self) -> None:
        self._worker: Worker | None = None
        self._warm: set[str] = set()
        self._case: Case | None = None
        self._facts: dict[str, Any] = {}

    def time(self, case: Case, name: str, limits: Limits) -> Row:
        """Run a contender once. A run that reaches its limit counts as exactly that long."""
        try:
            if self._case is not case:
                self._case = None
                self._facts, self._case = self._call(partial(_take, case.load), _PREPARING), case
        except (Crashed, Failed, Hung) as error:
            return Row(status=Mark.UNREADABLE, note=str(error))

        began, contender = time.perf_counter(), CONTENDERS[name]
        try:
            if name not in self._warm:
                self._call(partial(_warm_up, contender, limits), _PREPARING)
                self._warm.add(name)
            row = self._call(partial(_run, contender, limits), limits.seconds + PATIENCE)
        except Hung as error:
            row = Row(status=Status.TIME_LIMIT, note=str(error))
        except (Crashed, Failed) as error:
            status = Mark.CRASHED if isinstance(error, Crashed) else Status.FAILED
            row = Row(status=status, note=str(error), seconds=time.perf_counter() - began)
        seconds = limits.seconds if row.status == Status.TIME_LIMIT else row.seconds
        return replace(row, seconds=seconds, **self._facts)

    def close(self) -> None:
        """End the worker. The next run starts another."""
        if self._worker is not None:
            self._worker.close()
        self._worker, self._case, self._warm = None, None, set()

    def _call(self, function: Callable[[], T], seconds: float) -> T:
        self._worker = self._worker or Worker()
        try:
            return self._worker.call(function, seconds)
        except (Crashed, Hung):
            self.close()
            raise


# ---- What runs in the worker ----

_at_hand: list[Problem] = []


def _take(load: Callable[[], Model]) -> dict[str, Any]:
    _at_hand.clear()
    model = load()
    _at_hand.append(model.problem)
    rows, columns = model.problem.A.shape
    nonzeros = model.problem.A.nnz
    return {"rows": rows, "columns": columns, "nonzeros": nonzeros, "relaxed": model.relaxed}


def _warm_up(contender: Contender, limits: Limits) -> None:
    """Keep what a process pays only once, such as imports, out of the first LP's time."""
    contender.run(generate("mixed", 60), limits)


def _run(contender: Contender, limits: Limits) -> Row:
    return contender.run(_at_hand[0], limits)
