// The rules that look at one column.
#pragma once

#include "presolve/rules.h"
#include "presolve/substitution.h"
#include "presolve/working_lp.h"

namespace lpwarm::presolve {

// The rows that stand in the way of a column's move: how many, and the last.
struct Blockers {
  Index count = 0;
  Term last{-1, 0};

  Blockers(const WorkingLp& lp, Index j, double sense) {
    for (const Term term : lp.A[j]) {
      if (lp.range[term.k].is_open(sense * term.a)) continue;
      last = term;
      if (++count > 1) break;
    }
  }
};

// Whether a row with these sides, and the bounds of its other columns, keep j within this bound.
inline bool implies(WorkingLp& lp, Term row, Range sides, Index j, double sense,
                    const Limits& limits) {
  return !sides.is_open(sense * row.a) && lp.can_sum(row.k) &&
         lp.summed(row.k).holds(row.a, lp.range[j], sense, sides, limits.rounding);
}

inline bool is_implied(WorkingLp& lp, Index j, double sense, const Limits& limits) {
  if (lp.range[j].is_open(sense)) return true;
  if (!lp.may_be_implied(j, sense)) return false;
  for (const Term row : lp.A[j])
    if (implies(lp, row, lp.range[row.k], j, sense, limits)) return true;
  return false;
}

// A column that loses nothing by a move, and that no row blocks, goes all the way.
inline bool unblocked_column(WorkingLp& lp, Index j, double sense) {
  if (!lp.range[j].is_open(sense)) {
    lp.fix(j, towards(sense));
    return true;
  }
  if (lp.c[j] == 0) {
    lp.loosen(j, sense);
    return true;
  }
  return false;  // The LP has no optimum. Simplex will tell why.
}

// A column whose bounds cannot bind is solved for from its shortest equation.
inline bool free_column(WorkingLp& lp, Index j, Index fill, const Limits& limits) {
  Term pivot{-1, 0};
  for (const Term term : lp.A[j]) {
    if (!lp.range[term.k].is_point()) continue;
    if (pivot.k < 0 || lp.A.length(term.k) < lp.A.length(pivot.k)) pivot = term;
  }
  const auto [i, a] = pivot;
  if (i < 0 || !is_implied(lp, j, -1, limits) || !is_implied(lp, j, 1, limits)) return false;
  if (!keeps_sparse(lp, j, i, fill) || !keeps_sizes(lp, j, i, a, limits)) return false;
  lp.substitute(j, i, a);
  return true;
}

// An inequality alone blocks a move that loses nothing, and does so before the column's bound. So
// it holds with equality at some optimum. It is solved for the column if the other bound cannot
// bind then, or can pass to the row's only other column.
inline bool blocked_column(WorkingLp& lp, Index j, Term row, double sense, Index fill,
                           const Limits& limits) {
  const auto [i, a] = row;
  const bool is_doubleton = lp.A.length(i) == 2 && limits.allow(Rule::doubleton_inequalities);
  const bool may_fill = (lp.A.length(j) == 1 || fill >= 0) && limits.allow(Rule::free_columns);
  if (!is_doubleton && !may_fill) return false;
  const double side = lp.range[i].end(sense * a);
  const Range pinned{side, side};
  if (!lp.range[j].is_open(sense) && !implies(lp, row, pinned, j, sense, limits)) return false;
  if (!is_doubleton) {
    if (!implies(lp, row, pinned, j, -sense, limits) && !is_implied(lp, j, -sense, limits))
      return false;
    if (!keeps_sparse(lp, j, i, fill)) return false;
  }
  if (!keeps_sizes(lp, j, i, a, limits)) return false;
  lp.pin(i, towards(sense * a));
  if (is_doubleton) {
    lp.open(j, towards(sense));
    solve_doubleton(lp, i, {j, a}, lp.A[i][lp.A[i][0].k == j]);
  } else {
    lp.substitute(j, i, a);
  }
  return true;
}

// A column with one entry and no cost becomes part of its row's slack. An equation could take over
// a cost too, but that is often a penalty, which would then swamp the other costs.
inline void slack_column(WorkingLp& lp, Index j) {
  const auto [i, a] = *lp.A[j];
  if (can_merge(lp.range[j], lp.range[i], -a)) lp.merge(j, i, -a);
}

// With a `fill` under zero, only a column of one entry is solved for.
inline void look_at_column(WorkingLp& lp, Index j, Index fill, const Limits& limits) {
  Term blocker{-1, 0};
  double blocked_sense = 0;
  for (const double sense : {-1.0, 1.0}) {
    if (sense * lp.c[j] > 0) continue;
    const Blockers blockers(lp, j, sense);
    if (blockers.count == 0 && limits.allow(Rule::unblocked_columns))
      if (unblocked_column(lp, j, sense)) return;
    if (blockers.count == 1) {
      blocker = blockers.last;
      blocked_sense = sense;
    }
  }
  const bool is_blocked =
      blocker.k >= 0 && !lp.range[blocker.k].is_point() && lp.may_be_implied(j, blocked_sense);
  if (is_blocked && blocked_column(lp, j, blocker, blocked_sense, fill, limits)) return;
  const bool may_be_free = lp.may_be_implied(j, -1) && lp.may_be_implied(j, 1);
  if (fill < 0 && (is_blocked || may_be_free)) lp.defer(j);
  const bool is_single = lp.A.length(j) == 1;
  if (may_be_free && (is_single || fill >= 0) && limits.allow(Rule::free_columns))
    if (free_column(lp, j, fill, limits)) return;
  if (is_single && lp.c[j] == 0 && limits.allow(Rule::slack_columns)) slack_column(lp, j);
}

}  // namespace lpwarm::presolve
