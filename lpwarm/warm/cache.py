"""The one cache of warm states. ``docs/resolves.md`` has its terms.

A state belongs to its owners: a result's basis, a user's ``Highs`` object, a switch. It goes when
they go, and no pickle holds it. The cache bounds the memory by having older states shed their large
parts. A state that has gone still counts, so the collector's timing changes no answer.
"""

import os
import threading
import weakref
import zlib
from collections import Counter
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from lpwarm.model import policy
from lpwarm.model.basis import nameless
from lpwarm.model.errors import InputError
from lpwarm.model.identity import ByIdentity
from lpwarm.model.locks import fork_safe_lock
from lpwarm.model.problem import Problem, size
from lpwarm.warm.state import WarmState

_LIMIT = "LPWARM_KEEP_MB"


class _Use(NamedTuple):
    state: weakref.ref[WarmState]
    bytes: int
    thread: object
    """Each thread has a count of its own, so that no other can change its path."""


class _Structure(NamedTuple):
    shape: tuple[int, int]
    nonzeros: int
    pattern: int


class Cache:
    """Any thread may use it."""

    def __init__(self) -> None:
        self._states: ByIdentity[WarmState] = ByIdentity()
        self._memories: ByIdentity[dict[_Structure, WarmState]] = ByIdentity()
        self._uses: list[_Use] = []
        self._thread, self._lock = threading.local(), fork_safe_lock()

    def put(self, owner: object, state: WarmState) -> None:
        """Hold ``state`` for as long as ``owner`` lives, in place of any other."""
        self._states[owner] = state
        self.use(state)

    def get(self, owner: object) -> WarmState | None:
        """The state of ``owner``."""
        state = self._states.get(owner)
        return state and self.use(state)

    def remember(self, owner: object, problem: Problem, state: WarmState) -> None:
        """Add to the latest states of ``owner``, in place of any for the same structure."""
        new, memory = _structure(problem), self._memories.get(owner) or {}
        others = [(old, held) for old, held in memory.items() if old != new]
        self._memories[owner] = dict([(new, state), *others][: policy.REMEMBERED])
        self.use(state)

    def recall(self, owner: object, problem: Problem) -> WarmState | None:
        """The latest with the same structure, or else with matching names, or else a like shape.

        Failing those, the latest of a like size is a guess, which only its content can bear out.
        """
        new, memory = _structure(problem), self._memories.get(owner) or {}
        if (state := memory.get(new)) is None:
            for named in (held for held in memory.values() if _shares_names(held, problem)):
                return copy(self.use(named))
            state = next((held for old, held in memory.items() if _is_like(old, new)), None)
        if is_a_guess := state is None:
            state = next((held for held in memory.values() if _has_like_size(held, problem)), None)
        if state is None:
            return None
        return replace(
            self.use(state), basis=state.basis and nameless(state.basis), is_a_guess=is_a_guess
        )

    def forget(self, owner: object) -> None:
        """Let go of what ``owner`` has remembered."""
        self._memories[owner] = {}

    def use(self, state: WarmState) -> WarmState:
        """Make ``state`` the latest, and have those shed for which there is no more room."""
        if state.problem is None:
            return state
        new = _Use(weakref.ref(state), state.bytes, vars(self._thread).setdefault("own", object()))
        room, counts = limit_in_bytes(), Counter[object]()
        with self._lock:
            new = next((use for use in self._uses if use.state() is state), new)
            uses, self._uses = [new, *(use for use in self._uses if use is not new)], []
            for use in uses:
                counts[use.thread] += 1
                if use.bytes <= room and counts[use.thread] <= policy.CACHED_PER_THREAD:
                    room -= use.bytes
                    self._uses.append(use)
                elif (old := use.state()) is not None:
                    old.shed()
        return state


CACHE = Cache()


def limit_in_bytes() -> float:
    """The most that the cache may hold."""
    text = os.environ.get(_LIMIT) or str(policy.CACHE_MEGABYTES)
    try:
        if (megabytes := float(text)) >= 0:
            return 1e6 * megabytes
    except ValueError:
        pass
    raise InputError(f"{_LIMIT} is {text!r}: it must be a number of megabytes, 0 or more")


def _structure(problem: Problem) -> _Structure:
    A = problem.A
    return _Structure(A.shape, A.nnz, zlib.crc32(A.indices, zlib.crc32(A.indptr)))


def _is_like(old: _Structure, new: _Structure) -> bool:
    fewer, more = sorted([old.nonzeros, new.nonzeros])
    return old.shape == new.shape and fewer >= policy.LIKE_NONZEROS * more


def _has_like_size(state: WarmState, problem: Problem) -> bool:
    if state.problem is None:
        return False
    smaller, larger = sorted(map(size, (state.problem, problem)))
    return larger <= policy.LIKE_SIZES * smaller


def _shares_names(state: WarmState, problem: Problem) -> bool:
    return state.basis is not None and all(
        old and new and len({*old} & {*new}) >= policy.SHARED_NAMES * max(len(old), len(new))
        for old, new in [
            (state.basis.col_names, problem.col_names),
            (state.basis.row_names, problem.row_names),
        ]
    )
