// The rules that look at one row.
#pragma once

#include "presolve/rules.h"
#include "presolve/substitution.h"
#include "presolve/working_lp.h"

namespace lpwarm::presolve {

// No point within the bounds brings row i to its side in this sense.
inline void refute_row(WorkingLp& lp, Index i, double sense) {
  lp.conflict = {{i, -sense}};
  for (const auto [j, a] : lp.A[i]) lp.conflict.push_back({j, sense * a});
}

// The shorter column goes, unless its entry is too small a pivot.
inline void doubleton_equation(WorkingLp& lp, Index i, const Limits& limits) {
  Term p = lp.A[i][0], q = lp.A[i][1];
  if (lp.A.length(p.k) > lp.A.length(q.k)) std::swap(p, q);
  if (std::abs(p.a) < limits.pivot * std::abs(q.a) && lp.A.length(p.k) > 1) std::swap(p, q);
  if (keeps_sizes(lp, p.k, i, p.a, limits)) solve_doubleton(lp, i, p, q);
}

inline void singleton_row(WorkingLp& lp, Index i) {
  const auto [j, a] = *lp.A[i];
  lp.tie(i, j, a);
  lp.drop(i);
  if (lp.range[j].is_point()) lp.fix(j, at_lower);
}

inline void note_implied_bounds(WorkingLp& lp, Index i, const Reach& reach, const Limits& limits) {
  const Range sides = lp.range[i];
  for (const double way : {-1.0, 1.0}) {
    if (sides.is_open(way) || !reach.may_hold(way, sides.end(way), limits.clear)) continue;
    for (const auto [j, a] : lp.A[i]) {
      const double sense = a > 0 ? way : -way;
      if (!lp.range[j].is_open(sense) && reach.holds(a, lp.range[j], sense, sides, limits.rounding))
        lp.note_implied(j, sense);
    }
  }
}

inline void look_at_row(WorkingLp& lp, Index i, const Reach& reach, const Limits& limits) {
  const Range sides = lp.range[i];
  int idle_sides = 0;
  for (const double sense : {-1.0, 1.0}) {
    if (sides.is_open(sense)) {
      ++idle_sides;
      continue;
    }
    // By how much an end of the row's reach lies beyond this side.
    const auto beyond = [&](const End& end) -> Sized {
      const auto [value, size] = end.whole();
      return {sense * (value - sides.end(sense)), size + lp.moved[i]};
    };
    if (const End& nearest = reach.end(-sense); nearest.is_finite()) {
      const auto [excess, size] = beyond(nearest);
      if (excess > std::max(limits.feasibility, limits.clear * size))
        return refute_row(lp, i, sense);
      if (excess >= -limits.rounding * size && limits.allow(Rule::forcing_rows))
        return lp.force(i, towards(sense));
    }
    if (const End& farthest = reach.end(sense); farthest.is_finite()) {
      const auto [excess, size] = beyond(farthest);
      idle_sides += excess <= limits.rounding * size;
    }
  }
  const Index length = lp.A.length(i);
  if (sides.is_free() || ((idle_sides == 2 || length == 0) && limits.allow(Rule::idle_rows))) {
    lp.drop(i);
  } else if (length == 1 && limits.allow(Rule::singleton_rows)) {
    singleton_row(lp, i);
  } else if (length == 2 && sides.is_point() && limits.allow(Rule::doubleton_equations)) {
    doubleton_equation(lp, i, limits);
  }
  if (lp.has(i)) note_implied_bounds(lp, i, reach, limits);
}

}  // namespace lpwarm::presolve
