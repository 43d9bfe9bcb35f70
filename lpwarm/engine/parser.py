"""HiGHS's parsers for MPS and LP text, and what they say as they read."""

import locale
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from highspy import HighsStatus, HighsVarType, cb

from lpwarm.engine.convert import Highs, keep_small_entries, problem_of
from lpwarm.model.errors import Fault, InputError
from lpwarm.model.problem import Problem

_DIAGNOSTIC = re.compile(r"(.*)\n *--> .*:(\d+):\d+\n(?s:.*?)(?:= help: (.*))?\n\Z")
"""How the LP parser lays a message out: the cause, the place, an excerpt and perhaps advice."""

_SLICE = 1 << 18
"""Text is encoded this much at a time, which spares a second copy of a large file."""


@dataclass(frozen=True)
class Model:
    """An LP as it was read from a file."""

    problem: Problem
    relaxed: bool
    """Whether the file has integer columns, so that ``problem`` is its relaxation."""
    messages: tuple[str, ...]
    """Warnings about the file, HiGHS's among them, one line each."""


class CutShort(Exception):
    """HiGHS gave a warning at which the caller asked it to stop."""


def parse(
    text: str, format: Literal["mps", "lp"], stop_at: Callable[[str], bool] = lambda _: False
) -> Model:
    """What HiGHS makes of ``text``. Raises ``Fault`` if it refuses that, or if it is not an LP.

    The first warning for which ``stop_at`` holds ends the read there and then, with ``CutShort``.
    That is the only way to keep HiGHS from going on to its fixed MPS parser, which is not safe.
    """
    warnings: list[str] = []
    errors: list[Fault] = []

    def listen(_kind: object, message: str, *_: object) -> None:
        level, _colon, rest = message.partition(":")
        if level == "ERROR":
            errors.append(_fault(rest))
        elif level == "WARNING":
            if stop_at(rest):
                raise CutShort
            fault = _fault(rest)
            warnings.append(f"line {fault.line}: {fault}" if fault.line else str(fault))

    highs = Highs()
    keep_small_entries(highs)
    highs.setOptionValue("log_to_console", False)
    highs.setCallback(listen, None)
    highs.startCallback(cb.HighsCallbackType.kCallbackLogging)
    with TemporaryDirectory(prefix="lpwarm-") as folder, _decimal_points():
        copy = Path(folder, f"model.{format}")
        with copy.open("wb") as file:
            file.writelines(text[k : k + _SLICE].encode() for k in range(0, len(text), _SLICE))
        status = highs.readModel(str(copy))
    if status == HighsStatus.kError:
        raise errors[0] if errors else Fault("HiGHS cannot read it")
    return _model(highs, tuple(warnings))


def _model(highs: Highs, messages: tuple[str, ...]) -> Model:
    if highs.getHessianNumNz():
        raise Fault("the objective has quadratic terms, so this is not an LP")
    lp = highs.getLp()
    kinds = set(map(int, lp.integrality_))
    if kinds & {int(HighsVarType.kSemiContinuous), int(HighsVarType.kSemiInteger)}:
        raise Fault("it has semi-continuous columns, so this is not an LP")
    try:
        return Model(problem_of(lp, names=True), int(HighsVarType.kInteger) in kinds, messages)
    except InputError as error:
        raise Fault(str(error)) from None


def _fault(message: str) -> Fault:
    if found := _DIAGNOSTIC.match(message.lstrip()):
        cause, line, advice = found.groups()
        return Fault(f"{cause}: {advice}" if advice else cause, int(line))
    return Fault(" ".join(message.split()))


@contextmanager
def _decimal_points() -> Iterator[None]:
    """Under a locale with a decimal comma, HiGHS would read 1.5 as 1."""
    if locale.localeconv()["decimal_point"] == ".":
        yield
        return
    users = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "C")
    try:
        yield
    finally:
        locale.setlocale(locale.LC_NUMERIC, users)
