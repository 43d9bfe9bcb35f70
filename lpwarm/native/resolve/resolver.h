// Solves an LP again after each edit, from its last basis and factor, and checks the optimum.
//
// It is the short way, with no presolve and no repair. Whatever it cannot finish for sure, it hands
// back with the basis that it has reached.
#pragma once

#include "check/input.h"
#include "check/optimum.h"
#include "resolve/alignment.h"
#include "resolve/edited_lp.h"
#include "scaling/geometric.h"
#include "scaling/units.h"
#include "simplex/simplex.h"

namespace lpwarm {

struct SimplexTerms {
  Stability stability;
  Margins margins;
  Roughness rough;
  int scaling_passes, steps_per_entry;
  int window_steps;     // After a solve of so many, the next may be a window that has slid.
  double window_share;  // The least that is left of the old one.
};

enum class Reached {
  optimal,     // The check is sure of it.
  has_ray,     // It seems infeasible, which is yet to be checked.
  unfinished,  // The work has run out.
  unsure,
};

class Resolver {
 public:
  EditedLp lp;  // A minimisation.
  Standard standard;
  bool is_cold = true;       // Whether it has had no basis yet.
  bool ends_afresh = false;  // With a new factor, so that the digits depend on the basis alone.
  double primal_up_to = infinity;  // With more wrong duals, it is dual simplex from afar.
  // Of the last solve. The vectors of `optimum` have gone to the LP's lines.
  Conditions optimum;
  Vector ray;
  int steps = 0;
  Index wrong_duals = 0;  // At its start.
  bool has_slid = false;
  double work = 0;

  Resolver(const SimplexTerms& terms, const Standard& standard)
      : standard(standard), terms_(terms) {
    terms_.stability.may_use_blas = false;
  }

  // The next solve starts from the statuses of the LP's lines, which the caller has set.
  void take_statuses() {
    tab_.reset();
    is_cold = false;
    for (Lines* lines : {&lp.columns, &lp.rows}) lines->weight.assign(lines->count(), 1);
  }

  Reached solve(double most_work) {
    const bool may_slide = has_slid || steps >= terms_.window_steps;
    steps = 0;
    work = 0;
    wrong_duals = 0;
    has_slid = false;
    for (const Lines* lines : {&lp.columns, &lp.rows})
      if (lines->count() == 0 || any_cross(lines->bounds(), lines->count())) return Reached::unsure;
    const bool is_same = !std::exchange(lp.has_new_matrix, false) && tab_;
    if (is_same && may_slide && has_duals_ && --slide_wait_ < 0) slide();
    const bool is_new = !is_same || has_slid;
    is_new ? begin() : restate();
    Simplex simplex(*tab_, std::nullopt, has_duals_ && !is_new);
    wrong_duals = simplex.wrong_signed;
    if (std::exchange(is_cold, false) || wrong_duals > primal_up_to) simplex.roughen(terms_.rough);
    simplex.run(terms_.steps_per_entry * tab_->size(), most_work);
    steps = std::exchange(tab_->steps, 0);
    work = simplex.work();
    has_duals_ = simplex.is_optimal();
    if (has_duals_ && ends_afresh) tab_->solve_afresh();
    keep_basis();
    if (simplex.is_optimal()) return passes() ? Reached::optimal : Reached::unsure;
    if (simplex.ray.empty()) return work >= most_work ? Reached::unfinished : Reached::unsure;
    ray.assign(lp.rows.count(), 0);
    for (const auto [i, multiplier] : simplex.ray) ray[i] = multiplier * row_scale_[i];
    return Reached::has_ray;
  }

 private:
  // Every factor is a power of two, so no digit changes.
  Units in_units() {
    const Lines &columns = lp.columns, &rows = lp.rows;
    Units units{columns.cost, stacked(columns.lower, rows.lower),
                stacked(columns.upper, rows.upper)};
    units.scale(row_scale_.data(), column_scale_.data(), false, true);
    units.c.resize(units.lower.size());
    bound_unit_ = units.bound;
    cost_unit_ = units.cost;
    return units;
  }

