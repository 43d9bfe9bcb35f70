// The moves that presolve's rules are made of, each with its postsolve and its map forward.
//
// Columns and rows are alike here: an entry k has a value in v = [x; Ax], a dual in
// z = [c − Aᵀy; y] and a status. `postsolve` takes these from the LP after the move to the LP
// before it, and keeps a basis a basis and an optimum an optimum. `forward` goes the other way, as
// far as the columns' values, the rows' duals and the statuses go: the rest follows from those.
//
// `make` does the move's arithmetic on the costs and bounds, and notes the numbers that the maps
// need. It can be done again on other numbers, and then tells if the move has plainly lost its
// ground.
#pragma once

#include "presolve/state.h"

namespace lpwarm::presolve {

struct NothingForward {
  void forward(State&) const {}
};

// A column leaves at a value.
struct Fix : NothingForward {
  Index j;
  Status side;
  bool was_point;
  Terms column;
  double cost, value = 0;

  void make(Numbers& d) {
    const bool has_turned = sense_of(side) * d.c[j] > 0 && sense_of(side) * cost <= 0;
    d.broken += !d.range[j].is_point() && (was_point || has_turned);
    cost = d.c[j];
    value = d.range[j].at(side);
    d.offset += cost * value;
    if (value != 0)
      for (const auto [i, a] : column) d.take_from_sides(i, a * value);
  }

  void postsolve(State& s) const {
    s.v[j] = s.datum(value);
    s.z[j] = column.left_of(s.datum(cost), s.z);
    s.status[j] = side;
    for (const auto [i, a] : column) s.v[i] += a * s.v[j];
  }
};

// A row that cannot bind leaves.
struct Drop : NothingForward {
  Index i;
  Terms row;

  void make(Numbers&) {}
  void postsolve(State& s) const {
    s.v[i] = -row.left_of(0, s.v);
    s.z[i] = 0;
    s.status[i] = basic;
  }
};

// A row is made an equation, at the side that its dual is known to push on.
struct Pin : NothingForward {
  Index i;
  Status side;

  void make(Numbers& d) { d.range[i].lower = d.range[i].upper = d.range[i].at(side); }

  void postsolve(State& s) const {
    if (s.of(i) != basic) s.status[i] = side;
  }
};

// A bound that cannot bind is taken away, so that no dual comes to rest on it.
struct Open : NothingForward {
  Index j;
  Status side;

  void make(Numbers& d) { d.range[j].end(sense_of(side)) = sense_of(side) * infinity; }
  void postsolve(State&) const {}
};

// A column whose bounds cannot bind is solved for from an equation, and both leave.
struct Substitute : NothingForward {
  Index j, i;
  double pivot;
  Terms column, row;  // Neither holds the pivot.
  double side = 0, cost = 0;

  void make(Numbers& d) {
    d.broken += !d.range[i].is_point();
    side = d.range[i].lower;
    cost = d.c[j];
    const double price = cost / pivot;
    d.offset += price * side;
    for (const auto [l, b] : row) d.c[l] = minus(d.c[l], price * b);
    for (const auto [k, a] : column) d.take_from_sides(k, a / pivot * side);
  }

  void postsolve(State& s) const {
    s.v[i] = s.datum(side);
    s.v[j] = row.left_of(s.v[i], s.v) / pivot;
    for (const auto [k, a] : column) s.v[k] += a * s.v[i] / pivot;
    s.z[j] = 0;
    s.z[i] = column.left_of(s.datum(cost), s.z) / pivot;
    s.status[j] = basic;
    s.status[i] = s.pushed(i);
  }
};

// The value of p is `slope` times that of q plus a constant, so q takes over p's bounds. Where one
// of those binds, the two change places in the basis, and the dual passes to p.
struct Tie {
  Index p, q;
  double slope;
  Term equation;  // If one ties two columns: its row, and q's entry there. Else k is −1.
  double pivot;   // The entry of p there.
  bool gave_lower = false, gave_upper = false, made_point = false;

  // Bounds that would cross meet at q's own.
  void make(Numbers& d) {
    const double constant = equation.k < 0 ? 0 : d.range[equation.k].lower / pivot;
    const Range own = d.range[q], given = d.tied(p, slope, constant);
    Range& range = d.range[q];
    gave_lower = minus(given.lower, own.lower) > 0;
    gave_upper = minus(given.upper, own.upper) < 0;
    if (gave_lower) range.lower = minus(given.lower, own.upper) < 0 ? given.lower : own.upper;
    if (gave_upper) range.upper = minus(given.upper, own.lower) > 0 ? given.upper : own.lower;
    made_point = range.is_point();
  }

