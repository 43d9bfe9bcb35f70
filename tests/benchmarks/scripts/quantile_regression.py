"""The 0.7 quantile of 20,000 samples with 20 features and heavy-tailed noise."""

import numpy as np
from sklearn.linear_model import QuantileRegressor
from sklearn.metrics import mean_pinball_loss

rng = np.random.default_rng(0)
X = rng.normal(size=(20_000, 20))
y = X @ rng.normal(size=20) + rng.standard_t(2, len(X))
fit = QuantileRegressor(quantile=0.7, alpha=0).fit(X, y)
print("result", mean_pinball_loss(y, fit.predict(X), alpha=0.7))
