"""HiGHS's simplex and interior-point methods on one LP."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from highspy import HighsBasis, HighsModelStatus, HighsSolution, HighsStatus
from numpy.typing import NDArray

from lpwarm.engine import callbacks, convert, pool
from lpwarm.engine.convert import Highs
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.plain import plain_run
from lpwarm.engine.settings import NO_PIVOT_LIMIT, OptionValue
from lpwarm.engine.work import HighsMeter
from lpwarm.model.answer import Answer, Guess, Simplex
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.native import kernels

DEVEX = {"simplex_dual_edge_weight_strategy": 1}
"""From a basis, steepest edge would first spend a solve on every row to find its weights."""

SUITED = {"simplex_strategy": int(Simplex.SUITED)}

_FEW_ENTRIES = 100

VERDICTS = {
    HighsModelStatus.kOptimal: Status.OPTIMAL,
    HighsModelStatus.kInfeasible: Status.INFEASIBLE,
    HighsModelStatus.kUnbounded: Status.UNBOUNDED,
}

STATUSES = VERDICTS | {
    HighsModelStatus.kIterationLimit: Status.ITERATION_LIMIT,
    HighsModelStatus.kObjectiveBound: Status.OBJECTIVE_LIMIT,
    HighsModelStatus.kObjectiveTarget: Status.OBJECTIVE_LIMIT,
}


class Solver:
    """An LP loaded into HiGHS. Its runs count in the job's tally, and stop when the job does."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem = problem
        self.job = job
        self.highs = job.new_highs()
        self._has_callback = self._has_reader = False
        self._meter = HighsMeter(problem)
        self.highs.setOptionValue("allow_unbounded_or_infeasible", False)
        convert.load(self.highs, problem)
        if job.watched or job.is_raced or job.look or not job.settings.runs_simplex:
            self.listen(interior=not job.settings.runs_simplex)

    def listen(self, *, interior: bool) -> None:
        """Let the job follow the runs, and stop an ``interior`` method. PDLP prints for itself."""
        job = self.job
        reader = None
        is_shown = job.watched and job.is_about(self.problem)
        if (is_shown or job.is_raced) and job.settings.options.get("solver") != "pdlp":
            sign = -1.0 if self.problem.maximize else 1.0
            reader = callbacks.Reader(self._meter, sign if job.is_about(self.problem) else None)
        callbacks.listen(self.highs, job, interior=interior, reader=reader)
        self._has_callback, self._has_reader = True, reader is not None

    def release(self) -> None:
        """Hand the HiGHS object on to a later job."""
        if not self._has_callback:
            self.job.tally.offers.clear()
            self.job.recycle(self.highs)

    def set_bounds(self, entry: int, lower: float, upper: float) -> None:
        """Change those of one entry of ``[x; Ax]`` in HiGHS alone: ``problem`` stays as it is."""
        if (row := entry - self.problem.num_cols) >= 0:
            self.highs.changeRowBounds(row, lower, upper)
        else:
            self.highs.changeColBounds(entry, lower, upper)

    def prefer(self, **options: OptionValue) -> None:
        """Set those of ``options`` that the user has not set."""
        for name, value in options.items():
            if name not in self.job.settings.options:
                self.highs.setOptionValue(name, value)

    def skip_presolve(self) -> None:
        """Run on the LP as it is."""
        self.highs.setOptionValue("presolve", "off")

    def start_from(self, guess: Guess) -> None:
        """Make the next run start from a basis."""
        if self.highs.setBasis(convert.to_highs(guess.basis)) == HighsStatus.kError:
            raise Breakdown("HiGHS refused the basis")
        self.prefer(simplex_strategy=int(guess.simplex), **DEVEX)

    def run(self, pivots: int = NO_PIVOT_LIMIT) -> Status:
        """Run HiGHS for at most ``pivots`` more pivots. A later run goes on from there."""
        counts = self.job.tally.counts
        allowed = max(self.job.settings.pivot_limit - counts["pivots"], 0)
        self.highs.setOptionValue("simplex_iteration_limit", min(pivots, allowed))
        if self._has_reader:
            callbacks.report_rebuilds(self.highs)
        self.job.offer(self.problem, "basis", self.so_far)
        self.job.spend(*self._meter.begin())
        with self.job.watching(self.highs):
            pool.call(plain_run, self.highs)
        counts["pivots"] += self.count("simplex_iteration_count")
        counts["interior_steps"] += self.count("ipm_iteration_count")
        return self.status()

    def finish(self, guess: Guess | None) -> Answer:
        """Run simplex to the end, from a basis if there is one."""
        if guess is not None:
            self.start_from(guess)
        return self.conclude(self.run())

    def conclude(self, status: Status) -> Answer:
        """The answer of a warm run, with the ray that a verdict of "infeasible" needs."""
        if status is Status.INFEASIBLE and not self.highs.getDualRayExist()[1]:
            self.prefer(simplex_strategy=int(Simplex.DUAL))  # Primal simplex leaves no ray.
            status = self.run()
        return self.answer(status)

    def count(self, name: str) -> int:
        """One of HiGHS's counts for the last run."""
        status, value = self.highs.getInfoValue(name)
        return max(int(value), 0) if status == HighsStatus.kOk else 0  # Else the value is junk.

    def worst_infeasibility(self) -> float:
        """The largest, primal or dual, that the last run left."""
        info = self.highs.getInfo()
        return max(info.max_primal_infeasibility, info.max_dual_infeasibility)

    def status(self) -> Status:
        """How the last run ended."""
        status = self.highs.getModelStatus()
        if status in (HighsModelStatus.kTimeLimit, HighsModelStatus.kInterrupt):
            raise Stopped
        if status not in STATUSES:
            self.job.check()
            raise Breakdown(f"HiGHS ended with status {self.highs.modelStatusToString(status)!r}")
        return STATUSES[status]

    def answer(self, status: Status) -> Answer:
        """Read the result of the last run out of HiGHS."""
        if status is not Status.OPTIMAL:
            return self.so_far(status, ray_of(self.highs, status))
        answer = self._reader(status)()
        return replace(answer, interior=True) if answer.basis is None else answer

    def so_far(self, status: Status = Status.TIME_LIMIT, ray: Floats | None = None) -> Answer:
        """As much of a point and a basis as HiGHS holds."""
        return replace(self._reader(status)(), ray=ray)

    def last_basis(self) -> Basis | None:
        """The basis that HiGHS holds, if it holds one."""
        basis = self.highs.getBasis()
        return convert.from_highs(basis) if basis.valid else None

    def _reader(self, status: Status) -> Callable[[], Answer]:
        """Copy what HiGHS holds, which is quick. Making arrays of that can wait."""
        highs, solution = self.highs, self.highs.getSolution()
        # The test for a factor costs a solve, so a lane that has only lost a race leaves it out.
        is_late = status is Status.TIME_LIMIT and time.perf_counter() >= self.job.deadline
        by_values = (
            (status is Status.OPTIMAL or is_late)
            and sum(self.problem.A.shape) >= _FEW_ENTRIES
            and solution.value_valid
            and solution.dual_valid
            and has_factor(highs)
        )
        if by_values:
            return partial(_by_values, status, self.problem, solution, highs.getBasicVariables()[1])
        return partial(_by_statuses, status, solution, highs.getBasis())


