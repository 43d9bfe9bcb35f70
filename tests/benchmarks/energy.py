"""How time and memory grow with the hours of a capacity-expansion model. Linux only.

python tests/benchmarks/energy.py [HOURS ...]

Five towns on a ring each build wind, solar, gas, a battery and a line to the next town, and meet
their demand in every hour. The weather and the demand are made up.
"""

import sys
import time
from pathlib import Path

import numpy as np
from scipy import signal, sparse

import lpwarm

sys.path.insert(0, str(Path(__file__).parent))
from memory import peak_of

TOWNS, YEAR = 5, 8760
USES = "wind", "solar", "gas", "charge", "discharge", "stored", "flow"
BUILDING_COSTS = {"wind": 11e4, "solar": 5e4, "gas": 6e4, "power": 2e4, "energy": 1e4, "line": 2e4}
FUEL_COST, EFFICIENCY = 120, 0.95


def weather(hours):
    """The share of its capacity that wind and solar can give, and the demand, by town and hour."""
    rng, hour = np.random.default_rng(0), np.arange(hours)

    def spells(memory):
        noise = rng.normal(size=(hours, TOWNS)).T
        return signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)

    day, season = -np.cos(2 * np.pi * hour / 24), np.cos(2 * np.pi * hour / YEAR)
    wind = np.clip(0.35 + 0.25 * spells(0.97) + 0.08 * season, 0, 1)
    solar = day.clip(0) * np.clip(0.7 + 0.2 * spells(0.9) - 0.2 * season, 0, 1)
    demand = rng.uniform(500, 2000, (TOWNS, 1)) * (1 + 0.2 * day + 0.05 * spells(0.8))
    return wind.ravel().round(3), solar.ravel().round(3), demand.ravel()


def model(hours):
    wind, solar, demand = weather(hours)
    size, names = TOWNS * hours, (*USES, *(f"{name} built" for name in BUILDING_COSTS))
    same, built = sparse.eye_array(size), sparse.kron(sparse.eye_array(TOWNS), np.ones((hours, 1)))
    place = np.arange(size).reshape(TOWNS, hours)
    earlier, next_door = (same.tocsr()[np.roll(place, 1, axis).ravel()] for axis in (1, 0))

    balance = dict.fromkeys(("wind", "solar", "gas", "discharge"), same)
    balance |= {"charge": -same, "flow": next_door - same}
    battery = {"stored": earlier - same, "charge": EFFICIENCY * same, "discharge": -same}
    limits = [
        {"wind": same, "wind built": -built.multiply(wind[:, None])},
        {"solar": same, "solar built": -built.multiply(solar[:, None])},
        {"gas": same, "gas built": -built},
        {"charge": same, "power built": -built},
        {"discharge": same, "power built": -built},
        {"stored": same, "energy built": -built},
        {"flow": same, "line built": -built},
        {"flow": -same, "line built": -built},
    ]
    rows = balance, battery, *limits
    A = sparse.block_array([[row.get(name) for name in names] for row in rows], format="csc")
    upper = np.concatenate([demand, np.zeros((len(rows) - 1) * size)])
    lower = np.concatenate([upper[: 2 * size], np.full(len(limits) * size, -np.inf)])
    running = np.repeat([FUEL_COST * (use == "gas") for use in USES], size)
    building = np.repeat(list(BUILDING_COSTS.values()), TOWNS) * hours / YEAR
    least = np.repeat([-np.inf if use == "flow" else 0 for use in USES], size)
    return lpwarm.Problem(
        np.append(running, building), A, lower, upper, np.append(least, 0 * building)
    )


def solved(problem):
    began, solution = time.perf_counter(), lpwarm.solve(problem)
    return time.perf_counter() - began, solution.status, solution.report


if __name__ == "__main__":
    print("  hours  nonzeros  seconds  MB added")
    for hours in map(int, sys.argv[1:] or (38, 380, 3800, 38_000)):
        problem = model(hours)
        start, top, (seconds, status, report) = peak_of(lambda problem=problem: solved(problem))
        print(f"{hours:7}{problem.A.nnz:10}{seconds:9.2f}{top - start:10.0f}  {status}\n{report}")
