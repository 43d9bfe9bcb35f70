// The moves that presolve's rules are made of, each with its map back and its map forward.
//
// Columns and rows are alike here: an entry k has a value in v = [x; Ax], a dual in
// z = [c − Aᵀy; y] and a status. `back` takes these from the LP after the move to the LP before it,
// and keeps a basis a basis and an optimum an optimum. `forward` goes the other way, as far as the
// columns' values, the rows' duals and the statuses go: the rest follows from those.
#pragma once

#include <algorithm>
#include <cmath>
#include <variant>

#include "common/common.h"

namespace lpwarm::presolve {

enum Status : int8_t { at_lower, basic, at_upper, at_zero };  // HiGHS's codes.

// The bound that a move in this sense meets.
inline Status towards(double sense) { return sense > 0 ? at_upper : at_lower; }
inline double sense_of(Status side) { return side == at_upper ? 1 : -1; }

// a − b, or zero if all that is left is their rounding.
inline double minus(double a, double b) {
  const double difference = a - b;
  return std::abs(difference) <= 1e-14 * std::abs(b) && std::isfinite(b) ? 0 : difference;
}

struct Range {
  double lower = -infinity, upper = infinity;

  bool is_point() const { return lower == upper; }
  bool is_free() const { return lower == -infinity && upper == infinity; }
  double end(double sense) const { return sense > 0 ? upper : lower; }
  double& end(double sense) { return sense > 0 ? upper : lower; }
  bool is_open(double sense) const { return std::isinf(end(sense)); }
  Range times(double f) const { return {f * end(-f), f * end(f)}; }

  // Where a nonbasic entry stands, if nothing else decides.
  Status rest() const { return !is_open(-1) ? at_lower : !is_open(1) ? at_upper : at_zero; }
  double at(Status side) const { return side == at_zero ? 0 : end(sense_of(side)); }
};

struct Term {
  int k;
  double a;
};

// A copy of a line of the matrix, as it stood at some move.
struct Terms {
  const Term *first, *last;

  const Term* begin() const { return first; }
  const Term* end() const { return last; }

  // What is left of `total` after the terms. A value that should be zero must be so exactly, since
  // it can be the only term of another sum. The vector is no more exact than a basis solve.
  double left_of(double total, const Vector& vector) const {
    double size = std::abs(total);
    for (const auto [k, a] : *this) total -= a * vector[k], size += std::abs(a * vector[k]);
    return std::abs(total) <= 1e-12 * size ? 0 : total;
  }
};

// What the maps carry. A ray is a solution of the same LP with its costs and finite bounds at zero.
struct State {
  Vector v, z;
  std::vector<int8_t> status;
  bool is_ray = false;

  double datum(double value) const { return is_ray && std::isfinite(value) ? 0 : value; }
  Range data(Range range) const { return {datum(range.lower), datum(range.upper)}; }
  Status of(int k) const { return Status(status[k]); }
  Status pushed(int k) const { return z[k] < 0 ? at_upper : at_lower; }
};

struct NothingForward {
  void forward(State&) const {}
};

// A column leaves at a value.
struct Fix : NothingForward {
  int j;
  Status side;
  double value, cost;
  Terms column;

  void back(State& s) const {
    s.v[j] = s.datum(value), s.z[j] = column.left_of(s.datum(cost), s.z), s.status[j] = side;
    for (const auto [i, a] : column) s.v[i] += a * s.v[j];
  }
};

// A row that cannot bind leaves.
struct Drop : NothingForward {
  int i;
  Terms row;

  void back(State& s) const { s.v[i] = -row.left_of(0, s.v), s.z[i] = 0, s.status[i] = basic; }
};

// A row is made an equation, at the side that its dual is known to push on.
struct Pin : NothingForward {
  int i;
  Status side;

  void back(State& s) const {
    if (s.of(i) != basic) s.status[i] = side;
  }
};

// A column whose bounds cannot bind is solved for from an equation, and both leave.
struct Substitute : NothingForward {
  int j, i;
  double pivot, side, cost;
  Terms column, row;  // Neither holds the pivot.

  void back(State& s) const {
    s.v[i] = s.datum(side), s.v[j] = row.left_of(s.v[i], s.v) / pivot;
    for (const auto [k, a] : column) s.v[k] += a * s.v[i] / pivot;
    s.z[j] = 0, s.z[i] = column.left_of(s.datum(cost), s.z) / pivot;
    s.status[j] = basic, s.status[i] = s.pushed(i);
  }
};

// The value of p is `slope` times that of q plus a constant, so q takes over p's bounds. Where one
// of those binds, the two change places in the basis, and the dual passes to p.
struct Tie {
  int p, q;
  double slope;
  bool gave_lower, gave_upper, made_point;
  Term equation;  // If one ties two columns: its row, and q's entry there. Else k is −1.

