// Arithmetic on the panels of supernodes.
#pragma once

#include "common/vectors.h"
#include "factor/tiles.h"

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

// What the pivots of the panel at hand need: each one's sign, and the sizes of its terms so far.
struct Diagonal {
  const double* sign;
  double *size, *pivot;  // The latter is a copy of D that is quicker to read.
  Pivoting pivoting;
};

// Where the rows of an update go in its target. They come in runs of neighbours.
struct Places {
  const Index *of, *run_end;
  Index runs;

  // `ends` has room for `count` runs.
  Places(const Index* places, Index count, Index* ends) : of(places), run_end(ends), runs(0) {
    if (of[count - 1] - of[0] >= count) {
      for (Index r = 1; r < count; ++r) {
        ends[runs] = r;
        runs += of[r] != of[r - 1] + 1;
      }
    }
    ends[runs++] = count;
  }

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
    const double product = entry * pivots[k];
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

// Work space for `update`.
struct Scratch {
  List run_end;
  Vector scaled, product;
  bool has_tiles;

  Scratch(Index tallest, bool may_tile) : run_end(tallest), has_tiles(may_tile) {
    const size_t wide = std::min(widest_supernode, tallest);
    scaled.resize(wide * (wide + 8));
    product.resize(std::max(wide * std::min(rows_at_once, tallest), size_t(tallest)));
  }
};

// Subtracts LDLᵀ from the target. L's rows go to their `place`, and the first `wide` of them are
// columns of the target too. Each one's part of the diagonal counts in the `size` at its place.
inline void update(const Panel& L, const double* pivots, Index wide, const Index* place,
                   double* size, const Panel& target, Scratch& scratch) {
#ifdef LPWARM_TILES
  if (scratch.has_tiles && wide > 1 && L.width * wide >= 4 && tiles::are_supported())
    return tiles::update(L, pivots, wide, place, size, target, scratch.scaled.data());
#endif
  times_pivots(L, pivots, wide, place, size, scratch.scaled.data());
  subtract(L, scratch.scaled.data(), wide, {place, L.height, scratch.run_end.data()}, target,
           scratch.product.data());
}

// Factorises a panel that has had every update from below. `counting` is 0, 1, 2, …
inline void factorise_panel(const Panel& L, const Diagonal& diagonal, const Index* counting,
                            Scratch& scratch) {
  for (Index c = 0; c < L.width; ++c) {
    // Columns come in blocks of 1, 4, 16 and 64. The largest that ends here updates its siblings.
    if (c > 0) {
      const Index block = c % 64 == 0 ? 64 : c % 16 == 0 ? 16 : c % 4 == 0 ? 4 : 1;
      const Index wide = std::min(4 * block - c % (4 * block), L.width - c);
      const Panel done{L.column(c - block) + c, L.height - c, block, L.stride};
      update(done, diagonal.pivot + c - block, wide, counting + c, diagonal.size, L, scratch);
    }
    double* column = L.column(c);
    column[c] = diagonal.pivoting.guarded(column[c], diagonal.sign[c], diagonal.size[c]);
    diagonal.pivot[c] = column[c];
    const double inverse = 1 / column[c];
#pragma omp simd
    for (Index r = c + 1; r < L.height; ++r) column[r] *= inverse;
  }
}

}  // namespace lpwarm
