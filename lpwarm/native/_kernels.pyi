from collections.abc import Callable, Sequence
from enum import Enum, IntFlag
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Ints = NDArray[np.int32]
_Codes = NDArray[np.int8]

# ---- module.cpp ----

class _Routine:
    def link(self, capsule: object, wide: bool, /) -> None: ...
    def refuse(self, why: str, /) -> None: ...

dgemv: _Routine
dgemm: _Routine

def deferring(call: Callable[..., None], raised: list[BaseException], /) -> Callable[..., None]: ...
def bar_blas(change: int, /) -> None: ...
def prepare_thread() -> int: ...

class StopFlag:
    def set(self) -> None: ...
    def is_set(self) -> bool: ...

class Sparse:
    def __init__(self, start: _Ints, index: _Ints, value: _Floats, width: int, /) -> None: ...

def floats(values: Sequence[float], /) -> _Floats: ...
def integers(values: Sequence[int], /) -> _Ints: ...

# ---- check ----

class Allowance:
    def __init__(
        self,
        zero: float,
        rounding: float,
        relative: float,
        binds: float,
        faint: float,
        reach: int,
        at_bound: float,
        primal: float,
        dual: float,
        /,
    ) -> None: ...

class Sum:
    value: float
    size: float
    smallest: float

class Errors:
    largest: float
    excess: float
    relative: float
    blur: float
    carried_blur: float

class Conditions:
    primal: Errors
    dual: Errors
    objective: Sum
    dual_objective: Sum
    constant: float
    tidied: float
    gain: float
    finite: bool
    is_basis: bool
    def vectors(self) -> tuple[_Floats, _Floats, _Floats, _Floats]: ...

class GivenLp:
    def __init__(
        self,
        columns: Sparse,
        c: _Floats,
        col_lower: _Floats,
        col_upper: _Floats,
        row_lower: _Floats,
        row_upper: _Floats,
        statuses: _Codes,
        /,
    ) -> None: ...

class Standard:
    def __init__(
        self,
        allowance: Allowance,
        dust: Sequence[float],
        dual_tolerance: float,
        gap: float,
        blur: float,
        carried_blur: float,
        data: float,
        may_doubt: bool,
        /,
    ) -> None: ...

class Fault(Enum):
    NONE = ...
    NOT_A_NUMBER = ...
    NO_VERTEX = ...
    PRIMAL = ...
    PRIMAL_SHARE = ...
    DUAL = ...
    DUAL_SHARE = ...
    GAP = ...

class Judgement:
    found: Conditions
    fault: Fault
    is_doubtful: bool

class Farkas:
    margin: Sum
    is_ray: bool
    blurred: bool
    weakest: float
    def vectors(self) -> tuple[_Floats, _Floats]: ...

def is_sorted(lines: Sparse, /) -> bool: ...
def transposed(lines: Sparse, /) -> tuple[_Floats, _Ints, _Ints]: ...
def are_usable(
    entries: _Floats, c: _Floats, bounds: _Floats, largest_entry: float, largest: float, /
) -> bool: ...
def any_cross(lower: _Floats, upper: _Floats, /) -> bool: ...

class RefinedFactor:
    def solved(
        self, is_dual: bool, start: _Floats, first: _Floats, draws: _Floats, /
    ) -> tuple[_Floats, _Floats, _Floats, _Floats]: ...

