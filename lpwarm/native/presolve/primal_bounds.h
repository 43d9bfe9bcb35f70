// Bounds that the rows imply on the values. A row goes if those of other rows satisfy it, and a row
// that they cannot meet proves the LP infeasible.
//
// Achterberg et al. (2020), "Presolve reductions in mixed integer programming".
#pragma once

#include "presolve/implied_bounds.h"
#include "presolve/working_lp.h"

namespace lpwarm::presolve {

// Row i misses its side by `excess`. Last step first, the dual of each implied bound passes to the
// row that implied it. That is a proof if the rows' tolerances do not add up to the excess.
inline void refute(WorkingLp& lp, const ImpliedBounds& x, Index i, double sense, double excess,
                   const Limits& limits) {
  Vector z(lp.size);
  double allowed = 0;
  const auto add_row = [&](Index row, double y) {
    z[row] += y;
    double size = std::abs(lp.range[row].end(-y)) + lp.moved[row];
    for (const auto [j, a] : lp.A[row]) {
      z[j] = minus(z[j], a * y);
      if (const double term = a * x.range[j].end(a * y); !std::isinf(term)) size += std::abs(term);
    }
    allowed += std::abs(y) * std::max(limits.feasibility, limits.clear * size);
  };
  add_row(i, -sense);
  for (auto step = x.steps.rbegin(); step != x.steps.rend(); ++step)
    if (z[step->k] * sense_of(step->side) < 0) add_row(step->source, z[step->k] / step->a);
  if (!(excess > 10 * allowed)) return;
  for (Index k = 0; k < lp.size; ++k)
    if (z[k] != 0) lp.conflict.push_back({k, z[k]});
}

inline void primal_bounds(WorkingLp& lp, const Limits& limits) {
  enum Mark : char { untouched, touched, queued };
  std::vector<Mark> marks(lp.size - lp.n, untouched);
  List queue;
  for (Index i = lp.n; i < lp.size; ++i) {
    if (!lp.has(i)) continue;
    const Reach reach = lp.summed(i);
    const auto tightens = [&](double sense) {
      const double side = lp.range[i].end(sense);
      return !std::isinf(side) && reach.may_hold(sense, side, -limits.clear);
    };
    if (!tightens(-1) && !tightens(1)) continue;
    marks[i - lp.n] = queued;
    queue.push_back(i);
  }
  if (queue.empty()) return;

  // Bounds can creep for ever. Each row that waits now is read, and a share of the matrix beyond.
  ImpliedBounds x(lp.range);
  std::vector<char> has_moved(lp.n);
  const size_t waiting = queue.size();
  int64_t spare = 1000 + lp.A.entries() / 4;
  lp.add_work(3 * lp.A.entries());
  for (size_t t = 0, step = 0; t < queue.size(); ++t) {
    const Index i = queue[t];
    if (t >= waiting && (spare -= lp.A.length(i)) < 0) break;
    marks[i - lp.n] = touched;
    for (const double sense : {-1.0, 1.0}) {
      if (lp.range[i].is_open(sense)) continue;
      if (const double excess = x.read(i, lp.A[i], sense, lp.range[i].end(sense), limits))
        return refute(lp, x, i, sense, excess, limits);
    }
    for (; step < x.steps.size(); ++step) {
      const Index j = x.steps[step].k;
      if (std::exchange(has_moved[j], true)) continue;
      for (const auto [row, a] : lp.A[j])
        if (row != i && std::exchange(marks[row - lp.n], queued) != queued) queue.push_back(row);
    }
  }

  const std::vector<char> is_source = x.sources();
  for (Index i = lp.n; i < lp.size; ++i) {
    if (marks[i - lp.n] == untouched || is_source[i] || lp.range[i].is_point()) continue;
    const auto is_idle = [&](double sense) {
      return lp.range[i].is_open(sense) ||
             x.satisfy(lp.A[i], sense, lp.range[i].end(sense), limits);
    };
    if (is_idle(-1) && is_idle(1)) lp.drop(i);
  }
}

}  // namespace lpwarm::presolve
