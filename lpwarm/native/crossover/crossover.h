// From a complementary pair to a vertex: the corner phase (Steps 16 to 21), and its mirror image.
//
// The values v = [x; Ax] lie within their bounds, and a dual z is zero unless its entry is at the
// bound that it pushes on. Every step keeps that so. The face is kept as a basis: a nonbasic entry
// that is off its bounds spans one direction of the face, and a basic entry whose dual is not zero
// spans one of the duals' face. Each step removes a direction, until both faces are points.
#pragma once

#include <queue>

#include "common/ratio_test.h"
#include "crossover/working_basis.h"

namespace lpwarm {

struct Margins {
  double slowest;       // A smaller entry of the tableau is never a pivot.
  double primal, dual;  // By how much a step may overstep a bound, or a dual its sign.
  double flat;          // A direction along which the objective changes more slowly is level.
};

class Crossover {
 public:
  Vector v, z;
  WorkingBasis basis;
  int steps = 0;
  int outside = 0, wrong_signed = 0;  // The values and duals that `settle` last found at fault.
  bool met_ray = false;               // Whether nothing blocked some move downhill.

  Crossover(const Compressed& A, int m, Vector c, Vector lower, Vector upper, Vector v, Vector z,
            Stability stability, Margins margins, const StopFlag& stop)
      : v(std::move(v)),
        z(std::move(z)),
        basis(A, m, stability, stop),
        c_(std::move(c)),
        lower_(std::move(lower)),
        upper_(std::move(upper)),
        margins_(margins),
        stop_(stop) {
    c_.resize(lower_.size());
  }

  void set_margin(double margin) { margins_.primal = margins_.dual = margin; }

  // Takes the dual of each basic entry to zero, or the entry out of the basis.
  void push_duals(const List& order) {
    repeat(order, [&](int k) { return basis.is_basic(k) && z[k] != 0; }, &Crossover::push_dual);
  }

  // Takes each nonbasic entry to a bound, or into the basis. The objective does not rise.
  void push_values(const List& order) {
    repeat(
        order, [&](int k) { return !basis.is_basic(k) && !is_at_rest(k); }, &Crossover::push_value);
  }

  // Replaces the pair by the basis's own solution, and says whether that is optimal. Where at most
  // `few` entries stand in the way, simplex steps mend them: the worst first, and the values before
  // the duals. Each kind of step takes the other kind's faults for zero, until the next solve.
  bool settle(int few) {
    const int most_steps = steps + 5 * few;
    for (int round = 0;; ++round) {
      for (int k = 0; k < int(v.size()); ++k)
        if (!basis.is_basic(k) && !is_at_rest(k)) v[k] = nearest_rest(k);
      basis.solve_values(v);
      z = basis.solve_duals(c_);
      Faults values, duals;
      for (int k = 0; k < int(v.size()); ++k) note_value(k, values), note_dual(k, duals);
      outside = int(values.size()), wrong_signed = int(duals.size());
      const int faults = outside + wrong_signed;
      if (faults == 0 || faults > few || steps >= most_steps || round == 8) return faults == 0;

      const bool values_first = outside > 0;
      for (Faults& left = values_first ? values : duals; !left.empty() && steps < most_steps;) {
        const auto [size, k] = left.top();
        left.pop();
        if (size != (values_first ? excess(k) : gain(k))) continue;  // It has changed since.
        ++steps;
        if (stop_.is_set()) return false;
        if (!(values_first ? dual_step(k, left) : primal_step(k, left))) break;
      }
    }
  }

 private:
  using Faults = std::priority_queue<std::pair<double, int>>;

  // What moves along with one step, as the ratio test takes it.
  struct Movers {
    List entry;
    Vector value, rate, lower, upper;

    void clear() { entry.clear(), value.clear(), rate.clear(), lower.clear(), upper.clear(); }
    void add(int k, double at, double speed, double low, double high) {
      entry.push_back(k), value.push_back(at), rate.push_back(speed);
      lower.push_back(low), upper.push_back(high);
    }
    Block block(double slowest, double overstep) const {
      return ratio_test(int(entry.size()), value.data(), rate.data(), lower.data(), upper.data(),
                        slowest, overstep);
    }
    void move(Vector& vector, double step) const {
      for (size_t t = 0; t < entry.size(); ++t)
        vector[entry[t]] = std::min(std::max(value[t] + step * rate[t], lower[t]), upper[t]);
    }
  };

  // A step can fail and renew the factor, and that can repair the basis. So look again.
  template <class Needs>
  void repeat(const List& order, Needs needs, void (Crossover::*push)(int)) {
    for (int round = 0; round < 4; ++round)
      for (const int k : order)
        if (needs(k) && !stop_.is_set()) (this->*push)(k), ++steps;
  }

  bool is_at_rest(int k) const {
    return v[k] == lower_[k] || v[k] == upper_[k] ||
           (v[k] == 0 && std::isinf(lower_[k]) && std::isinf(upper_[k]));
  }

