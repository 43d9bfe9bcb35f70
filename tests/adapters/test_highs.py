"""The adapter on a user's own object, with a plain `h.run()` on a twin as the judge."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pytest
from highspy import HighsModelStatus, HighsStatus

import lpwarm
from lpwarm import Basis, BasisStatus, InputError, Problem, host
from lpwarm.adapters import highs
from lpwarm.compare.families import generate
from lpwarm.engine.convert import problem_of
from lpwarm.host import call
from lpwarm.methods import METHODS
from lpwarm.pipeline import shape

from random_lps import sparse_lp
from rational import assert_certificate
from support import DATA, close, highs_of, manifest, needs_data

# Not tiny, so that "auto" does not pass it through. Random data give it one optimal basis.
MIXED = generate("mixed", 70)
PROBLEMS = {
    "optimal": MIXED,
    "maximising": MIXED.replace(c=-MIXED.c, maximize=True, offset=5.0),
    "infeasible": MIXED.replace(row_lower=MIXED.row_lower + 2.0, col_upper=1.0),
    "unbounded": generate("covering", 70).replace(maximize=True),
}
EVERY_METHOD = ["auto", *METHODS, "cold"]
FIRST_FOUR = np.arange(4, dtype=np.int32)


def plain(problem, **options):
    h = highs_of(problem, **options)
    h.run()
    return h


def options_of(h):
    options = h.getOptions()
    return {name: getattr(options, name) for name in dir(options) if not name.startswith("_")}


def model_of(h):
    lp = problem_of(h.getLp(), names=True)
    arrays = (lp.c, lp.A.toarray(), lp.row_lower, lp.row_upper, lp.col_lower, lp.col_upper)
    return [array.tolist() for array in arrays], lp.maximize, lp.offset, lp.col_names, lp.row_names


def pivots_of(h):
    return h.getInfo().simplex_iteration_count


def in_new_thread(work):
    """HiGHS's pool belongs to a thread, so a test of pools needs a thread of its own."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


def test_the_lps_are_what_their_names_say():
    for name, problem in PROBLEMS.items():
        h = plain(problem)
        assert not shape.is_tiny(problem)
        assert h.modelStatusToString(h.getModelStatus()).lower() == name.replace(
            "maximising", "optimal"
        )


# ---- run ----


@pytest.mark.parametrize("method", EVERY_METHOD)
@pytest.mark.parametrize("name", ["optimal", "maximising"])
def test_run_leaves_the_solution_duals_basis_and_ranging(name, method):
    h, twin = highs_of(PROBLEMS[name]), plain(PROBLEMS[name])
    report = highs.run(h, method)
    assert report.fallback is None
    assert report.method == method or method == "auto"
    assert report.total_seconds >= sum(report.seconds.values()) > 0
    assert h.getModelStatus() == HighsModelStatus.kOptimal
    assert h.getObjectiveValue() == close(twin.getObjectiveValue())
    for field in "col_value", "col_dual", "row_value", "row_dual":
        assert getattr(h.getSolution(), field) == close(getattr(twin.getSolution(), field))
    assert highs.from_highs(h.getBasis()) == highs.from_highs(twin.getBasis())
    (status, ranging), expected = h.getRanging(), twin.getRanging()[1]
    assert status == HighsStatus.kOk
    for field in "col_cost_up", "col_cost_dn", "row_bound_up", "row_bound_dn":
        assert getattr(ranging, field).value_ == close(getattr(expected, field).value_)
    assert method == "cold" or pivots_of(h) == 0


@pytest.mark.parametrize("method", EVERY_METHOD)
@pytest.mark.parametrize("presolve", ["choose", "off"])
@pytest.mark.parametrize("name", ["infeasible", "unbounded"])
def test_run_leaves_the_verdict_and_its_ray(name, presolve, method):
    problem = PROBLEMS[name]
    h = highs_of(problem, presolve=presolve)
    highs.run(h, method)
    assert h.getModelStatus() == plain(problem).getModelStatus()
    _, found, ray = h.getDualRay() if name == "infeasible" else h.getPrimalRay()
    assert found
    assert_certificate(problem, name, ray)


