"""What ``lpwarm solve`` says beyond its report, as text and for ``--json``."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from lpwarm.compare.text import Table, counted, terminal_width
from lpwarm.files.solution import parts_of
from lpwarm.model.basis import names_of
from lpwarm.model.errors import printable
from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution

_MOST_LINES = 40


@dataclass(frozen=True)
class Answer:
    """One further answer, in both forms."""

    key: str
    text: str
    data: Any


def conflict(solution: Solution, seconds: float) -> Answer:
    """Why the LP is infeasible."""
    found = solution.conflict(time_limit=seconds)
    sizes = f"{counted(len(found.rows), 'row')} and {counted(len(found.bounds), 'bound')}"
    need = "Each is needed." if found.irreducible else "Fewer may do."
    head = f"These cannot all hold: {sizes}. {need}"
    data: dict[str, Any] = {"irreducible": found.irreducible}
    for key, limits in ("rows", found.rows), ("bounds", found.bounds):
        data[key] = [{k: _for_json(v) for k, v in asdict(limit).items()} for limit in limits]
    return Answer("conflict", "\n  ".join([head, *str(found).split("\n")]), data)


def runaway(solution: Solution) -> Answer:
    """Why the LP is unbounded."""
    rates = solution.runaway()
    lines = [
        f"{printable(name)} {'rises' if rate > 0 else 'falls'} at a rate of {abs(rate):.4g}"
        for name, rate in list(rates.items())[:_MOST_LINES]
    ]
    if more := len(rates) - len(lines):
        lines.append(f"and {more} slower, which --json lists")
    head = "These columns run away together, and the objective gains without end:"
    return Answer("runaway", "\n  ".join([head, *lines]), rates)


def ranging(problem: Problem, solution: Solution) -> Answer:
    """How sensitive the optimum is."""
    found, (cols, rows) = solution.ranging(), names_of(problem)
    parts = {
        ("column", "cost"): list(
            zip(cols, problem.c, found.cost_lower, found.cost_upper, strict=True)
        ),
        ("row", "rhs"): list(zip(rows, found.rhs, found.rhs_lower, found.rhs_upper, strict=True)),
    }
    tables, data = [], {}
    for (kind, number), lines in parts.items():
        tables.append(_table([kind, number, "may fall to", "may rise to"], lines))
        keys = "name", number, "lower", "upper"
        data[f"{kind}s"] = [dict(zip(keys, map(_for_json, line), strict=True)) for line in lines]
    return Answer("ranging", "\n\n".join(filter(None, tables)), data)


def values(problem: Problem, solution: Solution) -> str:
    """The solution, or else the certificate, as tables."""
    tables = []
    for part, dual in zip(parts_of(problem, solution), ("reduced cost", "dual"), strict=True):
        tables.append(_table([part.kind, "value", dual, "ray"], list(part.entries())))
    return "\n\n".join(filter(None, tables))


def _table(header: list[str], lines: list[Any]) -> str:
    cells = [
        [name, *("" if x is None else f"{x + 0.0:.10g}" for x in numbers)]
        for name, *numbers in lines
    ]
    return Table(header, "<>>>", cells).within(terminal_width(), keys=1) if cells else ""


def _for_json(value: object) -> object:
    """JSON has no infinity, so no bound is ``null``."""
    return None if isinstance(value, float) and math.isinf(value) else value
