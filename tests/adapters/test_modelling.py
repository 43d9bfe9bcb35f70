"""One contract for the four modelling libraries, each judged by its own HiGHS interface.

A host builds a model in blocks: a block of rows is ``sum(A @ block) sense rhs``.
"""

import gc
import subprocess
import sys
import threading
import weakref
from dataclasses import dataclass

import numpy as np
import pytest

import lpwarm
from lpwarm.compare.families import generate
from lpwarm.host import call

from support import close

cp = pytest.importorskip("cvxpy")
linopy = pytest.importorskip("linopy")
pulp = pytest.importorskip("pulp")
pyo = pytest.importorskip("pyomo.environ")
xarray = pytest.importorskip("xarray")

import lpwarm.adapters.pyomo  # noqa: E402  It registers the solver.

pytestmark = pytest.mark.filterwarnings("ignore:.*PuLP 4:DeprecationWarning")


@dataclass
class Outcome:
    status: object
    objective: float | None = None
    x: list | None = None
    duals: list | None = None
    report: lpwarm.Report | None = None


def related(left, sense, right):
    return {"<=": left.__le__, ">=": left.__ge__, "==": left.__eq__}[sense](right)


class Host:
    def __init__(self):
        self.variables, self.constraints, self.integer = {}, {}, False

    def row(self, terms, i):
        """Row `i` of a block, for the libraries that work with scalars."""
        pairs = (zip(A[i], self.variables[name], strict=True) for name, A in terms.items())
        return [float(a) * x for block in pairs for a, x in block]


class Pulp(Host):
    def __init__(self):
        super().__init__()
        self.model = pulp.LpProblem()

    def add_variables(self, name, size, integer=False):
        make = getattr(self.model, "add_variable", pulp.LpVariable)
        kind = "Integer" if integer else "Continuous"
        self.variables[name] = [make(f"{name}{j}", 0, None, kind) for j in range(size)]

    def add_constraints(self, name, terms, sense, rhs):
        self.constraints[name] = [f"{name}{i}" for i in range(len(rhs))]
        for i, key in enumerate(self.constraints[name]):
            self.model += related(pulp.lpSum(self.row(terms, i)), sense, float(rhs[i])), key

    def remove_constraints(self, name):
        if pulp.__version__ >= "4":
            pytest.skip("PuLP 4 cannot remove a constraint")
        for key in self.constraints.pop(name):
            del self.model.constraints[key]

    def remove_variables(self, name):
        del self.variables[name]

    def set_objective(self, costs, maximize=False):
        self.model.sense = pulp.LpMaximize if maximize else pulp.LpMinimize
        self.model.setObjective(pulp.lpSum(self.row({k: [c] for k, c in costs.items()}, 0)) + 1)

    def solve(self, ours=True, **keywords):
        solver = (lpwarm.adapters.pulp.Solver if ours else pulp.HiGHS)(msg=False, **keywords)
        status = self.model.solve(solver)
        status, report = getattr(status, "status", status), getattr(solver, "report", None)
        if status != 1:
            return Outcome(status, report=report)
        rows = self.model.constraints
        duals = [row.pi for row in (rows() if callable(rows) else rows.values())]
        x = [x.value() for block in self.variables.values() for x in block]
        return Outcome(status, self.model.objective.value(), x, duals, report)


class Pyomo(Host):
    def __init__(self):
        super().__init__()
        self.model = pyo.ConcreteModel()

    def solver(self, name, **keywords):
        return pyo.SolverFactory(name, **keywords)

    def add_variables(self, name, size, integer=False):
        block = pyo.Var(
            range(size), bounds=(0, None), within=pyo.Integers if integer else pyo.Reals
        )
        self.model.add_component(name, block)
        self.variables[name], self.integer = list(block.values()), self.integer or integer

    def add_constraints(self, name, terms, sense, rhs):
        self.constraints[name] = block = pyo.ConstraintList()
        self.model.add_component(name, block)
        for i, bound in enumerate(rhs):
            block.add(related(sum(self.row(terms, i)), sense, float(bound)))

    def remove_constraints(self, name):
        self.model.del_component(self.constraints.pop(name))

    def remove_variables(self, name):
        del self.variables[name]
        self.model.del_component(name)

    def set_objective(self, costs, maximize=False):
        self.model.del_component("cost")
        cost = sum(self.row({name: [c] for name, c in costs.items()}, 0)) + 1
        self.model.cost = pyo.Objective(expr=cost, sense=pyo.maximize if maximize else pyo.minimize)

    def solve(self, ours=True, method=None, threads=None, **options):
        if not self.integer and not hasattr(self.model, "dual"):
            self.model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        keywords = {"threads": threads} | ({"method": method} if method else {})
        solver = self.solver("lpwarm" if ours else "highs", **keywords)
        results = solver.solve(self.model, load_solutions=False, options=options)
        status, report = results.solver.termination_condition, getattr(solver, "report", None)
        if status != "optimal":
            return Outcome(status, report=report)
        self.model.solutions.load_from(results)
        rows = [row for block in self.constraints.values() for row in block.values()]
        duals = None if self.integer else [self.model.dual[row] for row in rows]
        x = [x.value for block in self.variables.values() for x in block]
        return Outcome(status, pyo.value(self.model.cost), x, duals, report)


