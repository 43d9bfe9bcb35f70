// The normal equations (AΘAᵀ + δI)y = r, with any of A's columns kept out of the product.
//
// One dense column would fill AΘAᵀ. So the columns A₂ that count as dense get an unknown each:
//
//     [A₁Θ₁A₁ᵀ + δI    A₂  ] [y]   [r]
//     [    A₂ᵀ       −Θ₂⁻¹ ] [u] = [q]
//
// With every column in A₂ this is the augmented system. With δ > 0 it is quasi-definite, so it has
// a factor in every order. Its nodes are the rows and the dense columns.
//
// Vanderbei (1995), "Symmetric quasidefinite matrices".
// Altman and Gondzio (1999), "Regularized symmetric indefinite systems in interior point methods".
#pragma once

#include "factor/outer_products.h"

namespace lpwarm {

// Writes the matrix into the place of its factor.
class Normal {
 public:
  // Nodes are numbered in the order of elimination, and each column of A is sorted. `node` has that
  // of each dense column, and −1 for the others. The shape has room for the matrix, and it and A
  // must outlive this object.
  Normal(const Compressed& A, const List& node, const Shape& shape, const Tasks& tasks)
      : A_(A),
        shape_(shape),
        tasks_(tasks),
        dense_column_(shape.order.size(), -1),
        short_(shape, tasks,
               [&](auto take) {
                 for (Index j = 0; j < A.lines; ++j)
                   if (node[j] < 0 && length(j) <= tallest_thin)
                     take(j, A.start[j], A.index + A.start[j], length(j));
               }),
        long_(Index(shape.order.size()), [&](auto put) {
          for (Index j = 0; j < A.lines; ++j)
            if (node[j] < 0 && length(j) > tallest_thin)
              for (Index p = A.start[j]; p < A.start[j + 1]; ++p) put(A.index[p], {j, p});
        }) {
    const List task_of = tasks.of_columns(shape), owner = shape.owners();
    border_ = Bins<Copy>(tasks.size(), [&](auto put) {
      for (Index j = 0; j < A.lines; ++j) {
        if (node[j] < 0) continue;
        dense_column_[node[j]] = j;
        for (Index p = A.start[j]; p < A.start[j + 1]; ++p) {
          const auto [column, row] = std::minmax(node[j], A.index[p]);
          put(task_of[column], {p, shape.place_of(owner[column], column, row)});
        }
      }
    });
  }

  // That of a node's pivot.
  double sign(Index node) const { return dense_column_[node] < 0 ? 1 : -1; }

  // Writes a task's columns of L, and the size of each one's diagonal entry. `place` is work space.
  LPWARM_VECTORISED void assemble(int task, const double* theta, double delta, double* L,
                                  double* sizes, Index* place) const {
    const Index* diagonal = shape_.diagonal.data();
    const Index first = shape_.first_column(tasks_.start[task]);
    const Index end = shape_.first_column(tasks_.start[task + 1]);
    std::fill(L + diagonal[first], L + diagonal[end], 0.0);
    for (Index i = first; i < end; ++i) {
      sizes[i] = dense_column_[i] < 0 ? delta : 1 / theta[dense_column_[i]];
      L[diagonal[i]] = sign(i) * sizes[i];
    }
    for (const Copy& copy : border_[task]) L[copy.to] += A_.value[copy.from];
    OuterProducts::Cursor cursor = short_.start(task);
    short_.add<1>(cursor, A_.lines, theta, A_.value, L, sizes);
    for (Index s = tasks_.first_panel[task]; s < tasks_.start[task + 1]; ++s)
      add_long_columns(s, theta, L, sizes, place);
  }

 private:
  struct Entry {
    Index column, at;
  };

  struct Copy {
    Index from, to;
  };

  Index length(Index j) const { return A_.start[j + 1] - A_.start[j]; }

  void add_long_columns(Index s, const double* theta, double* L, double* sizes,
                        Index* place) const {
    const Supernode& node = shape_.nodes[s];
    if (long_.start[node.first] == long_.start[node.first + node.width]) return;
    shape_.mark_places(s, place);
    for (Index c = 0, i = node.first; c < node.width; ++c, ++i) {
      double* column = L + shape_.diagonal[i] - c;
      for (const auto [j, p] : long_[i]) {
        const double factor = theta[j] * A_.value[p];
        for (Index q = p; q < A_.start[j + 1]; ++q)
          column[place[A_.index[q]]] += factor * A_.value[q];
      }
      sizes[i] = std::abs(column[c]);
    }
  }

  Compressed A_;
  const Shape& shape_;
  const Tasks& tasks_;
  List dense_column_;  // For each node, or −1.
  OuterProducts short_;
  Bins<Entry> long_;   // The entries of A₁'s other columns, by rows.
  Bins<Copy> border_;  // Those of A₂, by tasks.
};

}  // namespace lpwarm
