"""Everything that was tuned for speed, as data. None of it decides whether an answer is right.

*Work* is a count of nonzeros, factor entries and multiplications, weighted so that a unit takes
about a nanosecond. The *size* of an LP is its nonzeros, rows and columns together.
``docs/methods.md`` tells how the plan and the race use these numbers.
"""

from typing import NamedTuple


class Price(NamedTuple):
    """Work that is due once, and for each unit of size."""

    once: float
    each: float

    def __call__(self, size: float) -> float:
        return self.once + self.each * size


# ---- The LP's shape ----

LEAST = 700
"""Below this size, nothing of ours pays for taking the LP out of a host's object."""

SLIGHT = 2000
"""Below this size, the switch leaves a ``Highs`` object alone, and no optimum is remembered."""

TINY = 6000
"""Below this size, a solve is over before a start or a thread would pay. Pivots on a dense LP are
dearer, so there it is half as much."""

BRIEF = 50_000
"""Below this size, presolve or a few pivots end too soon for Ctrl-C to need a thread."""

FEW_ROWS = 100
"""With fewer rows, a tiny LP's pivots take less time than presolve would."""

LOPSIDED = 30
"""With this many columns a row, or rows a column, nearly all of them are idle at the optimum."""

TALL = 4
"""With this many rows a column, a dense LP may suit the projection, which watches few of them."""

REDUCIBLE = 1 / 4
"""Presolve pays on any LP if this share of the rows are bounds, or of the columns are fixed."""

LARGE = 150_000
"""Below this size, an LP's copies take a few megabytes, which are not worth giving back."""

# ---- Stand-ins ----

FOLDING_MOST_CLASSES = 0.8, 0.97
"""The search ends once the classes are over these shares: of all lines, and of rows or columns."""

FOLDING_MOST_READS = 30
"""Or once it has read the matrix so many times over."""

FOLDING_WORK = 4.0, 28.0
"""That of reading an entry, and of sorting a line into its class."""

DUAL_FEWER_ROWS, DUAL_BOXED_PER_ROW, DUAL_GROWTH = 4, 3, 4
"""The dual pays with a quarter of the rows and three boxed columns a row, unless it swells."""

# ---- The race ----

REACH, REACH_BESIDE_A_START, SIMPLEX_REACH = 2, 1.5, 3
"""A spare core goes to a lane whose forecast is within so many times the leader's. Busy lanes slow
each other, and simplex from a given start seldom loses."""

LONE_SECONDS = 0.025
"""Lanes take turns for so long at first. Short steps hold the GIL, so two would queue."""

FITTED_TRUST, COLD_TRUST = 8, 4
"""A fitted forecast is believed up to so many times the work that its lane has done. That of cold
simplex is believed less, since it is the lane that keeps us from losing to HiGHS."""

PROVEN = 2.1, 4
"""Beside a lane that has won before, others enter at so many times its forecast, or their own."""

OVERRUN = 1.5
"""A lane that has solved a related LP expects the same work, or so many times its work so far."""

UNTRIED_WORK = 20_000
"""Before the lane has begun, it is believed up to this, for each unit of size."""

DOUBT = 2.5
"""On an LP too large for a head start, cold simplex starts at once if its forecast is within so
many times the leader's. The forecasts are often that far off."""

STUCK = 30
"""A method whose vertex our simplex cannot leave needs so many times its work again. HiGHS can
take minutes from such a basis, and its count of work does not show that."""

CLOSE = 1.3
"""The same for any lane, where the leader could use that core itself."""

AMPLE_THREADS = 4
"""A leader with so many gains too little from one more."""

HEAD_START = Price(4e6, 400)
"""Simplex runs alone while it hopes to end within this. No method is quicker by much, and a race
has a price of its own."""

VERTEX_WORK = Price(2e6, 300)
"""What a method costs at least beside its steps: set-up, and the way to a vertex."""

AMPLE_WORK = Price(1e7, 1500)
"""The same for presolve and the cheapest of methods, as a time limit has to allow for them."""

SURE_WORK_PER_SECOND = 1e8
"""What is surely done within a time limit. A forecast can be ten times too low."""

# ---- Simplex, HiGHS's and ours ----

PIVOTS_PER_INFEASIBILITY = 1
"""The fewest that simplex takes as a rule. With more, it is often stopped where it would win."""

STALL = 1
"""While its infeasibilities stay at their peak, it needs so many times its work so far again."""

TRUST = 3
"""Its forecast is rough, so it is believed only up to so many times the work that is done."""


