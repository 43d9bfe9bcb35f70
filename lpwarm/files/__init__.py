"""Read LP files, and write solution files."""

from lpwarm.engine.parser import Model
from lpwarm.files.reading import read, read_model
from lpwarm.files.solution import write_solution

__all__ = ["Model", "read", "read_model", "write_solution"]
