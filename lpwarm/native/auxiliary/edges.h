// Steps along the edges of a dense LP, on a tableau T that holds them all.
//
// Raising the held entry j by one moves the loose entries by column j of T. A step is one update of
// rank one, and the same pass over T gives the exact lengths of the next edges. Dual steps come
// first, on duals that are shifted to have the right signs, and then primal steps.
//
// Rosen (1960), "The gradient projection method for nonlinear programming. Part I".
// Forrest and Goldfarb (1992), "Steepest-edge simplex algorithms for linear programming".
#pragma once

#include <random>

#include "auxiliary/corner.h"

namespace lpwarm {

enum class EdgeEnding { optimum, ray, conflict, paused };

// Some entries of [x; Ax], in the order of the tableau's rows or of its columns.
struct EdgeEntries {
  List entry;
  Vector value, lower, upper;

  Index size() const { return Index(entry.size()); }

  void swap(Index k, EdgeEntries& other, Index place) {
    std::swap(entry[k], other.entry[place]);
    std::swap(value[k], other.value[place]);
    std::swap(lower[k], other.lower[place]);
    std::swap(upper[k], other.upper[place]);
  }
};

// T −= column · rowᵀ. `squares` gets the squared lengths of the new rows, or of the new columns.
LPWARM_VECTORISED inline void update_tableau(double* T, const Vector& column, const Vector& row,
                                             bool by_rows, Vector& squares) {
  const size_t m = column.size(), n = row.size();
  squares.assign(by_rows ? m : n, 0.0);
  const double* across = row.data();
  double* sums = squares.data();
  for (size_t i = 0; i < m; ++i, T += n) {
    const double factor = column[i];
    if (by_rows) {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (size_t j = 0; j < n; ++j) {
        T[j] -= factor * across[j];
        sum += T[j] * T[j];
      }
      sums[i] = sum;
    } else {
#pragma omp simd
      for (size_t j = 0; j < n; ++j) {
        T[j] -= factor * across[j];
        sums[j] += T[j] * T[j];
      }
    }
  }
}

class Edges {
 public:
  EdgeEntries loose, held;
  Vector ray;  // How the loose entries and then the held ones move, if that is the ending.
  int steps = 0;

  // T is row-major. An error up to `feasibility` is let be, and the other two are the ratio test's.
  Edges(Vector T, EdgeEntries loose_, EdgeEntries held_, Vector duals, double feasibility,
        double slowest, double overstep)
      : loose(std::move(loose_)),
        held(std::move(held_)),
        T_(std::move(T)),
        duals_(std::move(duals)),
        feasibility_(feasibility),
        slowest_(slowest),
        overstep_(overstep) {
    shift_duals();
    measure_edges();
  }

  EdgeEnding run(int most_steps) {
    for (const int last = steps + most_steps; steps < last; ++steps) {
      if (!is_feasible_) {
        if (const Index i = most_violated(); i >= 0) {
          if (!dual_step(i)) return EdgeEnding::conflict;
          continue;
        }
        is_feasible_ = true;
        measure_edges();
      }
      const Index j = steepest_edge();
      if (j < 0) return EdgeEnding::optimum;
      if (!primal_step(j)) return EdgeEnding::ray;
    }
    return EdgeEnding::paused;
  }

  std::vector<int8_t> sides() const {
    std::vector<int8_t> sides(held.size(), at_zero);
    for (Index j = 0; j < held.size(); ++j) {
      if (held.value[j] == held.upper[j]) sides[j] = at_upper;
      if (held.value[j] == held.lower[j]) sides[j] = at_lower;
    }
    return sides;
  }

 private:
  double* row(Index i) { return T_.data() + size_t(i) * held.size(); }

  bool can_move(Index j, double direction) const {
    return direction > 0 ? held.value[j] < held.upper[j] : held.value[j] > held.lower[j];
  }

  // No dual stays at zero unless its entry is free, so that the dual steps do not cycle.
  void shift_duals() {
    std::minstd_rand random;
    shifted_.resize(held.size());
    for (Index j = 0; j < held.size(); ++j) {
      const double least = 10 * overstep_ * (1 + double(random()) / std::minstd_rand::max());
      shifted_[j] = (can_move(j, 1) - can_move(j, -1)) * std::max(std::abs(duals_[j]), least);
    }
  }

