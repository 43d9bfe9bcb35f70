// The optimality conditions of a minimisation, measured from x, y and the basis if there is one.
//
// With v = [x; Ax] and z = [c − Aᵀy; y], the pair is optimal when lower ≤ v ≤ upper, and each z is
// zero or has its v at the bound that it pushes on: the lower if z > 0, and else the upper. It is
// the pair of a basis when each nonbasic v is at the bound that the basis names, and each basic z
// is zero.
//
// The pair is tidied first. Each x moves into its bounds, or to the one that the basis names. A y
// becomes zero if its row is basic, or is not at the bound that it pushes on. So every error that
// is left shows in a sum, where it can be set against that sum's own terms. No change of units
// alters such a ratio, and nor does the rest of the LP.
//
// Oettli and Prager (1964), "Compatibility of approximate solution of linear equations", for such
//   ratios as backward errors.
#pragma once

#include "check/bounds.h"
#include "check/faint.h"
#include "check/sums.h"

namespace lpwarm {

struct Allowance {
  double zero;      // Entries of x and y under this size are taken for zero.
  double rounding;  // This share of a sum's terms counts in no `excess` and no `gain`.
  double relative;  // A sum within this share of its terms from a bound, or from zero, is there.
  double binds;     // One within this share may be what holds the answer.
  double faint;     // A term under this share of its sum is followed into other sums,
  int reach;        // so many steps away.
  double at_bound;  // A value this near to a bound is at it.
  double primal;    // Errors of these sizes are let be, in any units.
  double dual;
};

// What taking small entries for zero has done.
struct DustSweep {
  double largest_swept = 0, least_kept = infinity;

  double swept(double value, double zero) {
    const double size = std::abs(value);
    largest_swept = std::max(largest_swept, size < zero ? size : 0);
    least_kept = std::min(least_kept, size < zero || size == 0 ? infinity : size);
    return size < zero ? 0 : value;
  }

  // Whether another threshold would leave the same entries.
  bool is_same_at(double zero) const {
    return (largest_swept == 0 || largest_swept < zero) && zero <= least_kept;
  }
};

struct Errors {
  double largest = 0;       // In the LP's own units.
  double excess = 0;        // The same, less rounding.
  double relative = 0;      // As a share of the sum's terms.
  double blur = 0;          // In a sum that binds, as a multiple of its smallest term.
  double carried_blur = 0;  // The same, as a multiple of a faint term in a sum nearby.

  void absolute(double error, double size, double rounding) {
    largest = std::max(largest, error);
    excess = std::max(excess, error - rounding * size);
  }
};

struct Conditions {
  Vector x, y, row_values, reduced_costs;
  Errors primal, dual;
  Sum objective, dual_objective;
  DustSweep sweep;
  double constant = 0;  // The part of the objective that comes from fixed columns.
  double gain = 0;      // The most that the objective could still fall, by what the duals show.
  double tidied = 0;    // The most that tidying x can have changed the objective.
  bool finite = true;
  // Whether as many are basic as there are rows, and the others have a place.
  bool is_basis = true;
};

class Measurement {
 public:
  // A is given by columns, and has m rows.
  Measurement(const Compressed& A, Index m, const double* c, Bounds columns, Bounds rows,
              const Allowance& allow)
      : A_(A), m_(m), n_(A.lines), c_(c), columns_(columns), rows_(rows), allow_(allow) {}

