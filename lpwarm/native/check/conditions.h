// The optimality conditions of a minimisation, measured from x and y alone.
//
// With v = [x; Ax] and z = [c − Aᵀy; y], the pair is optimal when lower ≤ v ≤ upper, and each z is
// zero or has its v at the bound that it pushes on: the lower if z > 0, and else the upper.
//
// The pair is tidied first: x moves into its bounds, and a y that pushes on no bound becomes zero.
// So every error that is left shows in a sum, where it can be set against that sum's own terms. No
// change of units alters such a ratio.
#pragma once

#include "check/sums.h"

namespace lpwarm {

struct Allowance {
  double zero;      // Entries of x and y under this size are taken for zero.
  double rounding;  // This share of a sum's terms counts in no `excess` and no `gain`.
  double relative;  // A reduced cost under this share of its terms is taken for zero.
  double at_bound;  // A value this near to a bound is at it.
  double primal;    // Errors of these sizes are let be, in any units.
  double dual;
};

struct Errors {
  double largest = 0;     // In the LP's own units.
  double excess = 0;      // The same, less rounding.
  double relative = 0;    // As a share of the sum's terms.
  double least_term = 1;  // The smallest share that a term has in a sum that binds.
  double blur = 0;        // An error in such a sum, as a multiple of its smallest term.

  void absolute(double error, double size, double rounding) {
    largest = std::max(largest, error);
    excess = std::max(excess, error - rounding * size);
  }

  void binding(const Sum& sum, double error) {
    if (sum.size == 0) return;
    least_term = std::min(least_term, sum.smallest / sum.size);
    blur = std::max(blur, error / sum.smallest);
  }
};

struct Conditions {
  Vector x, y, row_values, reduced_costs;
  Errors primal, dual;
  Sum objective, dual_objective;
  double gain = 0;  // The most that the objective could still fall, by what the duals show.
  bool finite = true;
};

struct Bounds {
  const double *lower, *upper;

  double nearest(int k, double value) const {
    return std::min(std::max(value, lower[k]), upper[k]);
  }
  double pushed(int k, double dual) const { return dual > 0 ? lower[k] : upper[k]; }
};

// A sum within this share of its terms from a bound, or from zero, may be what holds the answer.
constexpr double binds = 1e-6;

inline void measure_column(int j, const Sum& cost, Bounds bounds, const Allowance& allow,
                           Conditions& found) {
  const double z = found.reduced_costs[j] = cost.value(), size = std::abs(z), x = found.x[j];
  const double bound = bounds.pushed(j, z), room = std::abs(x - bound);
  if (size <= binds * cost.size) found.dual.binding(cost, room > 0 ? size : 0);
  if (z == 0) return;
  const bool is_zero = size <= allow.relative * cost.size;
  const double rest = is_zero || std::isinf(bound) ? x : bound;
  found.dual_objective.add(z, rest);
  found.dual_objective.size += cost.size * std::abs(rest);
  if (room > allow.at_bound + allow.rounding * std::abs(x))
    found.dual.absolute(size, cost.size, allow.rounding);
  if (room <= allow.primal || size <= allow.dual) return;
  if (is_zero || std::isinf(room))
    found.dual.relative = std::max(found.dual.relative, size / cost.size);
  const double reach = is_zero ? std::min(room, std::abs(x)) : room;
  if (size > allow.rounding * cost.size) found.gain += size * reach;
}

inline void measure_row(int i, const Sum& row, Bounds bounds, const Allowance& allow,
                        Conditions& found) {
  const double y = found.y[i], above = row.minus(bounds.lower[i]),
               below = -row.minus(bounds.upper[i]);
  const double slack = std::min(above, below),
               side = above < below ? bounds.lower[i] : bounds.upper[i];
  found.row_values[i] = row.value();
  if (slack <= binds * row.size) {
    Sum terms = row;
    terms.add(side, 1);
    found.primal.binding(terms, y == 0 ? -slack : std::abs(slack));
    found.primal.absolute(-slack, row.size, allow.rounding);
    if (-slack > allow.primal)
      found.primal.relative = std::max(found.primal.relative, -slack / terms.size);
  }
  if (y == 0) return;
  const double bound = bounds.pushed(i, y), room = y > 0 ? above : below;
  found.dual_objective.add(y, std::isinf(bound) ? row.value() : bound);
  if (room > allow.at_bound + allow.rounding * row.size) found.dual.absolute(std::abs(y), 0, 0);
  if (std::abs(y) > allow.dual && std::abs(room) > allow.primal + allow.rounding * row.size)
    found.gain += std::abs(y * room);
}

// A is given by columns, and has m rows.
LPWARM_VECTORISED inline Conditions conditions(const Compressed& A, int m, const double* c,
                                               Bounds columns, Bounds rows, const double* x,
                                               const double* y, const Allowance& allow) {
  const int n = A.lines;
  Conditions found{Vector(n), Vector(m), Vector(m), Vector(n), {}, {}, {}, {}};
  for (int i = 0; i < m; ++i) {
    const bool idle = std::isinf(rows.pushed(i, y[i])) && std::abs(y[i]) > allow.dual;
    found.y[i] = idle || std::abs(y[i]) < allow.zero ? 0 : y[i];
    found.finite &= std::isfinite(y[i]);
  }
  std::vector<Sum> row_sums(m);
  for (int j = 0; j < n; ++j) {
    const double given = std::abs(x[j]) < allow.zero ? 0 : x[j], inside = columns.nearest(j, given);
    const double value = found.x[j] = std::abs(given - inside) > allow.primal ? inside : given;
    found.primal.absolute(std::abs(value - inside), 0, 0);
    found.finite &= std::isfinite(x[j]);
    found.objective.add(c[j], value);
    Sum cost;
    cost.add(c[j], 1);
    for (int p = A.start[j]; p < A.start[j + 1]; ++p)
      if (const double dual = found.y[A.index[p]]; dual != 0) cost.add(-A.value[p], dual);
    if (value != 0)
      for (int p = A.start[j]; p < A.start[j + 1]; ++p) row_sums[A.index[p]].add(A.value[p], value);
    found.finite &= std::isfinite(cost.size);
    measure_column(j, cost, columns, allow, found);
  }
  for (int i = 0; i < m; ++i) {
    found.finite &= std::isfinite(row_sums[i].size);
    measure_row(i, row_sums[i], rows, allow, found);
  }
  return found;
}

}  // namespace lpwarm
