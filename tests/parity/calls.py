"""Every public method of `highspy.Highs`, each with a way to draw its arguments.

A maker takes a `Draw`, and gives the arguments. A function among them is called with the object.
"""

import highspy
import numpy as np
from highspy import HighsVarType, ObjSense, cb

from .lps import drawn_lp
from support import RELEASE, highs_of

inf = np.inf
KINDS = cb.HighsCallbackType
HEARD = {
    "cbLogging": KINDS.kCallbackLogging,
    "cbSimplexInterrupt": KINDS.kCallbackSimplexInterrupt,
    "cbIpmInterrupt": KINDS.kCallbackIpmInterrupt,
}


class File(str):
    """A name in the folder of whichever object gets the call."""


OPTIONS = {
    "presolve": ["on", "off", "choose"],
    "solver": ["simplex", "ipm", "ipx", "choose", "choose", "no such"],
    "run_crossover": ["on", "off", "choose"],
    "parallel": ["on" if RELEASE >= (1, 15) else "off", "off"],  # Before, it may never end.
    "simplex_strategy": [0, 1, 4],
    "simplex_scale_strategy": [0, 2, 4],
    "simplex_dual_edge_weight_strategy": [-1, 0, 1, 2],
    "simplex_iteration_limit": [0, 3, 12, 400, 2000, 2**31 - 1, 2**31 - 1],
    "ipm_iteration_limit": [2, 1000, 2**31 - 1],
    "time_limit": [0.0, 1000.0, inf, inf],
    "objective_bound": [-3.0, 3.0, inf, inf],
    "objective_target": [0.0, -inf, -inf],
    "primal_feasibility_tolerance": [1e-9, 1e-7],
    "dual_feasibility_tolerance": [1e-9, 1e-7],
    "kkt_tolerance": [1e-8, 1e-7],
    "allow_unbounded_or_infeasible": [True, False],
    "use_warm_start": [False, True, True],
    "solve_relaxation": [True, False],
    "user_objective_scale": [2, 0, 0],
    "user_bound_scale": [-1, 0, 0],
    "infinite_bound": [1e16, 1e20],
    "large_matrix_value": [1e20, 1e15],
    "small_matrix_value": [1e-12, 1e-9],
    "random_seed": [0, 7],
    "ranging": ["on", "off"],
    "iis_strategy": [0, 2],
    "output_flag": [True, True, False],
    "log_file": [File("log")],
    "solution_file": [File("answer.sol"), File("absent/answer.sol"), ""],
    "write_solution_style": [0, 1, 4],
    "write_basis_file": [File("answer.bas"), File("absent/answer.bas"), ""],
    "write_model_file": [File("asked.mps"), File("absent/asked.mps"), ""],
    "no_such_option": [1],
}

INFO = [name for name in dir(highspy.HighsInfo) if not name.startswith(("_", "valid"))]


class Draw:
    """Arguments that suit the plain object `h`, and now and then some that do not."""

    def __init__(self, rng, h):
        self.rng, self.h, self.m, self.n = rng, h, h.getNumRow(), h.getNumCol()

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def index(self, size):
        return int(self.rng.integers(size)) if size and self.rng.random() > 0.02 else size

    def col(self):
        return self.index(self.n)

    def row(self):
        return self.index(self.m)

    def some(self, size, most=3):
        chosen = np.sort(self.rng.permutation(size)[: self.rng.integers(1, most + 1)])
        return chosen.size, chosen.astype(np.int32)

    def number(self):
        return self.rng.uniform(0.3, 2) * self.pick([-1, 1])

    def ends(self, count=None):
        return self.rng.uniform(-3, 0.5, count), self.rng.uniform(1, 4, count)

    def entries(self, size, most=3):
        count, chosen = self.some(size, most)
        return count, chosen, self.rng.uniform(0.3, 2, count)

    def line(self, size):
        count, chosen, values = self.entries(size)
        return count, np.zeros(1, np.int32), chosen, values

    def with_ends(self, size):
        count, chosen = self.some(size)
        return count, chosen, *self.ends(count)

    def variable(self):
        j = self.col()
        return lambda h: highspy.highs.highs_var(j, h)

    def constraint(self):
        i = self.row()
        return lambda h: highspy.highs.highs_cons(i, h)

    def sum(self):
        _, cols, values = self.entries(self.n, self.n or 1)
        terms = list(zip(cols.tolist(), values.tolist(), strict=True))
        return lambda h: h.qsum(a * highspy.highs.highs_var(j, h) for j, a in terms)

    def inequality(self):
        total, most = self.sum(), self.rng.uniform(1, 9) * self.n
        return lambda h: total(h) <= most

    def option(self):
        return (name := self.pick(list(OPTIONS))), self.pick(OPTIONS[name])

    def point(self):
        solution = highspy.HighsSolution()
        solution.col_value = self.rng.uniform(0, 2, self.n)
        return solution

    def objective(self):
        objective = highspy.HighsLinearObjective()
        objective.weight, objective.coefficients = 1.0, self.rng.normal(size=self.n)
        return objective

    def hessian(self):
        n = self.n if self.n < 20 else 0
        sign = -1.0 if self.h.getObjectiveSense()[1] == ObjSense.kMaximize else 1.0
        return n, n, 1, np.arange(n + 1), np.arange(n), np.full(n, sign)

    def integers(self):
        """A large MIP would take long."""
        return HighsVarType.kInteger if self.n < 20 else HighsVarType.kContinuous


