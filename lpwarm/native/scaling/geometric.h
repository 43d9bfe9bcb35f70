// The scaling for a long run of simplex. Steepest edge measures in these units, and took the fewest
// pivots where the entries are spread evenly about 1, and each column then has length 1. The
// factors are powers of two, so that a small LP in whole numbers gets its answer in whole numbers.
//
// Tomlin (1975), "On scaling linear programming problems", for the geometric means.
#pragma once

#include "scaling/scaling.h"

namespace lpwarm {

// The least and the greatest size among the entries of a line.
struct Spread {
  double least = infinity, greatest = 0;

  void take(double size) {
    least = std::min(least, size > 0 ? size : infinity);
    greatest = std::max(greatest, size);
  }
  double factor() const { return greatest > 0 ? 1 / std::sqrt(least * greatest) : 1; }
};

inline double nearest_power_of_two(double size) {
  return std::ldexp(1.0, std::ilogb(size * std::sqrt(2.0)));
}

inline Scaling geometric_scaling(const Compressed& A, Index m, int passes) {
  Scaling scaling{Vector(m, 1.0), Vector(A.lines), Vector(A.start[A.lines])};
  const auto size_at = [&](Index p) { return std::abs(A.value[p]) * scaling.rows[A.index[p]]; };
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<Spread> rows(m);
    for (Index j = 0; j < A.lines; ++j) {
      Spread column;
      for (Index p = A.start[j]; p < A.start[j + 1]; ++p) column.take(size_at(p));
      const double factor = column.factor();
      for (Index p = A.start[j]; p < A.start[j + 1]; ++p)
        rows[A.index[p]].take(std::abs(A.value[p]) * factor);
    }
    double change = 1;
    for (Index i = 0; i < m; ++i) {
      const double ratio = rows[i].factor() / scaling.rows[i];
      change = std::max({change, ratio, 1 / ratio});
      scaling.rows[i] *= ratio;
    }
    if (change < 2) break;
  }
  for (double& factor : scaling.rows) factor = nearest_power_of_two(factor);
  for (Index j = 0; j < A.lines; ++j) {
    double squares = 0;
    for (Index p = A.start[j]; p < A.start[j + 1]; ++p) squares += size_at(p) * size_at(p);
    scaling.columns[j] = squares > 0 ? nearest_power_of_two(1 / std::sqrt(squares)) : 1;
    for (Index p = A.start[j]; p < A.start[j + 1]; ++p)
      scaling.value[p] = A.value[p] * scaling.rows[A.index[p]] * scaling.columns[j];
  }
  return scaling;
}

}  // namespace lpwarm
