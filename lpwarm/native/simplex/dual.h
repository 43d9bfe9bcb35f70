// Dual simplex with steepest edge and bound flips. A dual of the wrong sign counts as zero, which
// shifts its cost, so any basis will do.
//
// Forrest and Goldfarb (1992), "Steepest-edge simplex algorithms", for the weights.
// Koberstein (2005), "The dual simplex method", for phase I.
#pragma once

#include "simplex/long_step.h"
#include "simplex/pricing.h"

namespace lpwarm {

class Dual {
 public:
  // Phase I is the same method on other bounds: a box of size 1 where the LP has no bound, and 0
  // where it has. Its optimum has the least wrong-signed duals.
  enum class Phase { one, two };

  Pricing pricing;
  Entries ray;  // If it is stuck on a row that no move can bring within bounds: its multipliers.

  // In phase II, the tableau's values must be those of its basis.
  // Values may end `feasible` outside their bounds, and duals may overstep zero by `overstep`.
  Dual(Tableau& tableau, Phase phase, double feasible, double overstep)
      : pricing(tableau.size()),
        tab(tableau),
        phase_(phase),
        feasible_(feasible),
        overstep_(overstep),
        at_(tableau.size()),
        side_(tableau.size()),
        long_step_(overstep) {
    Vector values(tab.size());
    for (Index k = 0; k < tab.size(); ++k) values[k] = place(k);
    if (phase == Phase::one || values != tab.v) tab.basis.solve_values(values, 1);
    for (Index k = 0; k < tab.size(); ++k) {
      at_[k].value = values[k];
      if (tab.basis.is_basic(k)) notice(k);
    }
  }

  double work() const { return work_ + long_step_.work; }

  StepResult step() {
    const Index k = pricing.choose();
    if (k < 0) return StepResult::done;
    if (!tab.basis.is_basic(k)) return StepResult::stuck;  // A new factor has repaired the basis.
    const Entries& inverse_row = tab.basis.inverse_row(k);
    double weight = 0;
    for (const Entry entry : inverse_row) weight += entry.value * entry.value;
    if (std::exchange(at_[k].weight, weight) < weight / 16) {  // It only seemed the best.
      notice(k);
      return StepResult::went_on;
    }

    const double sense = at_[k].value < at_[k].lower ? 1 : -1;
    const TableauRow& row = tab.basis.row_of_inverse_row();
    const Breakpoint* const entering = ratio_test(row, sense, at_[k].excess());
    if (!entering) {
      if (phase_ == Phase::two)
        for (const auto [i, value] : inverse_row) ray.emplace_back(i, -sense * value);
      return StepResult::stuck;
    }

    const Index j = entering->entry;
    const double pivot = row[j];
    flip_those_before(entering->step);
    if (!tab.basis.begin_with_inverse_row(j, pivot)) return StepResult::went_on;
    move_values(j, k, pivot, sense > 0 ? at_[k].lower : at_[k].upper);
    row.add_to(tab.z, sense * entering->step);
    tab.z[k] = sense * entering->step;
    tab.z[j] = 0;
    side_[k] = at_[k].lower < at_[k].upper ? sense : 0;
    side_[j] = 0;
    tab.basis.exchange(j, k, pivot);
    ++tab.steps;
    return StepResult::went_on;
  }

  // Gives the tableau the weights, and the values unless they are those of phase I.
  void publish() {
    for (Index k = 0; k < tab.size(); ++k) {
      tab.weights[k] = float(std::min(at_[k].weight, 1e30));
      if (phase_ == Phase::two) tab.v[k] = at_[k].value;
    }
  }

 private:
  // What a step reads of each basic entry that moves, side by side in memory.
  struct alignas(32) Standing {
    double value, lower, upper, weight;

    double excess() const { return std::max(lower - value, value - upper); }
  };

  static constexpr double either_side = 2;

  // Sets the bounds of an entry, and returns its value. With two, its dual says at which it rests.
  double place(Index k) {
    double lower = tab.lower[k], upper = tab.upper[k];
    if (phase_ == Phase::one) {
      const double reach = tab.is_free(k) ? 1000 : 1;
      lower = std::isinf(lower) ? -reach : 0;
      upper = std::isinf(upper) ? reach : 0;
    }
    at_[k] = {0, lower, upper, tab.weights[k]};
    if (tab.basis.is_basic(k)) return phase_ == Phase::one ? 0 : tab.v[k];
    if (lower == upper) return lower;
    if (std::isinf(lower) && std::isinf(upper)) {
      side_[k] = either_side;
      return 0;
    }
    const bool is_up = std::abs(tab.z[k]) > overstep_ ? tab.z[k] < 0 : tab.v[k] == tab.upper[k];
    side_[k] = std::isinf(lower) || (is_up && upper < infinity) ? -1 : 1;
    return side_[k] > 0 ? lower : upper;
  }

  void notice(Index k) { pricing.note(k, at_[k].excess(), at_[k].weight, feasible_); }

  double width(Index j) const { return at_[j].upper - at_[j].lower; }

  // Entry j enters, and takes entry k to its bound.
  void move_values(Index j, Index k, double pivot, double bound) {
    const double move = (at_[k].value - bound) / pivot, weight = at_[k].weight / (pivot * pivot);
    const double twice = 2 / pivot, least = 1 / (pivot * pivot * tab.basis.squared_length(k));
    work_ += 2 * tab.basis.finish_with_inverse_row([&](Index i, double entry, double product) {
      Standing& at = at_[i];
      at.value -= move * entry;
      at.weight = std::max(at.weight + entry * (entry * weight - twice * product),
                           std::max(entry * entry * least, 1e-4));
      notice(i);
    });
    at_[k].value = bound;
    pricing.forget(k);
    at_[j].value += move;
    at_[j].weight = weight;
    notice(j);
  }

  const Breakpoint* ratio_test(const TableauRow& row, double sense, double excess) {
    const double *const z = tab.z.data(), *const sides = side_.data();
    long_step_.begin(excess);
    double limit = long_step_.limit();
    row.for_each([&](Index j, double entry) {
      const double side = sides[j];
      double speed = -sense * side * entry, gap = positive_part(side * z[j]);
      if (side == either_side) {
        speed = std::abs(entry);
        gap = 0;
      }
      if (!(gap < limit * speed) || speed <= tab.margins.slowest) return;
      long_step_.add(j, gap / speed, speed, width(j));
      limit = long_step_.limit();
    });
    return long_step_.choose(feasible_);
  }

  void flip_those_before(double step) {
    flips_.clear();
    long_step_.for_each_passed(step, [&](Index j) {
      flips_.emplace_back(j, side_[j] * width(j));
      at_[j].value = side_[j] > 0 ? at_[j].upper : at_[j].lower;
      side_[j] = -side_[j];
    });
    if (flips_.empty()) return;
    tab.basis.columns(flips_, [&](Index i, double sum) {
      at_[i].value -= sum;
      notice(i);
    });
  }

  Tableau& tab;
  Phase phase_;
  double feasible_, overstep_;
  std::vector<Standing> at_;
  Vector side_;  // 1 at the lower bound, −1 at the upper, and 0 for an entry that cannot enter.
  LongStep long_step_;
  double work_ = 0;
  Entries flips_;
};

}  // namespace lpwarm
