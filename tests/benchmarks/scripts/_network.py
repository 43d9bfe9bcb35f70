"""Five towns on a ring build wind, solar, gas, batteries and lines. The weather is made up."""

import numpy as np
import pypsa
from scipy import signal

TOWNS, YEAR = 5, 8760


def network(hours):
    n, rng, hour = pypsa.Network(), np.random.default_rng(0), np.arange(hours)
    n.set_snapshots(hour)
    n.add("Carrier", "AC")
    day, share = -np.cos(2 * np.pi * hour / 24), hours / YEAR

    def spells(memory):
        return signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.normal(size=hours))

    def build(kind, name, town, yearly, **more):
        n.add(
            kind,
            f"{name} {town}",
            bus=town,
            p_nom_extendable=True,
            capital_cost=yearly * share,
            **more,
        )

    towns = [f"town {k}" for k in range(TOWNS)]
    n.add("Bus", towns)
    for town, neighbour in zip(towns, np.roll(towns, 1), strict=True):
        demand = rng.uniform(500, 2000) * (1 + 0.2 * day + 0.05 * spells(0.8))
        wind = np.clip(0.35 + 0.25 * spells(0.97), 0, 1).round(3)
        sun = (day.clip(0) * np.clip(0.7 + 0.2 * spells(0.9), 0, 1)).round(3)
        n.add("Load", town, bus=town, p_set=demand)
        build("Generator", "wind", town, 11e4, p_max_pu=wind)
        build("Generator", "solar", town, 5e4, p_max_pu=sun)
        build("Generator", "gas", town, 6e4, marginal_cost=120)
        battery = {"max_hours": 4, "efficiency_store": 0.95, "cyclic_state_of_charge": True}
        build("StorageUnit", "battery", town, 6e4, **battery)
        line = {"x": 0.1, "r": 0.01, "s_nom_extendable": True, "capital_cost": 2e4 * share}
        n.add("Line", town, bus0=town, bus1=neighbour, **line)
    return n