def _by_values(
    status: Status, problem: Problem, solution: HighsSolution, basic: NDArray[np.int32]
) -> Answer:
    x, y = kernels.floats(solution.col_value), kernels.floats(solution.row_dual)
    # Only a fixed column's side depends on its dual.
    any_fixed = (problem.col_lower == problem.col_upper).any()
    z = kernels.floats(solution.col_dual) if any_fixed else 0 * x
    values, duals = np.concatenate([x, kernels.floats(solution.row_value)]), np.concatenate([z, y])
    return Answer(status, x, y, convert.read_basis(basic, problem, values, duals))


def _by_statuses(status: Status, solution: HighsSolution, basis: HighsBasis) -> Answer:
    x = kernels.floats(solution.col_value) if solution.value_valid else None
    y = kernels.floats(solution.row_dual) if solution.dual_valid else None
    return Answer(status, x, y, convert.from_highs(basis) if basis.valid else None)


def has_factor(highs: Highs) -> bool:
    """Without one, ``getBasicVariables`` crashes the process, while this only fails."""
    return highs.getNumRow() > 0 and highs.getBasisInverseRow(0)[0] == HighsStatus.kOk


def ray_of(highs: Highs, status: Status) -> Floats | None:
    """The ray that HiGHS has at hand. Asked for one that it lacks, it would solve again."""
    if status is Status.INFEASIBLE and highs.getDualRayExist()[1]:
        return np.array(highs.getDualRay()[2])
    if status is Status.UNBOUNDED and highs.getPrimalRayExist()[1]:
        return np.array(highs.getPrimalRay()[2])
    return None
