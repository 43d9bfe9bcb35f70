// Primal simplex with projected steepest edge, from a basis whose values are within their bounds.
//
// Maros (2003), "Computational techniques of the simplex method".
// Forrest and Goldfarb (1992), "Steepest-edge simplex algorithms", for the weights.
#pragma once

#include "simplex/pricing.h"

namespace lpwarm {

class Primal {
 public:
  Pricing pricing;

  // Each basic value moves about `perturbation` off its bounds, so a step seldom has length 0.
  // Edges are measured in the entries that are nonbasic now, which gives each a length of 1.
  Primal(Tableau& tableau, double perturbation)
      : pricing(tableau.size()),
        tab(tableau),
        weight_(tab.size(), 1),
        is_reference_(tab.size()),
        rises_(tab.size()),
        falls_(tab.size()),
        overlap_(tab.basis.m) {
    for (Index k = 0; k < tab.size(); ++k) {
      is_reference_[k] = !tab.basis.is_basic(k);
      if (is_reference_[k]) {
        place(k);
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
    if (tab.basis.is_basic(j)) return StepResult::stuck;  // A new factor has repaired the basis.
    const double slope = tab.z[j] = tab.gather_column(j);
    if (tab.gain(j) <= tab.margins.settled) {
      pricing.forget(j);
      return StepResult::went_on;
    }

    weight_[j] = measure_edge(j);
    const double goal = slope > 0 ? tab.lower[j] : tab.upper[j];
    const Block block = tab.block_on_the_way(j, goal);
    const Index k = block.constraint < 0 ? -1 : tab.candidates.entry[block.constraint];
    if (k >= 0) {
      tab.basis.solve_transposed(edge_, overlaps_);
      tab.basis.inverse_row(k);
    }
    if (!tab.move(j, goal, block)) {
      tab.met_ray = true;
      return StepResult::stuck;
    }
    ++tab.steps;
    place(j);
    if (tab.basis.is_basic(j)) turn_edges(j, k, slope);
    return StepResult::went_on;
  }

 private:
  // Says which ways an entry can move.
  void place(Index k) {
    const bool is_idle = tab.basis.is_basic(k);
    rises_[k] = !is_idle && tab.v[k] < tab.upper[k];
    falls_[k] = !is_idle && tab.v[k] > tab.lower[k];
    notice(k);
  }

  double gain(Index k) const { return std::max(-tab.z[k] * rises_[k], tab.z[k] * falls_[k]); }
  void notice(Index k) { pricing.note(k, gain(k), weight_[k], tab.margins.settled); }

  // Keeps the part of the gathered column that is measured, and returns its squared length.
  double measure_edge(Index j) {
    const Candidates& column = tab.candidates;
    double weight = is_reference_[j];
    edge_.clear();
    for (Index t = 0; t < column.count; ++t) {
      if (!is_reference_[column.entry[t]]) continue;
      edge_.emplace_back(column.entry[t], -column.rate[t]);
      weight += column.rate[t] * column.rate[t];
    }
    work_ += 6 * column.count;
    return std::max(weight, least_weight);
  }

  // What a step does to each other edge: that loses a multiple of the edge which was taken.
  struct Turn {
    double inverse_pivot, slope, weight, is_reference;

    void apply(double entry, double overlap, float is_measured, double& dual,
               double& length) const {
      const double share = entry * inverse_pivot;
      const double least = is_measured + is_reference * share * share + least_weight;
      dual -= slope * share;
      const double turned = length + share * (share * weight - 2 * overlap);
      length = turned > least ? turned : least;
    }
  };

  // Entry j has taken the place of k.
  void turn_edges(Index j, Index k, double slope) {
    const TableauRow& row = tab.basis.row_of_inverse_row();
    const Turn turn{1 / row[j], slope, weight_[j], is_reference_[j]};
    row.is_dense() ? turn_all(row, turn) : turn_listed(row, turn);
    tab.z[j] = 0;
    tab.z[k] = -slope * turn.inverse_pivot;
    weight_[k] = std::max(turn.weight * turn.inverse_pivot * turn.inverse_pivot, least_weight);
    place(k);
  }

  void turn_listed(const TableauRow& row, const Turn& turn) {
    const Compressed columns = tab.basis.by_columns();
    for (const auto [i, value] : overlaps_) overlap_[i] = value;
    row.for_each([&](Index t, double entry) {
      if (std::abs(entry) <= negligible || rises_[t] + falls_[t] == 0) return;
      turn.apply(entry, columns.dot(t, overlap_.data()), is_reference_[t], tab.z[t], weight_[t]);
      notice(t);
      work_ += 4 + 0.5 * (columns.start[t + 1] - columns.start[t]);
    });
    for (const Entry entry : overlaps_) overlap_[entry.index] = 0;
  }

  // The basic entries get numbers too, which nothing reads.
  LPWARM_VECTORISED void turn_all(const TableauRow& row, const Turn turn) {
    if (!overlap_row_) overlap_row_.emplace(tab.size());
    work_ += overlap_row_->sum(tab.basis.by_rows(), overlaps_) - tab.size() / 2;
    const double *entries = row.data(), *overlaps = overlap_row_->data();
    const float *measured = is_reference_.data(), *rises = rises_.data(), *falls = falls_.data();
    double *duals = tab.z.data(), *weights = weight_.data();
    const double margin = tab.margins.settled;
    float* merits = pricing.all_merits();
    const Index size = tab.size();
#pragma omp simd
    for (Index t = 0; t < size; ++t) {
      turn.apply(entries[t], overlaps[t], measured[t], duals[t], weights[t]);
      const double down = -duals[t] * rises[t], up = duals[t] * falls[t];
      merits[t] = Pricing::merit(down > up ? down : up, weights[t], margin);
    }
  }

  static constexpr double least_weight = 1e-4;

  Tableau& tab;
  double work_ = 0;
  Vector weight_;
  std::vector<float> is_reference_, rises_, falls_;  // 1 or 0.
  Entries edge_, overlaps_;
  Vector overlap_;  // By rows. Its product with a column is that of the two edges.
  std::optional<TableauRow> overlap_row_;
};

}  // namespace lpwarm
