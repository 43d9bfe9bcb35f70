// The dual of a minimisation, as a minimisation, in which no column of one entry needs a row.
//
// Write the LP as Ax − s = 0, so that a row's s is a column with the one entry −1 and no cost. Such
// a *single* changes sides where its row's dual y passes its price c/a. So the dual objective is
// piecewise linear in y. A single that lacks a bound ends the range of y at its price, and one that
// has both makes a break there. Each piece is a column of the dual, and y is their sum.
//
// Any other column that can move has a row aᵀy ≤ c, or ≥, or =. If it has both bounds, an *excess*
// column lets that row be passed at the price of their distance.
//
// On an L1 fit, dual simplex with bound flips on this form takes the long steps of Barrodale and
// Roberts (1973), "An improved algorithm for discrete l1 linear approximation".
#pragma once

#include <algorithm>
#include <cmath>

#include "presolve/state.h"

namespace lpwarm::dual_form {

using presolve::at_lower, presolve::at_upper, presolve::at_zero, presolve::basic;
using presolve::Range, presolve::Status, presolve::towards;

struct Shape {
  int64_t rows = 0, columns = 0, nonzeros = 0, boxed = 0;
};

struct Lp {
  Owned A;
  Vector c, lower, upper;  // The bounds are those of [x; Ax].
  double offset = 0;
};

struct Vertex {
  Vector x, y;
  std::vector<int8_t> status;
};

class DualForm {
 public:
  // Keeps a view of all its arguments. The bounds are those of [x; Ax].
  DualForm(const Compressed& A, Index m, const double* c, const double* lower, const double* upper)
      : A_(A),
        n_(A.lines),
        m_(m),
        c_(c),
        lower_(lower),
        upper_(upper),
        ends_(m),
        first_break_(m + 1) {
    for (Index k = 0; k < n_ + m; ++k) {
      if (range(k).is_point()) continue;
      if (!is_single(k)) {
        long_columns_.push_back(k);
        continue;
      }
      const Single one = single(k);
      Ends& ends = ends_[one.row];
      if (range(k).is_open(-one.a) && one.price > ends.y.lower) {
        ends.y.lower = one.price;
        ends.lowest = k;
      }
      if (range(k).is_open(one.a) && one.price < ends.y.upper) {
        ends.y.upper = one.price;
        ends.highest = k;
      }
      if (is_boxed(k)) breaks_.push_back(one);
    }
    const auto is_outside = [&](const Single& one) {
      return one.price <= ends_[one.row].y.lower || one.price >= ends_[one.row].y.upper;
    };
    breaks_.erase(std::remove_if(breaks_.begin(), breaks_.end(), is_outside), breaks_.end());
    std::stable_sort(breaks_.begin(), breaks_.end(), [](const Single& one, const Single& other) {
      return std::pair(one.row, one.price) < std::pair(other.row, other.price);
    });
    for (const Single& one : breaks_) ++first_break_[one.row + 1];
    std::partial_sum(first_break_.begin(), first_break_.end(), first_break_.begin());
  }

  // Whether the singles alone leave some row no dual. The LP has no optimum then.
  bool has_crossed() const {
    return std::any_of(ends_.begin(), ends_.end(),
                       [](Ends ends) { return ends.y.lower > ends.y.upper; });
  }

  Shape shape() const {
    Shape shape{int64_t(long_columns_.size()), m_ + int64_t(breaks_.size())};
    for (const Index j : long_columns_) {
      shape.columns += is_boxed(j);
      shape.nonzeros += is_boxed(j);
      for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p) shape.nonzeros += pieces(A_.index[p]);
    }
    for (Index i = 0; i < m_; ++i)
      for (Index s = 0; s < pieces(i); ++s) shape.boxed += end(i, s + 1) - end(i, s) < infinity;
    return shape;
  }

