// Whether an optimum may have ties, read from its basis. lpwarm/ties/flags.py gives the reasons.
#pragma once

#include "check/bounds.h"

namespace lpwarm {

// The columns or the rows of an optimum.
struct Placed {
  Bounds bounds;
  const double *value, *dual;

  // What makes no tie, however small it is, counts as infinite.
  double price(Index k) const {
    return bounds.is_basic(k) || bounds.lower[k] >= bounds.upper[k] ? infinity : std::abs(dual[k]);
  }
  double room(Index k) const {
    if (!bounds.is_basic(k)) return infinity;
    return std::min(value[k] - bounds.lower[k], bounds.upper[k] - value[k]);
  }
};

struct Degeneracy {
  bool x_may_vary = false, duals_may_vary = false;
};

inline Degeneracy degeneracy(const Compressed& A, Index m, const double* c, Placed columns,
                             Placed rows, double relative, double rounding) {
  const Index n = A.lines;
  Degeneracy found;
  for (const auto& [lines, count] : {std::pair(columns, n), std::pair(rows, m)}) {
    for (Index k = 0; k < count; ++k) {
      found.x_may_vary |= lines.price(k) <= 0;
      found.duals_may_vary |= lines.room(k) <= 0;
      if (found.x_may_vary && found.duals_may_vary) return found;
    }
  }

  // The sizes of each sum's terms, and of each unknown's coefficients.
  Vector cost_terms(n), row_terms(m), column_reach(n), row_reach(m);
  for (Index j = 0; j < n; ++j) {
    cost_terms[j] = std::abs(c[j]);
    for (Index p = A.start[j]; p < A.start[j + 1]; ++p) {
      const Index i = A.index[p];
      cost_terms[j] += std::abs(A.value[p] * rows.dual[i]);
      row_terms[i] += std::abs(A.value[p] * columns.value[j]);
      column_reach[j] += std::abs(A.value[p]);
      row_reach[i] += std::abs(A.value[p]);
    }
  }
  const auto dust_of = [&](const Vector& terms) {
    return terms.empty() ? 0 : rounding * *std::max_element(terms.begin(), terms.end());
  };
  const auto vanishes = [&](double gap, double unknown, double reach, double dust) {
    const double clear = gap - relative * std::abs(unknown);
    return clear <= 0 || (reach > 0 && clear * reach <= dust);
  };
  const double cost_dust = dust_of(cost_terms), row_dust = dust_of(row_terms);
  for (Index j = 0; j < n; ++j) {
    found.x_may_vary |= columns.price(j) <= relative * cost_terms[j] + cost_dust;
    found.duals_may_vary |= vanishes(columns.room(j), columns.value[j], column_reach[j], row_dust);
  }
  for (Index i = 0; i < m; ++i) {
    found.x_may_vary |= vanishes(rows.price(i), rows.dual[i], row_reach[i], cost_dust);
    found.duals_may_vary |= rows.room(i) <= relative * row_terms[i] + row_dust;
  }
  return found;
}

}  // namespace lpwarm