@pytest.mark.parametrize("method", EVERY_METHOD)
@pytest.mark.parametrize("name", PROBLEMS)
def test_run_leaves_the_model_and_every_option_as_they_were(name, method):
    h = highs_of(PROBLEMS[name], time_limit=50.0, simplex_iteration_limit=9000, random_seed=3)
    for k in range(70):
        h.passColName(k, f"x {k}")
        h.passRowName(k, f"row {k}")
    before = model_of(h), options_of(h)
    h.ensureRowwise()
    highs.run(h, method)
    assert (model_of(h), options_of(h)) == before
    twin = plain(PROBLEMS[name])
    assert h.getModelStatus() == twin.getModelStatus()
    if twin.getModelStatus() == HighsModelStatus.kOptimal:
        assert h.getObjectiveValue() == close(twin.getObjectiveValue())


@pytest.mark.parametrize("method", EVERY_METHOD)
def test_run_honours_a_time_limit_that_is_already_spent(method):
    h = highs_of(MIXED, time_limit=0.0)
    assert highs.run(h, method).pivots == 0
    assert h.getModelStatus() == HighsModelStatus.kTimeLimit
    assert h.getOptionValue("time_limit")[1] == 0.0


def test_the_time_limit_counts_the_earlier_runs_of_the_object():
    h = plain(MIXED)
    h.clearSolver()
    h.setOptionValue("time_limit", h.getRunTime() / 2)
    highs.run(h, "auxiliary")
    assert h.getModelStatus() == HighsModelStatus.kTimeLimit


@pytest.mark.parametrize("method", EVERY_METHOD)
def test_the_pivot_limit_holds_over_the_whole_call(method):
    h = highs_of(MIXED, simplex_iteration_limit=3)
    assert highs.run(h, method).pivots <= 3
    if h.getModelStatus() != HighsModelStatus.kIterationLimit:  # A good start may need no more.
        assert h.getObjectiveValue() == close(plain(MIXED).getObjectiveValue())


def test_a_run_stopped_at_the_pivot_limit_can_go_on():
    h = highs_of(MIXED, simplex_iteration_limit=3)
    slack = Basis(np.zeros(70, int), np.ones(70, int))
    assert highs.run(h, "auxiliary", basis=slack).pivots == 3
    assert h.getModelStatus() == HighsModelStatus.kIterationLimit
    h.setOptionValue("simplex_iteration_limit", 9000)
    assert highs.run(h).method == "basis"
    assert h.getObjectiveValue() == close(plain(MIXED).getObjectiveValue())


@pytest.mark.parametrize(
    ("tolerance", "status"),
    [(1e-7, HighsModelStatus.kInfeasible), (1e-3, HighsModelStatus.kOptimal)],
)
def test_run_honours_the_tolerance(tolerance, status):
    almost = Problem([1, 1], [[1, 1], [1, 1]], [1 + 1e-5, -np.inf], [np.inf, 1])
    h = highs_of(almost, primal_feasibility_tolerance=tolerance, presolve="off")
    highs.run(h, "auxiliary")
    assert h.getModelStatus() == status


def test_run_honours_presolve_off():
    assert not highs.run(highs_of(MIXED, presolve="off"), "interior").presolved
    assert highs.run(highs_of(MIXED, presolve="on"), "interior").presolved


def test_the_users_log_and_files_come_from_the_last_run(tmp_path, capfd):
    highs.run(highs_of(MIXED), "auxiliary")
    assert capfd.readouterr() == ("", "")
    h = highs_of(MIXED, output_flag=True, solution_file=str(tmp_path / "lp.sol"))
    assert highs.run(h, "auxiliary").method == "auxiliary"
    assert capfd.readouterr().out.count("Model status") == 1
    assert "Optimal" in (tmp_path / "lp.sol").read_text()


def as_mip(h):
    h.changeColIntegrality(0, highspy.HighsVarType.kInteger)


def as_qp(h):
    h.passHessian(70, 70, 1, np.arange(70), np.arange(70), np.ones(70))


def with_infinite_cost(h):
    h.changeColCost(0, np.inf)


