"""Known answers: a CSV with the columns ``file``, ``status`` and ``objective``."""

import csv
from pathlib import Path

from lpwarm.compare.rows import Reference
from lpwarm.files.disk import blaming
from lpwarm.model.errors import Fault
from lpwarm.model.results import Status

_COLUMNS = ("file", "status", "objective")


class Manifests:
    """The given manifest, or else each ``manifest.csv`` that lies in or beside an LP's folder."""

    def __init__(self, given: Path | None) -> None:
        self._given = None if given is None else _read(given, required=True)
        self._nearby: dict[Path, dict[Path, Reference]] = {}

    def answer(self, lp: Path) -> Reference | None:
        """The known answer of the LP in a file."""
        if self._given is not None:
            return self._given.get(lp.resolve())
        for folder in (lp.parent.resolve(), lp.parent.resolve().parent):
            if folder not in self._nearby:
                path = folder / "manifest.csv"
                self._nearby[folder] = _read(path, required=False) if path.is_file() else {}
            if reference := self._nearby[folder].get(lp.resolve()):
                return reference
        return None


def _read(path: Path, *, required: bool) -> dict[Path, Reference]:
    """The answers by file. One that was not asked for may be a manifest of something else."""
    with blaming(path), path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        table = csv.DictReader(file, restval="")
        try:
            if set(_COLUMNS) <= set(table.fieldnames or ()):
                return {(path.parent / line["file"]).resolve(): _answer(line) for line in table}
        except (ValueError, csv.Error) as error:
            raise Fault(str(error), table.line_num) from None
        if required:
            raise Fault(f"a manifest needs the columns {', '.join(_COLUMNS)}")
        return {}


def _answer(line: dict[str, str]) -> Reference:
    status = line["status"].strip().lower()
    if status not in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED):
        raise ValueError(f"the status is {status!r}, not optimal, infeasible or unbounded")
    objective = float(line["objective"]) if status == Status.OPTIMAL else None
    return Reference("the manifest", status, objective)
