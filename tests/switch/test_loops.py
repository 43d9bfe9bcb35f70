"""A `Highs` object that is edited and run again and again. `tests/parity` tries every method."""

import gc
import threading
import weakref

import highspy
import numpy as np
import pytest
from highspy import HighsModelStatus, ObjSense
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import lpwarm
from lpwarm import host
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.engine.convert import problem_of
from lpwarm.host import follower
from lpwarm.model import policy

from random_lps import packings, sparse_lp
from rational import assert_certificate
from support import close, highs_of, plain_highs

LP = sparse_lp(40, 80, seed=0)[0].replace(col_upper=9.0)


@pytest.fixture
def eager(monkeypatch):
    """Each object is followed from its first hot start, whatever that costs."""
    monkeypatch.setattr(policy, "LOOP_RUNS", 0)
    monkeypatch.setattr(policy, "LOOP_CREDIT", np.inf)


@pytest.fixture
def readings(monkeypatch):
    """An item for each time that a follower has read its LP."""
    seen = []
    monkeypatch.setattr(follower, "problem_of", lambda lp: seen.append(1) or problem_of(lp))
    return seen


def judged(h):
    """By a new, plain object, which the switch does not see."""
    with host.entered(twin := highs_of(problem_of(h.getLp()), presolve="off")):
        twin.run()
    return twin


def judged_as_it_is(h):
    twin = highs_of(LP)
    twin.passModel(h.getLp())
    twin.run()
    return twin.getObjectiveValue()


def followed(problem=LP):
    h = highs_of(problem)
    for _ in range(2):
        h.run()
    return h


def edit(h, rng):
    m, n = h.getNumRow(), h.getNumCol()
    cols, rows = np.sort(rng.choice(n, 3, replace=False)), np.sort(rng.choice(m, 3, replace=False))
    three, starts = rng.uniform(0.5, 2, 3), [0, 1]
    edits = [
        lambda: h.changeColCost(cols[0], rng.normal()),
        lambda: h.changeColsCost(2, cols[::-1], three),  # The arrays are longer than the count.
        lambda: h.changeColBounds(cols[0], -three[0], three[1]),
        lambda: h.changeColsBounds(3, cols.astype(float), -three, 5 * three),
        lambda: h.changeRowBounds(rows[0], -1e30, 9 * three[0]),
        lambda: h.changeRowsBounds(3, rows.tolist(), -9 * three, 9 * three),
        lambda: h.changeCoeff(rows[0], cols[0], rng.choice([0, 1e-10, three[0]])),
        lambda: h.addRow(-1, 6, 3, cols[::-1], three * [1, 1e-10, -1]),
        lambda: h.addRows(2, [-3, -4], [9, 8], 3, starts, cols, three),
        lambda: h.addCol(-1, 0, 2, 3, rows, three),
        lambda: h.addCols(2, [-1, 1], [0, -1], [1, 1], 3, starts, rows, three),
        lambda: h.addVariable(lb=-1, ub=1, obj=three[0]),
        lambda: h.addVars(2, [0, 1], [1, 2]),
        lambda: h.deleteRows(2, rows),
        lambda: h.deleteCols(2, cols),
        lambda: h.changeObjectiveSense(rng.choice([ObjSense.kMinimize, ObjSense.kMaximize])),
        lambda: h.changeObjectiveOffset(three[0]),
        lambda: h.setBasis(h.getBasis()) if h.getBasis().alien is False else None,
        lambda: h.changeColCost(n, 1.0),  # HiGHS refuses this one.
    ]
    edits[rng.integers(len(edits))]()