def refined_factor(
    columns: Sparse, rows: Sparse, basic: NDArray[np.bool_], threshold: float, stop: StopFlag, /
) -> RefinedFactor | None: ...
def faint_sums(
    lines: Sparse, v: _Floats, first: _Floats, noise: float, faint: float, /
) -> _Floats: ...
def rounded_sums(
    lines: Sparse, v: _Floats, first: _Floats, is_given: NDArray[np.bool_], spare_bits: int, /
) -> _Floats: ...
def farkas(
    columns: Sparse,
    col_lower: _Floats,
    col_upper: _Floats,
    row_lower: _Floats,
    row_upper: _Floats,
    y: _Floats,
    data: float,
    relative: float,
    blur: float,
    /,
) -> Farkas: ...
def conditions(lp: GivenLp, x: _Floats, y: _Floats, allowance: Allowance, /) -> Conditions: ...
def judge_optimum(lp: GivenLp, x: _Floats, y: _Floats, standard: Standard, /) -> Judgement: ...
def degeneracy(
    lp: GivenLp,
    x: _Floats,
    row_values: _Floats,
    y: _Floats,
    z: _Floats,
    relative: float,
    rounding: float,
    /,
) -> tuple[bool, bool]: ...
def line_sums(
    lines: Sparse, first: _Floats, high: _Floats, low: _Floats, /
) -> tuple[_Floats, _Floats, _Floats, _Floats]: ...

# ---- scaling ----

def geometric_scaling(columns: Sparse, passes: int, /) -> tuple[_Floats, _Floats, _Floats]: ...
def equilibrate(
    columns: Sparse, ruiz_passes: int, pock_chambolle: bool, /
) -> tuple[_Floats, _Floats, _Floats]: ...
def in_units(
    c: _Floats,
    col_lower: _Floats,
    col_upper: _Floats,
    row_lower: _Floats,
    row_upper: _Floats,
    rows: _Floats,
    columns: _Floats,
    unit_norm: bool,
    exact: bool,
    /,
) -> tuple[_Floats, _Floats, _Floats, float, float]: ...

# ---- text ----

class Layout(Enum):
    FREE = 0
    FIXED = 1
    FIXED_BY_BYTES = 2

def read_mps(
    text: bytes, layout: Layout, largest_entry: float, largest_cost: float, /
) -> dict[str, Any] | tuple[int, str, list[bytes]]: ...
def read_lp(
    text: bytes, writer: str, largest_entry: float, largest_cost: float, /
) -> dict[str, Any] | tuple[int, str, list[bytes]]: ...

# ---- auxiliary ----

class Tolerances:
    def __init__(
        self,
        active: float,
        pivot: float,
        independent: float,
        flat: float,
        shortest_step: float,
        longest_step: float,
        stall: float,
        /,
    ) -> None: ...

class Ending(Enum):
    VERTEX = 0
    RAY = 1
    GOAL = 2
    PAUSED = 3

class EdgeEnding(Enum):
    OPTIMUM = 0
    RAY = 1
    CONFLICT = 2
    PAUSED = 3

class Edges:
    steps: int
    def __init__(
        self,
        T: _Floats,
        loose: _Ints,
        held: _Ints,
        values: _Floats,
        lower: _Floats,
        upper: _Floats,
        duals: _Floats,
        feasibility: float,
        slowest: float,
        overstep: float,
        /,
    ) -> None: ...
    def run(self, most_steps: int, /) -> EdgeEnding: ...
    def ray(self) -> _Floats: ...
    def basis(self) -> tuple[_Ints, _Ints, NDArray[np.int8]]: ...

class Corner:
    ending: Ending
    def held(self) -> _Ints: ...
    def sides(self) -> NDArray[np.int8]: ...
    def direction(self) -> _Floats: ...

class Face:
    def __init__(
        self,
        rows: _Floats,
        Q: _Floats,
        lower: _Floats,
        upper: _Floats,
        x: _Floats,
        tolerances: Tolerances,
        /,
    ) -> None: ...
    def point(self) -> _Floats: ...
    def walk(self, c: _Floats, most_steps: int, stop: StopFlag, /) -> int: ...
    def corner(self, c: _Floats, most_steps: int, goal: int, stop: StopFlag, /) -> Corner: ...

