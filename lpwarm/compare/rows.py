"""One contender's result on one LP: a line of the CSV, and an entry of the JSON."""

from dataclasses import dataclass, replace
from enum import StrEnum

from lpwarm.model.results import Status

SAME_OBJECTIVE = 1e-6
"""Objectives this close agree: relative, or absolute below 1."""

STAGES = ("presolve", "start", "simplex", "postsolve", "check")

_SETTLED = (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)


class Mark(StrEnum):
    """How a run can end, beside the statuses of a solution."""

    TRIMMED = "trimmed"
    """A peer was stopped because another had been faster. Its time is a lower bound."""
    CRASHED = "crashed"
    UNREADABLE = "unreadable"


@dataclass(frozen=True, kw_only=True)
class Row:
    """What a contender answered on an LP, and what that cost in its median run."""

    set: str = ""
    lp: str = ""
    contender: str = ""
    status: str
    objective: float | None = None
    disagreement: str = ""
    """Whose answer this one differs from, if any."""
    seconds: float = 0.0
    cpu_seconds: float = 0.0
    runs: int = 1
    pivots: int = 0
    walk_steps: int = 0
    corner_steps: int = 0
    edge_steps: int = 0
    first_order_steps: int = 0
    interior_steps: int = 0
    method: str = ""
    """The method of ours that gave the answer."""
    presolved: bool = False
    fallback: str = ""
    note: str = ""
    presolve_seconds: float = 0.0
    start_seconds: float = 0.0
    simplex_seconds: float = 0.0
    postsolve_seconds: float = 0.0
    check_seconds: float = 0.0
    rows: int = 0
    columns: int = 0
    nonzeros: int = 0
    relaxed: bool = False
    """Whether the file has integer columns, which were taken as continuous."""
    time_limit: float = 0.0
    threads: int = 0
    versions: str = ""
    hardware: str = ""

    @property
    def settled(self) -> bool:
        """Whether the run ended with an answer."""
        return self.status in _SETTLED

    @property
    def solved(self) -> bool:
        """Whether the run ended with an answer that nothing contradicts."""
        return self.settled and not self.disagreement

    @property
    def own_steps(self) -> int:
        """The steps of lpwarm's own methods, which stand in for pivots."""
        barrier = self.interior_steps if self.method == "barrier" else 0
        auxiliary = self.walk_steps + self.corner_steps + self.edge_steps
        return auxiliary + self.first_order_steps + barrier


@dataclass(frozen=True)
class Reference:
    """The answer that rows are held to, and whose it is."""

    source: str
    status: str
    objective: float | None


def first_answer(rows: list[Row]) -> Reference | None:
    """The reference where no manifest gives one: the first of an LP's rows that has an answer."""
    answers = (Reference(row.contender, row.status, row.objective) for row in rows if row.solved)
    return next(answers, None)


def judged(row: Row, reference: Reference | None) -> Row:
    """``row``, flagged if its answer differs from ``reference``."""
    if reference is None or not row.settled:
        return row
    disagreement = ""
    if row.status != reference.status:
        disagreement = f"{row.status}, but {reference.source} has {reference.status}"
    elif not same_objective(row.objective, reference.objective):
        disagreement = (
            f"{row.objective:.11g}, but {reference.source} has {reference.objective:.11g}"
        )
    return replace(row, disagreement=disagreement)


def same_objective(value: float | None, expected: float | None) -> bool:
    """Whether two objectives agree, or neither exists."""
    if value is None or expected is None:
        return value is expected
    return abs(value - expected) <= SAME_OBJECTIVE * max(abs(expected), 1.0)