  void begin() {
    const Index m = lp.rows.count();
    Compressed A = lp.matrix();
    Scaling scaling = geometric_scaling(A, m, terms_.scaling_passes);
    A.value = scaling.value.data();
    row_scale_ = std::move(scaling.rows);
    column_scale_ = std::move(scaling.columns);
    Units units = in_units();

    for (Lines* lines : {&lp.columns, &lp.rows}) lines->settle_statuses();
    const std::vector<int8_t> status = stacked(lp.columns.status, lp.rows.status);
    const Bounds bounds{units.lower.data(), units.upper.data(), status.data()};
    Vector values(status.size());
    List basic;
    for (Index k = 0; k < Index(status.size()); ++k) {
      if (bounds.is_basic(k))
        basic.push_back(k);
      else
        values[k] = bounds.resting(k, 0);
    }
    tab_.emplace(Tableau{std::move(units.c), std::move(units.lower), std::move(units.upper),
                         std::move(values), Vector(status.size()),
                         WorkingBasis(A, m, terms_.stability, never_), terms_.margins});
    tab_->weights = stacked(lp.columns.weight, lp.rows.weight);
    tab_->basis.choose({basic});
  }

  // If the costs and bounds have moved along the lines, the basis follows. A new line keeps the
  // status of its place. After each look in vain, the next waits twice as long.
  void slide() {
    const Units old = out_of_units();
    const Index m = lp.rows.count(), n = lp.columns.count();
    const Vector lower = stacked(lp.columns.lower, lp.rows.lower);
    const Vector upper = stacked(lp.columns.upper, lp.rows.upper);
    const MarkedLp before(lp.matrix(), m, old.c.data(), old.lower.data(), old.upper.data());
    const MarkedLp now(lp.matrix(), m, lp.columns.cost.data(), lower.data(), upper.data());
    const List source = Alignment(before, now).source;
    Index moved = 0;
    for (Index k = 0; k < n + m; ++k) moved += source[k] >= 0 && source[k] != k;
    has_slid = moved >= terms_.window_share * (n + m);
    slide_wait_ = slide_pause_ = has_slid ? 0 : 2 * slide_pause_ + 1;
    for (Index k = 0; has_slid && k < n + m; ++k) {
      if (source[k] < 0) continue;
      Lines& lines = k < n ? lp.columns : lp.rows;
      lines.status[k < n ? k : k - n] = tab_->status(source[k]);
      lines.weight[k < n ? k : k - n] = tab_->weights[source[k]];
    }
  }

  // The numbers of the last solve, exactly.
  Units out_of_units() const {
    Units old{tab_->c, tab_->lower, tab_->upper};
    const Index n = lp.columns.count();
    for (Index k = 0; k < tab_->size(); ++k) {
      const double unit = bound_unit_ * (k < n ? column_scale_[k] : 1 / row_scale_[k - n]);
      old.c[k] *= cost_unit_ * bound_unit_ / unit;
      old.lower[k] *= unit;
      old.upper[k] *= unit;
    }
    return old;
  }

  void restate() {
    Units units = in_units();
    has_duals_ &= units.c == tab_->c;
    tab_->restate(std::move(units.c), std::move(units.lower), std::move(units.upper));
  }

  void keep_basis() {
    Index k = 0;
    for (Lines* lines : {&lp.columns, &lp.rows}) {
      std::copy_n(tab_->weights.begin() + k, lines->count(), lines->weight.begin());
      for (int8_t& status : lines->status) status = tab_->status(k++);
    }
  }

  bool passes() {
    Lines &columns = lp.columns, &rows = lp.rows;
    const Index m = rows.count(), n = columns.count();
    for (Index j = 0; j < n; ++j) columns.value[j] = tab_->v[j] * column_scale_[j] * bound_unit_;
    for (Index i = 0; i < m; ++i) rows.dual[i] = tab_->z[n + i] * row_scale_[i] * cost_unit_;
    Judgement judgement =
        judge_optimum(lp.matrix(), m, columns.cost.data(), columns.bounds(), rows.bounds(),
                      columns.value.data(), rows.dual.data(), standard);
    optimum = std::move(judgement.found);
    columns.value = std::move(optimum.x);
    columns.dual = std::move(optimum.reduced_costs);
    rows.value = std::move(optimum.row_values);
    rows.dual = std::move(optimum.y);
    for (Index j = 0; j < n; ++j)  // Rounding leaves these near zero, and they are zero.
      if (columns.status[j] == Bounds::basic) columns.dual[j] = 0;
    return judgement.is_sure();
  }

  static inline const StopFlag never_;

  SimplexTerms terms_;
  std::optional<Tableau> tab_;
  Vector row_scale_, column_scale_;
  double bound_unit_ = 1, cost_unit_ = 1;
  int64_t slide_wait_ = 0, slide_pause_ = 0;
  bool has_duals_ = false;
};

}  // namespace lpwarm
