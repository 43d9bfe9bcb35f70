// The normal equations (AΘAᵀ + D)y = r, in an order that keeps their factor sparse.
//
// One long column would fill AΘAᵀ. So the columns A₂ that are set apart get an unknown each:
//
//     [A₁Θ₁A₁ᵀ + D    A₂  ] [y]   [r]
//     [    A₂ᵀ      −Θ₂⁻¹ ] [u] = [q]
//
// With D > 0 this matrix is quasi-definite, so it has a factor in every order. Its nodes are the
// rows, and then the columns that are apart.
#pragma once

#include <numeric>
#include <optional>

#include "factor/cholesky.h"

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

class Normal {
 public:
  List apart;
  Cholesky factor;

  // `rows` has a line for each node, and `border` holds A₂ in the order of elimination.
  Normal(List apart, List order, const Compressed& rows, int n, Owned border, Cholesky factor)
      : apart(std::move(apart)),
        factor(std::move(factor)),
        order_(std::move(order)),
        columns_(transposed(rows, n, order_)),
        rows_(transposed(columns_.view(), rows.lines)),
        border_(std::move(border)),
        work_(order_.size()) {}

  int num_rows() const { return int(order_.size() - apart.size()); }
  int num_columns() const { return columns_.view().lines; }

  // `theta` holds Θ, and then D less δI.
  void factorise(const Vector& theta, double delta, Pivoting pivoting, const StopFlag& stop) {
    const int m = num_rows(), n = num_columns();
    for (size_t k = 0; k < order_.size(); ++k)
      work_[k] = order_[k] < m ? theta[n + order_[k]] + delta : -1 / theta[apart[order_[k] - m]];
    factor.factorise(rows_.view(), columns_.view(), border_.view(), theta.data(), work_.data(),
                     pivoting, stop);
  }

  // [r; q] becomes [y; u]. Where `v` holds r alone, q is zero and u is left out.
  void solve(Vector& v) {
    const size_t given = v.size();
    v.resize(order_.size());
    for (size_t k = 0; k < order_.size(); ++k) work_[k] = v[order_[k]];
    factor.solve(work_.data());
    for (size_t k = 0; k < order_.size(); ++k) v[order_[k]] = work_[k];
    v.resize(given);
  }

 private:
  List order_;
  Owned columns_, rows_, border_;
  Vector work_;
};

// A without the entries of the columns that are apart.
inline Owned without(const Compressed& A, const List& apart) {
  Owned kept{{0}, {}, {}};
  for (int j = 0; j < A.lines; ++j) {
    if (!std::binary_search(apart.begin(), apart.end(), j)) {
      kept.index.insert(kept.index.end(), A.index + A.start[j], A.index + A.start[j + 1]);
      kept.value.insert(kept.value.end(), A.value + A.start[j], A.value + A.start[j + 1]);
    }
    kept.start.push_back(int(kept.index.size()));
  }
  return kept;
}

// The entries of A₂ in the lower triangle of the ordered matrix, by columns.
inline Owned border(const Compressed& A, const List& apart, const List& order) {
  const int size = int(order.size()), m = size - int(apart.size());
  List position(size);
  for (int k = 0; k < size; ++k) position[order[k]] = k;
  const auto for_each_entry = [&](auto take) {
    for (int t = m; t < size; ++t)
      for (int j = apart[t - m], p = A.start[j]; p < A.start[j + 1]; ++p) {
        const auto [column, row] = std::minmax(position[A.index[p]], position[t]);
        take(column, row, A.value[p]);
      }
  };
  Owned B{std::vector<int32_t>(size + 1), {}, {}};
  for_each_entry([&](int column, int, double) { ++B.start[column]; });
  std::partial_sum(B.start.begin(), B.start.end(), B.start.begin());
  B.index.resize(B.start.back()), B.value.resize(B.start.back());
  for_each_entry([&](int column, int row, double value) {
    B.index[--B.start[column]] = row;
    B.value[B.start[column]] = value;
  });
  return B;
}

// Returns nothing if stopped, or as soon as the factor is known to exceed either limit. `apart`
// and the entries of each column are in ascending order.
inline std::optional<Normal> analyse(const Compressed& A, int m, const List& apart,
                                     double most_entries, double most_products,
                                     const StopFlag& stop) {
  const int size = m + int(apart.size());
  const Owned columns = without(A, apart), rows = transposed(columns.view(), size);
  std::vector<List> graph = row_graph(rows.view(), columns.view(), 2 * most_entries, stop);
  if (int(graph.size()) != size) return {};
  for (int t = m; t < size; ++t)
    for (int j = apart[t - m], p = A.start[j]; p < A.start[j + 1]; ++p)
      graph[t].push_back(A.index[p]), graph[A.index[p]].push_back(t);
  const List order = postordered(graph, Elimination(graph).order(most_products, stop));
  if (int(order.size()) != size) return {};
  return Normal(apart, order, rows.view(), A.lines, border(A, apart, order),
                Cholesky(supernodes(graph, order, m)));
}

}  // namespace lpwarm
