// Primal simplex with Devex pricing, from a basis whose values are within their bounds.
//
// Maros (2003), "Computational techniques of the simplex method".
// Harris (1973), "Pivot selection methods of the Devex LP code".
#pragma once

#include "simplex/pricing.h"

namespace lpwarm {

class Primal {
 public:
  Pricing pricing;

  // Each basic value moves about `perturbation` off its bounds, so a step seldom has length 0.
  // Edges are measured in the entries that are nonbasic now, which gives each a length of 1.
  Primal(Tableau& tableau, double perturbation)
      : pricing(tableau.size()), tab(tableau), weight_(tab.size(), 1), is_reference_(tab.size()) {
    for (Index k = 0; k < tab.size(); ++k) {
      is_reference_[k] = !tab.basis.is_basic(k);
      if (is_reference_[k]) {
        notice(k);
        continue;
      }
      const double room = std::min(perturbation * scatter(k), (tab.upper[k] - tab.lower[k]) / 2);
      tab.v[k] = std::min(std::max(tab.v[k], tab.lower[k] + room), tab.upper[k] - room);
    }
  }

  double work() const { return work_; }

  StepResult step() {
    const Index j = pricing.choose();
    if (j < 0) return StepResult::done;
    const double slope = tab.gather_column(j);
    tab.z[j] = slope;
    if (tab.gain(j) <= tab.margins.settled) {
      pricing.forget(j);
      return StepResult::went_on;
    }

    double weight = is_reference_[j];
    const Candidates& column = tab.candidates;
    for (Index t = 0; t < column.count; ++t)
      weight += is_reference_[column.entry[t]] * column.rate[t] * column.rate[t];
    work_ += 6 * column.count;
    if (!tab.move_towards(j, slope > 0 ? tab.lower[j] : tab.upper[j])) return StepResult::stuck;
    ++tab.steps;
    if (tab.basis.is_basic(j)) {
      tab.z[j] = 0;
      tab.row(j, [&](Index k, double entry) {
        tab.z[k] -= slope * entry;
        weight_[k] = std::max(weight_[k], float(std::min(entry * entry * weight, 1e30)));
        notice(k);
        work_ += 4;
      });
      weight_[j] = 1;
    }
    notice(j);
    return StepResult::went_on;
  }

 private:
  void notice(Index k) { pricing.note(k, tab.gain(k), weight_[k], tab.margins.settled); }

  Tableau& tab;
  double work_ = 0;
  std::vector<float> weight_;
  std::vector<char> is_reference_;
};

}  // namespace lpwarm
