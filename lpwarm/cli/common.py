"""What the commands share: exit statuses, arguments, reading the LP, and printing a result."""

import argparse
import json
import sys
from collections.abc import Mapping
from dataclasses import replace
from enum import IntEnum
from typing import NoReturn

from lpwarm import files
from lpwarm.compare.text import terminal_width, wrapped
from lpwarm.files import Model
from lpwarm.files.text import printable
from lpwarm.model.errors import InputError
from lpwarm.model.report import Report

JSON_VERSION = 1


class Exit(IntEnum):
    """The exit statuses. The last two are what a shell gives for the signal."""

    OK = 0
    NO_ANSWER = 1
    """A limit was reached, a solve failed, there is no basis to write, or answers disagree."""
    BAD_INPUT = 2
    INTERRUPTED = 130
    BROKEN_PIPE = 141


class Parser(argparse.ArgumentParser):
    """A parser whose errors are ours, and so take one line."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")


def complain(message: str, status: Exit = Exit.OK) -> Exit:
    """Print one line on standard error, and return ``status``."""
    print(f"lpwarm: {printable(message)}", file=sys.stderr, flush=True)
    return status


def positive_integer(text: str) -> int:
    """An argument that is a whole number, 1 or more."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(text)


def add_file(parser: argparse.ArgumentParser) -> None:
    """The LP's file, and how to read it."""
    parser.add_argument(
        "file", metavar="FILE", help="an MPS or LP file, compressed or not; - for standard input"
    )
    parser.add_argument("--relax", action="store_true", help="take integer columns as continuous")
    sense = parser.add_mutually_exclusive_group()
    for flag, word, maximize in ("--max", "maximise", True), ("--min", "minimise", False):
        text = f"{word} the objective, whatever the file says"
        sense.add_argument(flag, dest="maximize", action="store_const", const=maximize, help=text)
    add_encoding(parser)


def add_encoding(parser: argparse.ArgumentParser) -> None:
    """``--encoding``."""
    parser.add_argument(
        "--encoding", metavar="NAME", help="read the file in this code page, such as cp1251"
    )


def add_threads(parser: argparse.ArgumentParser) -> None:
    """``--threads``."""
    parser.add_argument(
        "--threads",
        type=positive_integer,
        metavar="N",
        help="use at most this many cores (default: the idle ones, up to 8)",
    )


_METHODS = {
    "auto": "picks by the LP's shape and races cold simplex",
    "auxiliary": "walks across the interior to a vertex, and suits dense LPs",
    "projection": "does the same and goes on along the edges",
    "first-order": "runs PDHG and a crossover",
    "barrier": "runs our interior-point method and a crossover, and suits large sparse LPs",
    "sifting": "solves a growing part of a very wide or tall LP",
    "interior": "runs HiGHS's interior-point method",
    "cold": "leaves HiGHS as it comes",
}


def add_method(parser: argparse.ArgumentParser, methods: list[str], default: str) -> None:
    """``--method``."""
    each = "; ".join(f"'{name}' {_METHODS[name]}" for name in methods)
    parser.add_argument(
        "--method",
        choices=methods,
        default=default,
        metavar="NAME",
        help=f"how to find the start (default: {default}): {each}",
    )


def add_limit_and_form(parser: argparse.ArgumentParser) -> None:
    """The time limit, and the form of the report."""
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="stop after this long, not counting the time to read the file",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_basis_format(parser: argparse.ArgumentParser) -> None:
    """``--format``."""
    parser.add_argument(
        "--format",
        choices=("highs", "mps"),
        help="write the basis in HiGHS's format, or in the MPS format that Clp and others read"
        " (default: mps if its name ends in .mps)",
    )


def read_model(arguments: argparse.Namespace, *, takes_mip: bool = False) -> Model:
    """The model that ``add_file`` named. What the reader noticed goes to standard error."""
    relax = arguments.relax or takes_mip
    model = files.read_model(arguments.file, relax=relax, encoding=arguments.encoding)
    for message in model.messages:
        complain(f"warning: {message}")
    if model.relaxed and arguments.relax:
        complain("note: integer columns are taken as continuous")
    if arguments.maximize is None:
        return model
    return replace(model, problem=model.problem.replace(maximize=arguments.maximize))


def print_json(fields: Mapping[str, object], report: Report) -> None:
    """Print ``fields`` and ``report`` as one object."""
    print(json.dumps({"format_version": JSON_VERSION, **fields, "report": vars(report)}, indent=2))


def print_result(
    fields: Mapping[str, str | float | None],
    report: Report,
    residuals: Mapping[str, float | None] | None = None,
) -> None:
    """Print ``fields``, ``report`` and ``residuals`` as text, but for whatever is ``None``."""
    lines = [
        f"{label:<10}" + (f"{value + 0.0:.11g}" if isinstance(value, float) else str(value))
        for label, value in fields.items()
        if value is not None
    ]
    lines += str(report).split("\n")
    sizes = [(name.removesuffix("_residual"), size) for name, size in (residuals or {}).items()]
    if known := [f"{name} {size:.1e}" for name, size in sizes if size is not None]:
        lines.append(f"residuals {', '.join(known)}")
    for line in lines:
        print(wrapped(line, screen_width(), indent=10))


def screen_width() -> int | None:
    """That of the terminal, unless the output goes elsewhere: a script may read it by the line."""
    return terminal_width() if sys.stdout.isatty() else None
