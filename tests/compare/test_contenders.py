import highspy
import numpy as np
import pytest

import lpwarm
from lpwarm.compare import Row, generate
from lpwarm.compare.contenders import CONTENDERS, Limits, available, chosen

from support import close

LIMITS = Limits(60.0, 2)

# Maximise 3x + 2y + z + 10 with 1 ≤ x + y ≤ 4, x − z = 1, y ≥ 1, x ≤ 2 and z free:
# x = 2, y = 2, z = 1 gives 21.
EVERY_KIND = lpwarm.Problem(
    *([3, 2, 1], [[1, 1, 0], [1, 0, -1], [0, 1, 0]], [1, 1, 1], [4, 1, np.inf]),
    *([0, 0, -np.inf], [2, np.inf, np.inf]),
    maximize=True,
    offset=10,
)


@pytest.mark.parametrize("name", available())
@pytest.mark.parametrize(
    ("problem", "status", "objective"),
    [
        (EVERY_KIND, "optimal", close(21)),
        (lpwarm.Problem([1, 1], [[1, 1], [1, 1]], [3, 0], [4, 1]), "infeasible", None),
        (lpwarm.Problem([-1, 0], [[1, -1]], None, [1]), "unbounded", None),
    ],
)
def test_every_contender_gives_the_answer(name, problem, status, objective):
    row = CONTENDERS[name].run(problem, LIMITS)
    assert (row.status, row.objective) == (status, objective)
    assert bool(row.method) == CONTENDERS[name].ours


@pytest.mark.parametrize("name", available())
def test_every_contender_heeds_the_limit(name):
    assert CONTENDERS[name].run(generate("mixed", 80), Limits(1e-9, 2)).status == "time_limit"


def test_rows_carry_the_work():
    problem = generate("mixed", 30)
    rows = {name: CONTENDERS[name].run(problem, LIMITS) for name in ("default", "ipm", "install")}
    report, row = (
        lpwarm.solve(problem, "auxiliary").report,
        CONTENDERS["auxiliary"].run(problem, LIMITS),
    )
    assert (row.pivots, row.own_steps) == (report.pivots, report.walk_steps + report.corner_steps)
    assert rows["ipm"].interior_steps > rows["default"].interior_steps == 0
    assert (
        lpwarm.warm_start(problem).report.pivots < rows["install"].pivots < rows["default"].pivots
    )


def test_choosing():
    assert chosen(["auto", "ipm", "default", "ipm"]) == ["default", "ipm", "auto"]
    assert {*chosen("all"), "hipo"} == set(CONTENDERS)
    with pytest.raises(lpwarm.InputError, match="'fast' is no contender"):
        chosen(["fast"])


@pytest.mark.parametrize("status", [highspy.HighsStatus.kOk, highspy.HighsStatus.kError])
def test_hipo_takes_part_only_where_highs_has_it(status, monkeypatch):
    monkeypatch.setattr(highspy._core._Highs, "setOptionValue", lambda *_: status)
    if status == highspy.HighsStatus.kOk:
        assert chosen("hindsight") == ["default", "no-presolve", "ipm", "hipo"]
    else:
        assert chosen("hindsight") == ["default", "no-presolve", "ipm"]
        with pytest.raises(lpwarm.InputError, match="needs highspy-extras"):
            chosen("hipo")


def test_the_barrier_methods_steps_count_as_ours_and_those_of_ipx_do_not():
    for method, steps in ("barrier", 20), ("interior", 0):
        row = Row(set="", lp="", contender="", status="", method=method, interior_steps=20)
        assert row.own_steps == steps
