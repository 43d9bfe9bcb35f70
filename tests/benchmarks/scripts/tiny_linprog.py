"""3000 calls of linprog on 10 by 10."""

import numpy as np
from scipy.optimize import linprog

rng = np.random.default_rng(0)
found = [linprog(-rng.random(10), rng.random((10, 10)), 1 + rng.random(10)) for _ in range(3000)]
print("result", sum(result.fun for result in found))
