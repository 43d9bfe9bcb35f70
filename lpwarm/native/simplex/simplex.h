// Simplex from any basis. Of the verdicts it gives only "infeasible", with a ray for the check.
//
// A round is dual simplex if any value is out of bounds, and else primal. Each works on a slightly
// shifted LP, so another may have to follow it, with smaller shifts. From afar, the first round has
// large shifts and loose margins, which suit a long run, and a phase I before it if need be.
#pragma once

#include "simplex/dual.h"
#include "simplex/primal.h"

namespace lpwarm {

// The margins of a first round from afar, as shares of a typical bound or cost.
struct Roughness {
  double feasible, overstep, perturbation;
};

class Simplex {
 public:
  Index outside = 0, wrong_signed = 0;  // The infeasible values and duals as this round began.
  bool is_stuck = false;
  Entries ray;  // By rows, if it is stuck because the LP seems infeasible.

  // The duals are solved for, unless the tableau `has_duals` that are those of its basis.
  Simplex(Tableau& tableau, std::optional<Roughness> rough, bool has_duals = false)
      : tab(tableau), rough_(rough), perturbation_(tableau.margins.perturbation) {
    has_duals ? tab.solve_values(1) : tab.solve();
    count_infeasibilities();
    if (has_duals && is_optimal()) {  // Only an answer needs its values refined.
      tab.solve_values(1);
      count_infeasibilities();
    }
    work_ = -tab.basis.work();
  }

  // The first round is to be one from afar after all.
  void roughen(Roughness rough) { rough_ = rough; }

  bool is_optimal() const { return outside + wrong_signed == 0; }
  bool is_in_phase_one() const { return is_in_phase_one_; }

  // In the units of docs/methods.md.
  double work() const {
    return Tableau::price * (tab.basis.work() + work_ +
                             (primal_ ? primal_->work()
                              : dual_ ? dual_->work()
                                      : 0));
  }

  // How many are left, of those that this round removes.
  Index infeasibilities() const {
    return primal_ ? primal_->pricing.infeasibilities()
           : dual_ ? dual_->pricing.infeasibilities()
                   : outside + wrong_signed;
  }

  // Goes on until the end, or until the steps or the work reach these limits.
  void run(int most_steps, double most_work) {
    while (!is_optimal() && !is_stuck && !tab.basis.stop->is_set()) {
      if (tab.steps >= most_steps || work() >= most_work) break;
      if (!primal_ && !dual_) begin_round();
      work_ += 300;
      const int refusals = tab.basis.refusals;
      StepResult result = primal_ ? primal_->step() : dual_->step();
      if (tab.basis.refusals > refusals) result = StepResult::stuck;
      if (result != StepResult::went_on) end_round(result);
    }
    if (dual_) dual_->publish();
  }

 private:
  static constexpr int most_rounds = 12;

  void count_infeasibilities() {
    const auto [values, duals] = tab.infeasibilities();
    outside = values;
    wrong_signed = duals;
  }

  void begin_round() {
    if (rough_) return begin_from_afar();
    if (outside > 0) {
      shift_costs([&](Index) { return perturbation_; });
      dual_.emplace(tab, Dual::Phase::two, tab.margins.settled, tab.margins.settled / 2);
    } else {
      primal_.emplace(tab, perturbation_);
    }
    perturbation_ /= 30;
  }

  void begin_from_afar() {
    const double cost = typical({&tab.c}), overstep = rough_->overstep * cost;
    const bool is_dual_feasible = flip_to_suit_the_duals(overstep);
    if (!is_in_phase_one_) {
      for (Index j = 0; j < tab.basis.n; ++j)
        tab.z[j] += side(j) * rough_->perturbation * (cost + std::abs(tab.c[j])) * scatter(j);
    }
    is_in_phase_one_ = !is_in_phase_one_ && !is_dual_feasible;
    if (is_in_phase_one_) {
      dual_.emplace(tab, Dual::Phase::one, rough_->feasible, overstep);
      return;
    }
    tab.solve_values(1);
    shift_costs([&](Index k) { return tab.gain(k) > overstep ? rough_->perturbation * cost : 0; });
    const double feasible = rough_->feasible * typical({&tab.lower, &tab.upper});
    dual_.emplace(tab, Dual::Phase::two, feasible, overstep);
    rough_.reset();
  }