def ratio_test(
    value: _Floats,
    rate: _Floats,
    lower: _Floats,
    upper: _Floats,
    slowest: float,
    overstep: float,
    /,
) -> tuple[int, float]: ...
def relax(
    rows: Sparse,
    lower: _Floats,
    upper: _Floats,
    near: _Floats,
    x: _Floats,
    sweeps: int,
    stop: StopFlag,
    /,
) -> _Floats: ...

# ---- factor ----

class Pivoting:
    def __init__(self, lift: float, lost: float, /) -> None: ...

class Analysis:
    entries: float
    products: float
    scattered: float

class Graph:
    nodes: int
    edges: int

class OrderSearch:
    work: float
    entries: float
    products: float
    def __init__(self, graph: Graph, dissects: bool, /) -> None: ...
    def advance(self, work: float, stop: StopFlag, /) -> bool: ...
    def analysis(self, most_entries: float, stop: StopFlag, /) -> Analysis | None: ...

def graph_of(
    columns: Sparse, dense_columns: _Ints, most_edges: float, stop: StopFlag, /
) -> Graph | None: ...

class Normal:
    work: float
    critical_path: float
    def __init__(self, analysis: Analysis, /, may_tile: bool = True) -> None: ...
    def order(self) -> _Ints: ...
    def factorise(
        self, delta: float, pivoting: Pivoting, threads: int, stop: StopFlag, /
    ) -> None: ...
    def solve(self, rhs: _Floats, /) -> _Floats: ...

# ---- lu ----

class SquareLU:
    def solve(self, b: _Floats, /) -> _Floats: ...
    def solve_transposed(self, c: _Floats, /) -> _Floats: ...

def square_lu(columns: Sparse, threshold: float, stop: StopFlag, /) -> SquareLU | None: ...

# ---- barrier ----

class Safeguards:
    def __init__(
        self,
        pivoting: Pivoting,
        dual_regularisation: float,
        primal_regularisation: float,
        free_regularisation: float,
        refined: float,
        /,
    ) -> None: ...

class Standing:
    primal_error: float
    dual_error: float
    gap: float
    objective: float
    objective_size: float
    dual_objective: float
    primal_stake: float
    dual_stake: float

class Newton:
    solves: int
    def __init__(
        self,
        analysis: Analysis,
        c: _Floats,
        lower: _Floats,
        upper: _Floats,
        safeguards: Safeguards,
        threads: int,
        stop: StopFlag,
        /,
    ) -> None: ...
    def approach(self, values: _Floats, duals: _Floats, share: float, /) -> None: ...
    def step(self, correctors: int, threads: int, /) -> Standing: ...
    def snapped(self) -> tuple[_Floats, _Floats, _Floats]: ...

# ---- simplex ----

class Stability:
    def __init__(
        self, threshold: float, independent: float, singular: float, drift: float, /
    ) -> None: ...

class Margins:
    def __init__(
        self, slowest: float, settled: float, flat: float, perturbation: float, /
    ) -> None: ...

class Roughness:
    def __init__(self, feasible: float, overstep: float, perturbation: float, /) -> None: ...

class Tableau:
    steps: int
    factor_entries: int
    work: float
    met_ray: bool
    def __init__(
        self,
        columns: Sparse,
        c: _Floats,
        lower: _Floats,
        upper: _Floats,
        values: _Floats,
        duals: _Floats,
        batches: list[_Ints],
        stability: Stability,
        margins: Margins,
        stop: StopFlag,
        /,
    ) -> None: ...
    def solve_afresh(self) -> None: ...
    def push_duals(self, order: _Ints, /) -> None: ...
    def push_values(self, order: _Ints, /) -> None: ...
    def restated(
        self, c: _Floats, lower: _Floats, upper: _Floats, margins: Margins, stop: StopFlag, /
    ) -> Tableau: ...
    def values(self) -> _Floats: ...
    def duals(self) -> _Floats: ...
    def statuses(self) -> _Codes: ...
    def ranges(self, slowest: float, /) -> tuple[_Floats, _Floats, _Floats, _Floats]: ...
    def heed(self, stop: StopFlag, /) -> None: ...
    def set_margin(self, margin: float, /) -> None: ...

