"""The public names that need NumPy, SciPy and highspy."""
# ruff: noqa: F401

from lpwarm.files import read
from lpwarm.model.basis import Basis, BasisStatus
from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution, Start, StartStatus, Status
from lpwarm.pipeline.many import solve_many
from lpwarm.pipeline.solve import solve
from lpwarm.pipeline.start import warm_start
