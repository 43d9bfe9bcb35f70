// What multipliers y for the rows prove. lpwarm/check/rays.py has the argument, and judges it.
#pragma once

#include "check/bounds.h"
#include "check/sums.h"

namespace lpwarm {

struct Farkas {
  Vector weights;             // z, with zero for what vanishes.
  Vector pushed;              // The bound that each z pushes on.
  Sum margin;                 // The least that the bounds allow z·[x; Ax] to be.
  double weakest = infinity;  // The least size of a z that is not zero.
  bool is_ray = true;         // Whether each z that has no bound to push on vanishes.
  bool blurred = false;       // Whether a sum was taken for zero that may not be.

  void add(Index k, double z, double rest, double bound) {
    if (z == 0) return;
    weights[k] = z;
    pushed[k] = bound;
    weakest = std::min(weakest, std::abs(z));
    margin.add(bound, z);
    margin.low += bound * rest;
  }
};

// A sum is zero under the share `data` of its terms, and vanishes under the share `relative`. It is
// blurred if its error is over `blur` times its smallest term.
LPWARM_VECTORISED inline Farkas farkas(const Compressed& A, Bounds columns, Bounds rows, Vector y,
                                       double data, double relative, double blur) {
  Farkas found{Vector(A.lines + y.size()), Vector(A.lines + y.size()), {}};
  for (Index i = 0; i < Index(y.size()); ++i) {
    if (std::isinf(rows.pushed(i, y[i]))) y[i] = 0;
    found.add(A.lines + i, y[i], 0, rows.pushed(i, y[i]));
  }
  for (Index j = 0; j < A.lines; ++j) {
    Sum sum;
    for (Index p = A.start[j]; p < A.start[j + 1]; ++p)
      if (const double weight = y[A.index[p]]; weight != 0) sum.add(-A.value[p], weight);
    const double z = sum.value(), size = std::abs(z), bound = columns.pushed(j, z);
    const bool vanishes = size <= relative * sum.size;
    found.blurred |= vanishes && std::max(size, data * sum.size) > blur * sum.smallest;
    if (std::isinf(bound) || size <= data * sum.size) {
      found.is_ray &= vanishes;
    } else {
      found.add(j, z, sum.minus(z), bound);
    }
  }
  return found;
}

}  // namespace lpwarm
