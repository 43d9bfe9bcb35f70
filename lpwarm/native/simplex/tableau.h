// A pair on a basis: what the crossover and both simplex methods work on.
//
// The values are v = [x; Ax] and the duals z = [c − Aᵀy; y]. A step updates them in place, and may
// shift one by a hair to keep it feasible. `solve` starts again from the LP's own numbers.
#pragma once

#include "common/ratio_test.h"
#include "simplex/working_basis.h"

namespace lpwarm {

struct Margins {
  double slowest;       // A smaller entry of the tableau is never a pivot.
  double settled;       // By how much a step may overstep a bound, or a dual its sign.
  double flat;          // A direction along which the objective changes more slowly is level.
  double perturbation;  // By how much simplex pulls apart the ties of a degenerate vertex.
};

// The candidates of a ratio test, which all move with the step: the basic values in the pivot
// column, or the duals in the pivot row.
struct Candidates {
  Index count = 0;
  List entry;
  Vector value, rate, lower, upper;

  void add(Index k, double at, double speed, double low, double high) {
    if (count == Index(entry.size())) {
      entry.resize(2 * count + 64);
      for (Vector* part : {&value, &rate, &lower, &upper}) part->resize(entry.size());
    }
    entry[count] = k;
    value[count] = at;
    rate[count] = speed;
    lower[count] = low;
    upper[count] = high;
    ++count;
  }
  void scale_rates(double sense) {
    for (Index t = 0; t < count; ++t) rate[t] *= sense;
  }
  Block block(const Margins& margins) const {
    return ratio_test(count, value.data(), rate.data(), lower.data(), upper.data(), margins.slowest,
                      margins.settled / 2);
  }
  void move(Vector& vector, double step) const {
    for (Index t = 0; t < count; ++t)
      vector[entry[t]] = std::min(std::max(value[t] + step * rate[t], lower[t]), upper[t]);
  }
};

struct Tableau {
  static constexpr double price = 3.3;  // Of a counted operation, in the units of docs/methods.md.

  Vector c, lower, upper, v, z;
  WorkingBasis basis;
  Margins margins;
  int steps = 0;
  bool met_ray = false;  // Whether nothing blocked some move downhill.
  Candidates candidates = {};
  // The squared length of each basic entry's row of B⁻¹, or a guess that dual simplex corrects.
  std::vector<float> weights = std::vector<float>(v.size(), 1);

  Index size() const { return Index(v.size()); }
  bool is_free(Index k) const { return std::isinf(lower[k]) && std::isinf(upper[k]); }
  bool is_at_rest(Index k) const {
    return v[k] == lower[k] || v[k] == upper[k] || (v[k] == 0 && is_free(k));
  }
  double nearest_rest(Index k) const {
    return is_free(k) ? 0 : v[k] - lower[k] <= upper[k] - v[k] ? lower[k] : upper[k];
  }

  // A fixed entry stands at the bound that its dual pushes on.
  bool is_at_upper(Index k) const { return lower[k] == upper[k] ? z[k] < 0 : v[k] == upper[k]; }

  // HiGHS's code for where an entry stands.
  int8_t status(Index k) const {
    return basis.is_basic(k) ? 1 : is_free(k) ? 3 : 2 * is_at_upper(k);
  }

  // An entry's infeasibilities: how far its value is out of bounds, and its dual on the wrong side.
  double excess(Index k) const { return std::max(lower[k] - v[k], v[k] - upper[k]); }
  double gain(Index k) const {
    return v[k] == (z[k] > 0 ? lower[k] : upper[k]) ? 0 : std::abs(z[k]);
  }

  // How many values, and how many duals, have one beyond the margin.
  LPWARM_VECTORISED std::pair<Index, Index> infeasibilities() const {
    const double *value = v.data(), *dual = z.data(), *low = lower.data(), *high = upper.data();
    const double margin = margins.settled;
    Index values = 0, duals = 0;
    for (Index k = 0, end = size(); k < end; ++k) {
      const bool is_held = dual[k] > 0 ? value[k] == low[k] : value[k] == high[k];
      values += !((low[k] - value[k] <= margin) & (value[k] - high[k] <= margin));
      duals += !(is_held | (std::abs(dual[k]) <= margin));
    }
    return {values, duals};
  }

  // Takes other costs and bounds. A nonbasic entry stays at its side.
  void restate(Vector costs, Vector low, Vector high) {
    for (Index k = 0; k < size(); ++k)
      if (!basis.is_basic(k) && !is_free(k))
        v[k] = std::isinf(low[k]) || (is_at_upper(k) && high[k] < infinity) ? high[k] : low[k];
    c = std::move(costs);
    lower = std::move(low);
    upper = std::move(high);
  }

  void solve_values(int rounds = 2) {
    for (Index k = 0; k < size(); ++k)
      if (v[k] != lower[k] && !basis.is_basic(k) && !is_at_rest(k)) v[k] = nearest_rest(k);
    basis.solve_values(v, rounds);
  }

  // Replaces the pair by the basis's own solution.
  void solve() {
    solve_values();
    basis.solve_duals(c, z);
  }

  // The same by a new factor, so that not even the last digit depends on the way to the basis.
  void solve_afresh() {
    basis.refactorise();
    for (Index k = 0; k < size(); ++k)
      if (basis.is_basic(k)) v[k] = 0;
    solve();
  }

  // Calls take(j, value) for each entry in the row of the basic entry k that is free to move.
  template <class Take>
  void row(Index k, Take take) {
    basis.inverse_row(k);
    basis.row_of_inverse_row().for_each([&](Index j, double entry) {
      if (std::abs(entry) > negligible && !basis.is_basic(j) && lower[j] < upper[j]) take(j, entry);
    });
  }

  // The duals that move as that of the basic entry k moves in this sense.
  void gather_row(Index k, double sense) {
    candidates.count = 0;
    row(k, [&](Index j, double entry) {
      candidates.add(j, z[j], sense * entry, v[j] == upper[j] ? -infinity : 0,
                     v[j] == lower[j] ? infinity : 0);
    });
  }

  // The values that move as the nonbasic entry j rises. Returns the objective's rate.
  double gather_column(Index j) {
    double slope = c[j];
    candidates.count = 0;
    basis.column(j, [&](Index k, double entry) {
      candidates.add(k, v[k], -entry, lower[k], upper[k]);
      slope -= c[k] * entry;
    });
    basis.book(3 * candidates.count);
    return slope;
  }

  // What stops the entry whose column was gathered, before it is at the goal.
  Block block_on_the_way(Index j, double goal) {
    candidates.scale_rates(goal < v[j] ? -1 : 1);
    const Block block = candidates.block(margins);
    return block.step < std::abs(goal - v[j]) ? block : Block{};
  }

  // Moves that entry until it is at the goal or has entered the basis. False if neither comes.
  bool move_towards(Index j, double goal) { return move(j, goal, block_on_the_way(j, goal)); }

  bool move(Index j, double goal, Block block) {
    const double sense = goal < v[j] ? -1 : 1, distance = std::abs(goal - v[j]);
    const auto [t, step] = block;
    if (step < distance) {
      const Index k = candidates.entry[t];
      if (!basis.exchange(j, k, -sense * candidates.rate[t])) return true;
      candidates.move(v, step);
      v[j] += sense * step;
      v[k] = candidates.rate[t] < 0 ? lower[k] : upper[k];
    } else if (distance < infinity) {
      candidates.move(v, distance);
      v[j] = goal;
    } else {
      candidates.scale_rates(sense);
      return false;
    }
    return true;
  }
};

}  // namespace lpwarm
