"""A program that knows nothing of lpwarm."""

from scipy.optimize import linprog

result = linprog([-3, -5], A_ub=[[1, 0], [0, 2], [3, 2]], b_ub=[4, 12, 18])
print("profit", -result.fun, "from", result.x)