def with_option(name, value):
    return lambda h: h.setOptionValue(name, value)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (as_mip, "the model is a MIP"),
        (as_qp, "the model is a QP"),
        (with_infinite_cost, "c[0] is inf"),
        (with_option("solver", "ipx"), "the option solver is 'ipx'"),
        (with_option("objective_bound", -50.0), "the option objective_bound is set"),
    ],
)
def test_what_is_not_for_simplex_goes_to_highs_untouched(change, reason):
    h, twin = highs_of(MIXED), highs_of(MIXED)
    change(h)
    change(twin)
    report = highs.run(h, "auxiliary")
    twin.run()
    assert report.method == "cold"
    assert report.notes[0].startswith(f"HiGHS ran untouched, because {reason}")
    assert h.getModelStatus() == twin.getModelStatus()
    assert h.getSolution().col_value == twin.getSolution().col_value
    assert pivots_of(h) == pivots_of(twin)


def test_an_lp_is_not_passed_through_for_spelling_out_the_defaults():
    h = highs_of(MIXED, solver="simplex")
    h.changeColIntegrality(0, highspy.HighsVarType.kContinuous)
    assert highs.run(h, "auxiliary").method == "auxiliary"


@pytest.mark.parametrize("method", ["auto", "auxiliary"])
@pytest.mark.parametrize(
    "problem",
    [
        Problem([], None),
        Problem([], np.zeros((1, 0)), 1.0),
        Problem([1, -1], None, col_upper=2.0),
        Problem([1, 1], [[1, 1]], col_lower=[2, 0], col_upper=1.0),
    ],
    ids=["empty", "no columns", "no rows", "crossed bounds"],
)
def test_run_on_a_trivial_model(problem, method):
    h, twin = highs_of(problem), plain(problem)
    report = highs.run(h, method)
    assert h.getModelStatus() == twin.getModelStatus()
    assert h.getObjectiveValue() == twin.getObjectiveValue()
    assert report.fallback is None


def test_h_holds_no_status_if_no_last_run_agrees(monkeypatch):
    answer = call.answer_request
    other = lpwarm.Status.UNBOUNDED
    monkeypatch.setattr(call, "answer_request", lambda r: replace(answer(r), status=other))
    h = highs_of(MIXED)
    report = highs.run(h, "auxiliary")
    assert report.fallback.startswith("h holds no answer, because the LP is ")
    assert h.getModelStatus() == HighsModelStatus.kNotset


@pytest.mark.parametrize("method", ["auto", "barrier"])
def test_the_object_ends_with_a_factor_after_our_presolve(method):
    problem = sparse_lp(900, 2000, seed=0, per_column=4)[0]
    h = highs_of(problem, threads=2)
    before = options_of(h)
    assert highs.run(h, method).presolved and options_of(h) == before
    assert h.getObjectiveValue() == close(plain(problem).getObjectiveValue())
    assert h.getRanging()[0] == HighsStatus.kOk


def test_a_point_from_set_solution_is_a_start():
    problem = sparse_lp(900, 1800, seed=0)[0]
    h, point = highs_of(problem), highspy.HighsSolution()
    point.col_value = plain(problem).getSolution().col_value
    h.setSolution(point)
    report = highs.run(h)
    assert (report.method, report.pivots, report.interior_steps) == ("basis", 0, 0)
    assert h.getObjectiveValue() == close(plain(problem).getObjectiveValue())


@pytest.mark.parametrize(("spread", "is_kept"), [(1.001, True), (50, False)])
def test_a_hot_start_is_guarded(spread, is_kept):
    problem = sparse_lp(1200, 2400, seed=0)[0].replace(col_upper=9.0)
    c = problem.c * np.random.default_rng(0).uniform(2 - spread, spread, 2400)
    h = plain(problem)
    h.changeColsCost(2400, np.arange(2400, dtype=np.int32), c)
    before, report = options_of(h), highs.run(h, threads=1)
    assert (report.fallback is None) == (report.method == "basis") == is_kept
    assert h.getObjectiveValue() == close(plain(problem.replace(c=c)).getObjectiveValue())
    assert options_of(h) == before


