"""Write a solution: as JSON, as CSV, or as HiGHS does."""

import csv
import io
import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import repeat

from lpwarm.files.disk import FilePath, write_text
from lpwarm.files.text import guarded
from lpwarm.model.arrays import Floats, Names
from lpwarm.model.basis import Statuses, names_of
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem
from lpwarm.model.results import RESIDUALS, Solution, Status

_VERSION = 1


@dataclass(frozen=True)
class Part:
    """What a solution says of the columns, or of the rows."""

    kind: str
    names: Names
    values: Floats | None
    duals: Floats | None
    ray: Floats | None
    statuses: Statuses | None

    def entries(self) -> Iterator[tuple[str, float | None, float | None, float | None]]:
        """The name, the value, the dual and the certificate's entry of each, if there are any."""
        vectors = self.values, self.duals, self.ray
        if any(vector is not None for vector in vectors):
            numbers = (repeat(None) if vector is None else vector.tolist() for vector in vectors)
            yield from zip(self.names, *numbers, strict=False)


def parts_of(problem: Problem, solution: Solution) -> tuple[Part, Part]:
    """The columns and the rows."""
    (cols, rows), ray, basis = names_of(problem), solution.ray, solution.basis
    is_direction = solution.status is Status.UNBOUNDED
    parts = (
        Part(
            *("column", cols, solution.x, solution.reduced_costs),
            *(ray if is_direction else None, basis.col_status if basis else None),
        ),
        Part(
            *("row", rows, solution.row_values, solution.row_duals),
            *(None if is_direction else ray, basis.row_status if basis else None),
        ),
    )
    for part in parts:
        for vector in part.values, part.ray:
            if vector is not None and vector.size != len(part.names):
                counts = f"{vector.size} values for {len(part.names)}"
                raise InputError(f"solution is another LP's: it has {counts}")
    return parts


def write_solution(path: FilePath, problem: Problem, solution: Solution) -> None:
    """Write the status, and the value and dual of each column and row, or else the certificate.

    A path that ends in ``.csv`` gets CSV, one in ``.sol`` gets HiGHS's format, and any other JSON.
    The file is UTF-8, and is replaced atomically. Numbers read back exactly.
    """
    if not isinstance(problem, Problem) or not isinstance(solution, Solution):
        raise InputError("write_solution takes a path, an lpwarm.Problem and an lpwarm.Solution")
    name = os.fsdecode(path).lower() if isinstance(path, str | os.PathLike) else ""
    form = _csv if name.endswith(".csv") else _sol if name.endswith(".sol") else _json
    write_text(path, form(solution, parts_of(problem, solution)))


def _json(solution: Solution, parts: tuple[Part, Part]) -> str:
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def array(entries: Iterator[Mapping[str, object]]) -> str:
        """One entry a line, so that grep and diff work on it."""
        return "[" + ",".join(f"\n    {encode(entry)}" for entry in entries) + "\n  ]"

    head = {"format": "lpwarm-solution", "version": _VERSION, "status": solution.status}
    head |= {name: getattr(solution, name) for name in ("objective", *RESIDUALS)}
    fields = {key: encode(value) for key, value in head.items()}
    for part in parts:
        entries = ({"name": n, "value": v, "dual": d} for n, v, d, _ in part.entries())
        fields[f"{part.kind}s"] = "null" if part.values is None else array(entries)
    for part in (part for part in parts if part.ray is not None):
        fields["ray"] = array({"name": name, "value": ray} for name, _, _, ray in part.entries())
    body = ",\n".join(f'  "{key}": {value}' for key, value in fields.items())
    return f"{{\n{body}\n}}\n"


def _csv(solution: Solution, parts: tuple[Part, Part]) -> str:
    text = io.StringIO()
    table = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    table.writerow(["kind", "name", "value", "dual", "ray", "format_version"])
    table.writerow(["status", str(solution.status), solution.objective, None, None, _VERSION])
    for part in parts:
        table.writerows(
            [part.kind, guarded(name), *rest, _VERSION] for name, *rest in part.entries()
        )
    return text.getvalue()


def _sol(solution: Solution, parts: tuple[Part, Part]) -> str:
    def listing(part: Part, numbers: Floats | Statuses | None) -> list[str]:
        if numbers is None:
            return []
        pairs = zip(part.names, numbers.tolist(), strict=True)
        lines = [f"{'_'.join(name.split())} {number!r}" for name, number in pairs]
        return [f"# {part.kind.capitalize()}s {len(lines)}", *lines]

    def section(title: str, opening: list[str], field: str) -> list[str]:
        lines = [line for part in parts for line in listing(part, getattr(part, field))]
        return ["", title, *(opening + lines if lines else ["None"])]

    lines = ["Model status", solution.status.as_highs_words_it()]
    primal = ["Feasible", f"Objective {solution.objective!r}"]
    lines += section("# Primal solution values", primal, "values")
    lines += section("# Dual solution values", ["Feasible"], "duals")
    lines += section("# Basis\nHiGHS_basis_file v2", ["Valid"], "statuses")
    if solution.ray is not None:
        lines += section("# Ray", [], "ray")
    return "\n".join([*lines, ""])
