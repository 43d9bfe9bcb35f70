// Solves an LP again after each edit, from its last basis and factor, and checks the optimum.
//
// It is the short way, with no presolve and no repair. Whatever it cannot finish for sure, it hands
// back with the basis that it has reached.
#pragma once

#include "check/input.h"
#include "check/optimum.h"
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
  bool is_cold = true;  // Whether it has had no basis yet.
  // Of the last solve. The vectors of `optimum` have gone to the LP's lines.
  Conditions optimum;
  Vector ray;
  int steps = 0;
  double work = 0;

  Resolver(const SimplexTerms& terms, const Standard& standard)
      : standard(standard), terms_(terms) {}

  // The next solve starts from the statuses of the LP's lines, which the caller has set.
  void take_statuses() {
    tab_.reset();
    is_cold = false;
    for (Lines* lines : {&lp.columns, &lp.rows}) lines->weight.assign(lines->count(), 1);
  }

  Reached solve(double most_work) {
    steps = 0;
    work = 0;
    for (const Lines* lines : {&lp.columns, &lp.rows})
      if (lines->count() == 0 || any_cross(lines->bounds(), lines->count())) return Reached::unsure;
    const bool is_new = std::exchange(lp.has_new_matrix, false) || !tab_;
    is_new ? begin() : restate();
    std::optional<Roughness> rough;
    if (std::exchange(is_cold, false)) rough = terms_.rough;
    Simplex simplex(*tab_, rough, has_duals_ && !is_new);
    simplex.run(terms_.steps_per_entry * tab_->size(), most_work);
    steps = std::exchange(tab_->steps, 0);
    work = simplex.work();
    has_duals_ = simplex.is_optimal();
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
  bool has_duals_ = false;
};

}  // namespace lpwarm
