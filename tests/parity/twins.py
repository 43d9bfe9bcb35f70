"""A plain `Highs` object and a served one, driven through one seeded sequence of calls."""

import re
from collections import Counter
from contextlib import nullcontext, suppress
from pathlib import Path
from unittest.mock import patch

import highspy
import numpy as np
from highspy import HighsStatus, HighsVarType

import lpwarm
from lpwarm import host
from lpwarm.adapters import highs
from lpwarm.engine.convert import problem_of
from lpwarm.model import policy

from . import calls
from .by_design import Unlisted, allow
from .calls import Draw, File
from .lps import drawn_lp, verdict_of
from .side import REFUSAL, Side, assert_optimal, has_ties, in_basic_order, is_basic
from .values import mismatch
from rational import assert_certificate
from support import RELEASE

LIMITS = {"kTimeLimit", "kIterationLimit", "kObjectiveBound", "kObjectiveTarget", "kInterrupt"}
NO_OPTIMUM = {"kInfeasible", "kUnbounded", "kUnboundedOrInfeasible"}
UNDECIDED = {"kUnknown", "kSolveError", "kNotset"}
METHODS = "auxiliary", "projection", "first-order", "barrier", "sifting", "interior"


class Twins:
    """`apart` is the listed difference, if any, by which the two answers now differ."""

    def __init__(self, seed, folder):
        self.rng = rng = np.random.default_rng(seed)
        large = rng.random() < 0.08
        problem = drawn_lp(rng, large=large)
        self.stock, self.served = (Side(problem, Path(folder, f"{k}")) for k in range(2))
        self.by_switch = rng.random() < 0.7
        self.method = str(rng.choice(METHODS)) if rng.random() < 0.3 else "auto"
        self.terms = {"threads": int(rng.integers(1, 3)), "serve_tiny": not large}
        self.apart, self.stops, self.was_served = None, False, False
        self.reports, self.had_start, self.off = [], False, set()
        self.seen, self.story = Counter(), []

    def play(self, length=24):
        """Go through the sequence, and count the calls and the listed differences."""
        weights = np.array([weight for *_, weight in STEPS])
        try:
            for k in self.rng.choice(len(STEPS), length, p=weights / weights.sum()):
                (step, makers, _), draw = STEPS[k], Draw(self.rng, self.stock.h)
                name = draw.pick([name for name in makers if hasattr(highspy.Highs, name)])
                step(self, name, makers[name](draw))
            self.model("getLp", ())
            self.model("getOptions", ())
        except AssertionError as error:
            route = "the switch" if self.by_switch else "highs.run"
            raise Unlisted(f"{error}\nby {route}, {self.method}: {' '.join(self.story)}") from error
        return self.seen

    def both(self, name, arguments, *, switch=False):
        """The switch is on only for the calls that it hooks, so the rest must outlast it."""
        self.story.append(f"{name}{arguments}" if name == "setOptionValue" else name)
        self.seen["call", name] += 1
        stock = self.stock.call(name, arguments)
        with lpwarm.enable(self.method, **self.terms) if switch else nullcontext() as on:
            served = self.served.call(name, arguments)
        self.reports = on.reports if switch else []
        return stock, served

    def compare(self, what, pair, cause=None, tolerance=1e-6):
        """Whether the two are the same. If not, the `cause` must be a listed one."""
        if where := mismatch(*pair, tolerance):
            allow(self.seen, cause, f"{what}: {where}")
        return not where

    @property
    def objects(self):
        return self.stock.h, self.served.h

    def read(self, name):
        return [side.call(name, ()) for side in (self.stock, self.served)]

    def files(self, name):
        return self.stock.file(name), self.served.file(name)

    def option(self, name):
        return self.stock.h.getOptionValue(name)[1]

    # ---- The steps ----

    def same(self, name, arguments):
        self.compare(name, self.both(name, arguments))
        self.compare(f"the status after {name}", self.read("getModelStatus"), self.apart)

    def rare(self, name, arguments):
        self.same(name, arguments)
        for side in self.stock, self.served:
            side.set_up()

    def model(self, name, arguments):
        if "Entries" in name and not self.stock.call(name[:-7], arguments)[-1]:
            return  # For an empty line, plain highspy reads memory that it has not set.
        pair = self.both(name, arguments)
        self.compare(
            name, pair, self.apart if name in ("getFixedLp", "getSavedMipSolutions") else None
        )
        if name.startswith("write"):
            self.compare(arguments[0], self.files(arguments[0]))

    def start(self, name, arguments):
        if not self.stock.h.getNumCol():
            return  # Plain highspy would crash.
        if arguments and isinstance(arguments[0], File):  # Both read the same.
            path = self.stock.folder / arguments[0]
            arguments = str(path), *arguments[1:]
        if name == "postsolve":
            self.same("presolve", ())
        self.compare(name, self.both(name, arguments), self.apart)

    def callbacks(self, name, arguments):
        if self.rng.random() < 0.6:
            kind, stops = str(self.rng.choice(list(calls.HEARD))), self.rng.random() < 0.2
            self.story.append(f"{kind}({stops})")
            self.stops |= stops and kind != "cbLogging"
            with lpwarm.enable():
                for side in self.stock, self.served:
                    raised = side.call("", (kind, stops), side.listen)
            if not raised and len(getattr(self.stock.h, kind).callbacks) == 1:
                self.off.discard(kind)
        elif self.by_switch or "stop" not in name:
            self.compare(name, pair := self.both(name, arguments, switch=True))
            meant = {k for k, kind in calls.HEARD.items() if int(kind) in map(int, arguments)}
            if name in ("enableCallbacks", "disableCallbacks"):
                self.off = set(calls.HEARD) if "disable" in name else set()
            elif pair[0] == "kOk":
                self.off = self.off | meant if "stop" in name else self.off - meant

    def control(self, name, arguments):
        """`startSolve` goes with `joinSolve` and `wait`, as the way in which each solve runs."""
        if name == "startSolve":
            self.story.append(name)
            self.seen["call", name] += 1
            for h in self.objects:
                with lpwarm.enable(), suppress(REFUSAL):
                    h.HandleKeyboardInterrupt = True
        elif name == "crossover":
            if RELEASE < (1, 16) and self.has_ranged_rows():
                return  # Plain highspy would write past the end of an array.
            if self.stock.status == "kOptimal" and self.is_lp() and self.stock.h.getNumNz():
                self.same("ensureColwise", ())  # Else plain highspy would crash.
                self.compare(name, self.both(name, (self.stock.h.getSolution(),)))
        elif self.by_switch or name != "setCallback":
            self.stops |= name == "cancelSolve"
            self.compare(name, self.both(name, arguments, switch=True))
            self.off = set(calls.HEARD) if name == "setCallback" else self.off

    def solve(self, name, arguments):
        for side in self.stock, self.served:
            side.heard.clear(), side.log.clear()
            for made in "answer.sol", "answer.bas", "asked.mps":
                (side.folder / made).unlink(missing_ok=True)
        self.had_start = self.was_served and self.stock.h.getBasis().valid
        if self.by_switch:
            returned = self.both(name, arguments, switch=True)
        else:
            self.story.append("run")
            if self.option("write_model_file"):  # Plain HiGHS stops if it has to make up names.
                self.model("writeModel", (File("model.mps"),))
            self.stock.h.run()
            self.reports = [highs.run(self.served.h, self.method, self.terms["threads"])]
            returned = None, None
        self.story[-1] += f"->{self.stock.status}"
        self.was_served |= bool(self.reports)
        self.seen["served"] += any("last run" in report.seconds for report in self.reports)
        if self.same_status():
            self.compare("what the run returns", returned, self.apart)
            self.same_files()
            self.same_callbacks()
        elif self.option("solution_file") or self.option("write_basis_file"):
            self.both("writeModel", (File("model.mps"),))  # One may have made up names for a file.

    def same_status(self):
        stock, served = statuses = self.stock.status, self.served.status
        if stock != served:
            self.apart = self.why_not(stock, served)
            return self.compare("the status", statuses, self.apart)
        if stock == "kOptimal":
            self.compare("the optimum", self.read("getObjectiveValue"), tolerance=1e-5)
            self.apart = self.why_apart()
        elif stock in LIMITS | NO_OPTIMUM | UNDECIDED and self.was_served:
            self.apart = "No optimum"
        return True

    def why_not(self, stock, served):
        """A verdict may come within a limit that HiGHS meets. The reverse needs another start."""
        if stock in LIMITS and served not in UNDECIDED:
            return "Limits"
        if served in LIMITS and stock in {"kUnboundedOrInfeasible", *UNDECIDED}:
            return "Verdicts"  # The limit came in the search for one.
        if served in LIMITS:
            is_spent = served == "kTimeLimit" and self.option("time_limit") == 0
            is_asked = served == "kInterrupt" and self.stops
            by_start = self.apart or self.method != "auto" or self.had_start
            return "Limits" if is_spent or is_asked or by_start else None
        if served in UNDECIDED and self.apart and self.was_untouched():
            return "No optimum"
        if stock == "kUnboundedOrInfeasible" and served in NO_OPTIMUM:
            return "Verdicts"
        if stock in UNDECIDED | NO_OPTIMUM and served in {"kOptimal", *NO_OPTIMUM}:
            is_right = served.lower() == f"k{verdict_of(problem_of(self.stock.h.getLp()))}"
            return "Verdicts" if is_right else None
        return None

    def was_untouched(self):
        return not self.reports or "untouched" in "".join(self.reports[-1].notes)

    def why_apart(self):
        """`None` if both hold the same optimum and basis."""
        if not mismatch(*self.read("getSolution")) and not mismatch(*self.bases()):
            return None
        h = self.stock.h
        if not self.is_lp():
            return self.apart or ("Ties" if self.was_served else None)
        assert_optimal(self.served.h)
        cause = ("Ties" if has_ties(h) else None) if h.getBasis().valid else "Interior"
        self.compare("the solution", self.read("getSolution"), cause)
        is_by_simplex = h.getNumNz() and self.option("solver") not in ("ipm", "ipx")
        if not is_by_simplex and not mismatch(*map(is_basic, self.objects)):
            cause = cause or "Ties"  # Only the side of a fixed entry can differ.
        self.compare("the basis", self.bases(), cause)
        return cause

    def bases(self):
        return [
            [basis["valid"], basis["col_status"], basis["row_status"]]
            for basis in self.read("getBasis")
        ]

    def is_lp(self):
        h, lp = self.stock.h, self.stock.h.getLp()
        is_continuous = set(lp.integrality_) <= {HighsVarType.kContinuous}
        is_plain = not h.getHessianNumNz() and not h.getNumLinearObjectives()
        return is_continuous and is_plain and np.isfinite(lp.col_cost_).all()

    def has_ranged_rows(self):
        widths = np.subtract((lp := self.stock.h.getLp()).row_upper_, lp.row_lower_)
        return ((widths > 0) & (widths < np.inf)).any()

    def same_files(self):
        self.compare("asked.mps", self.files("asked.mps"))
        for name in "answer.sol", "answer.bas":
            stock, served = self.files(name)
            self.compare(f"whether there is {name}", (stock is None, served is None), self.apart)
            self.compare(name, (stock, served), self.apart, tolerance=1e-4)

    def same_callbacks(self):
        """A subscriber that HiGHS cannot call is not called, and the log has the true status."""
        if RELEASE < (1, 14) and not self.stock.log:  # With no console or file, it logs nothing.
            self.served.heard.discard("cbLogging"), self.served.log.clear()
        for name in self.served.heard - self.stock.heard:
            kind_fits = (name == "cbIpmInterrupt") == (self.option("solver") in ("ipm", "ipx"))
            can_be_called = name != "cbLogging" and (kind_fits or name == "cbSimplexInterrupt")
            allow(self.seen, "Callbacks" if can_be_called and name not in self.off else None, name)
        logged = [
            re.findall(r"Model status *: (.*)", "".join(side.log))
            for side in (self.stock, self.served)
        ]
        if self.is_lp() and self.stock.status == self.served.status:
            self.compare("the last status in the log", [lines[-1:] for lines in logged])
            was_at_limit = "Time limit reached" in logged[1] and self.option("time_limit") == 0
            self.compare("the statuses in the log", logged, "Limits" if was_at_limit else None)

    def answer(self, name, arguments):
        self.same("ensureColwise", ())  # Plain ranging would misread a matrix by rows.
        pair = self.both(name, arguments)
        if name == "getBasis":
            pair = self.bases()
        is_ranging = name == "getRanging" or self.option("ranging") == "on"
        cause = self.apart or ("Ties" if is_ranging and self.is_tied() else None)
        if is_ranging and not cause and "kError" in str(pair[0])[:12]:
            cause = "Factor"
        if self.compare(name, pair, cause, 1e-5) and name.startswith("write"):
            self.compare(arguments[0], self.files(arguments[0]), cause, 1e-4)

    def is_tied(self):
        """With whole numbers, the ratio tests of ranging can tie too."""
        if self.stock.status != "kOptimal" or not self.is_lp():
            return False
        lp = problem_of(self.stock.h.getLp())
        is_whole = any((data == data.round()).sum() > 1 for data in (lp.c, lp.A.data))
        return is_whole or has_ties(self.stock.h)

    def info(self, name, arguments):
        stock, served = self.both(name, arguments)
        if name == "getRunTime":
            assert served >= 0
        elif name == "writeInfo":
            self.compare(name, (stock, served), self.apart)
            self.same("ensureColwise", ())
        elif name == "getInfo":
            self.compare("whether the info is valid", (stock["valid"], served["valid"]), self.apart)
            for field in calls.INFO if stock["valid"] else ():
                self.figure(field, stock[field], served[field])
        elif self.compare(name, (stock[0], served[0]), self.apart) and stock[0] == "kOk":
            self.figure(arguments[0], stock[1], served[1])
            assert not mismatch(served[1], getattr(self.served.h.getInfo(), arguments[0]))

    def figure(self, field, stock, served):
        cause = self.apart
        if field.endswith("_count") and self.was_served:
            assert served >= min(stock, 0), f"{field} is {served}"
            cause = "Counts"
        elif "residual" in field or field.endswith(("_integral", "_norm", "centring_status")):
            cause = "Counts"
        elif field == "basis_validity" and served == self.stock.h.getBasis().valid:
            cause = "Counts"  # After `setBasis`, HiGHS's own is out of date.
        self.compare(field, (stock, served), cause)

    def factor(self, name, arguments):
        """The inverse goes by the order of the basic variables, which is each object's own."""
        h = self.stock.h
        if not h.getBasis().valid:
            return  # Plain highspy may answer from the factor of an earlier basis.
        self.same("ensureColwise", ())
        if not h.getNumNz() or (name == "getReducedRowSparse" and h.getNumCol() > h.getNumRow()):
            return  # Plain highspy would crash.
        self.story.append(name)
        self.seen["call", name] += 1
        has = [
            side.h.getBasisInverseRow(0)[0] == HighsStatus.kOk for side in (self.stock, self.served)
        ]
        if not all(has):
            self.compare(
                "whether there is a factor", has, self.apart or (None if has[0] else "Factor")
            )
            return
        basic = h.getBasicVariables()[1]
        if not np.array(is_basic(h))[np.where(basic >= 0, basic, h.getNumCol() - 1 - basic)].all():
            return  # After its interior-point method, plain highspy has kept an earlier factor.
        pair = [in_basic_order(side, name, arguments) for side in (self.stock, self.served)]
        self.compare(name, pair, self.apart, 1e-5)
        self.compare("the order", self.read("getBasicVariables"), "Factor")

    def proof(self, name, arguments):
        if not self.is_lp() or not self.stock.h.getNumNz() or self.stops:
            return
        if name == "feasibilityRelaxation" and RELEASE < (1, 14) and "Unb" in self.stock.status:
            return  # Plain HiGHS gives a violation that is not the least.
        if "Iis" in name:
            self.same("ensureColwise", ())  # Else plain highspy would crash.
        statuses = self.stock.status, self.served.status
        limited = self.option("simplex_iteration_limit") < 10**6 or self.option("time_limit") == 0
        stock, served = self.both(name, arguments)
        if self.was_served and self.stock.status in NO_OPTIMUM:  # The call may have solved it.
            self.apart = "No optimum"
        if limited or statuses[0] != statuses[1]:
            self.apart = self.apart or ("No optimum" if self.was_served else None)
            self.compare(name, (stock, served), self.apart and "Limits")
        elif name in ("getDualRay", "getPrimalRay") and self.stock.status in NO_OPTIMUM:
            self.same_ray(name, stock, served)
        elif name == "feasibilityRelaxation":
            self.compare(name, (stock, served))
            self.compare("the least violation", self.read("getObjectiveValue"))
            valid = [solution["value_valid"] for solution in self.read("getSolution")]
            self.compare("whether the relaxed point is valid", valid)
        else:
            self.compare(name, (stock, served), self.apart)
        if self.was_served and (name == "feasibilityRelaxation" or self.stock.status != "kOptimal"):
            self.apart = "No optimum"

    def same_ray(self, name, stock, served):
        """Where HiGHS has a ray so do we, and it is a certificate."""
        kind = "infeasible" if name == "getDualRay" else "unbounded"
        if stock[1] and self.stock.status.lower() == f"k{kind}" and mismatch(stock, served):
            assert served[1], f"{name} has none"
            assert_certificate(problem_of(self.served.h.getLp()), kind, np.array(served[2]))
        self.compare(name, (stock, served), self.apart)

    def presolved(self, name, arguments):
        self.compare(name, self.both(name, arguments), "Presolve" if self.was_served else None)


