// Diagonal scaling of a matrix, A ← diag(rows) · A · diag(columns).
//
// Ruiz (2001), "A scaling algorithm to equilibrate both rows and columns norms in matrices".
// Pock and Chambolle (2011), "Diagonal preconditioning for first order primal-dual algorithms".
#pragma once

#include <algorithm>
#include <cmath>

#include "common/common.h"

namespace lpwarm {

struct Scaling {
  Vector rows, columns;
  Vector value;  // The entries of the scaled matrix.
};

// Divides each line's factor by the square root of its size, which is given without that factor,
// and clears the sizes. Returns how many were not within a tenth of 1.
LPWARM_VECTORISED inline size_t rescale(Vector& factors, Vector& sizes) {
  size_t uneven = 0;
  double *factor = factors.data(), *bare = sizes.data();
#pragma omp simd reduction(+ : uneven)
  for (size_t k = 0; k < sizes.size(); ++k) {
    const double size = bare[k] > 0 ? bare[k] * factor[k] : 1;
    uneven += (size >= 1.1) | (1.1 * size <= 1);
    factor[k] /= std::sqrt(size);
    bare[k] = 0;
  }
  return uneven;
}

// The passes only read the matrix, and its entries are scaled once at the end.
class Scaler {
 public:
  Scaler(const Compressed& A, Index m)
      : A_(A), rows_(m, 1.0), columns_(A.lines, 1.0), row_sizes_(m), column_sizes_(A.lines) {
    const Index entries = A.start[A.lines];
    if (entries >= short_column * int64_t(A.lines)) return;
    column_of_.resize(entries + 1);
    for (Index j = 1; j < A.lines; ++j) ++column_of_[A.start[j]];
    column_of_.pop_back();
    std::partial_sum(column_of_.begin(), column_of_.end(), column_of_.begin());
  }

  // `combine` measures a line's size. Returns whether every line's was within a tenth of 1.
  template <class Combine>
  bool pass(Combine combine) {
    const auto [lines, start, index, value] = A_;
    const auto take = [&, index = index, value = value](Index p, double column, double& size) {
      const double entry = std::abs(value[p]);
      size = combine(size, entry * rows_[index[p]]);
      row_sizes_[index[p]] = combine(row_sizes_[index[p]], entry * column);
    };
    if (column_of_.empty()) {
      for (Index j = 0; j < lines; ++j) {
        const double column = columns_[j];
        double size = 0;
        for (Index p = start[j]; p < start[j + 1]; ++p) take(p, column, size);
        column_sizes_[j] = size;
      }
    } else {
      for (Index p = 0; p < start[lines]; ++p)
        take(p, columns_[column_of_[p]], column_sizes_[column_of_[p]]);
    }
    return rescale(rows_, row_sizes_) + rescale(columns_, column_sizes_) == 0;
  }

  Scaling finish() {
    Vector value(A_.start[A_.lines]);
    if (column_of_.empty()) {
      for (Index j = 0; j < A_.lines; ++j)
        for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p)
          value[p] = A_.value[p] * rows_[A_.index[p]] * columns_[j];
    } else {
      for (size_t p = 0; p < value.size(); ++p)
        value[p] = A_.value[p] * rows_[A_.index[p]] * columns_[column_of_[p]];
    }
    return {std::move(rows_), std::move(columns_), std::move(value)};
  }

 private:
  // Where columns are shorter, the end of each costs more than its entries. So one loop takes all.
  static constexpr Index short_column = 6;

  const Compressed A_;
  Vector rows_, columns_, row_sizes_, column_sizes_;
  List column_of_;
};

// Ruiz's passes use the largest entry, and end early once every line's is within a tenth of 1.
// Pock and Chambolle's pass uses the sum, and leaves ‖A‖₂ ≤ 1.
inline Scaling equilibrate(const Compressed& A, Index m, int ruiz_passes, bool pock_chambolle) {
  Scaler scaler(A, m);
  for (int pass = 0; pass < ruiz_passes; ++pass)
    if (scaler.pass([](double a, double b) { return std::max(a, b); })) break;
  if (pock_chambolle) scaler.pass([](double a, double b) { return a + b; });
  return scaler.finish();
}

}  // namespace lpwarm
