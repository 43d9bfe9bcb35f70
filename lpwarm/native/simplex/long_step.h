// The ratio test of dual simplex. An entry with two bounds can change sides instead of entering.
// That uses up part of the leaving value's excess, and the step goes on while some is left.
//
// Fourer (1994), "Notes on the dual simplex method".
// Koberstein (2005), "The dual simplex method", on ending at a steep breakpoint, as Harris does.
#pragma once

#include <algorithm>

#include "lu/lists.h"

namespace lpwarm {

// Where the dual of an entry reaches zero.
struct Breakpoint {
  double step, speed;
  double relief;  // What its change of sides would take off the excess.
  Index entry;
};

class LongStep {
 public:
  double work = 0;

  // A dual may end so far on the wrong side.
  explicit LongStep(double overstep) : overstep_(overstep) {}

  void begin(double excess) {
    points_.clear();
    excess_ = excess;
    limit_ = std::numeric_limits<double>::max();
    prune_at_ = 32;
  }

  // No breakpoint from here on matters.
  double limit() const { return limit_; }

  void add(Index entry, double step, double speed, double width) {
    const double relief = std::min(speed * width, excess_);
    points_.push_back({step, speed, relief, entry});
    if (relief == excess_) limit_ = std::min(limit_, step + overstep_ / speed);
    if (points_.size() < prune_at_) return;
    prune();
    prune_at_ = 2 * points_.size() + 32;
  }

  // The entry that enters. There is none if over `feasible` of the excess is left after all flips.
  const Breakpoint* choose(double feasible) {
    const double last = prune();
    double steepest = 0, relief = 0, farthest = 0;
    for (const Breakpoint& at : points_) {
      steepest = std::max(steepest, at.speed);
      farthest = std::max(farthest, at.step);
      relief += at.relief;
    }
    if (points_.empty() || (last == infinity && excess_ - relief > feasible)) return nullptr;
    const Breakpoint* best = steepest_from(std::min(last, farthest));
    const double steep = steepest / 10;
    if (best->speed >= steep) return best;
    best = nullptr;
    for (const Breakpoint& at : points_)
      if (at.speed >= steep && (!best || at.step > best->step)) best = &at;
    return best;
  }

  // Calls flip(entry) for each that the step takes clearly past zero.
  template <class Flip>
  void for_each_passed(double step, Flip flip) const {
    for (const Breakpoint& at : points_)
      if ((step - at.step) * at.speed > overstep_ && at.relief < excess_) flip(at.entry);
  }

 private:
  struct Share {
    double step, relief;
  };

  const Breakpoint* steepest_from(double step) const {
    const Breakpoint* best = nullptr;
    for (const Breakpoint& at : points_)
      if ((step - at.step) * at.speed <= overstep_ && (!best || at.speed > best->speed)) best = &at;
    return best;
  }

  // Lowers the limit as far as it goes, drops what lies beyond, and returns the last step.
  double prune() {
    work += 10 * points_.size();
    drop_those_beyond();
    const double last = last_step();
    for (const Breakpoint& at : points_)
      limit_ = std::min(limit_, at.step >= last ? at.step + overstep_ / at.speed : limit_);
    drop_those_beyond();
    return last;
  }

  void drop_those_beyond() {
    size_t kept = 0;
    for (const Breakpoint at : points_) {
      points_[kept] = at;
      kept += at.step <= limit_;
    }
    points_.resize(kept);
  }

  // The least step by which the reliefs add up to the excess: a weighted median, by Hoare's way.
  double last_step() {
    shares_.resize(points_.size());
    for (size_t t = 0; t < points_.size(); ++t) shares_[t] = {points_[t].step, points_[t].relief};
    double left = excess_, found = infinity;
    while (!shares_.empty()) {
      const double guess = shares_[shares_.size() / 2].step;
      double relief = 0;
      for (const Share at : shares_) relief += at.relief * (at.step <= guess);
      const bool is_enough = relief >= left;
      if (is_enough)
        found = guess;
      else
        left -= relief;
      size_t kept = 0;
      for (const Share at : shares_) {
        shares_[kept] = at;
        kept += is_enough ? at.step < guess : at.step > guess;
      }
      shares_.resize(kept);
    }
    return found;
  }

  double overstep_, excess_ = 0, limit_ = 0;
  size_t prune_at_ = 0;
  std::vector<Breakpoint> points_;
  std::vector<Share> shares_;
};

}  // namespace lpwarm
