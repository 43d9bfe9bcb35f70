"""Each library's own tests of its HiGHS interface, as installed, run through lpwarm.

A test may fail only if it fails without lpwarm too.
"""

import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

# PuLP's one test that is left out only holds a MIP to the clock, for 14 s.
SUITES = {
    "pulp": (["pulp.tests.test_pulp"], "HiGHS_PYTest and not measuring_solving_time"),
    "cvxpy": (["cvxpy.tests.test_conic_solvers", "cvxpy.tests.test_qp_solvers"], "highs"),
    "pyomo": (
        [f"pyomo.contrib.solver.tests.solvers.test_{name}" for name in ("highs", "solvers")],
        "highs",
    ),
    "scipy": (
        [f"scipy.optimize.tests.test_{name}" for name in ("linprog", "milp")],
        "(highs or milp)",
    ),
    "sklearn": (["sklearn.linear_model.tests.test_quantile"], "quantile"),
}


def failures(library, folder, *arguments):
    """The tests that fail, and the output."""
    modules, chosen = SUITES[library]
    done = subprocess.run(
        [
            *(sys.executable, "-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider"),
            *("-k", chosen, "-m", "not slow and not xslow", *arguments, "--pyargs", *modules),
        ],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(Path(__file__).parent)},
        capture_output=True,
        text=True,
    )
    assert re.search(r"\d+ passed", done.stdout), done.stdout + done.stderr
    return set(re.findall(r"^(?:FAILED|ERROR) (\S+)", done.stdout, re.M)), done.stdout


@pytest.mark.parametrize("through", ["adapter", "switch"])
@pytest.mark.parametrize("library", SUITES)
def test_the_librarys_own_tests_pass(library, through, tmp_path):
    for needed in library, *["parameterized"] * (library == "pyomo"):
        if find_spec(needed) is None:
            pytest.skip(f"{needed} is not installed")
    route = "switch" if through == "switch" else library
    failed, output = failures(library, tmp_path, "-p", "rerouted", "--route", route)
    assert re.search(r"lpwarm solved [1-9]", output) and "lpwarm raised" not in output
    assert not failed or failed <= failures(library, tmp_path)[0], output[-5000:]