class Simplex:
    is_optimal: bool
    is_stuck: bool
    infeasibilities: int
    outside: int
    wrong_signed: int
    work: float
    has_ray: bool
    is_in_phase_one: bool
    def __init__(self, tableau: Tableau, rough: Roughness | None = None, /) -> None: ...
    def ray(self, rows: int, /) -> _Floats: ...
    def run(self, most_steps: int, most_work: float, /) -> None: ...

# ---- resolve ----

class SimplexTerms:
    def __init__(
        self,
        stability: Stability,
        margins: Margins,
        rough: Roughness,
        scaling_passes: int,
        steps_per_entry: int,
        window_steps: int,
        window_share: float,
        /,
    ) -> None: ...

class InputLimits:
    def __init__(self, infinite: float, largest_entry: float, /) -> None: ...

class Reached(Enum):
    OPTIMAL = ...
    HAS_RAY = ...
    UNFINISHED = ...
    UNSURE = ...

def count_among(numbers: _Floats, others: _Floats, /) -> int: ...

class MarkedLp:
    def __init__(self, columns: Sparse, c: _Floats, lower: _Floats, upper: _Floats, /) -> None: ...
    def sources_in(self, old: MarkedLp, /) -> _Ints: ...

class Resolver:
    standard: Standard
    maximize: bool
    offset: float
    dropped_entry: float
    ends_afresh: bool
    primal_up_to: float
    objective: float
    is_cold: bool
    has_slid: bool
    wrong_duals: int
    changes: int
    steps: int
    work: float
    def __init__(self, terms: SimplexTerms, standard: Standard, limits: InputLimits, /) -> None: ...
    def solve(self, most_work: float, /) -> Reached: ...
    def solve_each(
        self, numbers: _Floats, work_each: float, most_work: float, /
    ) -> tuple[_Floats, _Codes, _Floats, Reached]: ...
    def load(
        self,
        columns: Sparse,
        c: _Floats,
        col_lower: _Floats,
        col_upper: _Floats,
        row_lower: _Floats,
        row_upper: _Floats,
        /,
    ) -> None: ...
    def add_lines(
        self,
        are_rows: bool,
        count: int,
        lower: _Floats,
        upper: _Floats,
        entries: int,
        start: _Ints,
        index: _Ints,
        value: _Floats,
        /,
    ) -> int: ...
    def remove_lines(self, are_rows: bool, count: int, lines: _Ints, /) -> None: ...
    def set_cost(self, column: int, cost: float, /) -> None: ...
    def set_costs(self, count: int, columns: _Ints, costs: _Floats, /) -> None: ...
    def set_bounds(self, of_row: bool, line: int, lower: float, upper: float, /) -> None: ...
    def set_many_bounds(
        self, of_rows: bool, count: int, lines: _Ints, lower: _Floats, upper: _Floats, /
    ) -> None: ...
    def set_entry(self, row: int, column: int, value: float, /) -> None: ...
    def start_from(self, columns: _Codes, rows: _Codes, /) -> None: ...
    def counts(self) -> tuple[int, int, int]: ...
    def matrix(self) -> tuple[_Floats, _Ints, _Ints]: ...
    def numbers(self) -> tuple[_Floats, _Floats, _Floats]: ...
    def vectors(self) -> list[_Floats]: ...
    def lists(self) -> list[list[float]]: ...
    def statuses(self) -> tuple[_Codes, _Codes]: ...
    def ray(self) -> _Floats: ...
    def residuals(self) -> tuple[float, float, float]: ...

# ---- presolve ----

