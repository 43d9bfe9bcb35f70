"""HiGHS's parser for LP text, and what it says as it reads."""

import locale
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from highspy import HighsStatus, HighsVarType, cb

from lpwarm.engine.convert import Highs, keep_small_entries, problem_of
from lpwarm.model.arrays import Mask
from lpwarm.model.errors import Fault, InputError
from lpwarm.model.problem import Problem

_DIAGNOSTIC = re.compile(r"(.*)\n *--> .*:(\d+):\d+\n(?s:.*?)(?:= help: (.*))?\n\Z")
"""How the LP parser lays a message out: the cause, the place, an excerpt and perhaps advice."""


@dataclass(frozen=True)
class Model:
    """An LP as it was read from a file."""

    problem: Problem
    relaxed: bool
    """Whether the file has integer columns, so that ``problem`` is its relaxation."""
    messages: tuple[str, ...]
    """Warnings about the file, HiGHS's among them, one line each."""
    integers: Mask | None = field(default=None, repr=False, compare=False)
    """Which columns are integer, if ``relaxed``."""


class CutShort(Exception):
    """HiGHS gave a warning at which the caller asked it to stop."""


def parse(text: bytes, stop_at: Callable[[str], bool] = lambda _: False) -> Model:
    """What HiGHS makes of ``text``. Raises ``Fault`` if it refuses that, or if it is not an LP.

    The first warning for which ``stop_at`` holds ends the read there and then, with ``CutShort``.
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
        copy = Path(folder, "model.lp")
        copy.write_bytes(text)
        status = highs.readModel(str(copy))
    if status == HighsStatus.kError:
        raise errors[0] if errors else Fault("HiGHS cannot read it")
    return _model(highs, tuple(warnings))


def _model(highs: Highs, messages: tuple[str, ...]) -> Model:
    if highs.getHessianNumNz():
        raise Fault("the objective has quadratic terms, so this is not an LP")
    lp = highs.getLp()
    kinds = np.array([kind.value for kind in lp.integrality_])
    if set(kinds.tolist()) & {int(HighsVarType.kSemiContinuous), int(HighsVarType.kSemiInteger)}:
        raise Fault("it has semi-continuous columns, so this is not an LP")
    integers = kinds == int(HighsVarType.kInteger)
    try:
        return Model(problem_of(lp, names=True), bool(integers.any()), messages, integers)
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
