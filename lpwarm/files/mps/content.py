"""Gather what MPS text says, line by line, so that a fault can be named with its line.

What solvers read in different ways, such as a second value for one entry, is refused.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf

from lpwarm.files.mps.lines import Layout, fixed, fixed_by_bytes, free, records
from lpwarm.files.text import NUMBER, line_at, quoted, require_printable
from lpwarm.model import tolerances
from lpwarm.model.errors import Fault

PULP_MAXIMISE = re.compile(r"^\*SENSE:Maximize", re.MULTILINE)
"""PuLP states the sense in this comment alone."""

_SENSE = re.compile("(MAX|MIN)(IMI[SZ]E|IMUM)?", re.IGNORECASE)
_GIVEN_BOUNDS = {"LO": ["LO"], "LI": ["LO"], "UP": ["UP"], "UI": ["UP"], "FX": ["LO", "UP"]}
_IMPLIED_BOUNDS = {
    "MI": {"LO": -inf},
    "PL": {"UP": inf},
    "FR": {"LO": -inf, "UP": inf},
    "BV": {"LO": 0.0, "UP": 1.0},
}


@dataclass(slots=True)
class Column:
    """A column's entries by row, and the bounds that the file gives it under "LO" and "UP"."""

    integer: bool
    entries: dict[str, float] = field(default_factory=dict)
    bounds: dict[str, float] = field(default_factory=dict)


@dataclass
class Content:
    """What an MPS file says, by name and in its order. ``rows`` holds the type of each row."""

    maximize: bool | None = None
    objective: str = ""
    rows: dict[str, str] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)
    rhs: dict[str, float] = field(default_factory=dict)
    ranges: dict[str, float] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)

    def constraints(self) -> list[str]:
        """The names of the rows, less the objective and any other free rows."""
        return [name for name, kind in self.rows.items() if kind != "N"]


def gather(text: str) -> Content:
    """Take ``text`` as free MPS, else as fixed. If neither fits, blame the one that got further."""
    faults = []
    for layout in (free, fixed) if text.isascii() else (free, fixed, fixed_by_bytes):
        try:
            return _Gatherer().run(text, layout)
        except Fault as fault:
            faults.append(fault)
    raise max(faults, key=lambda fault: fault.line or 0)


