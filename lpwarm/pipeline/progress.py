"""Progress on standard error."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

_TICK = 0.5
"""Seconds before the line first shows, and between redraws of its clock."""


class Bar(tqdm):  # type: ignore[misc]
    """Plain tqdm would leave a thread running, and fix multiprocessing's start method."""

    monitor_interval = 0
    _lock = threading.RLock()


@contextmanager
def progress_line(label: str, total: int | None = None, *, wanted: bool = True) -> Iterator[Bar]:
    """A line whose clock runs on between updates. It shows only on a terminal, and then goes."""
    counter = "" if total is None else " |{bar:20}| {n}/{total}"
    line = Bar(
        desc=label,
        total=total,
        bar_format="{elapsed}" + counter + " {desc}",
        disable=None if wanted else True,
        leave=False,
        delay=_TICK,
        miniters=0,
        dynamic_ncols=True,
    )
    done = threading.Event()

    def tick() -> None:
        while not done.wait(_TICK):
            line.update(0)

    ticker = threading.Thread(target=tick, daemon=True)
    with line:
        ticker.start()
        try:
            yield line
        finally:
            done.set()
            ticker.join()
