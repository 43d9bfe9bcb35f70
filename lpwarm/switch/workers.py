"""A switch for a program and all the Python processes that it starts.

They share a temporary folder. It is on ``PYTHONPATH``, and its ``sitecustomize`` calls ``join``.
Each worker leaves a mark there, by which they share the cores, and a line for each LP.
"""

import atexit
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from lpwarm import switch
from lpwarm.engine.cores import usable_cores
from lpwarm.model.report import Report
from lpwarm.switch.ledger import Entry, Ledger
from lpwarm.switch.sampling import Sampler
from lpwarm.switch.service import ACTIVE, Service

_SETTINGS, _LINES, _MARKS = "settings.json", "ledger.jsonl", "workers"


def for_life(settings: Mapping[str, Any], tell: Callable[[str], object]) -> None:
    """Turn it on until the process exits, and then ``tell`` the summary of all the processes."""
    folder, owner = Path(tempfile.mkdtemp(prefix="lpwarm-")), os.getpid()
    total = Ledger()

    @atexit.register
    def end() -> None:
        if os.getpid() == owner:
            with suppress(OSError), (folder / _LINES).open(encoding="utf-8") as lines:
                for line in lines:
                    with suppress(ValueError):  # Its worker was killed as it wrote.
                        total.add(Entry(*json.loads(line)))
            shutil.rmtree(folder, ignore_errors=True)
            tell(str(total))

    (folder / _MARKS).mkdir()
    (folder / _LINES).touch()
    (folder / _SETTINGS).write_text(json.dumps(settings), "utf-8")
    shutil.copy(Path(__file__).with_name("startup") / "sitecustomize.py", folder)
    paths = [str(folder), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    join(folder, total)


def join(folder: Path, own: Ledger | None = None) -> None:
    """Turn the folder's switch on in this process, and in those forked from it.

    The program itself keeps its ``own`` ledger, which is quicker than the file.
    """
    settings = json.loads((folder / _SETTINGS).read_text("utf-8"))
    ledger, share = _SharedLedger(folder / _LINES, own), partial(_share, folder / _MARKS)
    sampler = Sampler() if settings.pop("compare") else None
    service = Service(**settings, ledger=ledger, share=share, sampler=sampler)

    def mark() -> None:
        if service in ACTIVE:
            with suppress(OSError):
                (folder / _MARKS / str(os.getpid())).touch()

    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=mark)
    switch.start(service)


class _SharedLedger(Ledger):
    """A pool kills its workers, so each line is written at once."""

    def __init__(self, path: Path, own: Ledger | None) -> None:
        super().__init__()
        self._path, self._own, self._owner = path, own, os.getpid()

    def add(self, entry: Entry, report: Report | None = None) -> None:
        if self._own is not None and os.getpid() == self._owner:
            self._own.add(entry)
            return
        with suppress(OSError), self._path.open("ab", buffering=0) as file:
            file.write(json.dumps(entry).encode() + b"\n")


def _share(marks: Path) -> int:
    """A worker's share of the cores. The program itself has no mark, and may take them all."""
    workers = []
    with suppress(OSError):
        workers = [int(mark.name) for mark in marks.iterdir()]
    if os.getpid() not in workers:
        return usable_cores()
    return max(usable_cores() // sum(map(_is_alive, workers)), 1)


def _is_alive(pid: int) -> bool:
    if os.name != "posix":  # There, signal 0 would be Ctrl-C.
        return True
    try:
        os.kill(pid, 0)
    except OSError:
        return False
    return True
