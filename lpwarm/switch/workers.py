"""Reach the Python processes that a program starts while a switch is on.

They share a temporary folder. It is on ``PYTHONPATH``, and its ``sitecustomize`` calls ``join``.
A file there holds the settings of the switch in charge, and each worker looks at it before each LP,
since a pool can outlive a switch. Each worker has a file of its own, with a line for each call.
"""

import atexit
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from lpwarm.switch.ledger import Entry

SETTINGS, LEDGERS = "settings.json", "workers"

_PATH = "PYTHONPATH"


class Folder:
    """The program's side."""

    def __init__(self) -> None:
        self.path, self.owner = Path(tempfile.mkdtemp(prefix="lpwarm-")), os.getpid()
        self._read: dict[str, int] = {}
        self._had_path, self._turns = False, 0
        atexit.register(self.remove)
        if pools := sys.modules.get("multiprocessing.util"):  # Its workers skip ``atexit``.
            pools.Finalize(self, self.remove, exitpriority=-1)
        (self.path / LEDGERS).mkdir()
        shutil.copy(Path(__file__).with_name("startup") / "sitecustomize.py", self.path)

    @property
    def has_workers(self) -> bool:
        """Whether any has ever come."""
        return bool(self._ledgers())

    def announce(self, settings: dict[str, Any] | None) -> None:
        """Say which switch is in charge, if any. New processes are reached only while one is."""
        self._turns += 1
        with suppress(OSError):
            # A worker tells a new file by its size, which no coarse clock can hide.
            text = json.dumps(settings).ljust(500 + self._turns % 500)
            (draft := self.path / "draft").write_text(text, "utf-8")
            draft.replace(self.path / SETTINGS)
        entries, own = os.environ.get(_PATH, "").split(os.pathsep), str(self.path)
        if settings is not None and own not in entries:
            self._had_path = _PATH in os.environ
            os.environ[_PATH] = os.pathsep.join([own, *entries] if any(entries) else [own])
        elif settings is None and own in entries:
            entries.remove(own)
            os.environ[_PATH] = os.pathsep.join(entries)
            if not (entries or self._had_path):
                del os.environ[_PATH]

    def news(self) -> Iterator[Entry]:
        """The calls of the workers since this was last asked."""
        for ledger in self._ledgers():
            with suppress(OSError), ledger.open("rb") as file:
                file.seek(self._read.get(ledger.name, 0))
                whole = (text := file.read()).rfind(b"\n") + 1  # A line may be under way.
                self._read[ledger.name] = file.tell() - len(text) + whole
                for line in text[:whole].splitlines():
                    with suppress(ValueError):  # Its worker was killed as it wrote.
                        yield Entry(*json.loads(line))

    def remove(self) -> None:
        """A forked child leaves that to its parent."""
        if os.getpid() == self.owner:
            atexit.unregister(self.remove)
            shutil.rmtree(self.path, ignore_errors=True)

    def _ledgers(self) -> list[Path]:
        try:
            return sorted((self.path / LEDGERS).iterdir())
        except OSError:
            return []
