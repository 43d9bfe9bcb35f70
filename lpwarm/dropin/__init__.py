"""``linprog``: SciPy's arguments in, our pipeline in the middle, SciPy's result out."""

from lpwarm.dropin.call import linprog

__all__ = ["linprog"]
