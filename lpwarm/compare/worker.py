"""The process that reads and solves the LPs, so that a crash or a hang costs only one row.

One process serves a whole comparison, and is replaced only if it dies. Calls and their results
travel as pickles over its standard input and output.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar, cast

from lpwarm.model.errors import LpwarmError

T = TypeVar("T")

_WAKE = 0.1
"""Seconds between the caller's looks at the clock and, on Windows, at Ctrl-C."""


class Failed(Exception):
    """The call raised. The message says what."""


class Crashed(Exception):
    """The process died. The message says how."""


class Hung(Exception):
    """The call outran its time, and the process was killed."""


class Worker:
    """A Python process that runs calls. It is of no more use after ``Crashed`` or ``Hung``."""

    def __init__(self) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        # Unlike multiprocessing, this does not run the user's main module a second time.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(entry or "." for entry in sys.path)},
        )
        self._calls = cast(IO[bytes], self._process.stdin)
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._listener = _listen(cast(IO[bytes], self._process.stdout), self._replies)

    def call(self, function: Callable[[], T], seconds: float) -> T:
        """The result of ``function()`` in the process."""
        with suppress(OSError):  # If it has died, the end of its output says so.
            _send(self._calls, function)
        while seconds > 0:
            try:
                reply = self._replies.get(timeout=_WAKE)
            except queue.Empty:
                seconds -= _WAKE
                continue
            if reply is EOFError:
                raise Crashed(self._cause_of_death())
            if isinstance(reply, Failed):
                raise reply
            return cast(T, reply)
        self._process.kill()
        raise Hung("it did not stop, so its process was killed")

    def close(self) -> None:
        """End the process, whatever it is doing."""
        self._process.kill()
        self._process.wait()
        self._listener.join()
        self._errors.close()
        with suppress(OSError):
            self._calls.close()

    def _cause_of_death(self) -> str:
        code = self._process.wait()
        how = signal.strsignal(-code) if code < 0 else f"exit status {code}"
        self._errors.seek(0)
        last_words = self._errors.read().decode(errors="replace").strip().splitlines()[-1:]
        return ": ".join([f"the process died ({how})", *last_words])


def serve() -> None:
    """The worker's side: run each call, and end when the caller does."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a solver prints must not land among the replies.
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    _listen(sys.stdin.buffer, calls, at_end=lambda: os._exit(1))
    while (call := calls.get()) is not EOFError:
        try:
            reply = call()
        except LpwarmError as error:
            reply = Failed(str(error))
        except Exception as error:
            reply = Failed(f"{type(error).__name__}: {error}")
        _send(replies, reply)


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _listen(
    pipe: IO[bytes], inbox: "queue.SimpleQueue[Any]", at_end: Callable[[], None] = lambda: None
) -> threading.Thread:
    """Start a thread that moves messages from ``pipe`` to ``inbox``, and last ``EOFError``."""

    def listen() -> None:
        try:
            with pipe, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    inbox.put(pickle.load(pipe))
        finally:
            at_end()
            inbox.put(EOFError)

    thread = threading.Thread(target=listen, daemon=True)
    thread.start()
    return thread
