"""`basis=` from a related LP: the rules of the match, and long chains of random edits."""

from collections import Counter
from itertools import count

import numpy as np
import pytest

from lpwarm import Basis, BasisStatus, InputError, Problem, linprog, solve, solve_many
from lpwarm.adapters import highs
from lpwarm.adapters.highs import to_highs
from lpwarm.compare.families import generate
from lpwarm.model import policy
from lpwarm.warm.earlier import state_of
from lpwarm.warm.matching import match

from support import close, highs_of, plain_highs

LOWER, BASIC, UPPER, ZERO, NONBASIC = BasisStatus


def selected(problem, rows, cols):
    """The LP of these rows and columns, in this order, with their names if it has names."""
    rows, cols = np.asarray(rows), np.asarray(cols)
    return Problem(
        problem.c[cols],
        problem.A[rows][:, cols],
        *(problem.row_lower[rows], problem.row_upper[rows]),
        *(problem.col_lower[cols], problem.col_upper[cols]),
        maximize=problem.maximize,
        row_names=problem.row_names and [problem.row_names[i] for i in rows],
        col_names=problem.col_names and [problem.col_names[j] for j in cols],
    )


def with_names(problem):
    return problem.replace(
        row_names=[f"row{i}" for i in range(problem.num_rows)],
        col_names=[f"col{j}" for j in range(problem.num_cols)],
    )


# ---- The rules of the match ----

HELD = Basis([BASIC, UPPER, LOWER], [UPPER, LOWER], col_names=[*"xyz"], row_names=[*"pq"])
NAMELESS = Basis(HELD.col_status, HELD.row_status)


def matched(basis, cols, rows):
    """Match against an LP whose columns and rows are a count, or a string of one-letter names."""
    n, m = (size if isinstance(size, int) else len(size) for size in (cols, rows))
    col_names, row_names = (None if isinstance(names, int) else [*names] for names in (cols, rows))
    problem = Problem(np.ones(n), np.ones((m, n)), col_names=col_names, row_names=row_names)
    result = match(state_of(basis), problem)[0].basis
    return result.col_status.tolist(), result.row_status.tolist()


@pytest.mark.parametrize(
    ("basis", "cols", "rows", "expected"),
    [
        (HELD, "zxy", "qp", ([LOWER, BASIC, UPPER], [LOWER, UPPER])),
        (HELD, "wyx", "rq", ([NONBASIC, UPPER, BASIC], [BASIC, LOWER])),
        (HELD, "zy", 2, ([LOWER, UPPER], [UPPER, LOWER])),
        (HELD, "xyz", "ab", ([BASIC, UPPER, LOWER], [BASIC, BASIC])),
        (HELD, 4, 3, ([BASIC, UPPER, LOWER, NONBASIC], [UPPER, LOWER, BASIC])),
        (NAMELESS, "zyx", "qp", ([BASIC, UPPER, LOWER], [UPPER, LOWER])),
        (NAMELESS, 2, 1, ([BASIC, UPPER], [UPPER])),
    ],
    ids=[
        "reordered",
        "added and removed",
        "columns by name and rows by position",
        "all rows new",
        "a nameless LP that grew",
        "a nameless basis",
        "cut short",
    ],
)
def test_the_match(basis, cols, rows, expected):
    assert matched(basis, cols, rows) == expected


def test_a_partial_basis_leaves_the_other_columns_at_lower_and_rows_basic():
    basis = Basis([BASIC], [UPPER], col_names=["y"], row_names=["q"], partial=True)
    assert matched(basis, "xy", "pq") == ([LOWER, BASIC], [BASIC, UPPER])


def test_names_that_highs_made_up_stand_for_positions():
    basis = Basis([UPPER, BASIC], [LOWER], col_names=["c0", "c1"], row_names=["r0"])
    assert matched(basis, "xy", "p") == ([UPPER, BASIC], [LOWER])


@pytest.mark.parametrize("basis", [HELD, Basis([], [])])
def test_a_basis_that_matches_nothing_is_an_error(basis):
    with pytest.raises(InputError, match="basis matches no column"):
        solve(with_names(generate("mixed", 3)), basis=basis)


# ---- Through solve ----

LP = with_names(generate("mixed", 40))
ALL = np.arange(40)


def reused(problem, basis):
    """Solve from `basis` itself, which a named method never gives up, and judge the answer."""
    solution = solve(problem, "auxiliary", basis=basis)
    assert (solution.report.method, solution.report.fallback) == ("basis", None)
    assert solution.objective == close(plain_highs(problem)[1])
    return solution.report