class PersistentPyomo(Pyomo):
    """One solver object for every solve, so that Pyomo edits its `Highs` in place."""

    def __init__(self):
        super().__init__()
        self.solvers = {}

    def solver(self, name, **keywords):
        return self.solvers.setdefault(name, super().solver(name, **keywords))


class Cvxpy(Host):
    """A problem cannot be edited, so each solve is of a new one, by the same solver object."""

    solver = None

    def add_variables(self, name, size, integer=False):
        self.variables[name] = cp.Variable(size, bounds=[0, None], integer=integer)
        self.integer |= integer

    def add_constraints(self, name, terms, sense, rhs):
        left = sum(np.asarray(A) @ self.variables[block] for block, A in terms.items())
        self.constraints[name] = related(left, sense, np.asarray(rhs))

    def remove_constraints(self, name):
        del self.constraints[name]

    def remove_variables(self, name):
        del self.variables[name]

    def set_objective(self, costs, maximize=False):
        cost = sum(np.asarray(c) @ self.variables[name] for name, c in costs.items()) + 1
        self.objective = (cp.Maximize if maximize else cp.Minimize)(cost)

    def solve(self, ours=True, method="auto", threads=None, **options):
        if ours and self.solver is None:
            self.solver = lpwarm.adapters.cvxpy.Solver(method, threads)
        problem = cp.Problem(self.objective, list(self.constraints.values()))
        problem.solve(solver=self.solver if ours else cp.HIGHS, **options)
        report = problem.solver_stats.extra_stats if ours else None
        if problem.status != "optimal":
            return Outcome(problem.status, report=report)
        x = np.concatenate([block.value for block in self.variables.values()])
        duals = (
            None if self.integer else np.concatenate([c.dual_value for c in problem.constraints])
        )
        return Outcome(problem.status, problem.value, x, duals, report)


class Linopy(Host):
    def __init__(self):
        super().__init__()
        self.model = linopy.Model()

    def add_variables(self, name, size, integer=False):
        upper = xarray.DataArray(np.full(size, np.inf), {f"{name}_j": range(size)})
        self.variables[name] = self.model.add_variables(0, upper, name=name, integer=integer)
        self.integer |= integer

    def total(self, terms, dims):
        parts = [
            (self.variables[name] * xarray.DataArray(A, dims=[*dims, f"{name}_j"])).sum(f"{name}_j")
            for name, A in terms.items()
        ]
        return sum(parts[1:], parts[0])

    def add_constraints(self, name, terms, sense, rhs):
        left, right = self.total(terms, [f"{name}_i"]), xarray.DataArray(rhs, dims=f"{name}_i")
        self.constraints[name] = self.model.add_constraints(related(left, sense, right), name=name)

    def remove_constraints(self, name):
        del self.constraints[name]
        self.model.remove_constraints(name)

    def remove_variables(self, name):
        del self.variables[name]
        self.model.remove_variables(name)

    def set_objective(self, costs, maximize=False):
        sense = "max" if maximize else "min"
        self.model.add_objective(self.total(costs, []), overwrite=True, sense=sense)

    def solve(self, ours=True, **keywords):
        model, adapter = self.model, lpwarm.adapters.linopy
        if ours:
            status = adapter.solve(model, output_flag=False, **keywords)
        else:
            status = model.solve("highs", output_flag=False, **keywords)
        report = adapter.report(model) if ours else None
        if status != ("ok", "optimal"):
            return Outcome(status, report=report)
        x = np.concatenate([model.variables[name].solution for name in self.variables])
        duals = np.concatenate([model.constraints[name].dual for name in self.constraints])
        return Outcome(status, model.objective.value, x, duals, report)


@pytest.fixture(params=[Pulp, Pyomo, PersistentPyomo, Cvxpy, Linopy])
def host(request):
    return request.param()


