"""Write a solution to a file."""

import json
import os
from pathlib import Path

from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution


def write_solution(path: str | os.PathLike[str], problem: Problem, solution: Solution) -> None:
    """Write ``solution`` to ``path``."""
    x = None if solution.x is None else solution.x.tolist()
    Path(path).write_text(json.dumps({"status": solution.status, "x": x}))
