"""PyPSA for real, by the solver's name and under the switch, judged by its own HiGHS solve."""

import os
from contextlib import nullcontext

import numpy as np
import pytest

import lpwarm

from support import close

os.environ["PYPSA_GENERAL__ALLOW_NETWORK_REQUESTS"] = "false"
pypsa = pytest.importorskip("pypsa")

from lpwarm.adapters import linopy as adapter  # noqa: E402
from lpwarm.host import call, modelling  # noqa: E402
from lpwarm.model import policy  # noqa: E402
from lpwarm.warm.cache import CACHE  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")

QUIET = {"log_to_console": False, "include_objective_constant": False}


def network(hours=120, extendable=False):
    """Every cost and demand is different, so the prices are unique."""
    n, rng = pypsa.Network(), np.random.default_rng(0)
    n.set_snapshots(range(hours))
    n.add("Carrier", "AC")
    for k, town in enumerate("abc"):
        n.add("Bus", town)
        n.add("Load", town, bus=town, p_set=rng.uniform(20, 90, hours))
        fuel, wind = rng.uniform(30, 90, hours), rng.uniform(0.05, 1, hours)
        n.add("Generator", f"gas {town}", bus=town, p_nom=150, marginal_cost=fuel)
        sized = {"p_nom": 40, "p_nom_extendable": extendable, "capital_cost": 20 * hours + k}
        n.add("Generator", f"wind {town}", bus=town, p_max_pu=wind, marginal_cost=k / 10, **sized)
    for one, other in "ab", "bc", "ca":
        n.add("Line", one + other, bus0=one, bus1=other, x=0.1, r=0.01, s_nom=30.3)
    n.add("StorageUnit", "dam", bus="a", p_nom=11.1, max_hours=5, efficiency_store=0.9)
    return n


@pytest.fixture(params=["name", "switch"])
def ours(request, monkeypatch):
    """Do some work on a network with lpwarm, and give the reports."""
    CACHE.forget(modelling.ADAPTERS)
    reports, real = [], call.answer_request
    monkeypatch.setattr(
        call, "answer_request", lambda r: (s := real(r), reports.append(s.report))[0]
    )

    def do(work, n):
        by_name = request.param == "name"
        with nullcontext() if by_name else lpwarm.enable():
            return work(n, solver_name="lpwarm" if by_name else "highs", threads=1), reports

    return do


def optimum(n, **keywords):
    assert n.optimize(**QUIET, **keywords) == ("ok", "optimal")
    return n.objective, n.buses_t.marginal_price.to_numpy().copy()


def assert_same(found, expected):
    assert found[0] == close(expected[0])
    assert found[1] == pytest.approx(expected[1], rel=1e-6, abs=1e-5)


@pytest.mark.parametrize("extendable", [False, True], ids=["dispatch", "expansion"])
def test_one_solve(ours, extendable):
    found, (report,) = ours(optimum, network(extendable=extendable))
    assert_same(found, optimum(network(extendable=extendable), solver_name="highs"))
    assert report.fallback is None


def test_a_rolling_horizon(ours):
    def roll(n, **keywords):
        n.optimize.optimize_with_rolling_horizon(horizon=60, **QUIET, **keywords)
        fuel = n.get_switchable_as_dense("Generator", "marginal_cost")
        return (fuel * n.generators_t.p).sum().sum(), n.buses_t.marginal_price.to_numpy()

    found, reports = ours(roll, network(180))
    assert_same(found, roll(network(180), solver_name="highs"))
    assert [report.notes[0].startswith("the basis gave") for report in reports[1:]] == [True] * 2


def test_a_sweep_of_prices(ours):
    def sweep(n, **keywords):
        found = []
        for factor in 1, 1.02, 0.97:
            n.generators_t.marginal_cost["gas a"] *= factor
            found.append(optimum(n, **keywords))
        return found

    found, reports = ours(sweep, network(extendable=True))
    for pair in zip(found, sweep(network(extendable=True), solver_name="highs"), strict=True):
        assert_same(*pair)
    assert [report.method for report in reports[1:]] == ["basis"] * 2


def test_crossover_off_skips_the_vertex_until_the_model_comes_again(monkeypatch, rivals):
    monkeypatch.setattr(policy, "VERTEX_WORK", policy.Price(0, 0))
    monkeypatch.setattr(policy, "HEAD_START", policy.Price(0, 0))
    monkeypatch.setattr(policy, "UNTRIED_WORK", 0)
    rivals("barrier")
    CACHE.forget(modelling.ADAPTERS)
    n, options = network(600, extendable=True), {"solver": "ipm", "run_crossover": "off"}
    expected = optimum(network(600, extendable=True), solver_name="highs")
    for method, has_basis in ("barrier", False), ("barrier", True), ("basis", True):
        found = optimum(n, solver_name="lpwarm", solver_options=options, threads=1)
        assert found[0] == close(expected[0])
        assert found[1] == pytest.approx(expected[1], rel=1e-3, abs=1e-2)
        assert adapter.report(n.model).method == method
        assert (adapter.last_basis(n.model) is not None) == has_basis
