"""A quick share of the sequences. `tests/benchmarks/parity.py` runs 20,000."""

from collections import Counter

import highspy
import pytest

from . import scipys
from .by_design import LISTED, Unlisted
from .twins import STEPS, LoopTwins, Twins

_WITHIN_OTHERS = {"getModelStatus", "joinSolve", "wait", "qsum", "expr", "idx"}
_OF_NO_SOLVE = {"getLinearObjective", "internal_get_value"}
_OF_THE_PROCESS = {"getThreadSchedulerNumThreads", "resetGlobalScheduler", "resetThreadScheduler"}


def played(seeds, folder, twins=Twins):
    total = Counter()
    for seed in seeds:
        (folder / str(seed)).mkdir()
        total += twins(seed, folder / str(seed)).play()
    return total


@pytest.mark.parametrize("first", range(0, 240, 60))
def test_a_served_object_differs_only_as_the_manual_says(first, tmp_path):
    seen = played(range(first, first + 60), tmp_path)
    assert seen["served"] > 40 and seen.keys() & LISTED


@pytest.mark.parametrize("first", range(0, 120, 60))
def test_and_so_does_one_that_is_followed(first, tmp_path):
    assert played(range(first, first + 60), tmp_path, LoopTwins)["followed"] > 60


def test_linprog_and_milp_differ_only_as_the_manual_says():
    assert sum((scipys.play(seed) for seed in range(200)), Counter())["served"] > 50


def test_the_sequences_draw_on_every_public_method():
    names = {name for name in dir(highspy.Highs) if not name.startswith("_")}
    methods = {name for name in names if callable(getattr(highspy.Highs, name))}
    drawn = {name for _, makers, _ in STEPS for name in makers}
    assert methods - drawn == methods & (_WITHIN_OTHERS | _OF_NO_SOLVE | _OF_THE_PROCESS)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("placing.factorise", lambda h: None),
        ("account._corrections", lambda *_: {}),
        ("outputs.after_the_solve", lambda h: highspy.HighsStatus.kOk),
        ("last_run.sided", lambda basis, is_fixed, y, z: basis),
    ],
)
def test_the_sequences_find_a_planted_fault(name, fault, monkeypatch, tmp_path):
    monkeypatch.setattr(f"lpwarm.host.{name}", fault)
    with pytest.raises(Unlisted):
        played(range(240), tmp_path)
