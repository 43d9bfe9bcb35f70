// Bounds on the duals, and what they settle.
//
// A column with no upper bound has Aᵀy ≤ c, which bounds each of its rows' duals by the others'. An
// entry whose dual is then sure of its sign stands at that bound in some optimum. If there is no
// optimum, what is left can have another answer, which then fails the check.
//
// Andersen and Andersen (1995), "Presolving in linear programming", on dominated columns.
#pragma once

#include "presolve/implied_bounds.h"
#include "presolve/working_lp.h"

namespace lpwarm::presolve {

inline void dual_bounds(WorkingLp& lp, const Limits& limits) {
  const auto is_bounding = [&](Index j) {
    return lp.A.length(j) > 0 && (lp.range[j].is_open(-1) || lp.range[j].is_open(1));
  };
  Index first = 0;
  while (first < lp.n && !is_bounding(first)) ++first;
  if (first == lp.n) return;

  std::vector<Range> signs(lp.size);
  for (Index i = lp.n; i < lp.size; ++i)
    signs[i] = {lp.range[i].is_open(1) ? 0 : -infinity, lp.range[i].is_open(-1) ? 0 : infinity};
  ImpliedBounds y(std::move(signs));
  lp.add_work(2 * lp.A.entries());
  for (Index j = first; j < lp.n; ++j) {
    if (!is_bounding(j)) continue;
    for (const double sense : {-1.0, 1.0})
      if (lp.range[j].is_open(sense) && y.read(j, lp.A[j], sense, lp.c[j], limits) > 0)
        return;  // The LP has no optimum. Simplex will tell why.
  }
  if (y.steps.empty()) return;

  const std::vector<char> is_source = y.sources();
  for (Index j = 0; j < lp.n; ++j) {
    if (lp.A.length(j) == 0 || is_source[j]) continue;
    for (const double sense : {-1.0, 1.0}) {
      if (lp.range[j].is_open(sense) || !y.satisfy(lp.A[j], -sense, lp.c[j], limits)) continue;
      lp.fix(j, towards(sense));
      break;
    }
  }
  for (Index i = lp.n; i < lp.size; ++i)
    if (lp.has(i) && !lp.range[i].is_point() && (y.range[i].lower > 0 || y.range[i].upper < 0))
      lp.pin(i, y.range[i].lower > 0 ? at_lower : at_upper);
}

}  // namespace lpwarm::presolve
