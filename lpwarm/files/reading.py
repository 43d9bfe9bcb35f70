"""Read an LP from an MPS or LP file."""

import os
import sys
import tempfile
from dataclasses import dataclass

from lpwarm.engine.parser import parse
from lpwarm.model.errors import FileError
from lpwarm.model.problem import Problem


@dataclass(frozen=True)
class Model:
    """An LP as it was read."""

    problem: Problem
    relaxed: bool
    messages: tuple[str, ...]


def read(
    path: str | os.PathLike[str], *, relax: bool = False, encoding: str | None = None
) -> Problem:
    """The LP in a file."""
    return read_model(path, relax=relax, encoding=encoding).problem


def read_model(
    path: str | os.PathLike[str], *, relax: bool = False, encoding: str | None = None
) -> Model:
    """The LP in a file, and what was noticed on the way."""
    if path == "-":
        with tempfile.NamedTemporaryFile(suffix=".mps") as copy:
            copy.write(sys.stdin.buffer.read())
            copy.flush()
            parsed = parse(copy.name)
    else:
        parsed = parse(os.fspath(path))
    if parsed.integers and not relax:
        raise FileError(f"{path}: it has integer columns: pass relax=True (--relax)")
    return Model(parsed.problem, parsed.integers, parsed.messages)