  void back(State& s) const {
    if (s.is_ray ? s.z[q] == 0 : s.of(q) == basic || s.of(q) == at_zero) return;
    const Status side = s.is_ray || made_point ? s.pushed(q) : s.of(q);
    s.status[q] = side;
    if (!(side == at_lower ? gave_lower : gave_upper)) return;
    if (equation.k >= 0) s.z[equation.k] = minus(s.z[equation.k], -s.z[q] / equation.a);
    s.z[p] = s.z[q] / slope, s.status[p] = towards(sense_of(side) * slope);
    s.z[q] = 0, s.status[q] = basic;
  }

  void forward(State& s) const {
    s.z[q] += slope * s.z[p];
    if (s.of(p) != basic && s.of(q) == basic) s.status[q] = towards(sense_of(s.of(p)) * slope);
  }
};

// The mirror image of a tie. The column and cost of p are `scale` times those of q, so q stands
// for q + scale·p. A row counts as a column −e with no cost, so q may be a row.
struct Merge {
  int p, q;
  double scale;
  Range of_p, of_q;

  void back(State& s) const {
    const Range p_range = s.data(of_p), q_range = s.data(of_q);
    const Status whole = s.of(q);
    s.z[p] = scale * s.z[q];
    if (whole != basic && !s.is_ray) {
      const Status p_side = whole == at_zero ? of_p.rest() : towards(sense_of(whole) * scale);
      const Status q_side = whole == at_zero ? of_q.rest() : whole;
      s.status[p] = p_side, s.v[p] = p_range.at(p_side);
      s.status[q] = q_side, s.v[q] = q_range.at(q_side);
      return;
    }
    const double sum = s.v[q], rest = p_range.at(of_p.rest()), left = minus(sum, scale * rest);
    s.v[q] = std::clamp(left, q_range.lower, q_range.upper);
    if (s.v[q] == left && !of_q.is_point()) {
      s.v[p] = rest, s.status[p] = of_p.rest();
    } else {
      s.v[p] = minus(sum, s.v[q]) / scale, s.status[p] = basic;
      s.status[q] = towards(left - s.v[q]);
    }
  }

  void forward(State& s) const {
    s.v[q] += scale * s.v[p];
    if (s.of(p) == basic) {
      s.status[q] = basic;
    } else if (s.of(q) != basic && of_q.is_point()) {
      s.status[q] = towards(sense_of(s.of(p)) * scale);
    }
  }
};

// A free sum that is nonbasic stands at zero, so its two parts must be able to rest there.
inline bool can_merge(Range p, Range q, double scale) {
  const Range part = p.times(scale);
  const bool is_free = Range{q.lower + part.lower, q.upper + part.upper}.is_free();
  return !is_free || q.at(q.rest()) + scale * p.at(p.rest()) == 0;
}

// A row holds only with every column at one bound, and so they are fixed and it is dropped. It gets
// the least dual that gives each column's the right sign.
struct Force : NothingForward {
  int i;
  Status side;
  Terms row;

  void back(State& s) const {
    const double sign = -sense_of(side);
    int entering = -1;
    for (const auto [j, a] : row)
      if (sign * s.z[j] / a > sign * s.z[i]) s.z[i] = s.z[j] / a, entering = j;
    if (entering < 0) return;
    for (const auto [j, a] : row) s.z[j] = minus(s.z[j], a * s.z[i]);
    s.z[entering] = 0, s.status[entering] = basic, s.status[i] = side;
  }
};

// The mirror image of that. A column can meet all its rows at no cost by going far enough, and so
// it is fixed and they are dropped. It gets the least move that meets each.
struct Loosen : NothingForward {
  int j;
  double sense;
  Terms column, sides;

  void back(State& s) const {
    const Term* leaving = nullptr;
    double step = 0;
    for (const Term *t = column.first, *side = sides.first; t != column.last; ++t, ++side) {
      const double needed = minus(s.datum(side->a), s.v[t->k]) / (sense * t->a);
      if (needed > step) step = needed, leaving = t;
    }
    if (leaving == nullptr) return;
    for (const auto [i, a] : column) s.v[i] += a * sense * step;
    s.v[j] += sense * step, s.status[j] = basic;
    s.status[leaving->k] = towards(-sense * leaving->a);
  }
};

using Move = std::variant<Fix, Drop, Pin, Substitute, Tie, Merge, Force, Loosen>;

}  // namespace lpwarm::presolve
