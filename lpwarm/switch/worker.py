"""A process under the switch of the program that started it. ``workers.py`` has the other side."""

import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from lpwarm.engine.cores import usable_cores
from lpwarm.model.report import Report
from lpwarm.switch.ledger import Entry, Ledger
from lpwarm.switch.workers import LEDGERS, SETTINGS


class Parent(Ledger):
    """What a worker has of that program: its settings, its ledger, and a share of its cores."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._ledgers, self._settings = folder / LEDGERS, str(folder / SETTINGS)
        self._seen, self._file = self._version(), -1

    def sign_in(self) -> None:
        """Count this process among the workers, with a file of its own."""
        flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
        self._file = -1
        with suppress(OSError):
            self._file = os.open(self._ledgers / str(os.getpid()), flags, 0o600)
            self._identity = os.fstat(self._file)

    def has_turned(self) -> bool:
        """Whether its switch has turned since the settings were read. Its exit is no turn."""
        return self._version() not in (self._seen, None)

    def settings(self) -> dict[str, Any] | None:
        """Those of its switch, if that is on."""
        self._seen = self._version()
        try:
            found: dict[str, Any] | None = json.loads(Path(self._settings).read_bytes())
        except (OSError, ValueError):
            return None
        return found

    def add(self, entry: Entry, report: Report | None = None) -> None:
        """A pool kills its workers, so each line is written at once."""
        super().add(entry, report)
        if not self._has_its_file():
            self.sign_in()
        with suppress(OSError):
            os.write(self._file, json.dumps(entry).encode() + b"\n")

    def share(self) -> int:
        """The cores, divided by the workers that are alive."""
        alive = 0
        with suppress(OSError):
            alive = sum(_is_alive(int(ledger.name)) for ledger in self._ledgers.iterdir())
        return max(usable_cores() // max(alive, 1), 1)

    def _has_its_file(self) -> bool:
        """A program may close every descriptor, and then open a file of its own in that place."""
        try:
            return self._file >= 0 and os.path.samestat(os.fstat(self._file), self._identity)
        except OSError:
            return False

    def _version(self) -> tuple[int, int] | None:
        try:
            found = os.stat(self._settings)  # noqa: PTH116 (This is on the way of every call.)
        except OSError:
            return None
        return found.st_size, found.st_mtime_ns


def _is_alive(pid: int) -> bool:
    if sys.platform == "win32":  # There, signal 0 would be Ctrl-C.
        import _winapi

        with suppress(OSError):
            process = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
            try:
                return _winapi.WaitForSingleObject(process, 0) == _winapi.WAIT_TIMEOUT
            finally:
                _winapi.CloseHandle(process)
        return False
    try:
        os.kill(pid, 0)
    except OSError:
        return False
    return True
