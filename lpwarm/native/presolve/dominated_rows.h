// Short rows that another row on the same columns implies, with the help of the columns' bounds.
// Rows that are parallel but for a late digit are among them.
#pragma once

#include <array>

#include "presolve/parallels.h"

namespace lpwarm::presolve {

constexpr Index short_row = 4;

// Whether row k holds row i within its side in this sense. Row i is a multiple of row k plus a
// rest, which the bounds limit. The best multiple is one that cancels an entry.
inline bool dominates(const WorkingLp& lp, Index k, Index i, double sense, const Limits& limits) {
  const Index length = lp.A.length(i);
  if (lp.A.length(k) != length) return false;
  std::array<double, short_row> theirs{};
  for (Index t = 0; t < length; ++t) {
    for (const auto [j, a] : lp.A[k])
      if (j == lp.A[i][t].k) theirs[t] = a;
    if (theirs[t] == 0) return false;
  }
  for (Index cancelled = 0; cancelled < length; ++cancelled) {
    const double multiple = lp.A[i][cancelled].a / theirs[cancelled];
    double sum = multiple * lp.range[k].end(sense * multiple), size = std::abs(sum);
    for (Index t = 0; t < length; ++t) {
      const auto [j, a] = lp.A[i][t];
      const double rest = minus(a, multiple * theirs[t]);
      if (rest == 0) continue;
      const double term = rest * lp.range[j].end(sense * rest);
      sum += term;
      size += std::abs(term);
    }
    if (size < infinity && sense * (sum - lp.range[i].end(sense)) <= limits.rounding * size)
      return true;
  }
  return false;
}

inline void dominated_rows(WorkingLp& lp, const Limits& limits) {
  constexpr size_t near = 6;  // In a large family, a row meets only so many on either side.
  std::vector<std::pair<uint64_t, Index>> rows;
  for (const Index i : candidates(lp, lp.n, lp.size, short_row))
    rows.push_back({lp.A.pattern(i), i});
  std::sort(rows.begin(), rows.end());
  lp.add_work(near * short_row * rows.size());
  const auto is_idle = [&](size_t t, double sense) {
    const auto [pattern, i] = rows[t];
    if (lp.range[i].is_open(sense)) return true;
    for (size_t u = t - std::min(t, near); u < std::min(t + near + 1, rows.size()); ++u)
      if (u != t && rows[u].first == pattern && dominates(lp, rows[u].second, i, sense, limits))
        return true;
    return false;
  };
  for (size_t t = 0; t < rows.size(); ++t)
    if (const Index i = rows[t].second; !lp.range[i].is_point() && is_idle(t, -1) && is_idle(t, 1))
      lp.drop(i);
}

}  // namespace lpwarm::presolve