LP = generate("mixed", 24, seed=1)
A = LP.A.toarray()


def build(host, kind="optimal"):
    """An LP with every sense of row and one optimal pair, or a variant of it."""
    host.add_variables("x", 24)
    host.add_constraints("above", {"x": A[:12]}, ">=", LP.row_lower[:12])
    host.add_constraints("below", {"x": -A[12:]}, "<=", -LP.row_lower[12:])
    if kind == "unbounded":
        host.add_variables("y", 2)
        host.add_constraints("gap", {"y": [[1.0, -1.0]]}, "<=", [1.0])
        host.set_objective({"x": LP.c, "y": [-1.0, 0.5]})
        return host
    total = -1.0 if kind == "infeasible" else 22.0
    host.add_constraints("total", {"x": np.ones((1, 24))}, "==", [total])
    maximize = kind == "maximising"
    host.set_objective({"x": -LP.c if maximize else LP.c}, maximize)
    return host


def knapsack(host):
    """Whole numbers give 20 at (4, 0), and the relaxation 21 at (3, 1.5)."""
    host.add_variables("x", 2, integer=True)
    host.add_constraints("room", {"x": [[6.0, 4.0], [1.0, 2.0]]}, "<=", [24.0, 6.0])
    host.set_objective({"x": [5.0, 4.0]}, maximize=True)
    return host


def assert_same(ours, theirs):
    assert ours.status == theirs.status
    for name in ("objective", "x", "duals"):
        expected = getattr(theirs, name)
        assert getattr(ours, name) == (None if expected is None else close(expected)), name


@pytest.mark.parametrize("method", ["auto", "auxiliary"])
@pytest.mark.parametrize("kind", ["optimal", "maximising", "infeasible", "unbounded"])
def test_an_lp_gets_the_answer_of_the_librarys_own_interface(host, kind, method):
    ours = build(host, kind).solve(method=method)
    theirs = build(type(host)(), kind).solve(ours=False)
    assert_same(ours, theirs)
    assert (ours.x is not None) == (kind in ("optimal", "maximising"))
    if method != "auto" and ours.x is not None:
        assert (ours.report.method, ours.report.fallback) == (method, None)


def test_a_small_entry_is_kept(host):
    host.add_variables("x", 2)
    host.add_constraints("r", {"x": np.array([[4e-10, 1]])}, "<=", np.ones(1))
    host.set_objective({"x": np.ones(2)}, maximize=True)
    assert host.solve().objective == close(2.5e9)


def test_a_mip_passes_through(host):
    knapsack(host)
    for _ in range(2):
        ours = host.solve(method="auxiliary")
        assert_same(ours, knapsack(type(host)()).solve(ours=False))
        assert ours.x == close([4, 0])
        assert "because the model is a MIP" in ours.report.notes[0]


@pytest.mark.parametrize("method", ["auto", "auxiliary"])
def test_the_same_model_again_takes_no_pivot(host, method):
    first, second = build(host).solve(method=method), host.solve(method=method)
    assert first.report.method != "basis"
    assert (second.report.method, second.report.pivots) == ("basis", 0)
    assert_same(second, first)


def test_another_model_does_not_get_the_basis(host):
    build(host).solve()
    assert build(type(host)()).solve().report.method != "basis"


def test_the_basis_follows_edits_that_move_the_columns_and_rows(host):
    """Idle blocks leave the optimal basis optimal, so a right match takes no pivot."""

    def add_idle_block(name):
        host.add_variables(name, 3)
        host.add_constraints(f"{name}_cap", {name: np.eye(3)}, "<=", np.ones(3))

    def assert_reused():
        again = host.solve()
        assert (again.report.method, again.report.pivots) == ("basis", 0)
        assert again.objective == close(first.objective)

    add_idle_block("b")
    build(host).set_objective({"b": np.ones(3), "x": LP.c})
    first = host.solve()
    add_idle_block("a")
    host.set_objective({"a": np.ones(3), "b": np.ones(3), "x": LP.c})
    assert_reused()
    host.remove_constraints("b_cap")
    host.set_objective({"a": np.ones(3), "x": LP.c})
    host.remove_variables("b")
    assert_reused()


def test_re_solves_match_through_an_infeasible_step(host):
    twin = type(host)()
    first = build(host).solve()
    build(twin)
    for limit, feasible in (0.9 * max(first.x), True), (-1.0, False), (0.95 * max(first.x), True):
        for each in host, twin:
            if "cap" in each.constraints:
                each.remove_constraints("cap")
            each.add_constraints("cap", {"x": np.eye(24)}, "<=", np.full(24, limit))
        ours = host.solve()
        assert_same(ours, twin.solve(ours=False))
        assert (ours.x is not None) == feasible
        assert ours.report.fallback is None
    assert ours.report.method == "basis"