@settings(
    max_examples=25,
    deadline=None,
    derandomize=True,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(seed=st.integers(0, 10**6))
@pytest.mark.parametrize("has_trials", [False, True])
def test_each_run_after_any_edits_has_the_answer_of_a_new_object(
    eager, readings, monkeypatch, has_trials, seed
):
    if has_trials:  # At every chance, and the other simplex wins each that it can end.
        monkeypatch.setattr(policy, "FEW_WRONG_DUALS", 0)
        monkeypatch.setattr(policy, "TRIAL_WORK", policy.Price(0, 0))
        monkeypatch.setattr(policy, "TRIAL_PAUSE", 0)
        monkeypatch.setattr(policy, "TRIAL_SHARE", 1e3)
    rng = np.random.default_rng(seed)
    readings.clear()
    with lpwarm.enable() as switch:
        h = followed()
        for _ in range(12):
            for _ in range(rng.integers(1, 4)):
                edit(h, rng)
            h.run()
            expected = judged(h)
            assert h.getModelStatus() == expected.getModelStatus()
            if h.getModelStatus() == HighsModelStatus.kOptimal:
                assert h.getObjectiveValue() == close(expected.getObjectiveValue())
    assert len(readings) == 1 and len(switch.reports) == 13


def test_a_loop_is_served_once_it_has_shown_itself_and_then_reads_nothing(readings):
    problem, rng = generate("transport", 100), np.random.default_rng(0)
    h = highs_of(problem)
    h.run()
    with lpwarm.enable() as switch:
        for turn in range(30):
            h.changeColCost(int(rng.integers(problem.num_cols)), 0.0)
            h.run()
            assert len(switch.reports) == max(turn - 6, 0)
    assert readings == [1] and h.getObjectiveValue() == close(judged(h).getObjectiveValue())


def test_the_object_is_whole_after_the_switch_and_the_hooks_are_gone(eager):
    before = dict(vars(highspy._core._Highs))
    with lpwarm.enable():
        h = followed()
        h.changeColCost(3, -5.0)
        h.run()
        x, steps = h.getSolution().col_value, h.getInfo().simplex_iteration_count
    assert vars(highspy._core._Highs) == before
    assert h.getSolution().col_value == x and h.getInfo().simplex_iteration_count == steps > 0
    assert h.getRanging()[1].valid
    h.run()
    assert h.getInfo().simplex_iteration_count == 0 and h.getSolution().col_value == close(x)


def test_an_infeasible_run_has_a_certificate_and_the_loop_goes_on(eager, readings):
    problem = generate("transport", 12)
    with lpwarm.enable():
        h = followed(problem)
        optimum = h.getObjectiveValue()
        h.changeRowBounds(0, 1e6, 1e6)
        h.run()
        assert h.getModelStatus() == HighsModelStatus.kInfeasible
        assert_certificate(problem_of(h.getLp()), "infeasible", h.getDualRay()[2])
        h.changeRowBounds(0, problem.row_lower[0], problem.row_upper[0])
        h.run()
        assert h.getObjectiveValue() == close(optimum) and readings == [1]


@pytest.mark.parametrize("owner", ["object", "class", "function"])
def test_a_method_that_was_put_aside_cannot_edit_unseen(eager, owner):
    with lpwarm.enable() as switch:
        h = highs_of(LP)
        change = h.changeColCost if owner == "object" else highspy.Highs.changeColCost
        change = change.__func__ if owner == "function" else change
        for cost in range(0, -40, -4):
            change(*[h] * (owner != "object"), 3, cost)
            h.run()
            assert h.getObjectiveValue() == close(judged(h).getObjectiveValue())
    assert "put aside" in str(switch) and not switch.reports


def test_nor_can_it_run_unseen(eager):
    unhooked = highspy.Highs.run
    with lpwarm.enable():
        h = followed()
        h.changeColCost(3, -9.0)
        unhooked(h)
        assert h.getObjectiveValue() == close(judged(h).getObjectiveValue())


def test_that_of_another_object_does_not_matter(eager):
    other = highspy.Highs().addRow
    with lpwarm.enable() as switch:
        followed()
    assert len(switch.reports) == 1 and other


def test_an_object_on_which_it_does_not_pay_is_looked_at_ever_more_rarely(readings):
    h, looks = highs_of(generate("transport", 30)), []
    with lpwarm.enable() as switch:
        for turn in range(1500):
            h.changeColIntegrality(0, highspy.HighsVarType.kContinuous)  # This ends the following.
            h.run()
            looks += [turn] * (len(readings) > len(looks))
    pauses = [gap for gap in np.diff(looks) if gap > 1]
    assert len(pauses) >= 2 and (np.diff(pauses) > 0).all() and len(looks) < 30
    assert "because serving it has not paid" in str(switch)


def test_a_call_that_passes_through_copies_no_lp(monkeypatch):
    h, copies = highs_of(generate("transport", 60)), []
    h.run()
    own = highspy.Highs.getLp
    monkeypatch.setattr(highspy.Highs, "getLp", lambda h: copies.append(1) or own(h))
    with lpwarm.enable() as switch:
        for _ in range(5):
            h.run()
    assert not switch.reports and len(copies) <= 1


def test_an_lp_that_becomes_a_mip_is_left_to_highs():
    problem = generate("transport", 30)
    h, n = highs_of(problem), problem.num_cols
    with lpwarm.enable() as switch:
        h.run()
        h.changeColsIntegrality(n, np.arange(n), np.ones(n))
        h.run()
    assert h.getObjectiveValue() == close(judged_as_it_is(h)) and "is a MIP" in str(switch)


def test_new_options_are_obeyed(eager):
    with lpwarm.enable():
        h = followed()
        h.setOptionValue("simplex_iteration_limit", 1)
        h.changeColsCost(LP.num_cols, np.arange(LP.num_cols), -LP.c)
        h.run()
        assert h.getModelStatus() == HighsModelStatus.kIterationLimit


def test_the_log_tells_of_each_run(eager, capfd):
    with lpwarm.enable():
        h = followed()
        h.silent(False)
        h.run()
    assert capfd.readouterr().out.count("Model status        : Optimal") == 1


def test_highs_run_and_an_inner_switch_take_the_object_over(eager):
    with lpwarm.enable():
        h = followed()
        for cost, run in (-5, lambda: highs.run(h)), (5, h.run), (-9, None):
            h.changeColCost(3, cost)
            if run is None:
                with lpwarm.enable("cold"):
                    h.run()
            else:
                run()
            assert h.getObjectiveValue() == close(judged(h).getObjectiveValue())


def test_a_matrix_that_was_turned_by_rows_stays_so(eager):
    with lpwarm.enable():
        h = followed()
        h.changeColCost(0, 1)
        h.ensureRowwise()
    assert h.getLp().a_matrix_.format_ == highspy.MatrixFormat.kRowwise


@pytest.mark.parametrize("runs_before", [0, 2])
def test_entries_that_were_set_to_zero_do_not_upset_the_way_back(eager, runs_before):
    (problem,) = packings(40, 80, count=1)
    h, entries = highs_of(problem), problem.A.tocoo()
    with lpwarm.enable(serve_tiny=True):
        for _ in range(runs_before):
            h.run()
        for i, j in list(zip(entries.row, entries.col, strict=True))[::4]:
            h.changeCoeff(i, j, 0)
        h.run()
    assert h.getModelStatus() == HighsModelStatus.kOptimal
    assert h.getObjectiveValue() == close(judged(h).getObjectiveValue())


def test_a_followed_object_can_go(eager):
    with lpwarm.enable():
        reference = weakref.ref(followed())
        gc.collect()
        assert reference() is None


def test_another_thread_may_end_the_switch_in_the_middle_of_a_loop(eager):
    costs = np.random.default_rng(0).normal(size=300).round(2)
    expected = {cost: plain_highs(LP.replace(c=np.r_[cost, LP.c[1:]]))[1] for cost in costs}
    h, found, under_way = highs_of(LP), {}, threading.Event()

    def loop():
        for turn, cost in enumerate(costs):
            h.changeColCost(0, cost)
            h.run()
            found[cost] = h.getObjectiveValue()
            if turn == 20:
                under_way.set()

    with lpwarm.enable():
        (worker := threading.Thread(target=loop)).start()
        under_way.wait(20)
    worker.join()
    assert found == close(expected)


def test_new_columns_leave_a_basis_that_is_kept_however_many_they_are(eager, rivals):
    rivals()
    whole = generate("set-cover", 300)
    first = whole.replace(col_upper=np.where(np.arange(whole.num_cols) % 8, 0, np.inf))
    with lpwarm.enable(threads=1) as switch:
        h = highs_of(first.replace(row_lower=np.sign(first.A @ first.col_upper.clip(max=1))))
        h.run()
        A, n = whole.A, whole.num_cols
        h.addCols(
            n, whole.c / 2, np.zeros(n), np.full(n, np.inf), A.nnz, A.indptr, A.indices, A.data
        )
        h.run()
    assert h.getObjectiveValue() == close(judged(h).getObjectiveValue())
    assert (switch.reports[-1].method, switch.reports[-1].fallback) == ("basis", None)


@pytest.mark.parametrize("remember", [True, False])
def test_small_calls_of_scipy_go_on_from_the_last_of_their_shape(remember):
    rng = np.random.default_rng(0)
    A, c = rng.random((6, 40)), -rng.random(40)
    calls = []
    for turn in range(12):
        A = A.copy()
        A[:, 0] = rng.random(6)
        calls.append({"c": c, "A_ub": A[turn % 2 :], "b_ub": rng.uniform(1, 2, 6 - turn % 2)})
    calls[6] |= {"bounds": (9, None)}
    expected = [linprog(**call) for call in calls]
    with lpwarm.enable(remember=remember) as switch:
        found = [linprog(**call) for call in calls]
    for ours, theirs in zip(found, expected, strict=True):
        assert ours.status == theirs.status and ours.x == pytest.approx(theirs.x, abs=1e-9)
        assert ours.ineqlin.marginals == pytest.approx(theirs.ineqlin.marginals, abs=1e-9)
    assert [report.method for report in switch.reports].count("basis") == 9 * remember
