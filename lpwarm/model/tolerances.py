"""The tolerances by which answers are judged and methods stop, each with its reason.

Budgets, rules of choice, and the small numbers that only steer or guard one step of a method stand
beside their code.
"""

# ---- The limits of HiGHS's input ----

INFINITY = 1e20
"""A bound of this size or more is no bound."""

LARGEST_ENTRY = 1e15
"""HiGHS refuses a matrix entry of this size."""

DROPPED_ENTRY, SMALLEST_ENTRY = 1e-9, 1e-12
"""HiGHS drops entries up to the first size, and can be told to keep all above the second."""

# ---- The check ----

FEASIBILITY = 1e-7
"""HiGHS's default primal and dual tolerance, which holds unless the options set another."""

RELATIVE = 1e-9
"""A sum may miss its bound by this share of its terms' sizes. No change of units alters a share."""

ROUNDING = 1e-11
"""An error under this share of a sum's terms is what a basis solve loses, in any units."""

GAP = 1e-7
"""The share of the objective's terms that the duals may leave unproven."""

DUST = (1e-11, 1e-9, 0.0)
"""Simplex leaves dust where a value should be zero, and a sum of dust is all error. So a pair is
tried with entries under each of these sizes swept away, and a ray likewise, by its largest."""

DATA = 1e-14
"""The share by which an LP's numbers are off before we see them: 0.1 is no binary fraction."""

LAST_DIGIT = 1e-15
"""A few roundings of a number come to less than this share of it."""

SPARE_BITS = 8
"""A number that has no use for so many of its 53 bits was not made by rounding."""

BLUR = 1e-4
"""A sum whose error is this share of its smallest term has not shown that term to be right."""

CARRIED_BLUR = 1e-2
"""The same for a faint term that is carried into other sums, where it is the least of many."""

BINDS = 1e-6
"""A sum within this share of its terms from a bound, or from zero, may be what holds the answer."""

FAINT_TERM = 1e-7
"""A term with this share of its sum fixes its variable to a few digits at best."""

NOISE = 1e-11
"""A bound or cost of this size, beside others of size 1, is a zero that arithmetic has spoilt."""

INTERIOR = 10.0
"""An interior optimum may miss its method's tolerance by this factor: our scaling is another."""

INTERIOR_SPREAD = 1e3
"""And one sum by this factor more, beside its own terms: the method promises only the norm."""

# ---- Repair ----

COARSE = 1e-10
"""A miss of this share of its terms is a fault, whatever made it: a tenth of ``RELATIVE``."""

PRECISE = 1e-27
"""What a refined solve may be off by, as a share of its terms. The sums carry 32 digits."""

UNSEEN = 1e-30
"""Such a solve cannot tell from zero an entry that is under this share of the largest."""

EASE = 1e-9
"""With this share more room in each rounded bound, a barely feasible LP is clearly so."""

TIGHTEST = 1e-10
"""The least feasibility tolerance that HiGHS takes."""

# ---- Presolve ----

SUBSTITUTION_PIVOT = 1e-2
"""A pivot is at least this share of the largest entry in its row, or in its column."""

NEW_ENTRIES = 1e-8, 1e10
"""No substitution makes an entry beyond these sizes, which are well inside HiGHS's limits."""

COST_GROWTH = 1e4
"""Nor a cost of this many times the largest. Along a chain of equations it could grow for ever."""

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

# ---- Stopping, on a scaled LP ----

LEAST_OBJECTIVE = 1e-3
"""A gap is set against the objective's terms and this, since all of those may vanish."""

# ---- The barrier method, on a scaled LP ----

LIFT = 1e-14
"""Each Cholesky pivot grows by this share of the terms that made it, which is more than its
rounding. A row that depends on others but for a long column then keeps its pivot."""

LOST_PIVOT = 1e-15
"""A pivot that has fallen to this share of its terms is all rounding."""

DUAL_REGULARISATION = 1e-10
"""Added to each row's diagonal entry, so that an equation in long columns alone has a pivot too."""

AUGMENTED_REGULARISATION = 3e-7
"""The same where equations come before their columns. Its inverse goes into the columns' entries,
and the rounding of that must stay small."""

PRIMAL_REGULARISATION = 1e-14
"""Added to every entry's z/g. More would brake the large values of a badly scaled model."""

FREE_REGULARISATION = 1e-2
"""A free entry is as stiff as one whose bound is ten times its own size away."""

REFINED = 1e-11
"""A step that misses its equations by less is not refined."""

BARRIER_EXACT = 1e-10
"""At this error, the bounds that hold at the optimum stand out even where costs differ widely."""

BARRIER_CLEAR = 1e-8
"""At this error they mostly do, so further steps are taken only while each halves the error."""

BARRIER_SHARP = 1e-7
"""At this error they do if the last step was a plunge, and that is enough for a crossover."""

BARRIER_JAMMED = 0.1
"""Near the optimum, the residuals hold the error up once the gap is this share of their worth."""

BARRIER_ROUGH = 1e-3
"""Up to this error, the point of a run that has stalled is still worth a crossover."""

# ---- The crossover and our simplex, on a scaled LP ----

LU_THRESHOLD = 0.1
"""A pivot is at least this share of the largest entry that is left in its column."""

LU_INDEPENDENT, LU_SINGULAR = 1e-4, 1e-11
"""The least pivot: in choosing a first basis, where others can be had, and in renewing a factor."""

LU_DRIFT = 1e-6
"""A factor is renewed if a pivot differs by this share between its row and its column."""

TABLEAU_PIVOT = 1e-7
"""A smaller entry of the tableau blocks no step."""

SETTLED = 1e-11
"""A value may be so far out of bounds, or a dual on the wrong side, in a vertex for the check."""

PERTURBATION = 1e-9
"""Simplex pulls ties this far apart. More would reorder the small costs beside a penalty."""

ROUGH_ROUND = 1e-7, 1e-9, 2e-6
"""For simplex from afar, as shares of a typical bound or cost: how far a value may end out of
bounds, how far a dual may overstep zero, and how far the costs are perturbed."""

AT_BOUND = 1e-8
"""In a given point, a sum that is this share of its terms from a bound was meant to be at it."""

LEVEL = 1e-7
"""Along a direction where the objective changes more slowly, the corner phase goes either way."""

# ---- Dense vertices and edges ----

DENSE_PIVOT = 1e-11
"""A basis whose LU pivots differ by more than this ratio is left for HiGHS to repair."""

EDGE_FEASIBILITY = 1e-9
"""Well inside the check's tolerance, so that rounding in the tableau does not fail the check."""

# ---- The first-order method, on a scaled LP ----

PDHG_EXACT = 1e-6
"""Single-precision entries leave little to gain below this error, and the weight then runs wild."""

PDHG_ROUGH = 0.1
"""Above this error, a point whose bounds stay the same is stuck, not settled."""

PDHG_DENSE = 2e-3
"""From this error on, a dense LP's remaining edges cost less than more steps would."""

# ---- Sifting ----

PRICING = 1e-10
"""HiGHS's tightest tolerance, so that nothing left out can fail the check."""
