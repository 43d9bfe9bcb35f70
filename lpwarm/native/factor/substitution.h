// A panel's part of a solve. Each reads the factor in one sweep, since memory sets the pace.
#pragma once

#include "factor/panel.h"
#include "factor/short_lines.h"

namespace lpwarm {

constexpr Index columns_at_once = 4;

// x ← D⁻¹L⁻¹x. The panel's own entries start at `own`, and the rest are at `rows`.
inline void solve_forward(const Panel& L, double* own, const Index* rows, double* x, double* work) {
  const Index below = L.height - L.width;
  if (L.width == 1) {
    const double value = *own;
    for (Index r = 0; r < below; ++r) x[rows[r]] -= value * L.entry[r + 1];
    *own = value / *L.entry;
    return;
  }
  std::copy_n(own, L.width, work);
  std::fill_n(work + L.width, below, 0.0);
  for (Index c = 0; c < L.width; c += columns_at_once) {
    with_length<columns_at_once>(std::min(columns_at_once, L.width - c), [&](auto count) {
      const double* first = L.column(c);
      const ptrdiff_t stride = L.stride, height = L.height;
      double value[columns_at_once];
      for (Index k = 0; k < count; ++k) {
        value[k] = work[c + k];
        for (Index j = 0; j < k; ++j) value[k] -= value[j] * first[j * stride + c + k];
        own[c + k] = value[k] / first[k * stride + c + k];
      }
#pragma omp simd
      for (ptrdiff_t r = c + count; r < height; ++r) {
        double left = work[r];
        for (Index k = 0; k < count; ++k) left -= value[k] * first[k * stride + r];
        work[r] = left;
      }
    });
  }
  for (Index r = 0; r < below; ++r) x[rows[r]] += work[L.width + r];
}

// x ← L⁻ᵀx.
inline void solve_backward(const Panel& L, double* own, const Index* rows, const double* x,
                           double* work) {
  const Index below = L.height - L.width;
  if (L.width == 1) {
    *own -= sparse_dot(below, rows, L.entry + 1, x);
    return;
  }
  for (Index r = 0; r < below; ++r) work[L.width + r] = x[rows[r]];
  for (Index end = L.width; end > 0; end -= columns_at_once) {
    with_length<columns_at_once>(std::min(columns_at_once, end), [&](auto count) {
      const Index c = end - count;
      const double* first = L.column(c);
      const ptrdiff_t stride = L.stride, height = L.height;
      double p = 0, q = 0, s = 0, t = 0;
#pragma omp simd reduction(+ : p, q, s, t)
      for (ptrdiff_t r = end; r < height; ++r) {
        p += work[r] * first[r];
        if (count > 1) q += work[r] * first[stride + r];
        if (count > 2) s += work[r] * first[2 * stride + r];
        if (count > 3) t += work[r] * first[3 * stride + r];
      }
      double value[columns_at_once] = {p, q, s, t};
      for (Index k = count - 1; k >= 0; --k) {
        value[k] = own[c + k] - value[k];
        for (Index j = count - 1; j > k; --j) value[k] -= value[j] * first[k * stride + c + j];
        own[c + k] = work[c + k] = value[k];
      }
    });
  }
}

}  // namespace lpwarm
