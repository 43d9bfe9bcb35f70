// A folded LP has a column for each class of columns, whose members share one value, and one row of
// each class of rows.
#pragma once

#include <cmath>

#include "folding/partition.h"

namespace lpwarm::folding {

// An entry is a row's sum over a class of columns. The block's total gives it from one column.
inline Owned quotient(const Compressed& A, const List& first_columns, const Partition& columns,
                      const Partition& rows) {
  constexpr double cancelled = 1e-11;
  Vector sums(rows.classes()), terms(rows.classes());
  Owned folded{{0}, {}, {}};
  List met;
  for (const Index j : first_columns) {
    met.clear();
    for (Index p = A.start[j]; p < A.start[j + 1]; ++p) {
      const Index i = rows.class_of[A.index[p]];
      if (terms[i] == 0) met.push_back(i);
      sums[i] += A.value[p];
      terms[i] += std::abs(A.value[p]);
    }
    std::sort(met.begin(), met.end());
    for (const Index i : met) {
      if (std::abs(sums[i]) > cancelled * terms[i]) {
        folded.index.push_back(i);
        folded.value.push_back(sums[i] * columns.sizes[columns.class_of[j]] / rows.sizes[i]);
      }
      sums[i] = terms[i] = 0;
    }
    folded.start.push_back(Index(folded.index.size()));
  }
  return folded;
}

}  // namespace lpwarm::folding
