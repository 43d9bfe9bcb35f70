// Parts of the sums `first + lines·v`, by which lpwarm/repair/infeasibilities.py judges a miss.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "common/common.h"

namespace lpwarm {

// The terms that are under the share `faint` of their sum. A number up to `noise` counts as zero.
inline Vector faint_sums(const Compressed& M, const double* v, const double* first, double noise,
                         double faint) {
  const auto kept = [=](double number) { return std::abs(number) > noise ? number : 0.0; };
  Vector sums(M.lines);
  for (Index k = 0; k < M.lines; ++k) {
    const auto each_term = [&](auto take) {
      for (Index p = M.start[k]; p < M.start[k + 1]; ++p) take(M.value[p] * kept(v[M.index[p]]));
      take(kept(first[k]));
    };
    double size = 0, sum = 0;
    each_term([&](double term) { size += std::abs(term); });
    each_term([&](double term) { sum += std::abs(term) < faint * size ? term : 0.0; });
    sums[k] = sum;
  }
  return sums;
}

// The sizes of the terms that have a rounded number in them, each times a factor from 1 to 2 so
// that they cancel in no solve. `is_given` marks those of v, and then of `first`, that are the LP's
// own.
inline Vector rounded_sums(const Compressed& M, Index width, const double* v, const double* first,
                           const bool* is_given, int spare_bits) {
  const auto is_rounded = [spare = (uint64_t(1) << spare_bits) - 1](double number) {
    uint64_t bits;
    std::memcpy(&bits, &number, sizeof bits);
    return (bits & spare) != 0;
  };
  uint64_t state = 0;  // Knuth's linear congruential generator, from MMIX.
  const auto size_of = [&](double coefficient, double factor, bool is_own) {
    state = 6364136223846793005u * state + 1442695040888963407u;
    const bool is_inexact = is_rounded(coefficient) | (is_own & is_rounded(factor));
    return is_inexact * std::abs(coefficient * factor) * (1 + int64_t(state >> 11) * 0x1p-53);
  };
  Vector sums(M.lines);
  for (Index k = 0; k < M.lines; ++k) {
    double sum = size_of(1, first[k], is_given[width + k]);
    for (Index p = M.start[k]; p < M.start[k + 1]; ++p)
      sum += size_of(M.value[p], v[M.index[p]], is_given[M.index[p]]);
    sums[k] = sum;
  }
  return sums;
}

}  // namespace lpwarm
