// A step of Mehrotra's predictor-corrector method, with Gondzio's extra correctors.
//
// The unknowns are v = [x; s], with Ev = Ax − s = 0. Each finite bound says that a gap
// g = sign·(v[entry] − bound) is not negative, and has a dual z. Only g and z are kept positive:
// every equation may be violated on the way. A fixed entry never moves.
#pragma once

#include "factor/normal.h"

namespace lpwarm {

// lpwarm/model/tolerances.py gives the reason for each.
struct Safeguards {
  Pivoting pivoting;
  double slackness, stiffness, free_stiffness;
};

struct Bound {
  int entry;
  double sign, bound;
};

// An iterate, or a step from one with how much of it keeps g and z positive.
struct Point {
  Vector v, y, g, z;
  double primal_room = 1, dual_room = 1;
};

class Newton {
 public:
  std::vector<Bound> bounds;
  Point now;
  Vector last_g, last_z;
  Vector reduced_costs;  // c − Eᵀy
  double primal_error = 0, dual_error = 0, gap = 0, objective = 0;

  Newton(const Compressed& A, Normal& normal, Vector c, const Vector& lower, const Vector& upper,
         Safeguards safeguards, const StopFlag& stop)
      : normal_(normal),
        A_(A),
        n_(A_.lines),
        m_(normal.num_rows()),
        rows_(transposed(A, m_)),
        c_(std::move(c)),
        moves_(n_ + m_),
        safeguards_(safeguards),
        stop_(stop) {
    c_.resize(n_ + m_);
    for (int k = 0; k < n_ + m_; ++k) {
      now.v.push_back(std::min(std::max(0.0, lower[k]), upper[k]));
      if (!(moves_[k] = lower[k] < upper[k])) continue;
      if (lower[k] > -infinity) bounds.push_back({k, 1, lower[k]});
      if (upper[k] < infinity) bounds.push_back({k, -1, upper[k]});
      if (bounds.empty() || bounds.back().entry != k) free_.push_back(k);
    }
    count_ = int(bounds.size());
    start();
    last_g = now.g, last_z = now.z;
    measure();
  }

  void step(int correctors) {
    const double mu = gap > 0 ? gap / count_ : 1e-30;
    weigh(mu);
    if (stop_.is_set()) return;

    for (int b = 0; b < count_; ++b) wanted_[b] = -now.g[b] * now.z[b];
    direction(step_);
    double reached = 0;
    for (int b = 0; b < count_; ++b) reached += product(b, step_.primal_room, step_.dual_room);
    const double target = gap > 0 ? mu * std::pow(reached / gap, 3) : 0;
    for (int b = 0; b < count_; ++b) wanted_[b] += target - step_.g[b] * step_.z[b];
    direction(step_);

    // Aim further, and pull the products that would then be far from the target back towards it.
    while (correctors-- > 0 && std::min(step_.primal_room, step_.dual_room) < 0.9) {
      const double primal = std::min(step_.primal_room + 0.3, 1.0);
      const double dual = std::min(step_.dual_room + 0.3, 1.0);
      for (int b = 0; b < count_; ++b) {
        const double p = product(b, primal, dual);
        wanted_[b] += std::max(std::min(std::max(p, target / 10), 10 * target) - p, -10 * target);
      }
      direction(trial_);
      if (trial_.primal_room + trial_.dual_room < step_.primal_room + step_.dual_room + 0.02) break;
      std::swap(step_, trial_);
    }

    // The less room there is, the further from the boundary the step stays.
    const auto length = [](double room) { return room * std::min(0.9 + 0.1 * room, 0.9995); };
    last_g = now.g, last_z = now.z;
    add(now.v, length(step_.primal_room), step_.v);
    add(now.g, length(step_.primal_room), step_.g);
    add(now.y, length(step_.dual_room), step_.y);
    add(now.z, length(step_.dual_room), step_.z);
    measure();
  }

 private:
  // Mehrotra's first point: least-squares values and duals, shifted well inside their bounds.
  void start() {
    theta_ = moves_;
    factorise();
    Vector move(n_ + m_, 0.0), violation(m_, 0.0);
    add_product(now.v, violation);
    solve(move, violation);
    add(now.v, -1, move);
    move = c_, now.y.assign(m_, 0.0);
    solve(move, now.y);

    for (const auto [k, sign, bound] : bounds) {
      now.g.push_back(sign * (now.v[k] - bound));
      now.z.push_back(sign * (c_[k] - column_dot(k, now.y)));
    }
    const auto shift = [](Vector& u, double by) {
      for (double& entry : u) entry += by;
      return std::accumulate(u.begin(), u.end(), 0.0);
    };
    const auto make_positive = [&](Vector& u) {
      return shift(u, 1e-4 - 1.5 * std::accumulate(u.begin(), u.end(), 0.0, least));
    };
    const double g_sum = make_positive(now.g), z_sum = make_positive(now.z);
    const double half = dot(now.g, now.z) / 2;
    shift(now.g, half / z_sum), shift(now.z, half / g_sum);
    wanted_ = gap_residual_ = inverse_g_ = inverse_z_ = now.g;
  }