@pytest.mark.parametrize("method", ["auto", "auxiliary", "interior", "cold"])
def test_an_optimum_after_presolve_has_a_basis_to_reuse(method):
    problem = LP.replace(col_upper=np.where(ALL == 0, 0.0, np.inf))  # Presolve removes a column.
    solution = solve(problem, method, options={"presolve": "on"})
    assert solution.report.presolved
    assert reused(problem, solution.basis).pivots == 0


def test_a_result_stands_for_its_basis():
    lp = {"c": -LP.c, "A_ub": -LP.A, "b_ub": -LP.row_lower, "bounds": (0, 9)}
    assert linprog(**lp, basis=linprog(**lp)).nit == 0 < linprog(**lp).nit
    assert reused(LP, solve(LP)).pivots == highs.run(highs_of(LP), basis=solve(LP)).pivots == 0
    no_basis = solve(LP.replace(col_lower=1, col_upper=0))
    assert solve(LP, basis=no_basis).objective == close(plain_highs(LP)[1])
    with pytest.raises(InputError, match="or a result of lpwarm's, not a dict"):
        solve(LP, basis={"x": [1, 2]})


def test_a_shuffled_lp_takes_no_pivot():
    rows, cols = np.random.default_rng(0).permuted([ALL, ALL], axis=1)
    assert reused(selected(LP, rows, cols), solve(LP).basis).pivots == 0


def test_removing_what_the_optimum_does_not_use_takes_no_pivot():
    basis = solve(LP).basis
    core = selected(LP, ALL[basis.row_status != BASIC], ALL[basis.col_status == BASIC])
    assert core.num_cols < 40
    assert reused(core, basis).pivots == 0
    report = reused(LP, solve(core).basis)
    assert report.pivots == 0
    assert report.notes[0].startswith(f"the basis gave {core.num_cols} of 40 columns")


@pytest.mark.parametrize("change", ["basic columns", "tight rows", "bounds", "singular"])
def test_what_no_longer_fits_is_repaired(change):
    basis = solve(LP).basis
    basic, tight = ALL[basis.col_status == BASIC], ALL[basis.row_status != BASIC]
    twins = LP.A.toarray()
    twins[:, basic[0]] = twins[:, basic[1]]
    changed = {
        "basic columns": selected(LP, ALL, np.delete(ALL, basic[:2])),
        "tight rows": selected(LP, np.delete(ALL, tight[:2]), ALL).replace(col_upper=9.0),
        "bounds": LP.replace(A=-LP.A, row_lower=None, row_upper=-LP.row_lower),
        "singular": LP.replace(A=twins, col_upper=9.0),
    }
    reused(changed[change], basis)


@pytest.mark.parametrize(("field", "suited", "other"), [("c", 4, 1), ("row_lower", 1, 4)])
def test_the_simplex_method_follows_the_feasibility_that_survived(field, suited, other):
    """HiGHS's strategy 1 is dual simplex, and 4 is primal."""
    basis, shift = solve(LP).basis, np.random.default_rng(0).uniform(0, 0.5, 40)
    changed = LP.replace(**{field: LP.c + shift if field == "c" else LP.row_lower - shift})
    pivots = {}
    for strategy in 1, 4:
        h = highs_of(changed, simplex_strategy=strategy, simplex_dual_edge_weight_strategy=1)
        h.setBasis(to_highs(basis))
        h.run()
        pivots[strategy] = h.getInfo().simplex_iteration_count
    assert reused(changed, basis).pivots == pivots[suited] != pivots[other]


# ---- Random edits ----


