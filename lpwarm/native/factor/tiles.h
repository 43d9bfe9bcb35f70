// One panel's update of another, for processors with AVX-512.
//
// BLAS would write the product to memory, for us to scatter. Here rows are spread out as the target
// has them before they are multiplied, so each tile goes from the registers straight to its place.
//
// Goto and van de Geijn (2008), "Anatomy of high-performance matrix multiplication".
#pragma once

#include "factor/panel.h"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define LPWARM_TILES [[gnu::target("avx512f")]]

namespace lpwarm::tiles {

constexpr Index lanes = 8, tall = 3;  // A tile is so many vectors tall, and `lanes` columns wide.

inline bool are_supported() { return __builtin_cpu_supports("avx512f"); }

// The source's rows from `first` on that go to the target's `mask` of the lanes from `place` on.
struct Group {
  Index first, place;
  __mmask8 mask;
};

// packed ← L·D for the first `wide` rows of L, in strips of `lanes` rows. Also as `times_pivots`.
LPWARM_TILES inline void pack_strips(const Panel& L, const double* pivots, Index wide,
                                     const Index* place, double* size, double* packed) {
  __m512d sums[widest_supernode / lanes];
  for (Index c = 0; c < wide; c += lanes) sums[c / lanes] = _mm512_setzero_pd();
  for (Index k = 0; k < L.width; ++k) {
    for (Index c = 0; c < wide; c += lanes) {
      const __mmask8 mask = (1 << std::min(lanes, wide - c)) - 1;
      const __m512d entry = _mm512_maskz_loadu_pd(mask, L.column(k) + c);
      const __m512d product = entry * pivots[k];
      _mm512_storeu_pd(packed + c * L.width + k * lanes, product);
      sums[c / lanes] += _mm512_abs_pd(product * entry);
    }
  }
  for (Index c = 0; c < wide; ++c) size[place[c]] += sums[c / lanes][c % lanes];
}

// Subtracts a tile from the `count` columns of the target that are at `place`.
template <Index groups, Index columns>
LPWARM_TILES inline void subtract_tile(const __m512d* rows, const double* strip, Index depth,
                                       const Group* group, const Index* place, Index count,
                                       const Panel& target) {
  __m512d sum[columns][groups] = {};
  if (depth >= 8)
    for (Index c = 0; c < count; ++c)
      for (Index g = 0; g < groups; ++g)
        __builtin_prefetch(target.column(place[c]) + group[g].place + lanes - 1, 1);
  for (Index k = 0; k < depth; ++k, rows += groups, strip += lanes) {
#pragma GCC unroll 8
    for (Index c = 0; c < columns; ++c)
      for (Index g = 0; g < groups; ++g)
        sum[c][g] = _mm512_fmadd_pd(rows[g], _mm512_set1_pd(strip[c]), sum[c][g]);
  }
  Group own[groups];  // The stores might change the caller's, for all that the compiler knows.
  std::copy_n(group, groups, own);
#pragma GCC unroll 8
  for (Index c = 0; c < columns; ++c) {
    if (c == count) return;
    double* column = target.column(place[c]);
    for (Index g = 0; g < groups; ++g) {
      double* out = column + own[g].place;
      _mm512_mask_storeu_pd(out, own[g].mask, _mm512_maskz_loadu_pd(own[g].mask, out) - sum[c][g]);
    }
  }
}

// Subtracts some groups of rows from the first `wide` places.
template <Index groups>
LPWARM_TILES inline void subtract_rows(const Panel L, const Group* group, const double* packed,
                                       Index wide, const Index* place, const Panel target) {
  __m512d rows[groups * widest_supernode];
  for (Index k = 0; k < L.width; ++k) {
    for (Index g = 0; g < groups; ++g) {
      const double* entry = L.column(k) + group[g].first;
      rows[k * groups + g] = _mm512_maskz_expandloadu_pd(group[g].mask, entry);
      __builtin_prefetch(entry + (tall + 1) * lanes, 0, 2);
    }
  }
  for (Index c = 0; c < wide; c += lanes) {
    const double* strip = packed + c * L.width;
    const Index count = std::min(lanes, wide - c);
    if (count > lanes / 2)
      subtract_tile<groups, lanes>(rows, strip, L.width, group, place + c, count, target);
    else
      subtract_tile<groups, lanes / 2>(rows, strip, L.width, group, place + c, count, target);
  }
}

// Does what `update` in factor/panels.h does.
[[gnu::noinline]] LPWARM_TILES inline void update(const Panel& L, const double* pivots, Index wide,
                                                  const Index* place, double* size,
                                                  const Panel& target, double* packed) {
  pack_strips(L, pivots, wide, place, size, packed);
  for (Index r = 0; r < L.height;) {
    Group group[tall];
    Index groups = 0;
    for (; groups < tall && r < L.height; ++groups) {
      unsigned mask = 0xFF;
      if (r + lanes > L.height || place[r + lanes - 1] != place[r] + lanes - 1) {
        mask = 0;
        for (Index k = r; k < std::min(r + lanes, L.height); ++k)
          mask |= 1u << std::min(place[k] - place[r], lanes);
        mask &= 0xFF;
      }
      group[groups] = {r, place[r], __mmask8(mask)};
      r += __builtin_popcount(mask);
    }
    const Index columns = std::min(wide, r);  // The others are above the diagonal.
    if (groups == 3)
      subtract_rows<3>(L, group, packed, columns, place, target);
    else if (groups == 2)
      subtract_rows<2>(L, group, packed, columns, place, target);
    else
      subtract_rows<1>(L, group, packed, columns, place, target);
  }
}

}  // namespace lpwarm::tiles
#endif
