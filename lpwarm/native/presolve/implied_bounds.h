// Ranges that shrink as lines are read, each of which holds a sum within a side. The rows do that
// to the values, and the columns to the duals. The new bounds never enter the LP, so postsolve has
// nothing to undo. But the lines that they rest on must stay.
#pragma once

#include <array>

#include "presolve/linked_matrix.h"
#include "presolve/reach.h"
#include "presolve/rules.h"

namespace lpwarm::presolve {

class ImpliedBounds {
 public:
  // A line, whose entry there is `a`, has moved a bound of k.
  struct Step {
    Index k, source;
    double a;
    Status side;
  };

  std::vector<Range> range;
  std::vector<Step> steps;

  explicit ImpliedBounds(std::vector<Range> given)
      : range(std::move(given)), source_(range.size(), {-1, -1}), is_needed_(range.size()) {}

  // The line's sum goes no further than `side` in this sense. Returns by how much it must go
  // further all the same, where that is clear, and then changes nothing. Else zero.
  double read(Index source, LinkedMatrix::Line line, double sense, double side,
              const Limits& limits) {
    End nearest;
    for (const auto [k, a] : line) {
      nearest.add(a * range[k].end(-sense * a));
      if (!nearest.is_nearly_finite()) return 0;
    }
    const auto [sum, terms] = nearest.whole();
    if (const double excess = sense * (sum - side);
        nearest.is_finite() && excess > limits.rounding * terms)
      return excess;
    const size_t before = steps.size();
    for (const auto [k, a] : line) {
      const double way = sense * a, own = a * range[k].end(-way);
      if (!nearest.is_finite_without(own)) continue;
      const Sized others = nearest.without(own);
      const double size = std::abs(side) + others.size;
      double most = side - others.value;
      if (most != 0 && std::abs(most) < cancelled * size) most += sense * limits.clear * size;
      double& bound = range[k].end(way);
      if (sense * (a * bound - most) <= limits.clear * size) continue;
      bound = most / a;
      steps.push_back({k, source, a, towards(way)});
      source_[k][way > 0] = source;
    }
    if (steps.size() > before)
      for (const auto [k, a] : line) need(source_[k][sense * a < 0]);
    return 0;
  }

  // Whether the ranges alone keep the line's sum within `side` in this sense.
  bool satisfy(LinkedMatrix::Line line, double sense, double side, const Limits& limits) const {
    double sum = 0, size = 0;
    for (const auto [k, a] : line) {
      const double term = a * range[k].end(sense * a);
      if (std::isinf(term)) return false;
      sum += term;
      size += std::abs(term);
    }
    return sense * (sum - side) <= limits.rounding * size;
  }

  // For each line, whether some bound rests on it. No line may be read after this.
  std::vector<char> sources() {
    for (const Step& step : steps) need(source_[step.k][step.side == at_upper]);
    return std::move(is_needed_);
  }

 private:
  static constexpr double cancelled = 1e-3;  // A smaller share of its terms gets a margin.

  void need(Index source) {
    if (source >= 0) is_needed_[source] = true;
  }

  std::vector<std::array<Index, 2>> source_;
  std::vector<char> is_needed_;
};

}  // namespace lpwarm::presolve
