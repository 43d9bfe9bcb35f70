// A with its rows in an order that keeps the factor of its normal equations sparse, and that
// factor.
#pragma once

#include <numeric>
#include <optional>

#include "cholesky.h"

namespace lpwarm {

// A compressed matrix that owns its arrays.
struct Owned {
  std::vector<int32_t> start, index;
  Vector value;

  Compressed view() const {
    return {int(start.size()) - 1, start.data(), index.data(), value.data()};
  }
};

// The transpose of M. With an order, M's lines are taken in that order and renumbered by it.
inline Owned transposed(const Compressed& M, int width, const List& order = {}) {
  const size_t entries = M.start[M.lines];
  Owned T{std::vector<int32_t>(width + 1), std::vector<int32_t>(entries), Vector(entries)};
  for (size_t p = 0; p < entries; ++p) ++T.start[M.index[p] + 1];
  std::partial_sum(T.start.begin(), T.start.end(), T.start.begin());
  std::vector<int32_t> free = T.start;
  for (int k = 0; k < M.lines; ++k) {
    const int line = order.empty() ? k : order[k];
    for (int p = M.start[line]; p < M.start[line + 1]; ++p) {
      T.index[free[M.index[p]]] = k;
      T.value[free[M.index[p]]++] = M.value[p];
    }
  }
  return T;
}

struct Normal {
  List order;
  Owned columns, rows;
  Cholesky factor;
  Vector work = Vector(order.size());

  // Solves in place, for a vector whose rows are in A's own order.
  void solve(double* y) {
    for (size_t k = 0; k < order.size(); ++k) work[k] = y[order[k]];
    factor.solve(work.data());
    for (size_t k = 0; k < order.size(); ++k) y[order[k]] = work[k];
  }
};

// Returns nothing if stopped, or as soon as the factor is known to exceed either limit.
inline std::optional<Normal> analyse(const Compressed& A, int m, double most_entries,
                                     double most_products, const StopFlag& stop) {
  const Owned rows = transposed(A, m);
  const std::vector<List> graph = row_graph(rows.view(), A, 2 * most_entries, stop);
  const List order = postordered(graph, Elimination(graph).order(most_products, stop));
  if (int(order.size()) != m) return {};
  Owned columns = transposed(rows.view(), A.lines, order);
  Owned ordered_rows = transposed(columns.view(), m);
  return {{order, std::move(columns), std::move(ordered_rows), Cholesky(supernodes(graph, order))}};
}

}  // namespace lpwarm