  Conditions of(const double* x, const double* y) && {
    std::vector<Sum> row_sums(m_);
    for (Index j = 0; j < n_; ++j) {
      const double value = place_column(j, x[j]);
      if (value == 0) continue;
      for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p)
        row_sums[A_.index[p]].add(A_.value[p], value);
    }
    for (Index i = 0; i < m_; ++i) {
      measure_row(i, row_sums[i]);
      place_dual(i, y[i], row_sums[i]);
    }
    for (Index j = 0; j < n_; ++j) {
      Sum cost;
      cost.add(c_[j], 1);
      for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p)
        if (const double dual = found_.y[A_.index[p]]; dual != 0) cost.add(-A_.value[p], dual);
      measure_column(j, cost);
    }
    carry_faint_terms();
    found_.is_basis &= !columns_.status || basic_count_ == m_;
    return std::move(found_);
  }

 private:
  double resting(Bounds bounds, Index k, double value) {
    basic_count_ += bounds.is_basic(k);
    if (!bounds.is_nonbasic(k)) return value;
    const double place = bounds.resting(k, value);
    found_.is_basis &= std::isfinite(place);
    return std::isfinite(place) ? place : value;
  }

  double place_column(Index j, double x) {
    const double given = found_.sweep.swept(x, allow_.zero);
    const double place = columns_.nearest(j, resting(columns_, j, given));
    const double value = std::abs(given - place) > allow_.primal ? place : given;
    found_.x[j] = value;
    found_.primal.absolute(std::abs(value - place), 0, 0);
    found_.finite &= std::isfinite(x);
    found_.objective.add(c_[j], value);
    found_.tidied += std::abs(c_[j] * (value - x));
    if (columns_.lower[j] == columns_.upper[j]) found_.constant += c_[j] * value;
    return value;
  }

  void measure_row(Index i, const Sum& row) {
    found_.finite &= std::isfinite(row.size);
    found_.row_values[i] = row.value();
    const double above = row.minus(rows_.lower[i]), below = -row.minus(rows_.upper[i]);
    const double place = resting(rows_, i, row.value());
    double error = -std::min(above, below), side = above < below ? rows_.lower[i] : rows_.upper[i];
    if (rows_.is_nonbasic(i)) {
      error = std::max(error, std::abs(row.minus(place)));
      side = place;
    }
    if (-error > allow_.binds * row.size) return;
    Sum terms = row;
    terms.add(side, 1);
    found_.primal.absolute(error, row.size, allow_.rounding);
    if (error > allow_.primal)
      found_.primal.relative = std::max(found_.primal.relative, error / terms.size);
    binding(found_.primal, faint_in_rows_, i, terms, error);
  }

  void place_dual(Index i, double y, const Sum& row) {
    found_.finite &= std::isfinite(y);
    if (found_.sweep.swept(y, allow_.zero) == 0) return;
    const double bound = rows_.pushed(i, y), room = y > 0 ? row.minus(bound) : -row.minus(bound);
    const bool is_held = std::isfinite(bound) && !rows_.is_basic(i) &&
                         room <= allow_.primal + allow_.relative * (row.size + std::abs(bound));
    if (!is_held && std::abs(y) > allow_.dual) return;
    found_.y[i] = y;
    found_.dual_objective.add(y, is_held ? bound : row.value());
    if (!is_held || room > allow_.at_bound + allow_.rounding * row.size)
      found_.dual.absolute(std::abs(y), 0, 0);
    if (!is_held) return;
    if (!rows_.status && room > 0) {  // With no basis, it is the dual that says what binds.
      Sum terms = row;
      terms.add(bound, 1);
      binding(found_.primal, faint_in_rows_, i, terms, room);
    }
    if (std::abs(y) > allow_.dual && std::abs(room) > allow_.primal + allow_.rounding * row.size)
      found_.gain += std::abs(y * room);
  }

  void measure_column(Index j, const Sum& cost) {
    found_.finite &= std::isfinite(cost.size);
    const double z = cost.value(), size = std::abs(z), x = found_.x[j];
    found_.reduced_costs[j] = z;
    const double bound = columns_.pushed(j, z);
    const double room = columns_.is_basic(j) ? infinity : std::abs(x - bound);
    if (size <= allow_.binds * cost.size)
      binding(found_.dual, faint_in_costs_, j, cost, room > 0 ? size : 0);
    if (z == 0) return;
    const bool is_zero = size <= allow_.relative * cost.size;
    const double rest = is_zero || std::isinf(room) ? x : bound;
    found_.dual_objective.add(z, rest);
    found_.dual_objective.size += cost.size * std::abs(rest);
    if (room > allow_.at_bound + allow_.rounding * std::abs(x))
      found_.dual.absolute(size, cost.size, allow_.rounding);
    if (room <= allow_.primal || size <= allow_.dual) return;
    if (room > allow_.relative * std::abs(x))
      found_.dual.relative = std::max(found_.dual.relative, size / cost.size);
    if (size > allow_.rounding * cost.size)
      found_.gain += size * std::min(std::abs(x - bound), std::abs(x));
  }

  void binding(Errors& errors, FaintTerms& faint, Index k, const Sum& sum, double error) const {
    if (sum.size > 0) errors.blur = std::max(errors.blur, error / sum.smallest);
    faint.note(k, sum, error, allow_.faint);
  }

  // The unknowns of the rows are the basic columns, and those of the reduced costs are the duals of
  // the nonbasic rows. With no basis, they are the values off their bounds and the duals off zero.
  void carry_faint_terms() {
    const Index entries = A_.start[n_];
    found_.primal.carried_blur =
        faint_in_rows_.carried_blur(n_, entries, allow_.reach, [&](auto take) {
          for (Index j = 0; j < n_; ++j) {
            const bool is_inside =
                columns_.lower[j] < found_.x[j] && found_.x[j] < columns_.upper[j];
            if (!(is_inside || columns_.is_basic(j))) continue;
            for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p) take(A_.index[p], j, A_.value[p]);
          }
        });
    found_.dual.carried_blur =
        faint_in_costs_.carried_blur(m_, entries, allow_.reach, [&](auto take) {
          for (Index j = 0; j < n_; ++j) {
            if (!faint_in_costs_.binds(j)) continue;
            for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p)
              if (const Index i = A_.index[p]; found_.y[i] != 0 || rows_.is_nonbasic(i))
                take(j, i, A_.value[p]);
          }
        });
  }

  const Compressed A_;
  const Index m_, n_;
  const double* const c_;
  const Bounds columns_, rows_;
  const Allowance allow_;
  Conditions found_{Vector(n_), Vector(m_), Vector(m_), Vector(n_), {}, {}, {}, {}, {}};
  FaintTerms faint_in_rows_{m_}, faint_in_costs_{n_};
  Index basic_count_ = 0;
};

LPWARM_VECTORISED inline Conditions conditions(const Compressed& A, Index m, const double* c,
                                               Bounds columns, Bounds rows, const double* x,
                                               const double* y, const Allowance& allow) {
  return Measurement(A, m, c, columns, rows, allow).of(x, y);
}

}  // namespace lpwarm
