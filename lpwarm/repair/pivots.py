"""The last few pivots, by a textbook simplex method on solves that are refined to thirty digits.

A value counts as out of bounds only if it is further out than its own noise. Each pivot costs a new
factor, so this is for a basis that is nearly right. Dual steps come first, on costs shifted to make
the basis dual feasible, and then primal steps.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lpwarm.check import hairs
from lpwarm.check.proof import of_infeasibility, of_unboundedness
from lpwarm.engine.job import Job
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats, Mask, by_columns
from lpwarm.model.basis import BASIC, LOWER, UPPER, ZERO, Basis, stacked, unstacked
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.repair.factor import Factor, Precise
from lpwarm.repair.infeasibilities import Side

_LEVELS = (tol.PRECISE, tol.DATA, tol.COARSE)
"""The levels of noise, from the finest to the coarsest."""

_OVERSHOOT = 1.001
"""A bound that gives way goes a little further than it must, so that no conflict is left."""


@dataclass(frozen=True)
class Limits:
    """When to give up. No limit shrinks as the LP grows."""

    patience: int
    """So many pivots in a row may leave the infeasibilities no fewer."""
    most_infeasibilities: float = math.inf
    needs_infeasibility: bool = False
    """Whether to leave the basis as it is if it has none, because there is an answer already."""


class _DualStep(NamedTuple):
    entering: int
    leaving: int
    weights: Floats
    """How fast each bound, by giving way, would close the ``gap`` of the entry that left."""
    gap: float


class Pivots:
    """A basis of a minimisation, on its way to the answer."""

    def __init__(self, problem: Problem, basis: Basis, job: Job) -> None:
        self.problem, self._job = problem, job
        self._rows = by_columns(*kernels.transposed(compressed(problem.A)), problem.num_cols)
        lower, self._upper = stacked_bounds(problem)
        self._lower = np.minimum(lower, self._upper)
        self._costs = np.concatenate([problem.c, np.zeros(problem.num_rows)])
        self._shifted = self._costs.copy()
        self._basic = stacked(basis) == BASIC
        self._at_upper = stacked(basis) == UPPER
        self.waived = bool((lower > self._upper).any())
        """Whether a bound or a cost has moved by a hair, where the LP as given has no optimum."""
        self._ray: Floats | None = None
        self._last_step: _DualStep | None = None
        self._doubted: tuple[Status, Mask] | None = None
        self.refuted = False
        """Whether the verdict that was in doubt has been shown not to follow from its ray."""

    def doubt(self, status: Status, ray: Floats) -> None:
        """Look first at the columns and rows of this ray, however far the rest is from solved."""
        A, used = abs(self.problem.A), (ray != 0).astype(float)
        parts = (used @ A, used) if status is Status.INFEASIBLE else (used, A @ used)
        self._doubted = status, np.concatenate(parts) != 0

    def seek_start_of(self, ray: Floats) -> None:
        """With a sound ray, any feasible point shows the LP to be unbounded. So the costs go."""
        self._ray, self._doubted = ray, None
        self._costs[:] = self._shifted[:] = 0.0

    def run(self, limits: Limits) -> Iterator[Answer]:
        """Pivot until only rounding is left, and give claims. If more are wanted, look finer.

        It ends at a verdict or an exact optimum, or with ``Breakdown`` at one of the ``limits``.
        """
        watch = _Watch(limits)
        while True:
            factor, values, duals = self._solved()
            outside, wrong = self._outside(values.solved), self._wrong_signed(duals.solved.value)
            primal, dual = self._in_focus(
                values.beyond_rounding(outside), duals.beyond_rounding(wrong)
            )
            if not (primal.any() or dual.any()):
                # Too little tidying leaves dust, and too much breaks a row.
                yield from (self._claim(values, duals, level) for level in _LEVELS)
                if limits.needs_infeasibility and not watch.has_seen_any:
                    raise Breakdown("the basis has no real infeasibility")
                for level in reversed(_LEVELS):
                    primal = np.abs(outside) > values.solved.noise(level)
                    dual = np.abs(wrong) > duals.solved.noise(level)
                    if primal.any() or dual.any():
                        break
                else:
                    return
            watch.note(int(primal.sum()), int(dual.sum()))
            if not primal.any():
                entering = _worst(wrong, duals.solved, dual)
                self._primal_step(factor, values.solved, entering, wrong[entering])
                continue
            leaving = _worst(outside, values.solved, primal)
            if (verdict := self._dual_step(factor, leaving, outside[leaving])) is not None:
                yield verdict
                return

    def _solved(self) -> tuple[Factor, Side, Side]:
        """If a dual step has made the basis singular, a bound may give way in its place."""
        last, self._last_step = self._last_step, None
        try:
            factor = Factor(self.problem.A, self._rows, self._basic, self._job)
            return factor, self._values(factor), self._duals(factor)
        except Breakdown:
            if last is None or self._leeway(last.weights).max() < last.gap:
                raise
        self._basic[last.entering], self._basic[last.leaving] = False, True
        self._give_way(last.weights, last.leaving, last.gap)
        return self._solved()

    def _in_focus(self, primal: Mask, dual: Mask) -> tuple[Mask, Mask]:
        """While a verdict is in doubt, only the infeasibilities that could bear it out count."""
        if self._doubted is None:
            return primal, dual
        status, entries = self._doubted
        if status is Status.INFEASIBLE:
            near = primal & entries, np.zeros_like(dual)
        else:
            near = primal, dual & entries
        if near[0].any() or near[1].any():
            return near
        self._doubted, self.refuted = None, True
        return primal, dual

    def _values(self, factor: Factor) -> Side:
        n, values = self.problem.num_cols, factor.primal(self._resting())

        def response(gains: Floats) -> Floats:
            own = np.concatenate([np.zeros(n), gains])
            return np.where(self._basic, factor.primal(-own, with_spread=False).value + own, 0.0)

        v, tolerance = values.without_noise(tol.PRECISE), self._job.settings.primal_tolerance
        return Side(values, factor.rows, v[:n], -v[n:], ~self._basic, response, tolerance)

    def _duals(self, factor: Factor) -> Side:
        (m, n), duals = self.problem.A.shape, factor.dual(self._costs)

        def response(gains: Floats) -> Floats:
            return factor.dual(np.concatenate([gains, np.zeros(m)]), with_spread=False).value

        y, is_cost = duals.without_noise(tol.PRECISE)[n:], np.arange(m + n) >= m
        tolerance = self._job.settings.dual_tolerance
        return Side(duals, factor.columns, -y, self._costs[:n], is_cost, response, tolerance)

    def _dual_step(self, factor: Factor, leaving: int, outside: float) -> Answer | None:
        """Bring a basic entry to the bound that it breaks, or show that nothing can."""
        pull = self._unit(leaving, np.sign(outside))
        rates = factor.dual(pull).without_noise(tol.DATA)
        helps = self._wrong_signed(rates) != 0
        if not helps.any():
            return self._stuck(rates - pull, leaving, abs(outside))
        z = factor.dual(self._shifted).without_noise(tol.PRECISE)
        self._shifted -= 2 * self._wrong_signed(z)
        entering = self._least(np.abs(z), np.abs(rates), helps)
        self._last_step = _DualStep(entering, leaving, rates * ~helps - pull, abs(outside))
        self._exchange(entering, leaving, outside > 0)
        return None

    def _primal_step(self, factor: Factor, values: Precise, entering: int, gain: float) -> None:
        """Move a nonbasic entry for as long as that gains, or show that it can go on for ever."""
        self._shifted = self._costs.copy()
        rates = factor.primal(self._unit(entering, -np.sign(gain))).without_noise(tol.DATA)
        bounds = np.where(rates > 0, self._upper, self._lower)
        blocks = (rates != 0) & np.isfinite(bounds)
        if not blocks.any():
            self._unblocked(rates, entering, gain)
            return
        room = np.sign(rates) * ((np.where(blocks, bounds, 0.0) - values.value) - values.rest)
        room[room <= values.noise(tol.PRECISE)] = 0.0
        leaving = self._least(room, np.abs(rates), blocks)
        self._exchange(entering, leaving, rates[leaving] > 0)

    def _stuck(self, weights: Floats, entry: int, gap: float) -> Answer | None:
        """The verdict "infeasible", unless the conflict is a hair. Then a bound gives way."""
        problem, settings = self.problem, self._job.settings
        proof = of_infeasibility(problem, weights[problem.num_cols :])
        if proof and proof.holds and not hairs.is_slight_conflict(problem, settings, proof):
            return Answer(Status.INFEASIBLE, basis=self._basis(weights), ray=proof.ray)
        self._give_way(weights, entry, gap)
        return None

    def _give_way(self, weights: Floats, entry: int, gap: float) -> None:
        """Close a basic entry's ``gap`` by moving the bound that has most leeway, or its own."""
        if (leeway := self._leeway(weights)).any():
            entry = int(leeway.argmax())
        move = _OVERSHOOT * gap / abs(weights[entry])
        if weights[entry] > 0:
            self._lower[entry] = np.nextafter(self._lower[entry] - move, -np.inf)
        else:
            self._upper[entry] = np.nextafter(self._upper[entry] + move, np.inf)
        self._at_upper[entry], self.waived = weights[entry] < 0, True

    def _leeway(self, weights: Floats) -> Floats:
        pushed = np.select([weights > 0, weights < 0], [self._lower, self._upper])
        return hairs.leeway(weights, pushed, self._job.settings.primal_tolerance)

    def _unblocked(self, rates: Floats, entry: int, gain: float) -> None:
        """A ray has been found, unless its gain is mere noise. Then the cost gives way."""
        problem = self.problem
        proof = of_unboundedness(problem, rates[: problem.num_cols])
        if proof is not None and proof.holds:
            if not hairs.is_slight_gain(problem, self._job.settings, proof):
                self.seek_start_of(proof.ray)
                return
            self.waived = True
        self._costs[entry] = np.nextafter(self._costs[entry] - gain, -np.sign(gain) * np.inf)

    def _claim(self, values: Side, duals: Side, level: float) -> Answer:
        """The basis's pair, with each value within its noise of zero or a bound put there."""
        n, value = self.problem.num_cols, values.solved.value
        marks = np.zeros(value.size)
        for bounds in self._lower, self._upper:
            marks = np.where(np.abs(value - bounds) <= np.abs(value - marks), bounds, marks)
        y = (duals.settled(0 * marks, level) - self._costs)[n:]
        x = values.settled(marks, level)[:n]
        basis = self._basis(duals.solved.value)
        if self._ray is not None:
            return Answer(Status.UNBOUNDED, x, basis=basis, ray=self._ray)
        rest = values.solved.rest[:n] * ((x == value[:n]) & (x != marks[:n]))
        return Answer(Status.OPTIMAL, x, y, basis, x_rest=rest)

    def _basis(self, duals: Floats) -> Basis:
        at_upper = np.where(self._lower == self._upper, duals < 0, self._resting() == self._upper)
        status = np.where(at_upper, UPPER, LOWER)
        status[np.isinf(self._lower) & np.isinf(self._upper)] = ZERO
        status[self._basic] = BASIC
        return unstacked(status, self.problem.num_cols)

    def _resting(self) -> Floats:
        """Where each entry stands if it is nonbasic."""
        lower, upper = self._lower, self._upper
        place = np.where((self._at_upper & (upper < np.inf)) | (lower == -np.inf), upper, lower)
        return np.where(np.isinf(place), 0.0, place)

    def _outside(self, values: Precise) -> Floats:
        """How far each entry is above its upper bound, or below its lower one, with that sign."""
        above, below = ((values.value - end) + values.rest for end in (self._upper, self._lower))
        return np.maximum(above, 0.0) + np.minimum(below, 0.0)

    def _wrong_signed(self, rates: Floats) -> Floats:
        """The rates of the nonbasic entries that could lower a function, and zero for the rest."""
        resting = self._resting()
        free_to_move = np.where(rates < 0, resting < self._upper, resting > self._lower)
        return np.where(free_to_move & ~self._basic, rates, 0.0)

    def _least(self, above: Floats, below: Floats, among: Mask) -> int:
        """The ratio test. A draw breaks its ties, so that it does not cycle."""
        ratios = above[among] / below[among]
        return int(self._random.choice(np.flatnonzero(among)[ratios == ratios.min()]))

    @cached_property
    def _random(self) -> np.random.Generator:
        return np.random.default_rng(0)

    def _exchange(self, entering: int, leaving: int, to_upper: bool) -> None:
        self._basic[entering] = True
        self._basic[leaving], self._at_upper[leaving] = False, to_upper
        self._job.tally.counts["edge_steps"] += 1

    def _unit(self, entry: int, sign: float) -> Floats:
        vector = np.zeros(self._costs.size)
        vector[entry] = sign
        return vector


class _Watch:
    """Whether the pivots are getting anywhere."""

    def __init__(self, limits: Limits) -> None:
        self._limits, self._waited = limits, 0
        self._fewest = [math.inf, math.inf]

    @property
    def has_seen_any(self) -> bool:
        return min(self._fewest) < math.inf

    def note(self, primal: int, dual: int) -> None:
        """Take the counts of infeasibilities before a pivot, or raise ``Breakdown``."""
        side, count = (0, primal) if primal else (1, dual)
        self._waited = 0 if count < self._fewest[side] else self._waited + 1
        self._fewest[side] = min(self._fewest[side], count)
        if (
            self._waited > self._limits.patience
            or primal + dual > self._limits.most_infeasibilities
        ):
            raise Breakdown("the basis is more than a few pivots from the answer")


def _worst(violations: Floats, of: Precise, among: Mask) -> int:
    candidates = np.flatnonzero(among)
    with np.errstate(divide="ignore"):
        return int(candidates[np.argmax(np.abs(violations[candidates]) / of.spread[candidates])])
