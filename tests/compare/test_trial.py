"""The order and the choice of runs, on a bench that plays back given rows."""

from dataclasses import replace

import pytest

from lpwarm.compare.cases import Case
from lpwarm.compare.contenders import Limits
from lpwarm.compare.rows import Reference, Row
from lpwarm.compare.trial import Rules, trial

CASE = Case("set", "lp", load=None)
RULES = Rules(Limits(60.0, 2), repeats=3, trim=False)


class Playback:
    def __init__(self, runs):
        self.runs, self.calls = {name: iter(own) for name, own in runs.items()}, []

    def time(self, case, name, limits):
        self.calls.append(name)
        row = next(self.runs[name])
        if row.seconds > limits.seconds:
            return Row(status="time_limit", seconds=limits.seconds)
        return row


def run(seconds, objective=5.0, **fields):
    return Row(status="optimal", objective=objective, seconds=seconds, **fields)


def play(runs, case=CASE, rules=RULES, earlier=()):
    bench = Playback(runs)
    rows = {row.contender: row for row in trial(bench, case, list(runs), list(earlier), rules)}
    return rows, bench.calls


def test_quick_runs_are_interleaved_and_the_median_counts():
    rows, calls = play(
        {
            "default": [run(0.9), run(0.1), run(0.2, pivots=8)],
            "ipm": [run(1.5)],
            "auto": [run(0.3)] * 3,
        }
    )
    assert calls == ["default", "ipm", "auto", "default", "auto", "default", "auto"]
    assert (rows["default"].seconds, rows["default"].pivots, rows["default"].runs) == (0.2, 8, 3)
    assert rows["ipm"].runs == 1


def test_one_wrong_run_or_one_fallback_is_not_outvoted():
    rows, _ = play(
        {
            "default": [run(0.1)] * 3,
            "auto": [run(0.2), run(0.3), run(0.1, objective=6.0)],
            "auxiliary": [run(0.1, fallback="stalled"), run(0.2), run(0.3)],
        }
    )
    assert rows["auto"].disagreement == "6, but default has 5"
    assert (rows["auxiliary"].seconds, rows["auxiliary"].fallback) == (0.2, "stalled")


@pytest.mark.parametrize(
    ("status", "known", "given", "agrees"),
    [
        ("optimal", 1e6, 1e6 + 0.9, True),
        ("optimal", 1e6, 1e6 + 1.1, False),
        ("optimal", 0.0, 9e-7, True),
        ("optimal", 0.0, 2e-6, False),
        ("optimal", 1.0, float("nan"), False),
        ("infeasible", None, 0.0, False),
    ],
)
def test_default_is_held_to_the_manifest_too(status, known, given, agrees):
    case = replace(CASE, reference=Reference("the manifest", status, known))
    rows, _ = play({"default": [run(2.0, given)]}, case)
    assert rows["default"].solved == agrees


def test_a_resumed_lp_is_held_to_its_earlier_rows():
    rows, _ = play({"auto": [run(2.0)]}, earlier=[run(2.0, 4.0, contender="default")])
    assert rows["auto"].disagreement == "5, but default has 4"


def test_trimming_stops_only_peers_that_have_lost():
    runs = {"default": [run(10)], "no-presolve": [run(2)], "ipm": [run(5)], "auto": [run(30)]}
    rows, _ = play(runs, rules=replace(RULES, trim=True))
    assert [row.status for row in rows.values()] == ["optimal", "optimal", "trimmed", "optimal"]
    assert 2 < rows["ipm"].seconds < 2.5
    assert play(runs)[0]["ipm"].seconds == 5


def test_which_rows_stand_on_resuming():
    capped, trimmed = Row(status="time_limit", time_limit=60.0), Row(status="trimmed")
    assert RULES.stands(capped)
    assert not replace(RULES, limits=Limits(120.0, 2)).stands(capped)
    assert replace(RULES, trim=True).stands(trimmed)
    assert not RULES.stands(trimmed)
    assert not RULES.stands(Row(status="unreadable"))