  Lp lp() const {
    Lp dual;
    Vector slopes(m_);  // Of each row's first piece.
    for (Index k = 0; k < n_ + m_; ++k) {
      const double value = range(k).at(first_side(k));
      if (k >= n_) {
        slopes[k - n_] = presolve::minus(slopes[k - n_], value);
      } else if (value != 0) {
        for (Index p = A_.start[k]; p < A_.start[k + 1]; ++p)
          slopes[A_.index[p]] = presolve::minus(slopes[A_.index[p]], -A_.value[p] * value);
        dual.offset -= c_[k] * value;
      }
    }
    const auto add_bounds = [&](Range bounds) {
      dual.lower.push_back(bounds.lower);
      dual.upper.push_back(bounds.upper);
    };
    for (Index i = 0; i < m_; ++i) {
      dual.c.push_back(slopes[i]);
      add_bounds({end(i, 0), end(i, 1)});
      for (Index s = 1; s < pieces(i); ++s) {
        const Single& one = break_at(i, s);
        dual.c.push_back(presolve::minus(dual.c.back(), -std::abs(one.a) * width(one.k)));
        add_bounds({0, end(i, s + 1) - end(i, s)});
      }
    }
    for (const Index j : long_columns_) {
      if (!is_boxed(j)) continue;
      dual.c.push_back(width(j));
      add_bounds({0, infinity});
    }
    for (const Index j : long_columns_) {
      const Status side = range(j).rest();
      add_bounds({side == at_lower ? -infinity : c_[j], side == at_upper ? infinity : c_[j]});
    }
    dual.A = matrix(Index(dual.c.size()));
    return dual;
  }

  // Each row's dual from the values of its pieces, or the same for a ray.
  Vector row_duals(const double* values) const {
    Vector y(m_);
    for (Index i = 0; i < m_; ++i)
      for (Index s = 0; s < pieces(i); ++s) y[i] += values[first_piece(i) + s];
    return y;
  }

  // The LP's vertex from the dual's. A fixed piece must stand where its reduced cost pushes it.
  Vertex back(const double* values, const double* duals, const int8_t* status) const {
    Vertex vertex{Vector(n_), Vector(m_), std::vector<int8_t>(n_ + m_)};
    for (Index k = 0; k < n_ + m_; ++k) vertex.status[k] = first_side(k);
    for (Index i = 0; i < m_; ++i)
      place_singles(i, values + first_piece(i), status + first_piece(i), vertex);

    const int8_t *excess = status + first_piece(m_), *rows = excess;
    for (const Index j : long_columns_) rows += is_boxed(j);
    for (size_t t = 0; t < long_columns_.size(); ++t) {
      const Index j = long_columns_[t];
      if (is_boxed(j) && *excess++ == basic) {
        vertex.status[j] = at_upper;
      } else if (rows[t] != basic) {
        vertex.status[j] = basic;
        vertex.x[j] = presolve::minus(range(j).at(range(j).rest()), duals[t]);
      }
    }
    complete(vertex);
    return vertex;
  }

 private:
  struct Single {
    Index k, row;
    double a, price;
  };

  // The range of a row's dual, and the singles that end it.
  struct Ends {
    Range y;
    Index lowest = -1, highest = -1;
  };

  Range range(Index k) const { return {std::min(lower_[k], upper_[k]), upper_[k]}; }
  double width(Index k) const { return range(k).upper - range(k).lower; }
  bool is_boxed(Index k) const { return width(k) < infinity; }
  bool is_single(Index k) const { return k >= n_ || A_.start[k + 1] - A_.start[k] == 1; }

  Single single(Index k) const {
    if (k >= n_) return {k, k - n_, -1, 0};
    const Index p = A_.start[k];
    return {k, A_.index[p], A_.value[p], c_[k] / A_.value[p]};
  }

  // Piece s of a row runs from its end s to its end s + 1. The inner ends are its breaks.
  Index pieces(Index i) const { return first_break_[i + 1] - first_break_[i] + 1; }
  Index first_piece(Index i) const { return first_break_[i] + i; }
  const Single& break_at(Index i, Index s) const { return breaks_[first_break_[i] + s - 1]; }
  double end(Index i, Index s) const {
    return s == 0 ? ends_[i].y.lower : s == pieces(i) ? ends_[i].y.upper : break_at(i, s).price;
  }

