// Applies the rules until they find little more, and maps between the whole LP and what is left.
//
// Andersen and Andersen (1995), "Presolving in linear programming".
// Achterberg et al. (2020), "Presolve reductions in mixed integer programming".
#pragma once

#include <optional>
#include <string>

#include "presolve/columns.h"
#include "presolve/dominated_rows.h"
#include "presolve/dual_bounds.h"
#include "presolve/parallels.h"
#include "presolve/primal_bounds.h"
#include "presolve/rows.h"

namespace lpwarm::presolve {

inline void require_index(size_t count, const std::string& what) {
  constexpr size_t most = std::numeric_limits<Index>::max();
  if (count > most)
    throw Breakdown("the LP has " + std::to_string(count) + " " + what +
                    ", and 32-bit indices reach only " + std::to_string(most));
}

// A rule that reads every line. Another run must be earned by the moves since the last, and by more
// of them if that found nothing. Its own count a quarter.
struct Pass {
  Rule rule;
  void (*apply)(WorkingLp&, const Limits&);
  size_t began = 0, found = 0;
  bool has_run = false;

  bool is_earned(const WorkingLp& lp) const {
    const size_t since = lp.trail.size() - began - found * 3 / 4;
    return !has_run || (found > 0 ? 200 : 20) * since > lp.A.entries();
  }

  void run(WorkingLp& lp, const Limits& limits) {
    began = lp.trail.size();
    apply(lp, limits);
    found = lp.trail.size() - began;
    has_run = true;
    lp.assert_invariants();
  }
};

// The cheap rules go first, since a substitution can hide what they would have found.
inline void shrink(WorkingLp& lp, const Limits& limits, const StopFlag& stop) {
  // The rules could take quadratic time. Any LP on the way is a fit one to end with.
  const size_t budget = 100'000 + 200 * (lp.A.entries() + lp.size);
  const auto may_go_on = [&] {
    return lp.conflict.empty() && lp.work() < budget && !stop.is_set();
  };
  const auto exhaust = [&](Index fill) {
    const auto row = [&](Index i, const Reach& reach) {
      look_at_row(lp, i, reach, limits);
      return may_go_on();
    };
    const auto column = [&](Index j) {
      look_at_column(lp, j, fill, limits);
      return may_go_on();
    };
    while (may_go_on() && lp.sweep(row, column)) {
    }
    lp.assert_invariants();
  };
  Pass passes[] = {{Rule::parallel_rows, parallel_rows},
                   {Rule::dominated_rows, dominated_rows},
                   {Rule::parallel_columns, parallel_columns},
                   {Rule::primal_bounds, primal_bounds},
                   {Rule::dual_bounds, dual_bounds}};
  const auto compare = [&](Index fill) {
    const size_t before = lp.trail.size();
    for (Pass& pass : passes)
      if (limits.allow(pass.rule) && may_go_on() && pass.is_earned(lp)) pass.run(lp, limits);
    exhaust(fill);
    return lp.trail.size() > before;
  };

  for (Index j = 0; j < lp.n; ++j)
    if (lp.range[j].is_point()) lp.fix(j, at_lower);
  exhaust(-1);
  compare(-1);
  lp.mark_deferred();
  exhaust(limits.fill);
  while (compare(limits.fill)) {
  }
}

// The bounds of [x; Ax], which someone else owns. Those that cross by a hair meet at the upper one.
struct Bounds {
  const double *lower, *upper;

  Range operator[](Index k) const { return {std::min(lower[k], upper[k]), upper[k]}; }
};

class Presolve {
 public:
  // The LP that is left, which is empty after a conflict. Its entry t is the whole LP's kept[t].
  List kept;
  Owned A;  // Not made if it is the whole matrix.
  Vector c, lower, upper;
  double offset = 0;

  Presolve(const Compressed& whole, Index m, Numbers numbers, const Limits& limits,
           const StopFlag& stop)
      : n_(whole.lines), open_(open_ends(numbers)) {
    WorkingLp lp(whole, m, std::move(numbers));
    shrink(lp, limits, stop);
    if (stop.is_set()) return;  // The caller has no use for it then.
    conflict_ = std::move(lp.conflict);
    for (Index k = 0; k < lp.size && !has_conflict(); ++k)
      if (lp.has(k)) kept.push_back(k);
    if (!keeps_all()) gather_matrix(lp);
    gather_numbers(lp);
    trail_ = std::move(lp.trail);
  }