def test_ctrl_c_in_the_last_run_leaves_the_options():
    class Interrupted(highspy.Highs):
        def run(self):
            raise KeyboardInterrupt

    h = Interrupted()
    h.silent()
    h.passModel(highs_of(PROBLEMS["unbounded"]).getLp())
    before = options_of(h)
    with pytest.raises(KeyboardInterrupt):
        highs.run(h, "auxiliary")
    assert options_of(h) == before


def test_run_works_beside_objects_with_other_thread_counts():
    def work():
        statuses = [plain(MIXED, threads=2).getModelStatus()]
        for option, threads in (0, 1), (1, None), (3, 2):
            h = highs_of(MIXED, threads=option)
            highs.run(h, threads=threads)
            statuses.append(h.getModelStatus())
            assert h.getOptionValue("threads")[1] == option
        return [*statuses, plain(MIXED, threads=2).getModelStatus()]

    assert set(in_new_thread(work)) == {HighsModelStatus.kOptimal}
    assert not any(thread.name == "lpwarm" for thread in threading.enumerate())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda h: highs.run(MIXED), "h must be a highspy.Highs"),
        (lambda h: highs.install(None), "h must be a highspy.Highs"),
        (lambda h: highs.run(h, "best"), "method is 'best'"),
        (lambda h: highs.run(h, threads=0), "threads is 0"),
        (lambda h: highs.run(h, basis=h.getBasis()), "basis must be an lpwarm.Basis"),
        (lambda h: highs.install(h, "cold"), "builds no start"),
        (lambda h: as_mip(h) or highs.install(h), "h holds a MIP"),
        (lambda h: as_qp(h) or highs.install(h), "h holds a QP"),
        (lambda h: highs.from_highs(h.getBasis()), "basis is not valid"),
        (lambda h: highs.from_highs(h), "must be a highspy.HighsBasis"),
        (lambda h: highs.to_highs(h.getBasis()), "must be an lpwarm.Basis"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call(highs_of(MIXED))


@needs_data
def test_run_on_the_infeasible_lps_that_warm_simplex_cannot_settle():
    for name in "gran", "vol1", "pilot4i":
        problem = lpwarm.read(DATA / "infeasible" / f"{name}.mps.gz")
        h, hot = highs_of(problem), highs_of(problem)
        highs.run(h, "auxiliary")
        hot.setBasis()
        highs.run(hot)
        assert h.getModelStatus() == hot.getModelStatus() == HighsModelStatus.kInfeasible, name


@needs_data
def test_run_on_small_netlib_lps():
    for row in [row for row in manifest("netlib") if int(row["nonzeros"]) < 1000]:
        h = highs_of(lpwarm.read(DATA / row["file"]))
        assert highs.run(h, "auxiliary").fallback is None, row["file"]
        assert h.getObjectiveValue() == close(float(row["objective"])), row["file"]


# ---- The hot start ----

EDITS = {
    "nothing": lambda h: None,
    "costs": lambda h: h.changeColsCost(4, FIRST_FOUR, MIXED.c[:4] + 0.5),
    "bounds": lambda h: h.changeColsBounds(4, FIRST_FOUR, np.zeros(4), np.full(4, 0.5)),
    "coefficient": lambda h: h.changeCoeff(1, 1, 0.5),
    "new row": lambda h: h.addRow(-np.inf, 2.0, 4, FIRST_FOUR, np.ones(4)),
    "new column": lambda h: h.addCol(-1.0, 0.0, 1.0, 4, FIRST_FOUR, np.ones(4)),
    "fewer rows": lambda h: h.deleteRows(2, FIRST_FOUR[:2]),
    "fewer columns": lambda h: h.deleteCols(2, FIRST_FOUR[:2]),
    "coefficient, fewer rows": lambda h: (h.changeCoeff(1, 1, 0.5), h.deleteRows(4, FIRST_FOUR)),
}


@pytest.mark.parametrize("first", [highspy.Highs.run, highs.run], ids=["plain", "ours"])
@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_object_keeps_its_hot_start(edit, first):
    h, cold = highs_of(MIXED, presolve="on"), highs_of(MIXED)
    first(h)
    EDITS[edit](h)
    EDITS[edit](cold)
    before, report = options_of(h), highs.run(h)
    cold.run()
    assert (report.method, report.fallback) == ("basis", None)
    assert report.pivots == pivots_of(h) < pivots_of(cold)
    assert h.getModelStatus() == cold.getModelStatus() == HighsModelStatus.kOptimal
    assert h.getObjectiveValue() == close(cold.getObjectiveValue())
    assert options_of(h) == before


def test_a_hot_start_after_presolve_outlasts_a_deletion():
    h = plain(generate("transport", 12))
    assert h.getModelPresolveStatus() == highspy.HighsPresolveStatus.kReduced
    h.deleteRows(4, FIRST_FOUR)
    assert not h.getBasis().valid
    assert highs.run(h).method == "basis"


def test_new_costs_take_primal_simplex_unless_the_user_chose():
    pivots = {}
    for strategy in 1, 4:
        h = plain(MIXED)
        h.setOptionValue("simplex_strategy", strategy)
        EDITS["costs"](h)
        h.run()
        pivots[strategy] = pivots_of(h)
    h = plain(MIXED)
    EDITS["costs"](h)
    assert highs.run(h).pivots == pivots[4] != pivots[1]


@pytest.mark.parametrize("forget", [lambda h: h.clearSolver(), lambda h: h.passModel(h.getLp())])
def test_there_is_no_hot_start_once_highs_has_dropped_it(forget):
    h = plain(MIXED)
    forget(h)
    assert highs.run(h).method != "basis"


def test_a_hot_start_with_a_wrong_optimum_falls_back_and_says_so():
    class Idle(highspy.Highs):
        """It makes no pivot in its second run."""

        runs = 0

        def run(self):
            self.runs += 1
            self.setOptionValue("dual_feasibility_tolerance", 1e20 if self.runs == 2 else 1e-7)
            return super().run()

    h, edited = Idle(), MIXED.replace(c=MIXED.c * np.linspace(0.9, 1.1, MIXED.num_cols))
    h.silent()
    h.passModel(highs_of(MIXED).getLp())
    h.run()
    h.changeColsCost(MIXED.num_cols, np.arange(MIXED.num_cols, dtype=np.int32), edited.c)
    report = highs.run(h)
    assert h.getObjectiveValue() == close(plain(edited).getObjectiveValue())
    assert report.method == "cold" and report.fallback.startswith("basis: the check found")


def test_a_named_method_builds_a_new_start_on_a_solved_object():
    assert highs.run(plain(MIXED), "interior").method == "interior"


def test_run_matches_a_basis_by_the_names_in_the_object():
    names = [f"x{k}" for k in range(70)]
    basis = lpwarm.solve(MIXED.replace(col_names=names)).basis
    h = highs_of(MIXED.replace(c=MIXED.c[::-1], A=MIXED.A[:, ::-1]))
    for k, name in enumerate(reversed(names)):
        h.passColName(k, name)
    report = highs.run(h, "auxiliary", basis=basis)
    assert (report.method, report.pivots) == ("basis", 0)


# ---- install ----


@pytest.mark.parametrize("method", ["auto", *METHODS])
@pytest.mark.parametrize("name", ["optimal", "maximising"])
def test_install_sets_a_feasible_vertex_and_one_option(name, method):
    h, twin = highs_of(PROBLEMS[name], random_seed=3), plain(PROBLEMS[name])
    model, options = model_of(h), options_of(h)
    h.ensureRowwise()
    start = highs.install(h, method)
    assert (start.status, start.report.fallback) == ("vertex", None)
    assert highs.from_highs(h.getBasis()) == start.basis
    assert (model_of(h), options_of(h)) == (model, options | {"simplex_strategy": 4})

    h.setOptionValue("simplex_iteration_limit", 0)
    h.run()
    assert h.getSolution().col_value == close(start.x)
    assert h.getInfo().num_primal_infeasibilities == 0
    h.setOptionValue("simplex_iteration_limit", 9000)
    h.run()
    assert h.getObjectiveValue() == close(twin.getObjectiveValue())
    assert pivots_of(h) < pivots_of(twin)


def test_install_keeps_the_users_own_strategy():
    h = highs_of(MIXED, simplex_strategy=0)
    highs.install(h)
    assert h.getOptionValue("simplex_strategy")[1] == 0


@pytest.mark.parametrize(
    ("problem", "options", "status"),
    [(PROBLEMS["infeasible"], {}, "infeasible"), (MIXED, {"time_limit": 0.0}, "time_limit")],
)
def test_install_without_a_vertex_changes_nothing(problem, options, status):
    h = highs_of(problem, **options)
    before = options_of(h)
    assert highs.install(h).status == status
    assert options_of(h) == before
    assert not h.getBasis().valid


def test_install_leaves_the_thread_free_to_choose_its_pool():
    def work():
        h = highs_of(generate("mixed", 10), threads=3)
        highs.install(h)
        h.run()
        return h.getModelStatus()

    assert in_new_thread(work) == HighsModelStatus.kOptimal


# ---- to_highs and from_highs ----


def test_every_status_makes_the_round_trip():
    basis = Basis(list(BasisStatus), [BasisStatus.UPPER])
    converted = highs.to_highs(basis)
    names = [status.name for status in converted.col_status]
    assert names == ["kLower", "kBasic", "kUpper", "kZero", "kNonbasic"]
    assert highs.from_highs(converted) == basis


def test_an_optimal_basis_takes_no_pivot_in_either_direction():
    h = highs_of(MIXED)
    assert h.setBasis(highs.to_highs(lpwarm.solve(MIXED).basis)) == HighsStatus.kOk
    h.run()
    assert pivots_of(h) == 0
    theirs = highs.from_highs(plain(MIXED).getBasis())
    assert lpwarm.solve(MIXED, basis=theirs, threads=1).report.pivots == 0


@pytest.mark.parametrize("status", [BasisStatus.BASIC, BasisStatus.LOWER])
def test_highs_repairs_a_basis_with_the_wrong_count(status):
    h = highs_of(MIXED)
    assert h.setBasis(highs.to_highs(Basis([status] * 70, [status] * 70))) == HighsStatus.kOk
    h.run()
    assert h.getObjectiveValue() == close(plain(MIXED).getObjectiveValue())


@pytest.mark.parametrize("columns", [10, 30_000])
@pytest.mark.parametrize("kind", [None, "kContinuous", "kInteger", "kSemiContinuous"])
def test_a_mip_is_told_from_an_lp_at_any_size(columns, kind, capfd):
    h = highspy.Highs()
    h.addVars(columns, np.ones(columns), np.full(columns, 2.0))
    if kind is not None:
        h.changeColIntegrality(7, getattr(highspy.HighsVarType, kind))
    capfd.readouterr()
    assert host.not_an_lp(h) == (None if kind in (None, "kContinuous") else "a MIP")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("rows", [[0, 1, 1], [1, 0, 1], [1, 0, 0]])
def test_an_lp_is_read_out_with_its_columns_in_order(rows):
    h, ones = highspy.Highs(), np.ones(3)
    h.silent()
    h.addRows(2, -ones[:2], ones[:2], 0, [], [], [])
    h.addCols(3, ones, 0 * ones, ones, 3, [0, 2, 2], rows, [5.0, 6.0, 7.0])
    A, expected = problem_of(h.getLp()).A, np.zeros((2, 3))
    expected[rows, [0, 0, 2]] = 5, 6, 7
    assert A.indices[:2].tolist() == [0, 1] and (A.toarray() == expected).all()


def test_a_hot_run_joins_a_pool_of_another_size():
    def rerun():
        lp = Problem([3, 2], [[1, 1], [1, 3]], None, [4, 6], maximize=True)
        highs_of(lp, threads=2).run()
        highs.run(h := highs_of(lp, threads=1))
        h.changeColBounds(0, 0, 3)
        return highs.run(h), h

    with ThreadPoolExecutor(1) as thread:  # It has no pool yet.
        report, h = thread.submit(rerun).result()
    assert (report.method, report.fallback, h.getObjectiveValue()) == ("basis", None, 11)
    assert any("kept this thread's pool" in note for note in report.notes)
    assert h.getOptionValue("threads")[1] == 1
