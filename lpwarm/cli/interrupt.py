"""Ctrl-C within a second, even while HiGHS is in a stage that cannot be stopped."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from lpwarm.cli.common import Exit, complain

_GRACE = 0.6
"""Seconds that the command has to wind down, before the process just ends."""


@contextmanager
def prompt_interrupt() -> Iterator[None]:
    """Ctrl-C raises ``KeyboardInterrupt`` as ever, and ends the process if the block lingers."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    deadline = threading.Timer(_GRACE, lambda: os._exit(complain("interrupted", Exit.INTERRUPTED)))

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # A second Ctrl-C ends it at once.
        deadline.start()
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        deadline.cancel()
        signal.signal(signal.SIGINT, signal.default_int_handler)
