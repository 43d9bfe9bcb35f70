"""Capacity expansion over a quarter of a year."""

from _network import network

n = network(2190)
n.optimize(solver_name="highs", log_to_console=False)
print("result", n.objective)
print("solver seconds", n.model.solver.report.runtime)
