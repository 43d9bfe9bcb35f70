"""A limit of one on counts of threads that belong to the whole process.

The first holder sets it, and the last lifts it. A ``threadpool_limits`` block in another thread
reads each count as it starts, and writes that back as it ends. If it read our 1, it would make the
limit permanent. So the limit steps aside for each of threadpoolctl's reads and writes: they see and
change the user's own counts, which are in force again once the last holder has left.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from typing import Any


@dataclass(frozen=True)
class Count:
    """The functions that read and write one library's count."""

    get: Callable[[], int]
    set: Callable[[int], object]


class SharedLimit:
    """Holds ``counts`` at 1 for as long as any thread is in a ``held`` block."""

    def __init__(self, counts: Sequence[Count]) -> None:
        self._counts = counts
        self._lock = threading.RLock()
        self._holders: set[object] = set()
        self._lowered: list[tuple[Count, int]] = []  # Each with the user's own value.
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(
                before=self._lock.acquire,
                after_in_parent=self._lock.release,
                after_in_child=self._forget_holders,
            )

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep the limit in force within the block."""
        holder = object()
        try:
            with self._lock:
                self._holders.add(holder)
                self._impose()
            yield
        finally:
            with self._lock:
                self._holders.discard(holder)
                if not self._holders:
                    self._lift()

    def hide_from(self, controllers: Iterable[type]) -> None:
        """Wrap the two methods by which these classes of threadpoolctl reach a count."""
        for controller in controllers:
            for name in ("get_num_threads", "set_num_threads"):
                setattr(controller, name, self._stepping_aside(getattr(controller, name)))

    def _stepping_aside(self, method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def without_limit(*args: Any, **kwargs: Any) -> Any:
            with self._lock:
                holders, self._holders = self._holders, set()  # The method may call itself.
                try:
                    self._lift()
                    return method(*args, **kwargs)
                finally:
                    self._holders = holders
                    if holders:
                        self._impose()

        return without_limit

    def _impose(self) -> None:
        for count in self._counts:
            if (users := count.get()) != 1:
                self._lowered.append((count, users))
                count.set(1)

    def _lift(self) -> None:
        for count, users in reversed(self._lowered):
            if count.get() == 1:  # Any other value is newer than the one that we kept.
                count.set(users)
        self._lowered.clear()

    def _forget_holders(self) -> None:
        """A forked child has none of the threads that would have lifted the limit."""
        self._holders.clear()
        self._lift()
        self._lock.release()