class LoopTwins(Twins):
    """One switch stays on throughout, and follows the served object from its first hot start."""

    def __init__(self, seed, folder):
        super().__init__(seed, folder)
        self.by_switch, self.method = True, "auto"

    def play(self, length=40):
        eager = {"LOOP_RUNS": 0, "LOOP_CREDIT": np.inf}
        with (
            patch.multiple(policy, **eager),
            lpwarm.enable(**self.terms) as self.switch,
            host.entered(self.stock.h),
        ):
            super().play(length)
        for name in (
            "getSolution",
            "getObjectiveValue",
            "getModelStatus",
        ):  # It has been handed back.
            self.compare(name, self.read(name), self.apart)
        return self.seen

    def compare(self, what, pair, cause=None, tolerance=1e-6):
        where = f"{what} {mismatch(*pair, tolerance)}"
        stale = r"row_value|col_dual|onstrValue|variableDual|ObjectiveValue|[bB]asis|solution\.sol"
        stale += "|row_dual|onstrDual" * (self.stock.h.getNumCol() == 0)
        may_differ = re.search(stale, where)
        if may_differ and not self.stock.h.getSolution().value_valid:
            cause = cause or "Stale values"
        return super().compare(what, pair, cause, tolerance)

    def both(self, name, arguments, *, switch=False):
        before = len(self.switch.reports)
        pair = super().both(name, arguments)
        self.reports = self.switch.reports[before:]
        self.seen["followed"] += any(set(each.seconds) == {"simplex"} for each in self.reports)
        return pair


STEPS = [
    (Twins.solve, calls.SOLVES, 7),
    (Twins.same, calls.EDITS, 5),
    (Twins.rare, calls.RARE_EDITS, 0.4),
    (Twins.same, {"setOptionValue": Draw.option}, 3),
    (Twins.start, calls.STARTS, 1),
    (Twins.callbacks, calls.CALLBACKS, 1.5),
    (Twins.control, calls.CONTROLS, 0.3),
    (Twins.model, calls.MODEL, 2),
    (Twins.answer, calls.ANSWER, 3),
    (Twins.info, calls.INFOS, 1.5),
    (Twins.factor, calls.FACTOR, 2),
    (Twins.proof, calls.PROOFS, 1.5),
    (Twins.presolved, calls.PRESOLVED, 0.3),
]
"""How each kind of call is compared, and how often it comes."""
