"""Checks made before long work, so that its result has somewhere to go."""

import os
from collections.abc import Iterable
from pathlib import Path

from lpwarm.files.disk import FilePath, blaming
from lpwarm.model.errors import Fault


def check_outputs(outputs: Iterable[FilePath | None], inputs: Iterable[FilePath | None]) -> None:
    """Raise if an output cannot be written, or would replace an input or another output."""
    taken = {os.path.realpath(path): "an input" for path in inputs if path is not None}
    for output in (output for output in outputs if output is not None):
        with blaming(output):
            path, real = Path(output), os.path.realpath(output)
            if output == "-":
                raise Fault("it cannot be written: name a file")
            if real in taken:
                raise Fault(f"it is {taken[real]}, so it will not be written over")
            if path.is_dir():
                raise Fault("it is a folder")
            if not path.parent.is_dir():
                raise Fault("its folder does not exist")
            if not os.access(path if path.exists() else path.parent, os.W_OK):
                raise Fault("there is no permission to write it")
            taken[real] = "another output"
