// A sparse matrix laid out so that its product with a vector is all vector instructions.
//
// The lines are sorted by length, longest first. Entries come in groups of eight lanes: a long line
// fills its own groups, and eight short lines share theirs, one lane each. Padding entries are
// zero. Values are single precision, which is a third less to read and changes the LP by one part
// in 10⁷.
//
// Kreutzer et al. (2014), "A unified sparse matrix data format", for the short lines' layout.
#pragma once

#include <algorithm>
#include <cstring>
#include <numeric>

#include "common/common.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define LPWARM_X86
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace lpwarm {

constexpr Index lanes = 8;

inline Index padded(Index size) { return (size + lanes - 1) / lanes * lanes; }

// For each of `count` chunks, sums value · v[index] over its entries, lane by lane.
using LaneSums = void (*)(Index count, const size_t* start, const Index* index, const float* value,
                          const double* v, double* sums);

inline void plain_lane_sums(Index count, const size_t* start, const Index* index,
                            const float* value, const double* v, double* sums) {
  for (Index chunk = 0; chunk < count; ++chunk) {
    double sum[lanes] = {};
    for (size_t p = start[chunk]; p < start[chunk + 1]; p += lanes)
      for (int lane = 0; lane < lanes; ++lane) sum[lane] += value[p + lane] * v[index[p + lane]];
    std::copy(sum, sum + lanes, sums + chunk * lanes);
  }
}

#ifdef LPWARM_X86
static_assert(sizeof(Index) == 4, "four_entries reads two indices as one 64-bit word");

// v at four indices. Plain loads beat the gather instructions, which microcode slows on many CPUs.
__attribute__((target("avx2"))) inline __m256d four_entries(const double* v, const Index* index) {
  uint64_t low, high;
  std::memcpy(&low, index, sizeof low);
  std::memcpy(&high, index + 2, sizeof high);
  const __m256d a = _mm256_broadcast_sd(v + uint32_t(low)),
                b = _mm256_broadcast_sd(v + (low >> 32));
  const __m256d c = _mm256_broadcast_sd(v + uint32_t(high)),
                d = _mm256_broadcast_sd(v + (high >> 32));
  return _mm256_blend_pd(_mm256_blend_pd(a, b, 0b0010), _mm256_blend_pd(c, d, 0b1000), 0b1100);
}

__attribute__((target("avx2,fma"))) inline void avx2_lane_sums(Index count, const size_t* start,
                                                               const Index* index,
                                                               const float* value, const double* v,
                                                               double* sums) {
  for (Index chunk = 0; chunk < count; ++chunk) {
    __m256d low = _mm256_setzero_pd(), high = low;
    for (size_t p = start[chunk]; p < start[chunk + 1]; p += lanes) {
      const __m256d first = _mm256_cvtps_pd(_mm_loadu_ps(value + p));
      const __m256d second = _mm256_cvtps_pd(_mm_loadu_ps(value + p + 4));
      low = _mm256_fmadd_pd(first, four_entries(v, index + p), low);
      high = _mm256_fmadd_pd(second, four_entries(v, index + p + 4), high);
    }
    _mm256_storeu_pd(sums + chunk * lanes, low);
    _mm256_storeu_pd(sums + chunk * lanes + 4, high);
  }
}
#endif

#ifdef __aarch64__
inline void neon_lane_sums(Index count, const size_t* start, const Index* index, const float* value,
                           const double* v, double* sums) {
  for (Index chunk = 0; chunk < count; ++chunk) {
    float64x2_t pairs[lanes / 2] = {};
    for (size_t p = start[chunk]; p < start[chunk + 1]; p += lanes) {
      for (int k = 0; k < lanes / 2; ++k) {
        const Index* at = index + p + 2 * k;
        const float64x2_t entries = vcombine_f64(vld1_f64(v + at[0]), vld1_f64(v + at[1]));
        pairs[k] = vfmaq_f64(pairs[k], vcvt_f64_f32(vld1_f32(value + p + 2 * k)), entries);
      }
    }
    for (int k = 0; k < lanes / 2; ++k) vst1q_f64(sums + chunk * lanes + 2 * k, pairs[k]);
  }
}
#endif

inline LaneSums best_lane_sums() {
#ifdef LPWARM_X86
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return avx2_lane_sums;
#elif defined(__aarch64__)
  return neon_lane_sums;
#endif
  return plain_lane_sums;
}

class Sliced {
 public:
  // Line k here is line order[k] of M, and index i of M becomes position[i].
  Sliced(const Compressed& M, const Index* order, const Index* position) {
    const auto length = [&](Index k) {
      return k < M.lines ? M.start[order[k] + 1] - M.start[order[k]] : 0;
    };
    const auto place = [&](Index k, size_t first, Index stride) {
      for (Index t = 0; t < length(k); ++t) {
        const Index p = M.start[order[k]] + t;
        index_[first + size_t(t) * stride] = position[M.index[p]];
        value_[first + size_t(t) * stride] = float(M.value[p]);
      }
    };
    while (length(long_lines_) > longest_short_line) long_lines_ += lanes;

    for (Index k = 0; k < long_lines_; ++k) start_.push_back(start_.back() + padded(length(k)));
    for (Index k = long_lines_; k < M.lines; k += lanes) {
      Index longest = 0;
      for (int lane = 0; lane < lanes; ++lane) longest = std::max(longest, length(k + lane));
      start_.push_back(start_.back() + size_t(lanes) * longest);
    }
    index_.resize(start_.back());
    value_.resize(start_.back());
    for (Index k = 0; k < M.lines; ++k) {
      if (k < long_lines_)
        place(k, start_[k], 1);
      else
        place(k, start_[chunk(k)] + k % lanes, lanes);
    }
  }

  // The products of lines first to last with v. Both are multiples of `lanes`.
  void times(const double* v, Index first, Index last, double* out) const {
    for (; first < std::min(last, long_lines_); ++first) {
      double sums[lanes];
      lane_sums_(1, &start_[first], index_.data(), value_.data(), v, sums);
      *out++ = std::accumulate(sums, sums + lanes, 0.0);
    }
    if (first < last)
      lane_sums_((last - first) / lanes, &start_[chunk(first)], index_.data(), value_.data(), v,
                 out);
  }

  // The number of stored entries before a line that is a multiple of `lanes`.
  size_t entries_before(Index line) const { return start_[chunk(line)]; }

 private:
  static constexpr Index longest_short_line = 96;

  Index chunk(Index line) const {
    return line < long_lines_ ? line : long_lines_ + (line - long_lines_) / lanes;
  }

  Index long_lines_ = 0;
  std::vector<size_t> start_{0};
  List index_;
  std::vector<float> value_;
  LaneSums lane_sums_ = best_lane_sums();
};

}  // namespace lpwarm