  void measure_edges() {
    column_.assign(loose.size(), 0.0);
    row_.assign(held.size(), 0.0);
    update_tableau(T_.data(), column_, row_, !is_feasible_, squares_);
  }

  Index most_violated() const {
    Index worst = -1;
    double most = 0;
    for (Index i = 0; i < loose.size(); ++i) {
      const double miss =
          std::max(loose.lower[i] - loose.value[i], loose.value[i] - loose.upper[i]);
      if (miss > feasibility_ && miss * miss > most * (1 + squares_[i])) {
        worst = i;
        most = miss * miss / (1 + squares_[i]);
      }
    }
    return worst;
  }

  Index steepest_edge() const {
    Index best = -1;
    double most = 0;
    for (Index j = 0; j < held.size(); ++j) {
      const double dual = duals_[j], slope = dual * dual / (1 + squares_[j]);
      if (std::abs(dual) > feasibility_ && slope > most && can_move(j, -dual)) {
        best = j;
        most = slope;
      }
    }
    return best;
  }

  // Hold the loose entry i at the bound that it breaks, and release the one whose dual reaches
  // zero.
  bool dual_step(Index i) {
    const bool is_above = loose.value[i] > loose.upper[i];
    const Vector zeros(held.size());
    Vector gaps(held.size());
    for (Index j = 0; j < held.size(); ++j) {
      const double needed = is_above ? -row(i)[j] : row(i)[j];
      row_[j] = std::abs(needed);
      gaps[j] = can_move(j, needed) ? (needed > 0 ? shifted_[j] : -shifted_[j]) : infinity;
    }
    const Index j = ratio_test(held.size(), zeros.data(), row_.data(), zeros.data(), gaps.data(),
                               slowest_, overstep_)
                        .constraint;
    if (j < 0) return false;
    take_column(j);
    exchange(i, j, is_above);
    return true;
  }

  // Release the held entry j, and hold the one that blocks its edge.
  bool primal_step(Index j) {
    const double sense = duals_[j] < 0 ? 1 : -1;
    take_column(j);
    Vector rates = column_;
    scale(rates, sense);
    const Block block = ratio_test(loose.size(), loose.value.data(), rates.data(),
                                   loose.lower.data(), loose.upper.data(), slowest_, overstep_);
    const double other_bound = sense > 0 ? held.upper[j] : held.lower[j];
    if (const double width = std::abs(other_bound - held.value[j]); width < block.step) {
      add(loose.value, width, rates);
      held.value[j] = other_bound;
    } else if (block.constraint >= 0) {
      exchange(block.constraint, j, rates[block.constraint] > 0);
    } else {
      ray = std::move(rates);
      ray.resize(size_t(loose.size()) + held.size());
      ray[loose.size() + j] = sense;
      return false;
    }
    return true;
  }

  void take_column(Index j) {
    for (Index i = 0; i < loose.size(); ++i) column_[i] = row(i)[j];
  }

  // `column_` is column j of T.
  void exchange(Index i, Index j, bool to_upper) {
    const double pivot = column_[i], bound = to_upper ? loose.upper[i] : loose.lower[i];
    const double step = (bound - loose.value[i]) / pivot;
    add(loose.value, step, column_);
    loose.value[i] = bound;
    held.value[j] += step;
    loose.swap(i, held, j);

    // With zeros in row i and column j of T, one update gives those their new entries too.
    row_.assign(row(i), row(i) + held.size());
    row_[j] = -1;
    scale(row_, 1 / pivot);
    for (Vector* duals : {&duals_, &shifted_}) add(*duals, -std::exchange((*duals)[j], 0.0), row_);
    std::fill_n(row(i), held.size(), 0.0);
    for (Index k = 0; k < loose.size(); ++k) row(k)[j] = 0;
    column_[i] = 1;
    update_tableau(T_.data(), column_, row_, !is_feasible_, squares_);
  }

  Vector T_, duals_, shifted_, row_, column_;
  Vector squares_;  // Those of T's rows for the dual steps, and then of its columns.
  double feasibility_, slowest_, overstep_;
  bool is_feasible_ = false;
};

}  // namespace lpwarm