  // The same moves on other costs and bounds, which leave the same matrix. Nothing, if a bound has
  // come or gone or a move has plainly lost its ground. Else only the check can tell that they
  // hold.
  std::optional<Presolve> again(Numbers numbers) const {
    if (has_conflict() || open_ends(numbers) != open_) return {};
    Presolve next = *this;
    next.trail_.make_again(numbers);
    if (numbers.broken > 0) return {};
    next.gather_numbers(numbers);
    return next;
  }

  size_t whole_columns() const { return n_; }
  size_t whole_size() const { return open_.size(); }
  size_t bytes() const { return trail_.bytes() + open_.size() + kept.size() * sizeof(Index); }
  bool has_conflict() const { return !conflict_.empty(); }
  bool keeps_all() const { return kept.size() == whole_size(); }

  // The duals of a ray that proves the whole LP infeasible.
  Vector certificate() const {
    State state = blank(whole_size(), true);
    for (const auto [k, z] : conflict_) state.z[k] = z;
    trail_.postsolve(state);
    return std::move(state.z);
  }

  State postsolve(const State& left, Bounds whole) const {
    State state = blank(whole_size(), left.is_ray);
    for (size_t t = 0; t < kept.size(); ++t) {
      const Index k = kept[t];
      state.v[k] = left.v[t];
      state.z[k] = left.z[t];
      state.status[k] = left.status[t];
    }
    trail_.postsolve(state);
    for (Index k = 0; k < Index(whole_size()) && !state.is_ray; ++k) {
      if (state.of(k) == basic) continue;
      settle(state, k, whole[k]);
      state.v[k] = whole[k].at(state.of(k));
    }
    return state;
  }

  State forward(State state, Bounds bounds_left) const {
    trail_.forward(state);
    State left = blank(kept.size(), false);
    for (Index t = 0; t < Index(kept.size()); ++t) {
      const Index k = kept[t];
      left.v[t] = state.v[k];
      left.z[t] = state.z[k];
      left.status[t] = state.status[k];
      if (left.of(t) != basic) settle(left, t, bounds_left[t]);
    }
    return left;
  }

 private:
  static State blank(size_t size, bool is_ray) {
    return {Vector(size), Vector(size), std::vector<int8_t>(size, basic), is_ray};
  }

  static std::vector<uint8_t> open_ends(const Numbers& numbers) {
    std::vector<uint8_t> ends(numbers.range.size());
    std::transform(numbers.range.begin(), numbers.range.end(), ends.begin(),
                   [](Range range) { return uint8_t(range.is_open(-1) + 2 * range.is_open(1)); });
    return ends;
  }

  // A nonbasic entry stands at a bound that it has, and a fixed one where its dual pushes.
  static void settle(State& state, Index k, Range range) {
    if (range.is_point()) {
      state.status[k] = state.pushed(k);
    } else if (state.of(k) >= at_zero || range.is_open(sense_of(state.of(k)))) {
      state.status[k] = range.rest();
    }
  }

  size_t columns_left() const {
    return std::lower_bound(kept.begin(), kept.end(), Index(n_)) - kept.begin();
  }

  void gather_numbers(const Numbers& numbers) {
    c.resize(columns_left());
    lower.resize(kept.size());
    upper.resize(kept.size());
    offset = numbers.offset;
    for (size_t t = 0; t < c.size(); ++t) c[t] = numbers.c[kept[t]];
    for (size_t t = 0; t < kept.size(); ++t) {
      lower[t] = numbers.range[kept[t]].lower;
      upper[t] = numbers.range[kept[t]].upper;
    }
  }

  // By way of the rows, so that each column comes out in order.
  void gather_matrix(const WorkingLp& lp) {
    require_index(lp.A.entries(), "nonzeros");
    const size_t n = columns_left();
    List place(lp.n);
    A.start.resize(n + 1);
    for (size_t t = 0; t < n; ++t) {
      place[kept[t]] = A.start[t];
      A.start[t + 1] = A.start[t] + lp.A.length(kept[t]);
    }
    A.index.resize(A.start[n]);
    A.value.resize(A.start[n]);
    for (size_t t = n; t < kept.size(); ++t) {
      for (const auto [j, a] : lp.A[kept[t]]) {
        const Index p = place[j]++;
        A.index[p] = Index(t - n);
        A.value[p] = a;
      }
    }
  }

  size_t n_;
  std::vector<uint8_t> open_;  // Which of the whole LP's bounds are infinite.
  std::vector<Term> conflict_;
  Trail trail_;
};

}  // namespace lpwarm::presolve
