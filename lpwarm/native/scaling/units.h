// The costs and bounds that go with a scaled matrix, in units that make them about 1.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/common.h"

namespace lpwarm {

// The size of the finite numbers among some: their Euclidean length, or the mean of those that are
// not zero.
class Size {
 public:
  void add(const double* first, const double* last) {
    double sum = 0, squares = 0, count = 0;
#pragma omp simd reduction(+ : sum, squares, count)
    for (const double* number = first; number < last; ++number) {
      const double size = std::abs(*number) < infinity ? std::abs(*number) : 0;
      sum += size;
      squares += size * size;
      count += size > 0 ? 1 : 0;
    }
    sum_ += sum;
    squares_ += squares;
    count_ += count;
  }

  double length() const { return std::sqrt(squares_); }
  double mean() const { return sum_ / std::max(count_, 1.0); }

 private:
  double sum_ = 0, squares_ = 0, count_ = 0;
};

// An LP's numbers, with the bounds of [x; Ax] stacked. They are given in the LP's own units.
struct Units {
  Vector c, lower, upper;
  double bound = 1, cost = 1;  // What the bounds and the costs have been divided by.

  // If it is to be `exact`, these two are powers of two.
  void scale(const double* rows, const double* columns, bool unit_norm, bool exact) {
    const size_t n = c.size(), size = lower.size();
    for (size_t k = 0; k < size; ++k) upper[k] = std::max(upper[k], lower[k]);
    for (size_t j = 0; j < n; ++j) c[j] *= columns[j];
    Size costs, bounds;
    costs.add(c.data(), c.data() + n);
    for (Vector* ends : {&lower, &upper}) {
      double* end = ends->data();
      for (size_t j = 0; j < n; ++j) end[j] /= columns[j];
      for (size_t k = n; k < size; ++k) end[k] *= rows[k - n];
      bounds.add(end + n, end + size);
    }
    if (bounds.mean() == 0 &&
        !unit_norm)  // As in a model of flows, where the columns give the scale.
      for (const Vector* ends : {&lower, &upper}) bounds.add(ends->data(), ends->data() + n);

    const auto unit = [&](const Size& numbers) {
      const double measured = unit_norm ? numbers.length() : numbers.mean();
      if (measured == 0) return 1.0;
      return exact ? std::ldexp(1.0, std::ilogb(measured)) : measured;
    };
    bound = unit(bounds);
    cost = unit(costs);
    divide(c, cost);
    divide(lower, bound);
    divide(upper, bound);
  }

 private:
  static void divide(Vector& numbers, double unit) {
    for (double& number : numbers) number /= unit;
  }
};

}  // namespace lpwarm
