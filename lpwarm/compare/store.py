"""Rows on disk, as CSV or JSON. A file is whole after every row, so a run can resume from it."""

import csv
import io
import json
import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

from lpwarm.compare.contenders import CONTENDERS
from lpwarm.compare.rows import Row
from lpwarm.files.disk import blaming, write_text
from lpwarm.files.text import guarded
from lpwarm.model.errors import Fault, FileError

FORMAT_VERSION = 1

_TYPES: dict[str, Any] = {field.name: field.type for field in fields(Row)}


class Store(ABC):
    """A file of a head, an entry for each row, and a tail."""

    head: str
    separator = ""
    tail = ""

    def __init__(self, path: Path) -> None:
        if path.exists() and not path.is_file():
            raise FileError(f"{path}: rows can be written only to an ordinary file")
        self.path = path
        self._empty = True

    def read(self) -> list[Row]:
        """The rows in the file."""
        with blaming(self.path):
            try:
                text = self.path.read_bytes().decode("utf-8-sig")
                return [_row(entry) for entry in self._entries(text)]
            except (ValueError, TypeError, KeyError, csv.Error) as error:
                cause = f"it has no {error}" if isinstance(error, KeyError) else error
                raise Fault(f"not a comparison to resume: {cause}") from None

    def start(self, rows: list[Row]) -> None:
        """Replace the file by one that holds ``rows``."""
        entries = self.separator.join(map(self._entry, rows))
        write_text(self.path, self.head + entries + self.tail)
        self._empty = not rows

    def add(self, row: Row) -> None:
        """Put one more row in front of the tail."""
        text = ("" if self._empty else self.separator) + self._entry(row) + self.tail
        with blaming(self.path), self.path.open("r+b") as file:
            file.seek(-len(self.tail), os.SEEK_END)
            file.write(text.encode())
        self._empty = False

    @abstractmethod
    def _entry(self, row: Row) -> str: ...

    @abstractmethod
    def _entries(self, text: str) -> Iterator[dict[str, Any]]: ...


class CsvStore(Store):
    """A header, then a line for each row. The first column is the format's version."""

    head = ",".join(["format_version", *_TYPES]) + "\r\n"

    def _entry(self, row: Row) -> str:
        cells = (
            guarded(value) if isinstance(value, str) else value for value in vars(row).values()
        )
        line = io.StringIO()
        csv.writer(line, quoting=csv.QUOTE_NONNUMERIC).writerow([FORMAT_VERSION, *cells])
        return line.getvalue()

    def _entries(self, text: str) -> Iterator[dict[str, Any]]:
        whole_lines = text[: text.rfind("\n") + 1]  # A full disk can cut the last one short.
        table = csv.DictReader(io.StringIO(whole_lines, newline=""), restval="")
        if text and "format_version" not in (table.fieldnames or ()):
            raise KeyError("format_version")
        for line in table:
            _check_version(line["format_version"])
            yield {name: _parsed(line[name], kind) for name, kind in _TYPES.items()}


class JsonStore(Store):
    """An object with the format's version and the list of rows."""

    head = f'{{"format_version": {FORMAT_VERSION}, "rows": ['
    separator = ","
    tail = "\n]}\n"

    def _entry(self, row: Row) -> str:
        return "\n" + json.dumps(vars(row))

    def _entries(self, text: str) -> Iterator[dict[str, Any]]:
        document = json.loads(text)
        _check_version(document["format_version"])
        yield from document["rows"]


def _check_version(version: object) -> None:
    if str(version) != str(FORMAT_VERSION):
        raise ValueError(f"its format version is {version!r}, and we read {FORMAT_VERSION}")


def _parsed(cell: str, kind: Any) -> Any:
    if kind is str:
        return cell.removeprefix("'")
    if kind is bool:
        return cell.lower() == "true"
    if kind is int:
        return int(cell)
    return float(cell) if cell else None


def _row(entry: dict[str, Any]) -> Row:
    for name, kind in _TYPES.items():
        if not isinstance(entry[name], kind):
            raise ValueError(f"a row's {name} is {entry[name]!r}")
    if entry["contender"] not in CONTENDERS:
        raise ValueError(f"{entry['contender']!r} is no contender")
    return Row(**{name: entry[name] for name in _TYPES})
