"""Our presolve beside HiGHS's, and what folding and the dual form leave. It needs LPWARM_DATA.

python tests/benchmarks/presolve.py [netlib] [medium] [modern] [assorted] [general] [hard]
"""

import math
import statistics
import sys
import time
from pathlib import Path

import lpwarm
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.model.problem import as_minimisation, size
from lpwarm.presolve import Presolved
from lpwarm.presolve.dual_form import dual_pays
from lpwarm.presolve.folding import fold

sys.path.insert(0, str(Path(__file__).parent.parent))
from support import DATA, highs_of, manifest

ROUNDS = 3
DEPENDENT_EQUATIONS = 1 << 10  # HiGHS is spared this rule, which can take it a minute.


def timed(stage, problem):
    """The median seconds of a stage, and its result."""
    seconds = []
    for _ in range(ROUNDS):
        job, began = Job(Settings(), math.inf), time.perf_counter()
        result = stage(problem, job)
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds), result


def theirs(problem):
    """HiGHS's median seconds, and the rows, columns and nonzeros that it leaves."""
    seconds = []
    for _ in range(ROUNDS):
        h = highs_of(problem, presolve_rule_off=DEPENDENT_EQUATIONS)
        began = time.perf_counter()
        h.presolve()
        seconds.append(time.perf_counter() - began)
    lp = h.getPresolvedLp()
    return statistics.median(seconds), (lp.num_row_, lp.num_col_, len(lp.a_matrix_.index_))


def run(folder):
    speeds, counts = {}, {"rows": {}, "columns": {}, "nonzeros": {}}
    folds, searches, duals = [], [], []
    for row in manifest(folder):
        name = Path(row["file"]).name.removesuffix(".mps.gz")
        problem = as_minimisation(lpwarm.read(DATA / row["file"], relax=True))
        seconds, presolved = timed(Presolved, problem)
        left, (their_seconds, their_counts) = presolved.problem, theirs(problem)
        speeds[name] = their_seconds / seconds
        ours = *left.A.shape, left.A.nnz
        for shares, own, other in zip(counts.values(), ours, their_counts, strict=True):
            shares[name] = (own + 1) / (other + 1)
        search_seconds, folded = timed(fold, left)
        if folded is None:
            searches.append(search_seconds / seconds)
        else:
            folds.append(size(folded.problem) / size(left))
        if dual_pays(left):
            duals.append(name)
    figures = [("as fast", speeds, min), *((f"the {k}", v, max) for k, v in counts.items())]
    for what, found, pick in figures:
        mean, worst = statistics.geometric_mean(found.values()), pick(found, key=found.get)
        print(f"{folder}: {mean:.2f} times {what}, worst {found[worst]:.2f} on {worst}")
    if folds:
        print(
            f"{folder}: {len(folds)} fold, to a median {statistics.median(folds):.2f} of the size"
        )
    if searches:
        print(f"{folder}: a vain search takes {statistics.median(searches):.2f} of presolve's time")
    print(f"{folder}: the dual form is taken on {', '.join(duals) or 'none'}")


if __name__ == "__main__":
    if DATA is None:
        sys.exit(__doc__)
    for chosen in sys.argv[1:] or ["netlib", "medium", "modern"]:
        run(chosen)
