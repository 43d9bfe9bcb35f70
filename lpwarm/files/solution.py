"""Write a solution as JSON."""

import json

from lpwarm.files.disk import FilePath, write_text
from lpwarm.model.arrays import Floats, Names
from lpwarm.model.basis import default_names
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem
from lpwarm.model.results import RESIDUALS, Solution

_VERSION = 1


def write_solution(path: FilePath, problem: Problem, solution: Solution) -> None:
    """Write the status, and at an optimum the value and dual of each column and row, by name.

    The file is JSON in UTF-8, and is replaced atomically. Numbers read back exactly.
    """
    if not isinstance(problem, Problem) or not isinstance(solution, Solution):
        raise InputError("write_solution takes a path, an lpwarm.Problem and an lpwarm.Solution")
    col_names = problem.col_names or default_names("c", problem.num_cols)
    row_names = problem.row_names or default_names("r", problem.num_rows)
    fields = {
        "format": json.dumps("lpwarm-solution"),
        "version": json.dumps(_VERSION),
        "status": json.dumps(solution.status),
        "objective": json.dumps(solution.objective),
        **{name: json.dumps(getattr(solution, name)) for name in RESIDUALS},
        "columns": _table(col_names, solution.x, solution.reduced_costs),
        "rows": _table(row_names, solution.row_values, solution.row_duals),
    }
    body = ",\n".join(f'  "{key}": {value}' for key, value in fields.items())
    write_text(path, f"{{\n{body}\n}}\n")


def _table(names: Names, values: Floats | None, duals: Floats | None) -> str:
    """A JSON array with one entry a line, so that grep and diff work on it."""
    if values is None or duals is None:
        return "null"
    if values.size != len(names):
        raise InputError(f"solution is another LP's: it has {values.size} values for {len(names)}")
    encode = json.JSONEncoder(ensure_ascii=False).encode
    entries = (
        f"\n    {encode({'name': name, 'value': value, 'dual': dual})}"
        for name, value, dual in zip(names, values.tolist(), duals.tolist(), strict=True)
    )
    return f"[{','.join(entries)}\n  ]"
