"""Each name of another library that we use although it is not promised."""

import subprocess
import sys

import highspy
import pytest

import lpwarm
from lpwarm.engine import settings
from lpwarm.model.private import private


def test_highspy():
    h = highspy.Highs()
    assert isinstance(h, highspy._core._Highs)
    assert h.getBasis().debug_origin_name == "None"
    assert h.callbacks[int(highspy.cb.HighsCallbackType.kCallbackLogging)] is h.cbLogging


@pytest.mark.parametrize("name", settings._UNLISTED_OPTIONS)
def test_the_options_that_highspy_does_not_list(name):
    assert highspy.Highs().getOptionType(name)[0] == highspy.HighsStatus.kOk


def test_pulp_keeps_its_constraints_where_we_look():
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem()
    model += model.add_variable("x") <= 1, "cap"
    assert lpwarm.adapters.pulp._layout(model).rows == ("cap",)


def test_pyomo():
    pyo = pytest.importorskip("pyomo.environ")
    from pyomo.contrib.solver.solvers.highs import Highs

    model, solver = pyo.ConcreteModel(), Highs()
    model.x = pyo.Var(bounds=(0, 4))
    model.cap = pyo.Constraint(expr=model.x <= 3)
    model.cost = pyo.Objective(expr=model.x)
    solver.solve(model)
    assert callable(solver._solve) and callable(solver._add_constraints)
    assert isinstance(solver._solver_model, highspy.Highs) and solver._model is model
    assert solver._pyomo_var_to_solver_var_map == {id(model.x): 0}
    assert solver._pyomo_con_to_solver_con_map == {model.cap: 0}
    assert solver._vars[id(model.x)][0] is model.x and "threads" in solver._active_config


def test_a_name_that_is_gone_is_named_with_its_library():
    with pytest.raises(lpwarm.LpwarmError, match=r"Highs\._gone, which this release of highspy"):
        private(highspy.Highs(), "_gone")


def test_the_import_says_so_if_highspy_has_changed():
    script = "import highspy; del highspy._core._Highs; from lpwarm import solve"
    result = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True)
    assert "lpwarm cannot work with this release of highspy" in result.stderr