  void measure() {
    row_residual_.assign(m_, 0.0);
    add_product(now.v, row_residual_);
    scale(row_residual_, -1);
    reduced_costs.resize(n_ + m_), cost_residual_.resize(n_ + m_);
    for (int k = 0; k < n_ + m_; ++k) {
      reduced_costs[k] = c_[k] - column_dot(k, now.y);
      cost_residual_[k] = moves_[k] * reduced_costs[k];
    }
    double worst_gap = 0;
    for (int b = 0; b < count_; ++b) {
      const auto [k, sign, bound] = bounds[b];
      gap_residual_[b] = sign * (now.v[k] - bound) - now.g[b];
      worst_gap = std::max(worst_gap, std::abs(gap_residual_[b]) / (1 + std::abs(bound)));
      cost_residual_[k] -= sign * now.z[b];
    }
    primal_error = norm(row_residual_) + worst_gap;
    dual_error = norm(cost_residual_);
    gap = dot(now.g, now.z);
    objective = dot(c_, now.v);
  }

  // Θ is the inverse of each entry's stiffness, the sum of z/g over its bounds.
  void weigh(double mu) {
    theta_.assign(n_ + m_, safeguards_.stiffness);
    for (int b = 0; b < count_; ++b) inverse_g_[b] = 1 / now.g[b], inverse_z_[b] = 1 / now.z[b];
    for (int b = 0; b < count_; ++b) theta_[bounds[b].entry] += now.z[b] * inverse_g_[b];
    for (const int k : free_)
      theta_[k] += safeguards_.free_stiffness * mu / (1.0 / (n_ + m_) + now.v[k] * now.v[k]);
    for (int k = 0; k < n_ + m_; ++k) theta_[k] = moves_[k] / theta_[k];
    factorise();
  }

  // The Newton step that removes every residual, and changes each g·z by `wanted_`.
  void direction(Point& d) {
    d.v = cost_residual_;
    for (int b = 0; b < count_; ++b)
      d.v[bounds[b].entry] -=
          bounds[b].sign * (wanted_[b] - now.z[b] * gap_residual_[b]) * inverse_g_[b];
    d.y = row_residual_;
    solve(d.v, d.y);

    d.g.resize(count_), d.z.resize(count_);
    double primal = -1, dual = -1;
    for (int b = 0; b < count_; ++b) {
      const double g = d.g[b] = bounds[b].sign * d.v[bounds[b].entry] + gap_residual_[b];
      const double z = d.z[b] = (wanted_[b] - now.z[b] * g) * inverse_g_[b];
      primal = least(primal, g * inverse_g_[b]), dual = least(dual, z * inverse_z_[b]);
    }
    d.primal_room = -1 / primal, d.dual_room = -1 / dual;
  }

  double product(int b, double primal, double dual) const {
    return (now.g[b] + primal * step_.g[b]) * (now.z[b] + dual * step_.z[b]);
  }

  void factorise() {
    normal_.factorise(theta_, safeguards_.slackness, safeguards_.pivoting, stop_);
  }

  // Given q in `v` and r in `y`, finds the v = Θ(Eᵀy − q) with Ev = r.
  void solve(Vector& v, Vector& y) {
    const List& apart = normal_.apart;
    for (const int j : apart) y.push_back(std::exchange(v[j], 0));
    for (int k = 0; k < n_ + m_; ++k) v[k] *= theta_[k];
    add_product(v, y);
    normal_.solve(y);
    for (int k = 0; k < n_ + m_; ++k) v[k] = theta_[k] * column_dot(k, y) - v[k];
    for (size_t t = 0; t < apart.size(); ++t) v[apart[t]] = y[m_ + t];
    y.resize(m_);
  }

  // out += Ev
  void add_product(const Vector& v, Vector& out) const {
    const Compressed rows = rows_.view();
    for (int i = 0; i < m_; ++i) out[i] += rows.dot(i, v.data()) - v[n_ + i];
  }

  // Entry k of Eᵀy.
  double column_dot(int k, const Vector& y) const {
    return k < n_ ? A_.dot(k, y.data()) : -y[k - n_];
  }

  static double least(double a, double b) { return b < a ? b : a; }

  Normal& normal_;
  Compressed A_;
  int n_, m_, count_ = 0;
  Owned rows_;
  Vector c_, moves_;
  List free_;
  Safeguards safeguards_;
  const StopFlag& stop_;
  Vector theta_, inverse_g_, inverse_z_, wanted_, row_residual_, gap_residual_, cost_residual_;
  Point step_, trial_;
};

}  // namespace lpwarm
