// How far a sum can go, when each of its terms has a range.
#pragma once

#include "presolve/state.h"

namespace lpwarm::presolve {

// A sum, and the sizes of its terms added up, by which its rounding is judged.
struct Sized {
  double value, size;
};

// One end. The largest term is kept apart, so that leaving it out leaves none of its rounding.
class End {
 public:
  void add(double term) {
    const bool is_open = std::isinf(term);
    open_ += is_open;
    term = is_open ? 0 : term;
    const bool leads = std::abs(term) > std::abs(largest_);
    const double lesser = leads ? largest_ : term;
    largest_ = leads ? term : largest_;
    rest_ += lesser;
    size_ += std::abs(lesser);
  }

  bool is_finite() const { return open_ == 0; }
  Sized whole() const { return {largest_ + rest_, std::abs(largest_) + size_}; }

  bool is_nearly_finite() const { return open_ < 2; }
  bool is_finite_without(double term) const { return open_ == Index(std::isinf(term)); }
  Sized without(double term) const {
    if (term == largest_) return {rest_, size_};
    return {whole().value - (std::isinf(term) ? 0 : term), whole().size};
  }

 private:
  double largest_ = 0, rest_ = 0, size_ = 0;
  Index open_ = 0;
};

struct Reach {
  End least, most;
  double widest = 0;  // Of the terms' ranges.

  Reach() = default;

  template <class Line>
  Reach(const Line& line, const std::vector<Range>& ranges) {
    for (const auto [k, a] : line) {
      const double one = a * ranges[k].lower, other = a * ranges[k].upper;
      least.add(std::min(one, other));
      most.add(std::max(one, other));
      widest = std::max(widest, std::abs(one - other));
    }
  }

  const End& end(double sense) const { return sense > 0 ? most : least; }

  // Whether this side of the sum is near enough to hold some term within its range, or, with a
  // share under zero, well inside it.
  bool may_hold(double sense, double side, double share) const {
    const End& nearest = end(-sense);
    if (!nearest.is_finite()) return nearest.is_nearly_finite();
    const auto [value, size] = nearest.whole();
    return sense * (side - value) <= widest + share * (std::abs(side) + size);
  }

  // Whether the sum's side in this sense, which is finite, keeps an entry with the factor `a`
  // within its bound, but for a share of the terms.
  bool holds(double a, Range range, double sense, Range sides, double share) const {
    const double way = a > 0 ? sense : -sense, side = sides.end(way), own = a * range.end(-sense);
    const End& others = end(-way);
    if (!others.is_finite_without(own)) return false;
    const auto [value, size] = others.without(own);
    return way * (side - value - a * range.end(sense)) <= share * (std::abs(side) + size);
  }
};

}  // namespace lpwarm::presolve