class HighsPrices(NamedTuple):
    """The work of HiGHS's simplex. ``tests/benchmarks/prices.py`` fits these."""

    load: float
    """For each unit of size."""
    factor: float
    """For each row and column, at each new factor."""
    pivot: float
    line: float
    """For each row and column, at each pivot."""
    solve: float
    """For each nonzero in the results of a pivot's solves."""
    product: float
    """For each nonzero of ``A`` in the rows that its row of B⁻¹ touches."""
    ratio: float
    """For each nonzero in the pivot row."""


HIGHS_PRICES = HighsPrices(185, 50, 8200, 0.27, 54, 8.2, 22)

SIMPLEX_SET_UP_WORK = 60
"""For each unit of size."""

LEAST_SLICE, SLICE_SHARE, SLICE = Price(1.5e6, 40), 0.15, 2e7
"""The work of our simplex between two reports: at least, as a share of that so far, and at most."""

STEPS_PER_ENTRY = 5
"""With more steps for each row and column, our simplex is going round in circles."""

# ---- A given start ----

NEAR_A_VERTEX = 1.5
"""An optimal face has seldom more entries off their bounds than this many for each row."""

FAR_COUNT, FAR_SHARE = 200, 1 / 5
"""A basis is no better than none with more infeasibilities than both of these: a number, and a
share of the rows and columns. A small change to an LP leaves fewer."""

ONE_SIDED = 1 / 20
"""Unless those on one side are under this share of those on the other."""

FAR_TRUST = 6
"""Then simplex races on, with its forecast believed up to so many times its work so far."""

NEAR_TRUST = 1.2
"""The same for a near basis beside a lesson. It mostly ends sooner than its counts say."""

LOOK_WORK = Price(3e6, 200)
"""What presolve and a new factor cost."""

WORK_BEFORE_SIFTING = Price(6e6, 25)
"""What a few rounds of sifting cost beside their pivots."""

MUCH_SMALLER = 0.6
"""Simplex moves from the whole LP to a presolved one that has less than this share of it."""

NEAR_MISS = 1e-4
"""With a smaller violation after a repeated presolve, rounding is at fault and not its moves."""

HOT_PIVOTS = 200
"""After so many from a host's hot start, presolve and a new factor are a small price for a race."""

# ---- The first LP ----

IMPORT_WORK = 2.5e8
"""That of importing our solver, where it has to bring SciPy in."""

PLAIN_RUN_WORK, PLAIN_PIVOT_WORK = Price(5e4, 150), Price(1e4, 2)
"""A rough price for a run of plain HiGHS, and for each of its pivots."""

# ---- Loops ----

RESOLVE_WORK, RESOLVE_SECONDS = Price(6e6, 400), 1.0
"""A resolver hands over to the pipeline after so much. A time limit must allow it these seconds."""

RESOLVE_PATIENCE = 1 / 4, 8
"""A loop's budget moves between these multiples of that, as its basis wins or loses."""

FEW_WRONG_DUALS = 10
"""With no more duals of the wrong sign, primal simplex is the quicker on nearly every LP."""

TRIAL_WORK = Price(1e6, 100)
"""A shorter solve is not worth a trial of the other simplex, which needs a copy and a factor."""

TRIAL_SHARE = 0.75
"""The other simplex wins a trial if it ends within this share of the work."""

TRIAL_PAUSE = 4
"""The long solves between two trials. Each that the simplex in use wins multiplies them by this."""

SMALL = 20_000
"""Below this size, an LP with few rows is solved by a resolver even with no basis."""

BATCH_NUMBERS, BATCH_WORK = 100_000, 5e7
"""The most costs and bounds that a sweep hands a resolver at once, and the work of one call."""

FOLLOWED = 1_000_000
"""From this size on, an object is not followed. Its factor would keep Ctrl-C waiting."""

LOOP_RUNS, LOOP_RUN_WORK = 8, 1e6
"""An object is in a loop after so many runs, or after more where each is less work than this."""

HOT_RUN_WORK, PIVOT_GAIN = Price(3e4, 50), 0.3
"""What a follower saves of a hot run of HiGHS: beside its pivots, and as a share of ours."""

READING_WORK, PLACING_WORK, PIPELINE_WORK = Price(3e5, 80), Price(2e5, 80), Price(1e6, 250)
"""What it pays to take an LP out of its object, to put an answer in, and to have one repaired."""

STATUS_WORK, OPTIONS_WORK = 650, 1e5
"""And to read one status of a basis, and all of the options."""

