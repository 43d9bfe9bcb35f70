// Arithmetic on the dense panel of one supernode. It is stored by columns, with each pivot of D in
// place of L's unit diagonal.
#pragma once

#include "common/vectors.h"
#include "factor/supernodes.h"

namespace lpwarm {

// Shares of all that was summed into a pivot: what is added to it, and below what it is lost.
struct Pivoting {
  double lift, lost;

  // Each pivot grows by a few times its rounding error, so that it keeps its sign where rows are
  // dependent. One that is wiped out all the same is made huge, which drops its row from the
  // system.
  double guarded(double pivot, double sign, double size) const {
    const double lifted = sign * pivot + lift * size;
    return sign * (lifted > lost * size ? lifted : 1e128);
  }
};

struct Panel {
  double* entry;
  Index height, width, stride;

  double* column(Index c) const { return entry + size_t(c) * stride; }
  Panel from(Index row) const { return {entry + row, height - row, width, stride}; }
};

// What the pivots of the panel at hand need: each one's sign, and the sizes of its terms so far.
struct Diagonal {
  const double* sign;
  double* size;
  Pivoting pivoting;
};

// Where the rows of an update go in its target. They come in runs of neighbours.
struct Places {
  const Index *of, *run_end;
  Index runs;

  // out[of[r]] −= term(r), for the rows from `first` to `end`.
  template <class Term>
  void subtract(double* out, Index first, Index end, Term term) const {
    constexpr Index long_run = 6;
    if (run_end[runs - 1] < long_run * runs) {
      for (Index r = first; r < end; ++r) out[of[r]] -= term(r);
      return;
    }
    for (const Index* last = run_end; first < end; ++last) {
      if (*last <= first) continue;
      double* shifted = out + (of[first] - first);
      const Index stop = std::min(*last, end);
#pragma omp simd
      for (Index r = first; r < stop; ++r) shifted[r] -= term(r);
      first = stop;
    }
  }
};

// scaled ← L·D for the first `rows` rows of L, by columns. Each row's part of the diagonal of LDLᵀ
// counts in the size at its `place`.
inline void times_pivots(const Panel& L, const double* pivots, Index rows, const Index* place,
                         double* size, double* scaled) {
  const auto term = [&](Index k, Index c) {
    const double entry = L.column(k)[c];
    const double product = entry * pivots[size_t(k) * (L.stride + 1)];
    scaled[k * rows + c] = product;
    return std::abs(product * entry);
  };
  if (rows < 8) {
    for (Index c = 0; c < rows; ++c) {
      double sum = 0;
      for (Index k = 0; k < L.width; ++k) sum += term(k, c);
      size[place[c]] += sum;
    }
    return;
  }
  double sums[widest_supernode];
  std::fill_n(sums, rows, 0.0);
  for (Index k = 0; k < L.width; ++k) {
#pragma omp simd
    for (Index c = 0; c < rows; ++c) sums[c] += term(k, c);
  }
  for (Index c = 0; c < rows; ++c) size[place[c]] += sums[c];
}

// Subtracts L·scaledᵀ from the target, for an L of few columns.
template <Index width>
void subtract_narrow(const Panel& L, const double* scaled, Index wide, const Places& places,
                     const Panel& target) {
  for (Index c = 0; c < wide; ++c) {
    double factor[width];
    for (Index k = 0; k < width; ++k) factor[k] = scaled[k * wide + c];
    places.subtract(target.column(places.of[c]), c, L.height, [&](Index r) {
      double total = factor[0] * L.entry[r];
      for (Index k = 1; k < width; ++k) total += factor[k] * L.column(k)[r];
      return total;
    });
  }
}

constexpr Index rows_at_once =
    512;  // So that a product is still in the cache when it is scattered.

// The same for any L. The target's columns are the first `wide` places.
inline void subtract(const Panel& L, const double* scaled, Index wide, const Places& places,
                     const Panel& target, double* product) {
  if (L.width <= 4 || wide <= 2 || size_t(L.height) * wide * L.width < 2000) {
    for (Index k = 0; k < L.width; k += 4) {
      const Panel part{L.column(k), L.height, 0, L.stride};
      const double* factors = scaled + k * wide;
      if (const Index left = L.width - k; left >= 4)
        subtract_narrow<4>(part, factors, wide, places, target);
      else if (left == 3)
        subtract_narrow<3>(part, factors, wide, places, target);
      else if (left == 2)
        subtract_narrow<2>(part, factors, wide, places, target);
      else
        subtract_narrow<1>(part, factors, wide, places, target);
    }
  } else if (places.runs == 1) {
    blas::dgemm("N", "T", L.height, wide, L.width, -1, L.entry, L.stride, scaled, wide, 1,
                target.column(places.of[0]) + places.of[0], target.stride);
  } else {
    for (Index top = 0; top < L.height; top += rows_at_once) {
      const Index tall = std::min(L.height - top, rows_at_once);
      blas::dgemm("N", "T", tall, wide, L.width, 1, L.entry + top, L.stride, scaled, wide, 0,
                  product, tall);
      for (Index c = 0; c < wide; ++c)
        places.subtract(target.column(places.of[c]), std::max(c, top), top + tall,
                        [=](Index r) { return product[c * tall + r - top]; });
    }
  }
}

// Factorises a panel that has had every update from below. `counting` is 0, 1, 2, …
inline void factorise_panel(const Panel& L, const Diagonal& diagonal, const Index* counting,
                            double* scaled) {
  for (Index c = 0; c < L.width; ++c) {
    // Columns come in blocks of 1, 4, 16 and 64. The largest that ends here updates its siblings.
    if (c > 0) {
      const Index block = c % 64 == 0 ? 64 : c % 16 == 0 ? 16 : c % 4 == 0 ? 4 : 1;
      const Index wide = std::min(4 * block - c % (4 * block), L.width - c);
      const Panel done{L.column(c - block) + c, L.height - c, block, L.stride};
      times_pivots(done, done.entry - block, wide, counting + c, diagonal.size, scaled);
      subtract(done, scaled, wide, {counting + c, &done.height, 1}, L, nullptr);
    }
    double* column = L.column(c);
    column[c] = diagonal.pivoting.guarded(column[c], diagonal.sign[c], diagonal.size[c]);
    const double inverse = 1 / column[c];
#pragma omp simd
    for (Index r = c + 1; r < L.height; ++r) column[r] *= inverse;
  }
}

// A supernode's part of x ← D⁻¹L⁻¹x. Its own entries start at `own`, and the rest are at `rows`.
inline void solve_forward(const Panel& L, double* own, const Index* rows, double* x, double* work) {
  const Index below = L.height - L.width;
  if (L.width == 1) {
    const double value = *own;
    for (Index r = 0; r < below; ++r) x[rows[r]] -= value * L.entry[r + 1];
    *own = value / *L.entry;
    return;
  }
  for (Index c = 0; c + 1 < L.width; ++c) {
    const double value = own[c], *column = L.column(c);
#pragma omp simd
    for (Index r = c + 1; r < L.width; ++r) own[r] -= value * column[r];
  }
  Index c = 0;
  if (L.width >= 4) {
    std::fill_n(work, below, 0.0);
    for (; c + 4 <= L.width; c += 4) {
      const double *a = L.column(c) + L.width, *b = a + L.stride, *d = b + L.stride;
      const double *e = d + L.stride, p = own[c], q = own[c + 1], s = own[c + 2], t = own[c + 3];
#pragma omp simd
      for (Index r = 0; r < below; ++r) work[r] += p * a[r] + q * b[r] + s * d[r] + t * e[r];
    }
    for (; c < L.width; ++c) {
      const double value = own[c], *column = L.column(c) + L.width;
#pragma omp simd
      for (Index r = 0; r < below; ++r) work[r] += value * column[r];
    }
    for (Index r = 0; r < below; ++r) x[rows[r]] -= work[r];
  }
  for (; c < L.width; ++c) {
    const double value = own[c], *column = L.column(c) + L.width;
    for (Index r = 0; r < below; ++r) x[rows[r]] -= value * column[r];
  }
  for (c = 0; c < L.width; ++c) own[c] /= L.column(c)[c];
}

// Its part of x ← L⁻ᵀx.
inline void solve_backward(const Panel& L, double* own, const Index* rows, const double* x,
                           double* work) {
  const Index below = L.height - L.width;
  if (L.width < 4) {
    for (Index c = L.width - 1; c >= 0; --c) {
      const double* column = L.column(c);
      double sum = 0;
      for (Index r = below - 1; r >= 0; --r) sum += x[rows[r]] * column[L.width + r];
      for (Index r = L.width - 1; r > c; --r) sum += own[r] * column[r];
      own[c] -= sum;
    }
    return;
  }
  for (Index r = 0; r < below; ++r) work[r] = x[rows[r]];
  Index c = L.width;
  for (; c >= 4; c -= 4) {
    const double *a = L.column(c - 4) + L.width, *b = a + L.stride, *d = b + L.stride;
    const double* e = d + L.stride;
    double p = 0, q = 0, s = 0, t = 0;
#pragma omp simd reduction(+ : p, q, s, t)
    for (Index r = 0; r < below; ++r) {
      p += work[r] * a[r];
      q += work[r] * b[r];
      s += work[r] * d[r];
      t += work[r] * e[r];
    }
    own[c - 4] -= p;
    own[c - 3] -= q;
    own[c - 2] -= s;
    own[c - 1] -= t;
  }
  while (c-- > 0) own[c] -= inner(below, work, L.column(c) + L.width);
  for (c = L.width - 2; c >= 0; --c)
    own[c] -= inner(L.width - c - 1, own + c + 1, L.column(c) + c + 1);
}

}  // namespace lpwarm
