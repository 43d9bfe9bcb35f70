"""``linprog`` and ``milp``: SciPy's arguments in, our pipeline between, SciPy's result out."""

from lpwarm.dropin.call import linprog
from lpwarm.dropin.mixed import milp

__all__ = ["linprog", "milp"]