LOOP_CREDIT = 6
"""An object is left alone once following it has lost as much as so many readings cost."""

HELD_COPIES = 3
"""HiGHS copies a solution far more quickly than we build one, so after so many it gets ours."""

# ---- Sliding windows ----

WINDOW_SAMPLE, WINDOW_NUMBERS = 128, 6
"""So many changed numbers are sought in the last LP, and at least so many must have been there."""

WINDOW_SHARE = 2 / 3
"""With a smaller share of old lines, pivots for the new ones cost more than a fresh solve."""

WINDOW_MOVED = 0.02
"""Positions or names are left to decide unless they are wrong on this share of the lines."""

WINDOW_STEPS = 20
"""After a solve of fewer steps, a resolver would not regain the price of a look for a window."""

# ---- The cache ----

CACHE_MEGABYTES = 1000

CACHED_PER_THREAD = 4
"""Only so many of a thread's latest states keep their presolve, factor and ordering."""

REMEMBERED = 8
"""The optima from which a model that is built anew may start."""

SHARED_NAMES = 0.7
"""With a smaller share of their columns' and rows' names in common, two LPs are not related."""

LIKE_SIZES = 3
"""An LP may be a window on the last one if their sizes are within this ratio."""

LIKE_NONZEROS = 0.9
"""Zeros come and go with the data, so two LPs of one model can differ so much in their count."""

# ---- The barrier method ----

BARRIER_STEPS, BARRIER_FEW_STEPS, BARRIER_MOST_STEPS = 25, 15, 200
"""What it takes as a rule, what its forecast hopes for, and where it gives up."""

BARRIER_PACE, BARRIER_MOST_STEPS_LEFT = (0.5, 0.6), 20
"""A step is expected to gain the first number of digits, plus the second's share of what the last
three have gained on average. The forecast never looks further ahead than the third."""

BARRIER_PLUNGE = 30
"""A step that cuts the error by this factor has mostly found which bounds hold at the optimum."""

BARRIER_PATIENCE, BARRIER_LATE_PATIENCE = 25, 4
"""It stops after so many steps with no new best: far from the optimum, and near it or jammed."""

BARRIER_WORK_PER_THREAD = 1e6
"""With less of a step each, threads lose more in waiting than they gain."""

BARRIER_COLD_SHARE = 0.01
"""What stays of the usual first point, in one that is near an old optimum. With less, it jams."""


class BarrierPrices(NamedTuple):
    """The work of a step: for each nonzero, row and column of ``A``, and for its factor."""

    nonzero: float = 15
    line: float = 80
    pair: float = 1.2
    product: float = 0.055
    scattered: float = 1.5
    entry: float = 11
    """This includes the solves."""


BARRIER_PRICES = BarrierPrices()


class OrderingPrices(NamedTuple):
    """The work of a search for an order."""

    pair: float = 2
    nonzero: float = 15
    """These two are for the graph."""
    item: float = 2.6
    """For each that the search counts."""
    node: float = 150
    edge: float = 40
    """These two are for the factor's shape."""


ORDERING_PRICES = OrderingPrices()

ORDERING_SLICE = 5e6
"""The work between two reports of a search."""

MINIMUM_FILL_WORK = 500, 300
"""What a search is likely to take, with the shape: for each node, and for each edge."""

DISSECTION_WORK = 2500, 250
"""What dissection adds to that."""

LEAST_FILL = 2
"""The entries of the factor for each edge and node that are hoped for, until there is an order."""

OTHER_SYSTEM_SAVES = 0.2
"""The share of a step's work above that hope, which the less likely system saves on average."""

DISSECTION_SAVES, DISSECTION_GAINS_AT_MOST = 0.4, 3
"""The share of the fill's work that it saves on average, and the factor that it seldom beats."""

FACTOR_ENTRIES_PER_NONZERO, FREE_FACTOR_ENTRIES = 40, 4e6
"""The factor may have this many entries for each nonzero of ``A``, or the second number if that is
more. It keeps our memory in proportion to HiGHS's."""

DENSE_COLUMN, ROWS_PER_DENSE_COLUMN = 60, 10
"""A column with more entries than this stays out of the normal equations, if few are that long."""

SHORT_COLUMN = 3
"""The augmented system still folds in a column this short: its clique is no larger than itself."""

AUGMENTED_HANDICAP = 1.15
"""The augmented system needs more regularisation, and so more refinement."""

# ---- The first-order method ----

PDHG_BLOCK = 64
"""Steps between two looks at the error."""

PDHG_MOST_STEPS = 2**17

