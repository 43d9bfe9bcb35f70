"""`install` holds its start back where that is seen to mislead HiGHS, and only there."""

import pytest

from lpwarm import Problem
from lpwarm.adapters import highs

from rational import exact, is_right
from support import highs_of
from wild_lps import held_by, wild_lp

PLAN = Problem([-3, -2], [[1, 1], [1, 3]], None, [4, 6])


@pytest.mark.parametrize(
    "problem",
    [
        PLAN.replace(c=[-3, 1e12]),
        PLAN.replace(c=[-3e11, -2e11]),
        PLAN.replace(A=[[1, 5e-7], [1, 3]]),
    ],
)
def test_large_costs_and_small_entries_get_their_start(problem):
    h = highs_of(problem)
    assert highs.install(h).report.fallback is None and h.getBasis().valid
    h.run()
    assert is_right(exact(problem), *held_by(h))


@pytest.mark.parametrize("seed", [4110, 214308, 105692, 4661, 5598])  # By their entries or bounds.
def test_a_start_that_is_held_back_would_have_done_harm(seed, monkeypatch):
    def is_right_after_install():
        highs.install(h := highs_of(wild_lp(seed)))
        h.run()
        return is_right(exact(wild_lp(seed)), *held_by(h))

    assert is_right_after_install()
    monkeypatch.setattr(highs, "_hazard", lambda _: None)
    assert not is_right_after_install()