def _each(names, maker):
    return dict.fromkeys(names.split(), maker)


def _none(_):
    return ()


def _ignore(*_):
    pass


SOLVES = _each("run solve optimize minimize maximize", _none)

EDITS = {
    "addCol": lambda d: (d.number(), *d.ends(), *d.entries(d.m)),
    "addCols": lambda d: (1, [d.number()], *d.ends(1), *d.line(d.m)),
    "addRow": lambda d: (*d.ends(), *d.entries(d.n)),
    "addRows": lambda d: (1, *d.ends(1), *d.line(d.n)),
    "addVar": lambda d: d.ends(),
    "addVars": lambda d: (2, *d.ends(2)),
    "addVariable": lambda d: (*d.ends(), d.number()),
    "addVariables": lambda d: (2,),
    "addConstr": lambda d: (d.inequality(),),
    "addConstrs": lambda d: (d.inequality(), d.inequality()),
    "changeCoeff": lambda d: (d.row(), d.col(), d.number()),
    "chgCoeff": lambda d: (d.constraint(), d.variable(), d.number()),
    "changeColBounds": lambda d: (d.col(), *d.ends()[:: d.pick([1] * 9 + [-1])]),
    "changeColsBounds": lambda d: d.with_ends(d.n),
    "changeRowBounds": lambda d: (d.row(), *d.ends()),
    "changeRowsBounds": lambda d: d.with_ends(d.m),
    "changeColCost": lambda d: (d.col(), d.pick([d.number()] * 9 + [inf])),
    "changeColsCost": lambda d: d.entries(d.n, d.n or 1),
    "changeObjectiveOffset": lambda d: (-d.h.getObjectiveValue(),),
    "changeObjectiveSense": lambda d: (d.pick([ObjSense.kMinimize, ObjSense.kMaximize]),),
    "setObjective": lambda d: (d.sum(),),
    **_each("deleteCols deleteVars", lambda d: d.some(d.n)),
    "deleteRows": lambda d: d.some(d.m),
    "deleteVariable": lambda d: (d.variable(),),
    "removeConstr": lambda d: (d.constraint(),),
    "passColName": lambda d: (j := d.col(), f"x{j}"),
    "passRowName": lambda d: (i := d.row(), f"row{i}"),
    "passModel": lambda d: (highs_of(drawn_lp(d.rng, large=d.n > 99)).getLp(),),
    **_each("ensureColwise ensureRowwise setMinimize setMaximize clearSolver", _none),
}

RARE_EDITS = {
    "changeColIntegrality": lambda d: (d.col(), d.integers()),
    "changeColsIntegrality": lambda d: (1, [d.col()], [int(d.integers())]),
    **_each("setInteger setContinuous", lambda d: (d.variable() if d.n < 20 else [],)),
    **_each("addBinary addIntegral clear clearModel clearLinearObjectives", _none),
    **_each("addBinaries addIntegrals", lambda d: (1,)),
    **_each("releaseMemory resetOptions", _none),
    "passHessian": Draw.hessian,
    "addLinearObjective": lambda d: (d.objective(),),
    "readModel": lambda d: (File("model.mps"),),
    "readOptions": lambda d: (File("options.txt"),),
    "passOptions": lambda d: (lambda h: h.getOptions(),),
}

STARTS = {
    "setBasis": lambda d: d.pick([(), (d.h.getBasis(),)]),
    "setSolution": lambda d: (d.point(),),
    "readBasis": lambda d: (File("basis.bas"),),
    "readSolution": lambda d: (File("solution.sol"), 0),
    "presolve": _none,
    "postsolve": lambda d: (d.point(),),
}