def test_threads_and_options_reach_the_solve(host, monkeypatch):
    requests, answer = [], call.answer_request
    monkeypatch.setattr(call, "answer_request", lambda r: requests.append(r) or answer(r))
    outcome = build(host).solve(method="interior", threads=3, random_seed=7)
    assert outcome.report.method == "interior"
    assert outcome.x is not None
    assert (requests[0].threads, requests[0].settings.options) == (3, {"random_seed": 7})


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("limit", [{"time_limit": 0.0}, {"simplex_iteration_limit": 0}])
def test_a_limit_gives_the_librarys_own_status(host, limit):
    ours = build(host).solve(method="auxiliary", **limit)
    theirs = build(type(host)()).solve(ours=False, **limit)
    assert ours.status == theirs.status
    assert ours.report.pivots == 0


def test_an_unknown_method_is_refused(host):
    with pytest.raises(ValueError, match="method is 'fastest'"):
        build(host).solve(method="fastest")


@pytest.mark.parametrize("kind", [Pulp, Pyomo, Linopy])
def test_the_history_does_not_keep_a_model_alive(kind):
    host = build(kind())
    host.solve()
    model = weakref.ref(host.model)
    del host
    gc.collect()
    assert model() is None


def test_a_missing_library_names_its_extra():
    script = """
import sys, lpwarm
for name in "pulp", "cvxpy", "linopy", "pyomo":
    sys.modules[name] = None
    try:
        getattr(lpwarm.adapters, name)
    except ImportError as error:
        print(error)
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    for name in "pulp", "cvxpy", "linopy", "pyomo":
        assert f"install the extra, lpwarm[{name}]" in printed


def test_pulp_relaxes_on_request_and_then_warm_starts():
    host = knapsack(Pulp())
    assert host.solve(mip=False).x == close([3, 1.5])
    assert host.solve(mip=False).report.method == "basis"


def test_pulp_gives_reduced_costs():
    ours, theirs = build(Pulp()), build(Pulp())
    ours.solve(method="auxiliary")
    theirs.solve(ours=False)
    assert [x.dj for x in ours.variables["x"]] == close([x.dj for x in theirs.variables["x"]])


def least_deviations(weighted):
    """`abs` brings hidden variables, and a product of parameters a new compilation each time."""
    x, y = cp.Variable(6), cp.Parameter(24, value=LP.row_lower)
    weight = cp.Parameter(nonneg=True, value=1.0) if weighted else 1.0
    return cp.Problem(cp.Minimize(weight * cp.norm1(A[:, :6] @ x - y))), y


@pytest.mark.filterwarnings("ignore:You are solving a parameterized problem")
@pytest.mark.parametrize("recompiled", [False, True])
def test_cvxpy_reuses_the_basis_with_a_new_solver_object(recompiled):
    problem, y = least_deviations(recompiled)
    first = problem.solve(solver=lpwarm.adapters.cvxpy.Solver())
    assert problem.solver_stats.num_iters > 0
    y.value = 2 * y.value
    assert problem.solve(solver=lpwarm.adapters.cvxpy.Solver()) == close(2 * first)
    assert (problem.solver_stats.extra_stats.method, problem.solver_stats.num_iters) == ("basis", 0)
    problem.solve(solver=lpwarm.adapters.cvxpy.Solver(), warm_start=False)
    assert problem.solver_stats.extra_stats.method != "basis"


def test_cvxpy_keeps_a_basis_for_each_problem_of_one_solver():
    solver, problems = lpwarm.adapters.cvxpy.Solver(), [least_deviations(False)[0] for _ in "ab"]
    for problem in problems + problems:
        problem.solve(solver=solver)
    assert [problem.solver_stats.num_iters for problem in problems] == [0, 0]


def test_cvxpy_passes_a_qp_and_booleans_through():
    x, pick = cp.Variable(6), cp.Variable(3, boolean=True)
    qp = cp.Problem(cp.Minimize(cp.quad_form(x, A[:6] @ A[:6].T) + cp.sum(x)), [x[0] >= 1])
    mip = cp.Problem(cp.Maximize(np.array([3, -1, 2]) @ pick))
    for problem, kind in (qp, "a QP"), (mip, "a MIP"):
        expected = problem.solve(solver=cp.CLARABEL if problem is qp else cp.HIGHS)
        assert problem.solve(solver=lpwarm.adapters.cvxpy.Solver()) == close(expected)
        assert kind in problem.solver_stats.extra_stats.notes[0]


def test_cvxpy_takes_nested_options_and_refuses_bad_ones():
    problem, solver = least_deviations(False)[0], lpwarm.adapters.cvxpy.Solver()
    problem.solve(solver=solver, highs_options={"solver": "pdlp"})
    assert "the option solver is 'pdlp'" in problem.solver_stats.extra_stats.notes[0]
    with pytest.raises(lpwarm.InputError, match="time_limt"):
        problem.solve(solver=solver, time_limt=1.0)


def test_cvxpy_gives_the_certificate_of_an_infeasible_problem():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(x[0]), [cp.sum(x) <= 1, x >= 1])
    problem.solve(solver=lpwarm.adapters.cvxpy.Solver("auxiliary"))
    cap, floors = (constraint.dual_value for constraint in problem.constraints)
    assert cap > 0
    assert floors == close([cap, cap])


def test_linopy_matches_a_block_that_was_removed_and_added_again():
    host = build(Linopy())
    host.solve()
    host.remove_constraints("above")
    host.add_constraints("above", {"x": A[:12]}, ">=", LP.row_lower[:12])
    report = host.solve().report
    assert (report.method, report.pivots) == ("basis", 0)


def test_linopy_takes_masks_and_no_constraints():
    model = linopy.Model()
    upper = xarray.DataArray([1.0, 2.0, 4.0], {"j": range(3)})
    model.add_objective(-model.add_variables(0, upper, name="x", mask=upper != 2).sum())
    for _ in range(2):
        assert lpwarm.adapters.linopy.solve(model, "auxiliary", output_flag=False)[1] == "optimal"
        assert model.objective.value == -5


def test_linopy_writes_its_files_and_refuses_what_is_no_option(tmp_path):
    model, solve = build(Linopy()).model, lpwarm.adapters.linopy.solve
    assert lpwarm.adapters.linopy.report(model) is None
    files = {name: str(tmp_path / name) for name in ("log_fn", "basis_fn", "solution_fn")}
    solve(model, "auxiliary", log_to_console=False, **files)
    assert "Optimal" in (tmp_path / "log_fn").read_text()
    assert "Optimal" in (tmp_path / "solution_fn").read_text()
    assert "Valid" in (tmp_path / "basis_fn").read_text()
    with pytest.raises(lpwarm.InputError, match="io_apy"):
        solve(model, io_apy="lp")
    with pytest.raises(lpwarm.InputError, match=r"must be a linopy\.Model"):
        solve(LP)


def test_linopy_does_our_part_where_ctrl_c_arrives(monkeypatch):
    def interrupted(request):
        assert threading.current_thread() is threading.main_thread()
        raise KeyboardInterrupt

    monkeypatch.setattr(call, "answer_request", interrupted)
    with pytest.raises(KeyboardInterrupt):
        build(Linopy()).solve(method="auxiliary")


def test_our_log_reaches_pyomos_tee(capfd):
    host = Pyomo()
    build(host)
    pyo.SolverFactory("lpwarm", method="barrier").solve(host.model, tee=True)
    log = capfd.readouterr().out
    assert "Running lpwarm" in log and log.count("Model status") == 1


def test_our_log_reaches_cvxpys_verbose(capfd):
    x = cp.Variable(2, nonneg=True)
    problem = cp.Problem(cp.Maximize(cp.sum(x)), [np.array([[1, 2], [3, 1]]) @ x <= 4])
    for verbose in False, True:
        problem.solve(solver=lpwarm.adapters.cvxpy.Solver("barrier"), verbose=verbose)
        assert ("Model status" in capfd.readouterr().out) == verbose


def test_pyomo_loads_values_duals_and_reduced_costs_by_default():
    loaded = {}
    for name, keywords in ("lpwarm", {"method": "auxiliary"}), ("highs", {}):
        model = build(Pyomo()).model
        model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
        pyo.assert_optimal_termination(pyo.SolverFactory(name, **keywords).solve(model))
        loaded[name] = [*model.x.get_values().values(), *model.dual.values(), *model.rc.values()]
    assert loaded["lpwarm"] == close(loaded["highs"])


def test_pyomo_takes_a_method_in_its_newer_interface():
    solver = lpwarm.adapters.pyomo.Solver()
    results = solver.solve(build(Pyomo()).model, method="interior")
    assert results.incumbent_objective == close(build(Pyomo()).solve(ours=False).objective)
    assert solver.report.method == "interior"
