"""What a loop learns about its resolver."""

import numpy as np
import pytest
from scipy.optimize import linprog

import lpwarm
from lpwarm.model import policy
from lpwarm.warm import resolver

from random_lps import packings
from support import close, highs_of


def through_scipy(lps):
    return [linprog(lp.c, lp.A, lp.row_upper, bounds=(0, 1)).fun for lp in lps]


def on_one_object(lps):
    h, found = highs_of(lps[0]), []
    for lp in lps:
        h.changeColsCost(lp.num_cols, np.arange(lp.num_cols), lp.c)
        h.run()
        found.append(h.getObjectiveValue())
    return found


def steps_of(loop, lps):
    expected = through_scipy(lps)
    with lpwarm.enable() as switch:
        assert loop(lps) == close(expected)
    return np.array([report.edge_steps for report in switch.reports])


@pytest.mark.parametrize("loop", [through_scipy, on_one_object])
def test_a_loop_learns_that_dual_simplex_suits_it(monkeypatch, loop):
    lps = packings(120, 360, count=30)
    learnt, again = steps_of(loop, lps), steps_of(loop, lps)
    monkeypatch.setattr(policy, "TRIAL_PAUSE", np.inf)
    assert learnt[-10:].sum() < 0.8 * steps_of(loop, lps)[-10:].sum()
    assert learnt.tolist() == again.tolist()


def test_trials_that_fail_are_counted_and_become_rare(monkeypatch):
    lps = packings(80, 240, count=120)
    monkeypatch.setattr(policy, "TRIAL_WORK", policy.Price(0, 0))
    monkeypatch.setattr(policy, "TRIAL_SHARE", 0.05)
    with_trials = steps_of(through_scipy, lps)
    monkeypatch.setattr(policy, "TRIAL_PAUSE", np.inf)
    extra = with_trials - steps_of(through_scipy, lps)
    first, second, third = np.flatnonzero(extra)
    assert extra.min() == 0 and first < second - first < third - second


def test_a_small_call_goes_on_from_where_its_resolver_stopped(monkeypatch):
    lps = packings(80, 240, count=2)
    whole = steps_of(through_scipy, lps)[-1]
    monkeypatch.setattr(resolver, "work_for", lambda *_: 1.2e6)
    with lpwarm.enable() as switch:
        through_scipy(lps)
    report = switch.reports[-1]
    assert "start" in report.seconds and (report.method, report.pivots) == ("basis", 0)
    assert 0.7 * whole < report.edge_steps < 1.3 * whole
