// Quick looks at an LP as it comes in. Where one finds a fault, Python finds and names the entry.
#pragma once

#include <cmath>

#include "check/bounds.h"

namespace lpwarm {

// Whether the indices rise along each line, so that none comes twice.
inline bool is_sorted(const Compressed& M) {
  // Counting all the falls, and then those between lines, takes no branch on a line's length.
  const Index entries = M.start[M.lines];
  Index falls = 0;
  for (Index p = 1; p < entries; ++p) falls += M.index[p] <= M.index[p - 1];
  for (Index k = 1; k < M.lines; ++k) {
    const Index p = M.start[k];
    if (M.start[k - 1] < p && p < entries) falls -= M.index[p] <= M.index[p - 1];
  }
  return falls == 0;
}

// Whether each size is under `limit`, and none is NaN.
LPWARM_VECTORISED inline bool are_under(const double* values, size_t count, double limit,
                                        bool allows_zero, bool allows_infinity) {
  size_t usable = 0;
  for (size_t k = 0; k < count; ++k) {
    const double size = std::abs(values[k]);
    usable +=
        ((size < limit) & (allows_zero | (size > 0))) | (allows_infinity & (size == infinity));
  }
  return usable == count;
}

// Whether some pair of bounds leaves no number between them.
LPWARM_VECTORISED inline bool any_cross(Bounds bounds, size_t count) {
  size_t crossed = 0;
  for (size_t k = 0; k < count; ++k) {
    const double lower = bounds.lower[k], upper = bounds.upper[k];
    crossed += (lower > upper) | (lower == infinity) | (upper == -infinity);
  }
  return crossed > 0;
}

}  // namespace lpwarm