class Rule(IntFlag):
    IDLE_ROWS = ...
    FORCING_ROWS = ...
    SINGLETON_ROWS = ...
    DOUBLETON_EQUATIONS = ...
    UNBLOCKED_COLUMNS = ...
    SLACK_COLUMNS = ...
    FREE_COLUMNS = ...
    PARALLEL_ROWS = ...
    PARALLEL_COLUMNS = ...
    DUAL_BOUNDS = ...
    PRIMAL_BOUNDS = ...
    DOUBLETON_INEQUALITIES = ...
    DOMINATED_ROWS = ...

class Limits:
    def __init__(
        self,
        rules: int,
        feasibility: float,
        clear: float,
        rounding: float,
        pivot: float,
        least: float,
        largest: float,
        dearest: float,
        fill: int,
        /,
    ) -> None: ...

class Presolve:
    has_conflict: bool
    keeps_all: bool
    bytes: int
    def __init__(
        self,
        A: Sparse,
        c: _Floats,
        lower: _Floats,
        upper: _Floats,
        limits: Limits,
        stop: StopFlag,
        /,
    ) -> None: ...
    def again(
        self, c: _Floats, lower: _Floats, upper: _Floats, limits: Limits, /
    ) -> Presolve | None: ...
    def take_matrix(self) -> tuple[_Floats, _Ints, _Ints, int]: ...
    def take_numbers(self) -> tuple[_Floats, _Floats, _Floats, float]: ...
    def certificate(self) -> _Floats: ...
    def postsolve(
        self,
        A: Sparse,
        c: _Floats,
        x: _Floats,
        y: _Floats,
        status: _Codes,
        lower: _Floats,
        upper: _Floats,
        is_ray: bool,
        /,
    ) -> tuple[_Floats, _Floats, _Codes]: ...
    def forward(
        self,
        A: Sparse,
        c: _Floats,
        x: _Floats,
        y: _Floats,
        status: _Codes,
        lower: _Floats,
        upper: _Floats,
        /,
    ) -> tuple[_Floats, _Floats, _Codes]: ...

# ---- pdhg ----

class Measures:
    fixed_point: float
    primal_moved: float
    dual_moved: float
    primal_residual: float
    dual_residual: float
    primal_objective: float
    dual_objective: float
    objective_size: float

class _Pdhg:
    def advance(
        self, steps: int, first: int, tau: float, sigma: float, threads: int, /
    ) -> None: ...
    def measure(self, tau: float, sigma: float, /) -> Measures: ...
    def restart(self) -> None: ...
    def gram(self, v: _Floats, /) -> _Floats: ...
    def pair(self) -> tuple[_Floats, _Floats, _Floats]: ...

class SparsePdhg(_Pdhg):
    def __init__(
        self,
        columns: Sparse,
        rows: Sparse,
        col_order: _Ints,
        row_order: _Ints,
        c: _Floats,
        lower: _Floats,
        upper: _Floats,
        pair: _Floats,
        /,
    ) -> None: ...

class DensePdhg(_Pdhg):
    def __init__(
        self, columns: Sparse, c: _Floats, lower: _Floats, upper: _Floats, pair: _Floats, /
    ) -> None: ...

# ---- folding ----

def fold(
    A: Sparse,
    c: _Floats,
    lower: _Floats,
    upper: _Floats,
    of_all: float,
    of_each: float,
    reads: float,
    stop: StopFlag,
    /,
) -> tuple[int, int, tuple[_Ints, _Ints, _Ints, _Ints, _Floats, _Ints, _Ints] | None]: ...

# ---- dual_form ----

class DualForm:
    has_crossed: bool
    shape: tuple[int, int, int, int]
    def __init__(self, A: Sparse, c: _Floats, lower: _Floats, upper: _Floats, /) -> None: ...
    def lp(self) -> tuple[_Floats, _Ints, _Ints, _Floats, _Floats, _Floats, float]: ...
    def row_duals(self, values: _Floats, /) -> _Floats: ...
    def back(
        self, values: _Floats, duals: _Floats, status: _Codes, /
    ) -> tuple[_Floats, _Floats, _Codes]: ...
