"""A base case over two weeks, then ten scenarios in which each price moves by up to 2%."""

import numpy as np
from _network import network

n, rng = network(336), np.random.default_rng(0)
prices = n.generators[["capital_cost", "marginal_cost"]].copy()
for scenario in range(11):
    if scenario:
        n.generators[prices.columns] = prices * rng.uniform(0.98, 1.02, prices.shape)
    n.optimize(solver_name="highs", log_to_console=False)
    print("result", n.objective)
    print("solver seconds", n.model.solver.report.runtime)