  void postsolve(State& s) const {
    if (s.is_ray ? s.z[q] == 0 : s.of(q) == basic || s.of(q) == at_zero) return;
    const Status side = s.is_ray || made_point ? s.pushed(q) : s.of(q);
    s.status[q] = side;
    if (!(side == at_lower ? gave_lower : gave_upper)) return;
    if (equation.k >= 0) s.z[equation.k] = minus(s.z[equation.k], -s.z[q] / equation.a);
    s.z[p] = s.z[q] / slope;
    s.status[p] = towards(sense_of(side) * slope);
    s.z[q] = 0;
    s.status[q] = basic;
  }

  void forward(State& s) const {
    s.z[q] += slope * s.z[p];
    if (s.of(p) != basic && s.of(q) == basic) s.status[q] = towards(sense_of(s.of(p)) * slope);
  }
};

// A free sum that is nonbasic stands at zero, so its two parts must be able to rest there.
inline bool can_merge(Range p, Range q, double scale) {
  const Range part = p.times(scale);
  const bool is_free = Range{q.lower + part.lower, q.upper + part.upper}.is_free();
  return !is_free || q.at(q.rest()) + scale * p.at(p.rest()) == 0;
}

// The mirror image of a tie. The column and cost of p are `scale` times those of q, so q stands
// for q + scale·p. A row counts as a column −e with no cost, so q may be a row.
struct Merge {
  Index p, q;
  double scale;
  Range of_p = {}, of_q = {};

  void make(Numbers& d) {
    of_p = d.range[p];
    of_q = d.range[q];
    const double cost = q < Index(d.c.size()) ? d.c[q] : 0;
    d.broken += d.differ(d.c[p], scale * cost) || !can_merge(of_p, of_q, scale);
    const Range part = of_p.times(scale);
    d.range[q] = {minus(of_q.lower, -part.lower), minus(of_q.upper, -part.upper)};
  }

  void postsolve(State& s) const {
    const Range p_range = s.data(of_p), q_range = s.data(of_q);
    const Status whole = s.of(q);
    s.z[p] = scale * s.z[q];
    if (whole != basic && !s.is_ray) {
      const Status p_side = whole == at_zero ? of_p.rest() : towards(sense_of(whole) * scale);
      const Status q_side = whole == at_zero ? of_q.rest() : whole;
      s.status[p] = p_side;
      s.v[p] = p_range.at(p_side);
      s.status[q] = q_side;
      s.v[q] = q_range.at(q_side);
      return;
    }
    const double sum = s.v[q], rest = p_range.at(of_p.rest()), left = minus(sum, scale * rest);
    s.v[q] = std::clamp(left, q_range.lower, q_range.upper);
    if (s.v[q] == left && !of_q.is_point()) {
      s.v[p] = rest;
      s.status[p] = of_p.rest();
    } else {
      s.v[p] = minus(sum, s.v[q]) / scale;
      s.status[p] = basic;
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

// A row holds only with every column at one bound, and so they are fixed and it is dropped. It gets
// the least dual that gives each column's the right sign.
struct Force : NothingForward {
  Index i;
  Status side;
  Terms row;

  void make(Numbers& d) {
    double reached = 0, size = d.moved[i];
    for (const auto [j, a] : row) {
      const double term = a * d.range[j].end(-sense_of(side) * a);
      reached += term;
      size += std::abs(term);
    }
    d.broken += d.differ(reached, d.range[i].at(side), size);
  }

  void postsolve(State& s) const {
    const double sign = -sense_of(side);
    Index entering = -1;
    for (const auto [j, a] : row) {
      if (sign * s.z[j] / a > sign * s.z[i]) {
        s.z[i] = s.z[j] / a;
        entering = j;
      }
    }
    if (entering < 0) return;
    for (const auto [j, a] : row) s.z[j] = minus(s.z[j], a * s.z[i]);
    s.z[entering] = 0;
    s.status[entering] = basic;
    s.status[i] = side;
  }
};

// The mirror image of that. A column can meet all its rows at no cost by going far enough, and so
// it is fixed and they are dropped. It gets the least move that meets each.
struct Loosen : NothingForward {
  Index j;
  double sense;
  Terms column;
  Vector sides = {};

  void make(Numbers& d) {
    d.broken += d.c[j] != 0;
    sides.clear();
    for (const auto [i, a] : column) sides.push_back(d.range[i].end(-sense * a));
  }

  void postsolve(State& s) const {
    const Term* leaving = nullptr;
    double step = 0;
    for (const Term* t = column.first; t != column.last; ++t) {
      const double needed = minus(s.datum(sides[t - column.first]), s.v[t->k]) / (sense * t->a);
      if (needed > step) {
        step = needed;
        leaving = t;
      }
    }
    if (leaving == nullptr) return;
    for (const auto [i, a] : column) s.v[i] += a * sense * step;
    s.v[j] += sense * step;
    s.status[j] = basic;
    s.status[leaving->k] = towards(-sense * leaving->a);
  }
};

}  // namespace lpwarm::presolve
