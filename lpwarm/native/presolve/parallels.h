// The rules for lines that are multiples of each other. A hash brings the candidates together.
//
// Tomlin and Welch (1986), "Finding duplicate rows in a linear programming model".
#pragma once

#include <cstring>

#include "presolve/rules.h"
#include "presolve/working_lp.h"

namespace lpwarm::presolve {

// Lines k that are each `a` times one common line.
using Family = std::vector<Term>;

// The lines up to some length that may share their pattern with another. Most do not, and are
// never read.
inline List candidates(const WorkingLp& lp, Index first, Index last,
                       Index longest = std::numeric_limits<Index>::max()) {
  List lines(last - first);
  size_t count = 0;
  for (Index k = first; k < last; ++k) {
    lines[count] = k;
    count += lp.A.length(k) > 0 && lp.A.length(k) <= longest;
  }
  lines.resize(count);
  int bits = 4;
  while (size_t(1) << bits < 16 * count) ++bits;
  std::vector<uint8_t> seen(size_t(1) << bits);
  const auto times = [&](Index k) -> uint8_t& { return seen[lp.A.pattern(k) >> (64 - bits)]; };
  for (const Index k : lines) times(k) += times(k) < 2;
  lines.erase(std::remove_if(lines.begin(), lines.end(), [&](Index k) { return times(k) < 2; }),
              lines.end());
  return lines;
}

template <class Visit>
void for_each_family(WorkingLp& lp, Index first, Index last, const Limits& limits, Visit visit) {
  std::vector<std::pair<uint64_t, Term>> lines;
  for (const Index k : candidates(lp, first, last)) {
    Term lead = *lp.A[k];
    for (const Term term : lp.A[k])
      if (term.k < lead.k) lead = term;
    uint64_t hash = 0;
    for (const auto [other, a] : lp.A[k]) {
      const double ratio = a / lead.a;
      uint64_t bits;
      std::memcpy(&bits, &ratio, sizeof bits);
      hash += mixed(mixed((bits + (1 << 23)) >> 24) + other);  // To eight digits.
    }
    lines.push_back({hash, {k, lead.a}});
  }
  std::sort(lines.begin(), lines.end(), [](const auto& one, const auto& other) {
    return std::pair(one.first, one.second.k) < std::pair(other.first, other.second.k);
  });
  lp.add_work(2 * lp.A.entries());

  Vector common(lp.size);
  const auto is_like = [&](Term line, Index length) {
    for (const auto [k, a] : lp.A[line.k])
      if (std::abs(a - line.a * common[k]) > limits.rounding * std::abs(a)) return false;
    return lp.A.length(line.k) == length;
  };
  Family family;
  for (size_t start = 0, end = 1; start < lines.size(); start = end++) {
    while (end < lines.size() && lines[end].first == lines[start].first) ++end;
    if (end == start + 1) continue;
    const Term head = lines[start].second;
    for (const auto [k, a] : lp.A[head.k]) common[k] = a / head.a;
    family.clear();
    for (size_t t = start; t < end; ++t)
      if (is_like(lines[t].second, lp.A.length(head.k))) family.push_back(lines[t].second);
    for (const auto [k, a] : lp.A[head.k]) common[k] = 0;
    if (family.size() > 1) visit(family);
  }
}

// The largest row takes over the sides of the others. Sides that conflict are left to simplex.
inline void parallel_rows(WorkingLp& lp, const Limits& limits) {
  for_each_family(lp, lp.n, lp.size, limits, [&](const Family& rows) {
    const Term kept = *std::max_element(rows.begin(), rows.end(), [](Term one, Term other) {
      return std::abs(one.a) < std::abs(other.a);
    });
    for (const auto [i, scale] : rows) {
      const Range own = lp.range[kept.k], given = lp.tied(i, scale / kept.a, 0);
      if (i == kept.k || minus(given.lower, own.upper) > 0 || minus(given.upper, own.lower) < 0)
        continue;
      lp.tie(i, kept.k, scale / kept.a);
      lp.drop(i);
    }
  });
}

// Columns of one price merge. One with no bound caps the price that any of the others can ask.
inline void parallel_columns(WorkingLp& lp, const Limits& limits) {
  for_each_family(lp, 0, lp.n, limits, [&](Family& columns) {
    const auto price = [&](Term column) { return lp.c[column.k] / column.a; };
    std::stable_sort(columns.begin(), columns.end(),
                     [&](Term one, Term other) { return price(one) < price(other); });
    Range worth;
    for (const Term column : columns) {
      if (lp.range[column.k].is_open(column.a)) worth.upper = std::min(worth.upper, price(column));
      if (lp.range[column.k].is_open(-column.a)) worth.lower = std::max(worth.lower, price(column));
    }
    Term kept{-1, 0};
    for (const Term column : columns) {
      const auto [j, scale] = column;
      const double own = price(column);
      const double sense = minus(own, worth.upper) > 0   ? -scale
                           : minus(own, worth.lower) < 0 ? scale
                                                         : 0;
      if (sense != 0) {
        if (!lp.range[j].is_open(sense)) lp.fix(j, towards(sense));
      } else if (kept.k >= 0 && minus(own, price(kept)) == 0 &&
                 can_merge(lp.range[j], lp.range[kept.k], scale / kept.a)) {
        lp.merge(j, kept.k, scale / kept.a);
      } else {
        kept = column;
      }
    }
  });
}

}  // namespace lpwarm::presolve
