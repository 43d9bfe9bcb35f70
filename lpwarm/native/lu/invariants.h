// What holds for a triangle of the LU factor, which is stored both by columns and by rows.
#pragma once

#include "common/assertions.h"
#include "lu/triangle.h"

namespace lpwarm {

// Whether each index in line k is at least `first`, and under `end`.
inline bool lies_within(const Triangle& triangle, Index k, Index first, Index end) {
  bool all_do = true;
  triangle.for_each_place(k, [&](Index place) { all_do &= first <= place && place < end; });
  return all_do;
}

// Whether each row is as long as the columns make it. Their indices must be in range.
inline bool have_same_counts(const Triangle& columns, const Triangle& rows) {
  List counts(rows.lines.count(), 0);
  for (Index k = 0; k < columns.lines.count(); ++k) {
    columns.for_each_place(k, [&](Index i) { ++counts[i]; });
    rows.for_each_place(k, [&](Index) { --counts[k]; });
  }
  return std::all_of(counts.begin(), counts.end(), [](Index count) { return count == 0; });
}

}  // namespace lpwarm
