"""The distance between two clouds of 600 points in the plane."""

import numpy as np
from scipy import stats

rng = np.random.default_rng(0)
print("result", stats.wasserstein_distance_nd(rng.normal(size=(600, 2)), rng.random((600, 2))))