class Editor:
    """Edits an LP at random. Small whole numbers make it degenerate and often rank-deficient."""

    def __init__(self, seed, named):
        self.random, self.serial = np.random.default_rng(seed), count()
        self.problem = Problem(self.numbers(8), self.numbers(6, 8), None, 6.0, 0.0, 4.0)
        if named:
            self.problem = with_names(self.problem)

    def numbers(self, *shape):
        return self.random.integers(-3, 4, shape) * 1.0

    def costs(self, lp):
        return lp.replace(c=np.where(self.random.random(lp.num_cols) < 0.3, self.numbers(), lp.c))

    def sense(self, lp):
        return lp.replace(maximize=not lp.maximize)

    def coefficients(self, lp):
        chosen = self.random.random(lp.A.shape) < 0.1
        return lp.replace(A=np.where(chosen, self.numbers(*lp.A.shape), lp.A.toarray()))

    def bounds(self, lp):
        side = self.random.choice(["row", "col"])
        bounds = np.array([getattr(lp, f"{side}_lower"), getattr(lp, f"{side}_upper")])
        low = self.numbers()
        kinds = [(low, low), (low, low + 4), (low, np.inf), (-np.inf, low), (-np.inf, np.inf)]
        bounds[:, self.random.integers(bounds.shape[1])] = kinds[self.random.integers(5)]
        return lp.replace(**{f"{side}_lower": bounds[0], f"{side}_upper": bounds[1]})

    def grow(self, lp):
        """Repeat a row and a column at the end, then give them new entries and names."""
        lp = selected(lp, [*range(lp.num_rows), 0], [*range(lp.num_cols), 0])
        A = lp.A.toarray()
        A[-1], A[:, -1] = self.numbers(lp.num_cols), self.numbers(lp.num_rows)
        name = f"new{next(self.serial)}"
        return lp.replace(
            A=A,
            row_names=lp.row_names and [*lp.row_names[:-1], name],
            col_names=lp.col_names and [*lp.col_names[:-1], name],
        )

    def shrink(self, lp):
        rows, cols = (
            np.delete(range(size), self.random.integers(size, size=int(size > 3)))
            for size in lp.A.shape
        )
        return selected(lp, rows, cols)

    def shuffle(self, lp):
        return selected(lp, *(self.random.permutation(size) for size in lp.A.shape))

    def trap(self, lp):
        """Until the next `reset`, this makes the LP infeasible or unbounded more often than not."""
        if self.random.random() < 0.5:
            return lp.replace(col_lower=None, col_upper=None)
        return lp.replace(row_lower=5.0, row_upper=6.0)

    def reset(self, lp):
        return lp.replace(row_lower=None, row_upper=6.0, col_lower=0.0, col_upper=4.0)

    def edit(self):
        edits = [self.costs, self.sense, self.coefficients, self.bounds, self.bounds, self.grow]
        edits += [self.shrink, self.shuffle, self.trap, self.reset]
        self.problem = edits[self.random.integers(len(edits))](self.problem)
        return self.problem


def assert_as_cold(problem, solution, step):
    status, objective = plain_highs(problem)
    assert solution.status == status, step
    assert solution.objective == (close(objective) if status == "optimal" else None), step


@pytest.mark.parametrize("named", [True, False], ids=["by name", "by position"])
@pytest.mark.parametrize(("seed", "method"), [(0, "auto"), (1, "auto"), (2, "auxiliary")])
def test_200_random_edits_in_a_row_match_a_cold_solve(seed, method, named):
    editor, statuses, warm = Editor(seed, named), Counter(), 0
    basis = solve(editor.problem).basis
    for step in range(200):
        problem = editor.edit()
        solution = solve(problem, method, basis=basis)
        assert_as_cold(problem, solution, step)
        statuses[solution.status] += 1
        warm += solution.report.method == "basis"
        basis = solution.basis or basis
    assert min(statuses[status] for status in ("optimal", "infeasible", "unbounded")) >= 5
    assert warm == 200


@pytest.mark.parametrize("threads", [1, 2])
def test_200_random_edits_on_the_routes_of_a_large_lp(monkeypatch, threads):
    small = {"TINY": 0, "SLICE": 1, "FAR_COUNT": 1}
    small |= {"LOOK_WORK": policy.Price(1, 1), "VERTEX_WORK": policy.Price(1e4, 0)}
    for name, value in small.items():
        monkeypatch.setattr(policy, name, value)
    editor, basis, given_up = Editor(4, named=True), None, 0
    for step in range(200):
        problem = editor.edit()
        solution = solve(problem, basis=basis, threads=threads)
        assert_as_cold(problem, solution, step)
        given_up += "given up" in (solution.report.fallback or "")
        basis = solution.basis or basis
    assert 10 < given_up < 190


@pytest.mark.parametrize("named", [True, False], ids=["by name", "by position"])
def test_200_random_edits_as_one_sweep_match_a_cold_solve(named):
    editor = Editor(3, named)
    problems = [editor.edit() for _ in range(200)]
    for step, (problem, solution) in enumerate(zip(problems, solve_many(problems), strict=True)):
        assert_as_cold(problem, solution, step)
