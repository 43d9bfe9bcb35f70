// Solving row i for column j, and whether that would leave the LP sparse and well scaled.
#pragma once

#include "presolve/rules.h"
#include "presolve/working_lp.h"

namespace lpwarm::presolve {

inline Range sizes_in(const WorkingLp& lp, Index line, Index but_for) {
  Range sizes{infinity, 0};
  for (const auto [k, a] : lp.A[line])
    if (k != but_for)
      sizes = {std::min(sizes.lower, std::abs(a)), std::max(sizes.upper, std::abs(a))};
  return sizes;
}

inline bool keeps_sizes(WorkingLp& lp, Index j, Index i, double pivot, const Limits& limits) {
  const Range column = sizes_in(lp, j, i), row = sizes_in(lp, i, j);
  const double size = std::abs(pivot);
  lp.add_work(lp.A.length(j) + lp.A.length(i));
  return size >= limits.pivot * std::min(column.upper, row.upper) &&
         std::abs(lp.c[j]) * row.upper <= limits.dearest * size &&
         column.lower * row.lower >= limits.least * size &&
         column.upper * row.upper <= limits.largest * size;
}

inline bool keeps_sparse(WorkingLp& lp, Index j, Index i, Index fill) {
  const int64_t height = lp.A.length(j), width = lp.A.length(i);
  int64_t room = height + width - 1 + fill;
  if ((height - 1) * (width - 1) <= room) return true;
  for (const auto [k, a] : lp.A[j]) {
    if (k == i) continue;
    for (const auto [l, b] : lp.A[i])
      if (l != j && lp.A.find(l, k) < 0 && --room < 0) return false;
  }
  return true;
}

// Column p leaves with the equation, and q takes over its bounds.
inline void solve_doubleton(WorkingLp& lp, Index i, Term p, Term q) {
  lp.tie(p.k, q.k, -q.a / p.a, {i, q.a}, p.a);
  lp.substitute(p.k, i, p.a);
  if (lp.range[q.k].is_point()) lp.fix(q.k, at_lower);
}

}  // namespace lpwarm::presolve