  double nearest_rest(int k) const {
    if (std::isinf(lower_[k]) && std::isinf(upper_[k])) return 0;
    return v[k] - lower_[k] <= upper_[k] - v[k] ? lower_[k] : upper_[k];
  }

  double excess(int k) const { return std::max(lower_[k] - v[k], v[k] - upper_[k]); }
  double gain(int k) const {
    return v[k] == (z[k] > 0 ? lower_[k] : upper_[k]) ? 0 : std::abs(z[k]);
  }

  void note_value(int k, Faults& faults) const {
    if (!(excess(k) <= margins_.primal)) faults.push({excess(k), k});
  }
  void note_dual(int k, Faults& faults) const {
    if (!(gain(k) <= margins_.dual)) faults.push({gain(k), k});
  }

  // The duals that move as that of the basic entry k moves in this sense.
  void gather_row(int k, double sense) {
    movers_.clear();
    basis.row(k, [&](int j, double entry) {
      if (lower_[j] < upper_[j])
        movers_.add(j, z[j], sense * entry, v[j] == upper_[j] ? -infinity : 0,
                    v[j] == lower_[j] ? infinity : 0);
    });
  }

  // The values that move as the nonbasic entry j rises. Returns the objective's rate.
  double gather_column(int j) {
    double slope = c_[j];
    movers_.clear();
    basis.column(j, [&](int k, double entry) {
      movers_.add(k, v[k], -entry, lower_[k], upper_[k]), slope -= c_[k] * entry;
    });
    return slope;
  }

  // Dual simplex: the basic entry k leaves at the bound that it breaks.
  bool dual_step(int k, Faults& faults) {
    const double sense = v[k] < lower_[k] ? 1 : -1, bound = sense > 0 ? lower_[k] : upper_[k];
    gather_row(k, sense);
    const auto [t, step] = movers_.block(margins_.slowest, margins_.dual / 2);
    if (t < 0) return false;
    const int j = movers_.entry[t];
    const double pivot = sense * movers_.rate[t], move = (v[k] - bound) / pivot;
    movers_.move(z, step), z[k] = sense * step, z[j] = 0;
    gather_column(j);
    if (!basis.exchange(j, k, pivot)) return false;
    for (size_t p = 0; p < movers_.entry.size(); ++p) v[movers_.entry[p]] += move * movers_.rate[p];
    v[j] += move, v[k] = bound;
    for (const int moved : movers_.entry) note_value(moved, faults);
    note_value(j, faults);
    return true;
  }

  // Primal simplex: the nonbasic entry j moves for as long as that gains.
  bool primal_step(int j, Faults& faults) {
    z[j] = gather_column(j);
    if (gain(j) <= margins_.dual) return true;
    if (!move_towards(j, z[j] > 0 ? lower_[j] : upper_[j])) return false;
    if (!basis.is_basic(j)) return true;
    const double slope = std::exchange(z[j], 0);
    basis.row(j, [&](int k, double entry) { z[k] -= slope * entry, note_dual(k, faults); });
    return true;
  }

  void push_dual(int k) {
    const double sense = z[k] > 0 ? -1 : 1;
    gather_row(k, sense);
    const auto [t, step] = movers_.block(margins_.slowest, margins_.dual / 2);
    if (step >= std::abs(z[k])) {
      movers_.move(z, std::abs(z[k])), z[k] = 0;
    } else if (basis.exchange(movers_.entry[t], k, sense * movers_.rate[t])) {
      movers_.move(z, step), z[k] += sense * step, z[movers_.entry[t]] = 0;
    }
  }

  // On a level face it takes the shorter way. A ray is left for simplex to find again.
  void push_value(int j) {
    const double slope = gather_column(j), downhill = slope > 0 ? lower_[j] : upper_[j];
    if (std::abs(slope) > margins_.flat) {
      if (move_towards(j, downhill)) return;
      met_ray = true;
    }
    move_towards(j, nearest_rest(j));
  }

  // False if nothing ends the move.
  bool move_towards(int j, double goal) {
    const double sense = goal < v[j] ? -1 : 1, distance = std::abs(goal - v[j]);
    for (double& rate : movers_.rate) rate *= sense;
    const auto [t, step] = movers_.block(margins_.slowest, margins_.primal / 2);
    if (step < distance) {
      const int k = movers_.entry[t];
      if (!basis.exchange(j, k, -sense * movers_.rate[t])) return true;
      movers_.move(v, step), v[j] += sense * step;
      v[k] = movers_.rate[t] < 0 ? lower_[k] : upper_[k];
    } else if (distance < infinity) {
      movers_.move(v, distance), v[j] = goal;
    } else {
      for (double& rate : movers_.rate) rate *= sense;
      return false;
    }
    return true;
  }

  Vector c_, lower_, upper_;
  Margins margins_;
  const StopFlag& stop_;
  Movers movers_;
};

}  // namespace lpwarm
