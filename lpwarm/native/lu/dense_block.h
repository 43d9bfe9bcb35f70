// The end of a sparse elimination, once what is left has filled in.
#pragma once

#include "common/vectors.h"

namespace lpwarm {

struct DenseBlock {
  List rows, columns;  // What each row and column stands for. They are swapped along with it.
  Vector entries;      // By columns.

  Index height() const { return Index(rows.size()); }
  double* column(Index c) { return entries.data() + size_t(c) * height(); }

  // Factorises in place with partial pivoting, and returns the rank. A column with no pivot as
  // large as `least` is dropped, so the first columns are those that have one.
  Index factorise(double least, bool uses_blas, const StopFlag& stop) {
    const Index m = height(), panel = uses_blas ? 48 : m;  // One panel needs no BLAS.
    Index rank = 0;
    for (Index next = 0, n = Index(columns.size()); next < n && rank < m;) {
      const Index first = rank;
      for (; next < n && rank < std::min(first + panel, m); ++next) {
        if (stop.is_set()) return rank;
        double* own = column(next);
        for (Index k = first; k < rank; ++k)
          add(m - k - 1, -own[k], column(k) + k + 1, own + k + 1);
        const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
        const Index best = Index(std::max_element(own + rank, own + m, smaller) - own);
        if (!(std::abs(own[best]) >= least)) continue;
        std::swap(rows[rank], rows[best]);
        for (Index c = 0; c < n; ++c) std::swap(column(c)[rank], column(c)[best]);
        for (Index i = rank + 1; i < m; ++i) own[i] /= own[rank];
        if (next > rank) {
          std::copy_n(own, m, column(rank));
          columns[rank] = columns[next];
        }
        ++rank;
      }
      if (next == n || rank == m) break;
      for (Index c = next; c < n; ++c)
        for (Index k = first; k < rank; ++k)
          add(rank - k - 1, -column(c)[k], column(k) + k + 1, column(c) + k + 1);
      blas::dgemm("N", "N", m - rank, n - next, rank - first, -1, column(first) + rank, m,
                  column(next) + first, m, 1, column(next) + rank, m);
    }
    return rank;
  }
};

}  // namespace lpwarm
