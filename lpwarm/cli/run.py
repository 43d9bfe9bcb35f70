"""``lpwarm run``."""

import atexit
import os
import runpy
import sys
from argparse import REMAINDER, ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path

from lpwarm.cli import common
from lpwarm.model.errors import FileError, InputError
from lpwarm.pipeline.choices import METHOD_NAMES
from lpwarm.switch import turning
from lpwarm.switch.service import Settings

SUMMARY = "Run a Python program, and serve the LPs that it gives to HiGHS or SciPy."


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "lpwarm run [options] (SCRIPT | -m MODULE) [ARGUMENT ...]"
    common.add_method(parser, list(METHOD_NAMES), "auto")
    common.add_threads(parser)
    common.add_ties(parser)
    parser.add_argument(
        "--no-remember", action="store_true", help="never start an LP from an earlier one"
    )
    parser.add_argument(
        "--serve-tiny", action="store_true", help="also take the LPs that HiGHS is quicker on alone"
    )
    parser.add_argument(
        "--compare", action="store_true", help="time plain HiGHS on a sample, and print the gain"
    )
    parser.add_argument(
        "-m", dest="module", nargs=REMAINDER, help="run a module, as python -m does"
    )
    parser.add_argument(
        "script", nargs=REMAINDER, metavar="SCRIPT", help="a file, and its arguments"
    )


class Program:
    """The user's program, found and ready to run."""

    def __init__(self, arguments: Namespace) -> None:
        self._is_module = arguments.module is not None
        self._words: list[str] = (arguments.module or []) + arguments.script
        if not self._words:
            raise InputError("give a script, or -m and a module; see 'lpwarm run --help'")
        name = self._words[0]
        home = Path.cwd() if self._is_module else Path(name).resolve().parent
        if not self._is_module and not Path(name).exists():
            raise FileError(f"{name}: no such file")
        if not sys.flags.safe_path:
            sys.path[0] = str(home)
        if self._is_module and not (name[:1].isidentifier() and find_spec(name.partition(".")[0])):
            raise InputError(f"there is no module named {name!r}")
        self._settings = Settings(
            *(arguments.method, arguments.threads, not arguments.no_remember),
            *(arguments.serve_tiny, arguments.ties, arguments.compare),
        )

    def run(self) -> int:
        """Run it as ``__main__``. The switch stays on for its threads and its exit handlers."""
        service, owner = turning.start(self._settings), os.getpid()

        @atexit.register
        def tell() -> None:
            if os.getpid() == owner:
                print(turning.summary(service), file=sys.stderr)

        sys.argv[:] = self._words
        if self._is_module:
            runpy.run_module(self._words[0], run_name="__main__", alter_sys=True)
        else:
            runpy.run_path(self._words[0], run_name="__main__")
        return 0