PDHG_SET_UP_WORK = 100
"""For each unit of size."""

PDHG_STEP_WORK = 1200, 3, 1.56
"""Once, for each row and column, and for each nonzero."""

PDHG_DENSE_ENTRY_WORK = 0.2
"""In place of the last, for each entry of a dense matrix."""

PDHG_LONG_COLUMN = 50
"""The length of the column that holds the average nonzero, from which columns count as long."""


class Patience(NamedTuple):
    """PDHG hands over to the corner phase when it meets any of these."""

    error: float
    steps_per_change: float
    """For each entry that has joined or left a bound of late. It is the price of a pivot."""
    steps_per_row: float


PDHG_PATIENCE = {False: Patience(1e-6, 20, 10), True: Patience(1e-5, 4, 2)}
"""By whether columns are long. With short ones a pivot is dear beside a step, because the basis's
factor fills in while the matrix stays sparse. With long ones the step pays for them too."""

PDHG_STALL = Price(4000, 8)
"""It has stalled after so many steps, and so many for each up to the last halving of its error."""

PDHG_NONZEROS_PER_THREAD = 50_000
"""With fewer each, threads lose more at their barriers than they gain."""

# ---- The crossover, and the edges of a dense LP ----

ALIKE_BITS = 32
"""The corner phase takes weights as equal if their exponents differ by less than this."""

WORTH_SIFTING = 12
"""From this ratio of columns to rows, crossover spends most of its time on idle columns."""

FEW_INFEASIBILITIES, ROWS_PER_INFEASIBILITY = 100, 20
"""Our simplex removes so many at the vertex, or one in so many rows if that is more. HiGHS's can
stall there for minutes. With more, the point was poor, and HiGHS's pricing is the better."""

STEPS_EACH, STEPS_EACH_TO_POLISH = 5, 20
"""For each of those. A polish that gives up leads to a cold solve, so it may take more."""

DENSE_ENTRY_WORK = 3
"""That of filling in a dense matrix, for each entry."""

EDGE_STEP_WORK = 500, 12, 0.3
"""Once, for each row and column of the tableau, and for each of its entries."""

EDGE_SET_UP_WORK = 2e5, 4, 0.04
"""That of a vertex and its tableau: once, for each entry, and for each multiplication."""

ROW_BATCH = Price(60, 2)
"""The rows of a tall LP that a round takes in: at least, and for each column."""

TALL_BATCHES = 3
"""With so many batches of rows, it pays to leave most of them out of the tableau."""

MOST_ROUNDS, ROUNDS_PER_BATCH = 40, 3
"""Rows that are dropped can come back, so more are kept as the rounds go on."""

ROW_PRICING_WORK = Price(15, 0.6)
"""For a row, by its length."""

PRECISE_PIVOT_WORK = Price(1e6, 70)
"""That of a pivot of the repair, with its new factor."""

# ---- Sifting ----

SMALLEST_BATCH = 200
"""A round takes in as many entries as the LP's short side has, and at least this many."""

FIRST_BATCHES = 4
"""The first subset has this many batches, beside the entries that the point itself uses."""

MOST_BATCHES = 12
"""A rough point uses far more entries than a vertex. The lightest beyond so many are left out."""

FEW_ACTIVE = 4
"""With more active rows than this for each column, a crossover costs more than it saves."""

ROUND_WORK = Price(1e6, 8)
"""That of pricing the whole LP and making the next part."""

SHARPENING_PIVOTS = 100
"""What a round may spend on infeasibilities that HiGHS's tolerances have let pass."""

# ---- The auxiliary algorithm ----

AUXILIARY_SET_UP_WORK = Price(3e5, 35)
"""That of the scaling and the copies of the matrix, by its nonzeros."""

WALK_STEPS = 8
"""The walk bounces along the path that the corner takes anyway, so it is kept short."""

CROSSING = Patience(2e-3, 3, 1)
"""Of PDHG on a sparse LP."""

AS_GOOD_AS_DENSE = 2500
"""An LP with up to this many entries, zeros included."""

FACE_SET_UP_WORK = 1e7
"""It only decides when a face is set up afresh."""

# ---- Canonical ties ----

FRESH_SOLVE_WORK = Price(3e6, 1500)
"""That of a quick fresh solve of an optimal face."""

FACE_WORK = 3e8
"""After this much of our simplex, a fresh solve takes over on any face, since it has presolve."""

FACE_SLICES = 8
"""After each, simplex gives up if a step for each infeasibility would cost two fresh solves."""
