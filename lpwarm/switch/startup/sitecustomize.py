"""A switch puts a copy of this on ``PYTHONPATH``, so that each new Python joins it."""

import os
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

_FOLDER = Path(__file__).parent


def _make_way() -> None:
    """Run the ``sitecustomize`` that this one hides, if there is one."""
    sys.path[:] = [entry for entry in sys.path if Path(entry) != _FOLDER]
    own = sys.modules.pop(__name__)
    try:
        import_module(__name__)
    except ModuleNotFoundError as error:
        if error.name != __name__:
            raise
    finally:
        sys.modules.setdefault(__name__, own)


def _join() -> None:
    command = " ".join(sys.orig_argv)
    if "resource_tracker import" in command:  # It solves nothing.
        return
    is_a_worker = "forkserver import" not in command
    if is_a_worker:  # Before our imports, so that workers who start together are all counted.
        (_FOLDER / "workers" / str(os.getpid())).touch()
    import_module("lpwarm.switch.turning").join(_FOLDER, is_a_worker=is_a_worker)


try:
    _make_way()
finally:
    with suppress(ImportError, OSError):  # This may be another Python, or the run may have ended.
        _join()