class _Gatherer:
    """One pass over the records, with a method for each section."""

    def __init__(self) -> None:
        self.content = Content()
        self.line, self.section = 0, ""
        self.marked = False
        self.last_column = ""
        self.objective_line = 0
        self.vector_names: dict[str, dict[str, bool]] = {"RHS": {}, "RANGES": {}, "BOUNDS": {}}
        self.negative_uppers: dict[str, int] = {}

    def run(self, text: str, layout: Layout) -> Content:
        readers = {
            "OBJSENSE": self.sense,
            "OBJNAME": self.objective,
            "ROWS": self.row,
            "COLUMNS": self.column,
            "RHS": self.vector,
            "RANGES": self.vector,
            "BOUNDS": self.bound,
        }
        for line, section, fields in records(text, layout):
            self.line, self.section = line, section
            fields = self.uncommented(fields)
            require_printable(" ".join(fields), line)
            readers[section](fields)
        self.finish(text)
        return self.content

    def finish(self, text: str) -> None:
        content = self.content
        objectives = [name for name, kind in content.rows.items() if kind == "N"]
        if content.objective and content.objective not in objectives:
            raise Fault(f"OBJNAME {quoted(content.objective)} is no N row", self.objective_line)
        content.objective = content.objective or next(iter(objectives), "")
        if content.maximize is None and (comment := PULP_MAXIMISE.search(text)):
            content.maximize = True
            self.remark(line_at(text, comment.start()), "maximising, as PuLP's comment says")
        for name, line in self.negative_uppers.items():
            if "LO" not in content.columns[name].bounds:
                cause = f"{quoted(name)} has a negative upper bound, and keeps its lower bound of 0"
                self.remark(line, f"{cause}: for none, add an MI bound")
                break

    def sense(self, fields: list[str]) -> None:
        word = " ".join(fields)
        if not _SENSE.fullmatch(word):
            raise Fault(f"OBJSENSE is {quoted(word)}, not MAX or MIN", self.line)
        maximize = word.upper().startswith("MAX")
        if self.content.maximize not in (None, maximize):
            raise Fault("OBJSENSE is both MAX and MIN", self.line)
        self.content.maximize = maximize

    def objective(self, fields: list[str]) -> None:
        if self.content.objective:
            raise Fault("OBJNAME names a second objective", self.line)
        self.content.objective, self.objective_line = " ".join(fields), self.line

    def row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise self.misshapen(fields, "a type (N, L, G or E) and a name")
        if fields[1] in self.content.rows:
            raise Fault(f"row {quoted(fields[1])} is defined twice", self.line)
        self.content.rows[fields[1]] = fields[0].upper()

    def column(self, fields: list[str]) -> None:
        if len(fields) >= 3 and fields[-2].upper() == "'MARKER'":
            if fields[-1].upper() != (expected := "'INTEND'" if self.marked else "'INTORG'"):
                raise Fault(f"the marker is {quoted(fields[-1])}, not {expected}", self.line)
            self.marked = not self.marked
            return
        if len(fields) not in (3, 5):
            raise self.misshapen(fields, "a column, then one or two pairs of a row and a number")
        name, columns = fields[0], self.content.columns
        if name != self.last_column:
            if name in columns:
                raise Fault(f"column {quoted(name)} comes back after other columns", self.line)
            self.last_column, columns[name] = name, Column(self.marked)
        entries = columns[name].entries
        for row, value in self.pairs(fields[1:]):
            is_cost = self.content.rows[row] == "N"
            if abs(value) >= (tolerances.INFINITY if is_cost else tolerances.LARGEST_ENTRY):
                raise Fault(f"the entry {value:g} is too large for HiGHS", self.line)
            if value and row in entries:
                raise Fault(f"{quoted(name)} has a second entry in row {quoted(row)}", self.line)
            if value:
                entries[row] = value

    def vector(self, fields: list[str]) -> None:
        if not 2 <= len(fields) <= 5:
            raise self.misshapen(fields, "a name, then one or two pairs of a row and a number")
        named = len(fields) % 2
        pairs = list(self.pairs(fields[named:]))
        if not self.in_first_vector(fields[:named]):
            return
        values = self.content.rhs if self.section == "RHS" else self.content.ranges
        for row, value in pairs:
            if values.setdefault(row, value) != value:
                raise Fault(f"row {quoted(row)} has a second value in {self.section}", self.line)

    def bound(self, fields: list[str]) -> None:
        kind, rest, columns = fields[0].upper(), fields[1:], self.content.columns
        if kind in ("SC", "SI"):
            raise Fault("it has semi-continuous columns, so this is not an LP", self.line)
        if kind in _GIVEN_BOUNDS and len(rest) in (2, 3):
            bounds = dict.fromkeys(_GIVEN_BOUNDS[kind], self.number(rest.pop()))
        elif kind in _IMPLIED_BOUNDS and len(rest) in (1, 2, 3):
            bounds = _IMPLIED_BOUNDS[kind]
            if len(rest) == 3 or (rest[1:] and rest[0] in columns and rest[1] not in columns):
                self.number(rest.pop())  # Some writers give these a value too.
        else:
            raise self.misshapen(fields, "a type such as UP or FR, a name, a column and a number")
        name = rest.pop()
        if name not in columns:
            raise Fault(f"column {quoted(name)} is not in COLUMNS", self.line)
        if not self.in_first_vector(rest):
            return
        columns[name].integer |= kind in ("BV", "LI", "UI")
        for side, value in bounds.items():
            if columns[name].bounds.setdefault(side, value) != value:
                which = "lower" if side == "LO" else "upper"
                raise Fault(f"column {quoted(name)} has a second {which} bound", self.line)
        if bounds.get("UP", 0) < 0:
            self.negative_uppers[name] = self.line

    def uncommented(self, fields: list[str]) -> list[str]:
        """A field that starts with ``$`` or ``*`` opens a comment, unless it is a name."""
        for k in range(1 if self.section.startswith("OBJ") else 2, len(fields)):
            word = fields[k]
            if word[0] in "$*" and not (word in self.content.rows or word in self.content.columns):
                misspelt_row = len(word) > 1 and NUMBER.fullmatch(" ".join(fields[k + 1 :]))
                return fields if misspelt_row else fields[:k]
        return fields

    def pairs(self, fields: list[str]) -> Iterator[tuple[str, float]]:
        for row, word in zip(fields[::2], fields[1::2], strict=True):
            if row not in self.content.rows:
                raise Fault(f"row {quoted(row)} is not in ROWS", self.line)
            yield row, self.number(word)

    def number(self, word: str) -> float:
        if not NUMBER.fullmatch(word):
            raise Fault(f"{quoted(word)} is not a number", self.line)
        return float(word.lower().replace("d", "e"))

    def in_first_vector(self, name: list[str]) -> bool:
        """A section may hold several vectors, as alternatives. The format picks the first."""
        seen = self.vector_names[self.section]
        if name and name[0] not in seen:
            seen[name[0]] = not seen
            if len(seen) == 2:
                first, second = map(quoted, seen)
                cause = f"{self.section} holds a second vector, {second}"
                self.remark(self.line, f"{cause}: only the first, {first}, is used")
        return not name or seen[name[0]]

    def remark(self, line: int, message: str) -> None:
        self.content.messages.append(f"line {line}: {message}")

    def misshapen(self, fields: list[str], shape: str) -> Fault:
        found = quoted(" ".join(fields))
        return Fault(f"a line of {self.section} holds {shape}, but this is {found}", self.line)
