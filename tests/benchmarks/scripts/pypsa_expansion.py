"""Capacity expansion over 1000 hours."""

from _network import network

n = network(1000)
n.optimize(solver_name="highs", log_to_console=False)
print("result", n.objective)
print("solver seconds", n.model.solver.report.runtime)