CALLBACKS = {
    **_each("enableCallbacks disableCallbacks clearCallbacks", _none),
    **_each("startCallback stopCallback", lambda d: (d.pick(list(HEARD.values())),)),
    **_each("startCallbackInt stopCallbackInt", lambda d: (int(d.pick(list(HEARD.values()))),)),
}

CONTROLS = {
    **_each("cancelSolve silent startSolve crossover", _none),
    "setCallback": lambda d: (lambda h: _ignore, None),
}

MODEL = {
    "modelStatusToString": lambda d: (d.h.getModelStatus(),),
    "basisStatusToString": lambda d: (highspy.HighsBasisStatus.kBasic,),
    **_each("basisValidityToString solutionStatusToString", lambda d: (1,)),
    **_each("getLp getModel getOptions getNumCol getNumRow getNumNz getHessianNumNz", _none),
    **_each("getNumLinearObjectives getObjectiveOffset getObjectiveSense getObjective", _none),
    **_each("getInfinity getVariables getConstrs allVariableNames getFixedLp", _none),
    **_each("version versionMajor versionMinor versionPatch githash getThirdPartyNotice", _none),
    **_each("getSavedMipSolutions is_solver_running", _none),
    **_each("getCol getColEntries getColIntegrality getColName", lambda d: (d.col(),)),
    **_each("getRow getRowEntries getRowName", lambda d: (d.row(),)),
    **_each("getCols getColsEntries", lambda d: d.some(d.n)),
    **_each("getRows getRowsEntries", lambda d: d.some(d.m)),
    "getColByName": lambda d: (f"x{d.col()}",),
    "getRowByName": lambda d: (f"row{d.row()}",),
    "getExpr": lambda d: (d.constraint(),),
    "variableName": lambda d: (d.variable(),),
    "variableNames": lambda d: ([d.col()],),
    **_each("getOptionValue getOptionType", lambda d: d.option()[:1]),
    "getInfoType": lambda d: (d.pick(INFO),),
    "writeModel": lambda d: (File("model.mps"),),
    "writeOptions": lambda d: (File("options.txt"),),
}

ANSWER = {
    **_each("getSolution getBasis getObjectiveValue getRanging", _none),
    **_each("allVariableValues allVariableDuals allConstrValues allConstrDuals", _none),
    **_each("val variableValue variableDual", lambda d: (d.variable(),)),
    **_each("vals variableValues variableDuals", lambda d: ([d.col()],)),
    **_each("constrValue constrDual", lambda d: (d.constraint(),)),
    **_each("constrValues constrDuals", lambda d: ([d.row()],)),
    "getDualObjectiveValue": lambda d: (0.0,),
    "writeBasis": lambda d: (File("basis.bas"),),
    "writeSolution": lambda d: (File("solution.sol"), d.pick([0, 0, 1, 4])),
}

INFOS = {
    "getInfo": _none,
    "getInfoValue": lambda d: (d.pick(INFO),),
    "writeInfo": lambda d: (File("info.txt"),),
    "getRunTime": _none,
}

FACTOR = {
    "getBasicVariables": _none,
    **_each("getBasisInverseRow getBasisInverseRowSparse", lambda d: (d.row(),)),
    **_each("getBasisInverseCol getBasisInverseColSparse", lambda d: (d.row(),)),
    **_each("getReducedRow getReducedRowSparse", lambda d: (d.row(),)),
    **_each("getReducedColumn getReducedColumnSparse", lambda d: (d.col(),)),
    **_each("getBasisSolve getBasisSolveSparse", lambda d: (d.rng.normal(size=d.m),)),
    "getBasisTransposeSolve": lambda d: (d.rng.normal(size=d.m),),
    "getBasisTransposeSolveSparse": lambda d: (d.rng.normal(size=d.m),),
}

PROOFS = {
    **_each("getDualRay getPrimalRay getDualUnboundednessDirection getIis", _none),
    **_each("getDualRayExist getPrimalRayExist getDualUnboundednessDirectionExist", _none),
    "feasibilityRelaxation": lambda d: (1.0, 1.0, 1.0),
    "writeIisModel": lambda d: (File("iis.mps"),),
}

PRESOLVED = {
    **_each("getModelPresolveStatus getPresolvedLp", _none),
    "writePresolvedModel": lambda d: (File("presolved.mps"),),
}
