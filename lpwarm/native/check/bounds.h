// The bounds of the columns or of the rows, and where a basis puts each of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "common/common.h"

namespace lpwarm {

struct Bounds {
  const double *lower, *upper;
  const int8_t* status = nullptr;  // The codes of lpwarm/model/basis.py, if there is a basis.

  double nearest(Index k, double value) const {
    return std::min(std::max(value, lower[k]), upper[k]);
  }
  double pushed(Index k, double dual) const { return dual > 0 ? lower[k] : upper[k]; }

  bool is_basic(Index k) const { return status && status[k] == basic; }
  bool is_nonbasic(Index k) const { return status && status[k] != basic; }

  // Where a nonbasic entry stands. Its `value` matters only if the basis names no side.
  double resting(Index k, double value) const {
    if (status[k] == at_lower) return lower[k];
    if (status[k] == at_upper) return upper[k];
    if (status[k] == at_zero || (std::isinf(lower[k]) && std::isinf(upper[k]))) return 0;
    return value - lower[k] <= upper[k] - value ? lower[k] : upper[k];
  }

  enum Code : int8_t { at_lower, basic, at_upper, at_zero, at_either };
};

}  // namespace lpwarm