  // Returns whether each dual then has its right sign.
  bool flip_to_suit_the_duals(double margin) {
    bool all_do = true;
    for (Index k = 0; k < tab.size(); ++k) {
      if (tab.basis.is_basic(k) || tab.gain(k) <= margin) continue;
      const double bound = tab.z[k] > 0 ? tab.lower[k] : tab.upper[k];
      if (std::isinf(bound))
        all_do = false;
      else
        tab.v[k] = bound;
    }
    return all_do;
  }

  void end_round(StepResult result) {
    work_ += primal_ ? primal_->work() : dual_->work();
    if (dual_) dual_->publish();
    Entries multipliers = dual_ ? std::move(dual_->ray) : Entries{};
    primal_.reset();
    dual_.reset();
    if (is_in_phase_one_) {  // The duals stay as they were perturbed.
      for (Index k = 0; k < tab.size(); ++k) tab.v[k] = tab.nearest_rest(k);
      return;
    }
    tab.solve();
    count_infeasibilities();
    if (is_optimal()) return;
    rounds_ += result == StepResult::stuck ? 4 : 1;
    if (proves_infeasibility(multipliers)) ray = std::move(multipliers);
    is_stuck = rounds_ >= most_rounds || !ray.empty();
  }

  // By a clear margin, and by the LP's own numbers. The check has the last word.
  bool proves_infeasibility(const Entries& multipliers) {
    double margin = 0, size = 0;
    tab.basis.sum_of_rows(multipliers).for_each([&](Index k, double entry) {
      if (std::abs(entry) <= tab.margins.settled) return;
      const double term = -entry * (entry < 0 ? tab.lower[k] : tab.upper[k]);
      margin += term;
      size += std::abs(term);
    });
    return margin > 100 * tab.margins.settled * (1 + size);
  }

  // 1 for a nonbasic entry at its lower bound, −1 for one at its upper, and else 0.
  double side(Index k) const {
    if (tab.basis.is_basic(k)) return 0;
    return (tab.v[k] == tab.lower[k]) - (tab.v[k] == tab.upper[k]);
  }

  // Gives each nonbasic dual its right sign, and a size of about `least(k)` if it has less.
  template <class Least>
  void shift_costs(Least least) {
    for (Index k = 0; k < tab.size(); ++k)
      if (!tab.basis.is_basic(k) && tab.lower[k] < tab.upper[k])
        tab.z[k] = side(k) * std::max(side(k) * tab.z[k], least(k) * scatter(k));
  }

  // About a tenth of the numbers that are neither zero nor infinite are smaller than this.
  static double typical(std::initializer_list<const Vector*> vectors) {
    constexpr int least = std::numeric_limits<double>::min_exponent - 1;
    std::array<Index, 2048> with_exponent{};
    Index count = 0;
    for (const Vector* numbers : vectors) {
      for (const double number : *numbers) {
        if (!std::isnormal(number)) continue;
        ++with_exponent[std::ilogb(number) - least];
        ++count;
      }
    }
    if (count == 0) return 1;
    int exponent = 0;
    for (Index left = count / 10; (left -= with_exponent[exponent]) >= 0;) ++exponent;
    return std::ldexp(1.0, exponent + least);
  }

  Tableau& tab;
  std::optional<Primal> primal_;
  std::optional<Dual> dual_;
  std::optional<Roughness> rough_;  // Until the round that it is for has begun.
  double perturbation_, work_ = 0;
  int rounds_ = 0;
  bool is_in_phase_one_ = false;
};

}  // namespace lpwarm
