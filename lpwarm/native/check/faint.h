// Whether rounding could hide a faint term: one that is tiny beside the others in its sum.
//
// A term is hidden if its own sum is off by as much. It can also be hidden in another sum, since
// the unknown that answers for it in one sum passes the change on to the others that it is in. So
// each faint term is carried a few sums further, and is set against the error of each. Only the
// sums around a term have a say, however large the LP is.
#pragma once

#include "check/sums.h"

namespace lpwarm {

// The sums of one side: the rows, or the reduced costs. Those that do not bind have no part here.
class FaintTerms {
 public:
  explicit FaintTerms(Index sums) : term_(sums, infinity), error_(sums, unbound) {}

  void note(Index k, const Sum& sum, double error, double faint_share) {
    error_[k] = std::max(error, 0.0);
    if (sum.smallest >= faint_share * sum.size) return;
    term_[k] = sum.smallest;
    any_ = true;
  }

  bool binds(Index k) const { return error_[k] != unbound; }

  // The largest ratio of an error to a term that has been carried to it. `each_entry(take)` calls
  // take(sum, unknown, coefficient) for each of the matrix's `entries` that links the two.
  template <class EachEntry>
  double carried_blur(Index unknowns, Index entries, int steps, EachEntry each_entry) {
    if (!any_ || steps == 0) return 0;
    std::vector<Link> links;
    links.reserve(entries);
    each_entry([&](Index k, Index j, double a) {
      if (binds(k)) links.push_back({k, j, std::abs(a)});
    });
    Vector change(unknowns, infinity);
    for (int step = 0; step < steps; ++step) {
      for (const auto [k, j, size] : links) change[j] = std::min(change[j], term_[k] / size);
      for (const auto [k, j, size] : links) term_[k] = std::min(term_[k], change[j] * size);
    }
    double blur = 0;
    for (size_t k = 0; k < term_.size(); ++k)
      if (error_[k] > 0) blur = std::max(blur, error_[k] / term_[k]);
    return blur;
  }

 private:
  struct Link {
    Index sum, unknown;
    double size;
  };

  static constexpr double unbound = -1;

  Vector term_, error_;
  bool any_ = false;
};

}  // namespace lpwarm
