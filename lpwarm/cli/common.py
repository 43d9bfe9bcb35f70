"""What the commands share: exit statuses, arguments, reading the LP, and printing a result."""

import argparse
import json
import sys
from collections.abc import Mapping
from enum import IntEnum
from typing import NoReturn

from lpwarm.files import read_model
from lpwarm.files.text import printable
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem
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
    add_encoding(parser)


def add_encoding(parser: argparse.ArgumentParser) -> None:
    """``--encoding``."""
    parser.add_argument("--encoding", metavar="NAME", help="the code page, such as cp1252")


def add_threads(parser: argparse.ArgumentParser) -> None:
    """``--threads``."""
    parser.add_argument(
        "--threads",
        type=positive_integer,
        metavar="N",
        help="most cores to use (default: the idle ones, up to 8)",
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
        "--format", choices=("highs", "mps"), help="of the basis written (default: by its name)"
    )


def read_problem(arguments: argparse.Namespace) -> Problem:
    """The LP that ``add_file`` named. What the reader noticed goes to standard error."""
    model = read_model(arguments.file, relax=arguments.relax, encoding=arguments.encoding)
    for message in model.messages:
        complain(f"warning: {message}")
    if model.relaxed:
        complain("note: integer columns are taken as continuous")
    return model.problem


def print_result(
    fields: Mapping[str, str | float | None],
    report: Report,
    as_json: bool,
    residuals: Mapping[str, float | None] | None = None,
) -> None:
    """Print ``fields``, ``report`` and ``residuals``. Text leaves out whatever is ``None``."""
    residuals = residuals or {}
    if as_json:
        document = {"format_version": JSON_VERSION, **fields, **residuals, "report": vars(report)}
        print(json.dumps(document, indent=2))
        return
    for label, value in fields.items():
        if value is not None:
            text = f"{value + 0.0:.11g}" if isinstance(value, float) else printable(str(value))
            print(f"{label:<10}{text}")
    print(*map(printable, str(report).split("\n")), sep="\n")
    if known := {k.removesuffix("_residual"): v for k, v in residuals.items() if v is not None}:
        print("residuals", ", ".join(f"{name} {size:.1e}" for name, size in known.items()))
