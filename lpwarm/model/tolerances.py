"""Every tolerance, with its reason. Budgets and rules of choice stand beside their methods."""

# ---- The limits of HiGHS's input ----

INFINITY = 1e20
"""A bound of this size or more is no bound."""

LARGEST_ENTRY = 1e15
"""HiGHS refuses a matrix entry of this size."""

# ---- The check ----

FEASIBILITY = 1e-7
"""HiGHS's default primal and dual tolerance, which holds unless the options set another."""

ROUNDING = 1e-11
"""A recomputed sum may be off by this share of its terms' sizes: a basis solve loses digits."""

COLD_ROUNDING = 1e-6
"""The same for a cold solve. It is the answer that users get today, and there is no other to try,
so only a gross error turns it into a failure."""

STALE_FACTOR = 1e-10
"""The error at which HiGHS renews a factor kept over many LPs. Its own 1e-8 can fail the check."""

RAY = 1e-9
"""With a ray scaled to largest entry 1, a sum below this share of its terms' sizes is zero."""

# ---- The auxiliary algorithm, on an LP with unit rows and a unit objective ----

ACTIVE = 1e-9
"""A constraint this near is active (Steps 1 and 13), and the ratio test may overstep by this."""

PIVOT = 1e-9
"""A constraint that a unit direction nears more slowly than this does not block it."""

INDEPENDENT = 1e-7
"""A unit normal whose projection is shorter than this depends on the working set."""

FLAT = 1e-9
"""A projected objective shorter than this is zero: the face is flat (Step 17)."""

SHORTEST_STEP = 1e-7
"""The paper's ε: a shorter step ends the walk (Step 15)."""

LONGEST_STEP = 1e9
"""The paper's L: a longer step ends the walk (Step 15)."""

STALL = 1e-2
"""The walk has stalled when a step gains less than this share of all that it has gained."""

REGULARISATION = 1e-11
"""The δ that keeps the projection's factor nonsingular when working rows are dependent."""

# ---- The barrier method, on a scaled LP ----

LIFT = 1e-14
"""Each diagonal entry of the normal equations grows by this share, which is more than its rounding.
A row that depends on others but for a long column then keeps its pivot."""

LOST_PIVOT = 1e-15
"""A Cholesky pivot that has fallen to this share of its diagonal entry is all rounding."""

SLACKNESS = 1e-12
"""Added to that diagonal, so that an equation in long columns alone has a pivot too."""

STIFFNESS = 1e-10
"""Added to every entry's z/g, so that the normal equations stay solvable near the optimum."""

FREE_STIFFNESS = 1e-2
"""A free entry is as stiff as one whose bound is ten times its own size away."""

BARRIER_EXACT = 1e-11
"""At this error, the bounds that hold at the optimum stand out even where costs differ widely."""

BARRIER_CLEAR = 1e-8
"""At this error they mostly do, so further steps are taken only while each halves the error."""

BARRIER_ROUGH = 1e-3
"""Up to this error, the point of a run that has stalled is still worth a crossover."""

# ---- Dense vertices and edges ----

DENSE_PIVOT = 1e-11
"""A basis whose LU pivots differ by more than this ratio is left for HiGHS to repair."""

EDGE_FEASIBILITY = 1e-9
"""Well inside the check's tolerance, so that rounding in the tableau does not fail the check."""

# ---- The first-order method, on a scaled LP ----

PDHG_EXACT = 1e-6
"""Single-precision entries leave little to gain below this error."""

PDHG_ROUGH = 0.1
"""Above this error, a point whose bounds stay the same is stuck, not settled."""

PDHG_DENSE = 2e-3
"""From this error on, a dense LP's remaining edges cost less than more steps would."""

# ---- Sifting ----

PRICING = 1e-10
"""HiGHS's tightest tolerance, so that nothing left out can fail the check."""
