"""5000 new Highs objects of 10 by 10."""

import highspy
import numpy as np

rng, total, ten = np.random.default_rng(0), 0.0, np.arange(10)
for _ in range(5000):
    h = highspy.Highs()
    h.silent()
    h.addVars(10, 0.0 * ten, 9.0 + ten)
    h.changeColsCost(10, ten, -rng.random(10))
    h.addRows(10, 0.0 * ten, 1 + rng.random(10), 100, 10 * ten, np.tile(ten, 10), rng.random(100))
    h.run()
    total += h.getObjectiveValue()
print("result", total)
