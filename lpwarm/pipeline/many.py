"""``solve_many``: a sweep of related LPs, each started from the basis of the one before.

With an executor, the first LP is solved alone and the rest go out in chunks that all start from its
basis. The chunks depend only on the number of LPs, so the workers' timing changes no result.
"""

import math
import queue
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence, Sized
from concurrent import futures
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from numbers import Integral
from typing import Any

from lpwarm.engine.job import describe
from lpwarm.model.errors import InputError, raise_if_strict
from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline.chain import Ask, Chain, failure, noted
from lpwarm.pipeline.request import checked_request

_Task = futures.Future[list[Solution]]


def solve_many(
    problems: Iterable[Problem],
    executor: futures.Executor | None = None,
    *,
    method: str = "auto",
    threads: int | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
    ties: str = "repeatable",
    chunk_size: int | None = None,
    progress: bool = False,
) -> list[Solution]:
    """Solve related LPs, each from the last optimal basis, and return the solutions in order.

    An item that cannot be solved comes back as ``"failed"``, with its cause.

    Parameters
    ----------
    problems
        The LPs, with like ones next to each other. A generator will do.
    executor
        Any ``concurrent.futures.Executor``, which is left open. Without one, the LPs are solved
        here, one after another.
    method, time_limit, options, ties
        As in ``solve``, for each LP.
    threads
        The most cores for each LP. With an executor the default is 1, so a worker takes one core.
    chunk_size
        The LPs in one task of the executor: by default, the square root of their number.
    progress
        Whether to show a progress bar on standard error.

    Examples
    --------
    >>> base = Problem([3, 2], [[1, 1], [1, 3]], None, [4, 6], maximize=True)
    >>> [s.objective for s in solve_many(base.replace(row_upper=[k, 6]) for k in (2, 4, 8))]
    [6.0, 12.0, 18.0]
    """
    _check(problems, executor, chunk_size)
    if threads is None and executor is not None:
        threads = 1
    ask = partial(
        checked_request,
        method=method,
        threads=threads,
        time_limit=time_limit,
        options=options,
        ties=ties,
    )
    ask(Problem([], None))  # A bad argument is no LP's failure.

    from lpwarm.pipeline.progress import Bar  # tqdm is slow to import.

    if executor is None:
        total = len(problems) if isinstance(problems, Sized) else None
        solutions = Chain(ask).solve_all(problems)
        return list(Bar(solutions, total=total, unit="LP", disable=not progress))
    problems = list(problems)
    with Bar(total=len(problems), unit="LP", disable=not progress) as bar:
        sweep = _Sweep(ask, problems, bar.update)
        return sweep.run(executor, chunk_size or math.isqrt(len(problems)) or 1)


def _check(problems: object, executor: object, chunk_size: object) -> None:
    if not isinstance(problems, Iterable) or isinstance(problems, str | bytes | Mapping):
        raise InputError(f"problems must be a sequence of LPs, not a {type(problems).__name__}")
    if not isinstance(executor, futures.Executor | None):
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not a {type(executor).__name__}: "
            "for Dask, pass client.get_executor()"
        )
    if chunk_size is not None and (not isinstance(chunk_size, Integral) or int(chunk_size) < 1):
        raise InputError(f"chunk_size is {chunk_size!r}: it must be a whole number, 1 or more")


def _solve_chunk(
    ask: Ask, problems: list[Problem], seed: Solution | None, stop: threading.Event | None
) -> list[Solution]:
    """A worker's task."""
    solutions = Chain(ask, seed).solve_all(problems)
    return list(takewhile(lambda _: not (stop and stop.is_set()), solutions))


def _as_completed(tasks: Collection[_Task]) -> Iterator[_Task]:
    """The standard one waits with no timeout, and such a wait can sleep through Ctrl-C."""
    done: queue.SimpleQueue[_Task] = queue.SimpleQueue()
    for task in tasks:
        task.add_done_callback(done.put)
    left = len(tasks)
    while left:
        with suppress(queue.Empty):
            yield done.get(timeout=0.1)
            left -= 1


@dataclass
class _Sweep:
    """The LPs that go to an executor, and the solutions that have come back."""

    ask: Ask
    problems: list[Problem]
    advance: Callable[[int], object]

    def __post_init__(self) -> None:
        self.solutions: dict[int, Solution] = {}
        self.seed: Solution | None = None

    def run(self, executor: futures.Executor, chunk_size: int) -> list[Solution]:
        everything = range(len(self.problems))
        if not everything:
            return []
        lost = self._send(executor, [everything[:1]])
        if not lost and self.solutions[0].status is Status.OPTIMAL:
            self.seed = self.solutions[0]
        lost |= self._send(
            executor, [everything[k : k + chunk_size] for k in everything[1::chunk_size]]
        )
        self._rescue(executor, sorted(lost))
        for k, error in lost.items():
            note = f"it was sent again by itself, after {describe(error)}"
            self.solutions[k] = noted(self.solutions[k], note)
        return [self.solutions[k] for k in everything]

    def _rescue(self, executor: futures.Executor, indices: list[int]) -> None:
        """Send each LP of the lost chunks alone, so that only the one at fault fails."""
        lost = self._send(executor, [[k] for k in indices])
        while broken := sorted(k for k in lost if isinstance(lost[k], futures.BrokenExecutor)):
            # Not in this process, since one of these LPs may be what killed the worker.
            with futures.ProcessPoolExecutor(1) as spare:
                again = self._send(spare, [[k] for k in broken])
            lost = {k: error for k, error in lost.items() if k not in broken} | again
            if again:  # One worker takes them in order, so the first loss is the culprit.
                self._keep([min(again)], [failure(lost.pop(min(again)))])
        self._keep(list(lost), [failure(error) for error in lost.values()])

    def _send(
        self, executor: futures.Executor, chunks: Iterable[Sequence[int]]
    ) -> dict[int, Exception]:
        """Solve the chunks, and return the error of each LP whose chunk did not come back."""
        lost: dict[int, Exception] = {}
        sent: dict[_Task, Sequence[int]] = {}
        stop = threading.Event() if isinstance(executor, futures.ThreadPoolExecutor) else None
        try:
            for chunk in chunks:
                problems = [self.problems[k] for k in chunk]
                task = partial(_solve_chunk, self.ask, problems, self.seed, stop)
                try:
                    sent[executor.submit(task)] = chunk
                except futures.BrokenExecutor as error:
                    lost |= dict.fromkeys(chunk, error)
            for future in _as_completed(sent):
                try:
                    self._keep(sent[future], future.result())
                except Exception as error:
                    if not isinstance(error, futures.BrokenExecutor):
                        raise_if_strict(error)
                    lost |= dict.fromkeys(sent[future], error)
        finally:  # After Ctrl-C, leave the executor no work.
            if stop:
                stop.set()
            for future in sent:
                future.cancel()
        return lost

    def _keep(self, indices: Sequence[int], solutions: list[Solution]) -> None:
        self.solutions.update(zip(indices, solutions, strict=True))
        self.advance(len(solutions))
