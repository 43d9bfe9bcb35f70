"""A plan: what to try on an LP, in which order, and side by side with what. It is plain data."""

from dataclasses import dataclass
from enum import Enum, auto

CHEAPEST = "cheapest"
"""The barrier method or PDHG, whichever counts as less work once the LP is presolved."""

RESCUE = "rescue"
"""Every way of ``mend.from_nothing``, one after another."""


class Presolve(Enum):
    """Which LP an attempt works on."""

    NONE = "without presolve"
    OWN = "after presolve"
    SHARED = "after the same presolve"
    BY_HIGHS = "as HiGHS comes"


class Cue(Enum):
    """A moment in one lane that starts or ends an attempt in another."""

    PRESOLVED = auto()
    SOLVED = auto()
    """Simplex has its optimum. What follows needs the GIL, and should not have to share it."""
    OUTRUN = auto()
    """A method has its optimum, or the scheduler finds it clearly ahead of cold simplex."""
    CLOSE_CALL = auto()
    """The barrier method looks cheaper than PDHG, but by less than such estimates can be off."""
    BASIS_TRIED = auto()
    """A given basis has had its head start."""
    COLD_TRIED = auto()
    """Cold simplex has had time for an easy LP, to make up for its late start."""


@dataclass(frozen=True)
class Attempt:
    """One way to an answer. ``method`` is a named one, "cold", "basis", or a constant above."""

    method: str
    presolve: Presolve = Presolve.NONE
    guarded: bool = False
    """For "basis": give up once a method looks cheaper. For a method: try cold simplex first."""
    all_threads: bool = False
    """Whether HiGHS may use the call's threads for its own parallel code."""
    after: Cue | None = None
    until: Cue | None = None

    def __str__(self) -> str:
        if self.method == "basis":
            return "simplex from the given basis"
        names = {"cold": "cold simplex", CHEAPEST: "barrier or first-order", RESCUE: "rescaling"}
        what = names.get(self.method, self.method)
        if self.guarded:
            what = f"cold simplex, with a switch to {what} if that looks cheaper,"
        if self.after is Cue.CLOSE_CALL:
            what = f"{what}, if it looks nearly as cheap as barrier,"
        return (
            "HiGHS as it comes"
            if self.presolve is Presolve.BY_HIGHS
            else f"{what} {self.presolve.value}"
        )


Lane = tuple[Attempt, ...]
"""Attempts for one thread. Each follows when the one before has failed or met its ``until``."""


@dataclass(frozen=True)
class Plan:
    """Lanes that run side by side until one has an answer."""

    lanes: tuple[Lane, ...]
    reserve: Lane = ()
    """What the last lane goes on with, if all have failed."""

    def __str__(self) -> str:
        lanes = [", then ".join(map(str, lane)) for lane in self.lanes]
        if len(lanes) == 1:
            return lanes[0]
        return "\n".join(f"thread {k}: {lane}" for k, lane in enumerate(lanes, 1))
