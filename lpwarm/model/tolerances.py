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
