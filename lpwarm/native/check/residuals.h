// The optimality conditions of a minimisation, recomputed from x and y alone.
//
// With v = [x; Ax] and z = [c − Aᵀy; y], the pair is optimal when lower ≤ v ≤ upper, z is positive
// only where v is at its lower bound, and z is negative only where v is at its upper bound.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/common.h"

namespace lpwarm {

struct Violations {
  double primal = 0;
  double dual = 0;
};

// Fills v and z, and returns the largest violations. Each sum is excused `rounding` times the total
// size of its terms. A value within `at_bound` of a bound is at it. NaN is an infinite violation.
inline Violations residuals(const Compressed& A, int m, const double* c, const double* lower,
                            const double* upper, const double* x, const double* y, double rounding,
                            double at_bound, double* v, double* z) {
  const int n = A.lines;
  Vector v_size(n + m, 0.0), z_size(n + m, 0.0);
  std::fill(v + n, v + n + m, 0.0);
  std::copy(y, y + m, z + n);
  for (int j = 0; j < n; ++j) {
    double cost = c[j], cost_size = std::abs(c[j]);
    for (int p = A.start[j]; p < A.start[j + 1]; ++p) {
      const int i = A.index[p];
      const double primal_term = A.value[p] * x[j], dual_term = A.value[p] * y[i];
      v[n + i] += primal_term;
      v_size[n + i] += std::abs(primal_term);
      cost -= dual_term;
      cost_size += std::abs(dual_term);
    }
    v[j] = x[j];
    v_size[j] = std::abs(x[j]);
    z[j] = cost;
    z_size[j] = cost_size;
  }

  Violations worst;
  for (int k = 0; k < n + m; ++k) {
    if (!std::isfinite(v[k]) || !std::isfinite(z[k])) return {infinity, infinity};
    const double excused = rounding * v_size[k];
    const double above = v[k] - lower[k], below = upper[k] - v[k];
    worst.primal = std::max(worst.primal, -std::min(above, below) - excused);
    if ((z[k] > 0 ? above : below) > at_bound + excused)
      worst.dual = std::max(worst.dual, std::abs(z[k]) - rounding * z_size[k]);
  }
  return worst;
}

}  // namespace lpwarm