  // Where an entry stands while each row's dual is on its first piece, and no dual's row binds.
  Status first_side(Index k) const {
    if (!is_single(k) || !is_boxed(k)) return range(k).rest();
    const Single one = single(k);
    return towards(one.price <= ends_[one.row].y.lower ? one.a : -one.a);
  }

  Owned matrix(Index columns) const {
    Owned B{List(columns + 1), {}, {}};
    List lengths(m_);
    for (const Index j : long_columns_)
      for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p) ++lengths[A_.index[p]];
    for (Index i = 0; i < m_; ++i)
      std::fill_n(B.start.begin() + first_piece(i) + 1, pieces(i), lengths[i]);
    std::fill(B.start.begin() + first_piece(m_) + 1, B.start.end(), 1);
    std::partial_sum(B.start.begin(), B.start.end(), B.start.begin());
    B.index.resize(B.start.back());
    B.value.resize(B.start.back());
    List free = B.start;
    const auto put = [&](Index row, Index column, double a) {
      B.index[free[column]] = row;
      B.value[free[column]++] = a;
    };
    Index excess = first_piece(m_);
    for (Index t = 0; t < Index(long_columns_.size()); ++t) {
      const Index j = long_columns_[t];
      for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p)
        for (Index s = 0; s < pieces(A_.index[p]); ++s)
          put(t, first_piece(A_.index[p]) + s, A_.value[p]);
      if (is_boxed(j)) put(t, excess++, -1);
    }
    return B;
  }

  // With a basic piece, the row's singles are all at their bounds. Else its dual is at an end, and
  // that end's single is basic.
  void place_singles(Index i, const double* values, const int8_t* status, Vertex& vertex) const {
    const int8_t* const last = status + pieces(i);
    const Index inside = Index(std::find(status, last, basic) - status);
    const Index at = inside < pieces(i) ? inside : Index(std::count(status, last, at_upper));
    for (Index s = 1; s <= at && s < pieces(i); ++s)
      vertex.status[break_at(i, s).k] = towards(break_at(i, s).a);
    if (inside < pieces(i)) {
      vertex.y[i] = values[at] + (at > 0 ? end(i, at) : 0);
    } else if (std::isinf(end(i, at))) {  // A free piece rests at zero.
      vertex.status[n_ + i] = basic;
    } else {
      vertex.y[i] = end(i, at);
      vertex.status[at == 0           ? ends_[i].lowest
                    : at == pieces(i) ? ends_[i].highest
                                      : break_at(i, at).k] = basic;
    }
  }

  // The nonbasic columns go to their bounds, and each basic single takes up what its row lacks.
  void complete(Vertex& vertex) const {
    Vector lack(m_), size(m_);
    for (Index k = 0; k < n_ + m_; ++k) {
      const Status side = Status(vertex.status[k]);
      if (side != basic && range(k).is_point()) {
        const double z = k < n_ ? c_[k] - A_.dot(k, vertex.y.data()) : vertex.y[k - n_];
        vertex.status[k] = z < 0 ? at_upper : at_lower;
      }
      if (k >= n_) {
        if (side != basic) lack[k - n_] += range(k).at(side);
        continue;
      }
      if (side != basic) vertex.x[k] = range(k).at(side);
      for (Index p = A_.start[k]; p < A_.start[k + 1] && vertex.x[k] != 0; ++p) {
        lack[A_.index[p]] -= A_.value[p] * vertex.x[k];
        size[A_.index[p]] += std::abs(A_.value[p] * vertex.x[k]);
      }
    }
    for (Index j = 0; j < n_; ++j) {
      if (vertex.status[j] != basic || !is_single(j)) continue;
      const Single one = single(j);
      if (std::abs(lack[one.row]) > dust * size[one.row]) vertex.x[j] = lack[one.row] / one.a;
    }
  }

  static constexpr double dust = 1e-12;  // The share of a sum's terms that a basis solve loses.

  const Compressed A_;
  const Index n_, m_;
  const double *c_, *lower_, *upper_;
  std::vector<Ends> ends_;
  std::vector<Single> breaks_;  // By row, and then by price.
  List first_break_, long_columns_;
};

}  // namespace lpwarm::dual_form
