// A basis of E = [A −I], with its columns and rows of the tableau B⁻¹E.
#pragma once

#include <memory>
#include <optional>

#include "common/assertions.h"
#include "simplex/row.h"

namespace lpwarm {

// lpwarm/model/tolerances.py gives the reason for each.
struct Stability {
  double threshold, independent, singular, drift;
  bool may_use_blas = true;  // Only where its threads are held to one.
};

class WorkingBasis {
 public:
  const Index n, m;
  const StopFlag* stop;
  int refusals = 0;  // Of a pivot by a new factor. To try such a step again would change nothing.

  WorkingBasis(const Compressed& A, Index m, Stability stability, const StopFlag& stop)
      : n(A.lines),
        m(m),
        stop(&stop),
        columns_(std::make_shared<Owned>(with_slacks(A, m))),
        rows_(std::make_shared<Owned>(transposed(columns_->view(), m))),
        stability_(stability),
        row_(n + m) {}

  Compressed by_columns() const { return columns_->view(); }
  Compressed by_rows() const { return rows_->view(); }
  bool is_basic(Index k) const { return slot_[k] >= 0; }

  // Takes as many entries as are independent from each batch in turn. Slacks fill the rest.
  void choose(const std::vector<List>& batches) { factorise(batches, stability_.independent); }

  // A basis that has become singular is repaired by slacks.
  void refactorise() {
    List basic;
    for (Index k = 0; k < n + m; ++k)
      if (is_basic(k)) basic.push_back(k);
    factorise({basic}, stability_.singular);
  }

  // What all factors and solves have cost so far, as a count of operations.
  double work() const { return work_ + lu_->factor_work + lu_->solve_work; }

  void book(double work) { work_ += work; }

  size_t entries() const { return lu_->entries(); }
  bool is_fresh() const { return lu_->updates() == 0; }

  // Calls take(k, value) for each basic entry k in column j of the tableau.
  template <class Take>
  void column(Index j, Take take) {
    begin_column(j);
    lu_->solve_U([&](Index slot, double value) { take(lu_->column_at[slot], value); });
  }

  // The same for a sum of multiples of columns.
  template <class Take>
  void columns(const Entries& terms, Take take) {
    double size = 0;
    for (const Entry term : terms) size = std::max(size, std::abs(term.value));
    for (const auto [j, factor] : terms) add_column(j, factor / size);
    lu_->solve_L();
    lu_->solve_U([&](Index slot, double value) { take(lu_->column_at[slot], value * size); });
  }

  // The row of B⁻¹ for the basic entry k.
  const Entries& inverse_row(Index k) {
    begin_row(k);
    inverse_row_.clear();
    lu_->solve_L_transposed([&](Index i, double y) { inverse_row_.emplace_back(i, y); });
    return inverse_row_;
  }

  // The y whose products with the columns of these basic entries are these, and else zero.
  void solve_transposed(const Entries& products, Entries& y) {
    y.clear();
    for (const auto [k, value] : products) lu_->add_in_slot(slot_[k], value);
    lu_->solve_U_transposed();
    lu_->solve_L_transposed([&](Index i, double value) { y.emplace_back(i, value); });
    last_row_ = -1;
  }

  // Each sum takes the place of the last.
  const TableauRow& sum_of_rows(const Entries& multiples) {
    work_ += row_.sum(rows_->view(), multiples);
    return row_;
  }
  const TableauRow& row_of_inverse_row() { return sum_of_rows(inverse_row_); }

  // Solves for column j and for the last row of B⁻¹ at once, as steepest edge needs. The first half
  // fails as `exchange` does. The second calls take(k, entry of the column, entry of the other).
  bool begin_with_inverse_row(Index j, double pivot) {
    lu_->make_room_for_twins();
    for (const auto [i, y] : inverse_row_) lu_->add_in_row(i, Twin{0, y});
    for (Index p = columns_->start[j]; p < columns_->start[j + 1]; ++p)
      lu_->add_in_row(columns_->index[p], Twin{columns_->value[p], 0});
    lu_->solve_L<Twin>();
    lu_->keep_spike<Twin>();
    pivot_.reset();
    last_column_ = j;
    if (confirms(pivot)) return true;
    lu_->abandon<Twin>();
    refactorise();
    return false;
  }
  template <class Take>
  Index finish_with_inverse_row(Take take) {
    return lu_->solve_U<Twin>(
        [&](Index slot, Twin value) { take(lu_->column_at[slot], value.first, value.second); });
  }

  // That of column k of E.
  double squared_length(Index k) const {
    double sum = 0;
    for (Index p = columns_->start[k]; p < columns_->start[k + 1]; ++p)
      sum += columns_->value[p] * columns_->value[p];
    return sum;
  }

  // `pivot` is the tableau's entry, as `row` or `column` gave it. If the factor makes it another
  // number, the factor is renewed instead, and the result is false.
  bool exchange(Index entering, Index leaving, double pivot) {
    LPWARM_ASSERT(!is_basic(entering) && is_basic(leaving),
                  "a nonbasic entry replaces a basic one");
    if (last_column_ != entering) {
      begin_column(entering);
      lu_->abandon();
    }
    if (last_row_ != leaving) {
      begin_row(leaving);
      lu_->abandon();
    }
    if (!confirms(pivot)) {
      refactorise();
      return false;
    }
    slot_[entering] = lu_->update(std::exchange(slot_[leaving], -1), entering, *pivot_);
    last_column_ = last_row_ = -1;
    assert_invariants();
    // The updates lie all over the memory, so on a large basis they are dearer than their count.
    const double price = std::min(1.4 + m / 2e4, 7.0);
    if (price * lu_->update_work > lu_->factor_work || lu_->has_swollen()) refactorise();
    return true;
  }

  // Moves the basic entries of v so that Ev = 0.
  void solve_values(Vector& v, int rounds = 2) {
    for (int round = 0; round < rounds; ++round) {
      misses_.assign(m, 0.0);
      for (Index k = 0; k < n + m; ++k)
        if (v[k] != 0) columns_->view().add_to(misses_.data(), k, -v[k]);
      const double size = size_of_misses();
      if (size == 0) break;
      for (Index i = 0; i < m; ++i)
        if (misses_[i] != 0) lu_->add_in_row(i, misses_[i] / size);
      lu_->solve_L();
      lu_->solve_U([&](Index slot, double value) { v[lu_->column_at[slot]] += value * size; });
    }
    last_column_ = last_row_ = -1;
  }

  // Makes z = c − Eᵀy, and zero on the basis.
  void solve_duals(const Vector& c, Vector& z) {
    const List& basic = lu_->column_at;
    Vector y(m, 0.0);
    for (int round = 0; round < 2; ++round) {
      misses_.clear();
      for (const Index k : basic)
        misses_.push_back(k < 0 ? 0 : c[k] - (round ? columns_->view().dot(k, y.data()) : 0));
      const double size = size_of_misses();
      if (size == 0) break;
      for (Index slot = 0; slot < Index(basic.size()); ++slot)
        if (misses_[slot] != 0) lu_->add_in_slot(slot, misses_[slot] / size);
      lu_->solve_U_transposed();
      lu_->solve_L_transposed([&](Index i, double value) { y[i] += value * size; });
    }
    last_column_ = last_row_ = -1;
    z = c;
    for (Index i = 0; i < m; ++i)
      if (y[i] != 0) rows_->view().add_to(z.data(), i, -y[i]);
    for (const Index k : basic)
      if (k >= 0) z[k] = 0;
  }

 private:
  static Owned with_slacks(const Compressed& A, Index m) {
    const Index n = A.lines, entries = A.start[n];
    if (int64_t(entries) + n + m > std::numeric_limits<Index>::max())
      throw Breakdown("the LP with its slacks is too large for 32-bit indices");
    Owned E{List(n + m + 1), List(entries + m), Vector(entries + m, -1)};
    std::iota(std::copy_n(A.start, n, E.start.begin()), E.start.end(), entries);
    std::iota(std::copy_n(A.index, entries, E.index.begin()), E.index.end(), 0);
    std::copy_n(A.value, entries, E.value.begin());
    return E;
  }

  // If stopped, it keeps the factor that it had. With none, it takes the slacks.
  void factorise(const std::vector<List>& batches, double least) {
    const Compressed columns = columns_->view();
    Markowitz elimination(m);
    elimination.may_use_blas = stability_.may_use_blas;
    for (const List& batch : batches) {
      List structural;
      for (const Index k : batch)
        if (k >= n)
          elimination.take_unit(k - n, k, -1);
        else
          structural.push_back(k);
      elimination.take(columns, structural, least, stability_.threshold, *stop);
    }
    if (!stop->is_set()) {
      adopt(elimination);
    } else if (!lu_) {
      Markowitz empty(m);
      adopt(empty);
    }
  }

  void adopt(Markowitz& elimination) {
    for (Index i = 0; i < m; ++i) elimination.take_unit(i, n + i, -1);
    if (lu_) work_ = work();
    lu_.emplace(elimination);
    slot_.assign(n + m, -1);
    for (Index slot = 0; slot < m; ++slot) slot_[lu_->column_at[slot]] = slot;
    last_column_ = last_row_ = -1;
    assert_invariants();
  }

  // The factor has m slots in use, so the two maps are then each other's inverse.
  void assert_invariants() const {
    if (!assertions_on) return;
    const List& column_at = lu_->column_at;
    Index basic = 0;
    for (Index k = 0; k < n + m; ++k) {
      if (!is_basic(k)) continue;
      ++basic;
      LPWARM_ASSERT(slot_[k] < Index(column_at.size()) && column_at[slot_[k]] == k,
                    "the basis and its factor agree on each slot");
    }
    LPWARM_ASSERT(basic == m, "exactly m entries are basic");
  }

  // Whether the factor's two first sweeps give this pivot too. A new factor is believed.
  bool confirms(double pivot) {
    if (!pivot_) pivot_ = lu_->pivot();
    if (!is_fresh()) return std::abs(*pivot_ - pivot) <= stability_.drift * std::abs(pivot);
    refusals += *pivot_ == 0;
    return *pivot_ != 0;
  }

  void add_column(Index j, double factor) {
    work_ += 8 + 2 * (columns_->start[j + 1] - columns_->start[j]);
    for (Index p = columns_->start[j]; p < columns_->start[j + 1]; ++p)
      lu_->add_in_row(columns_->index[p], factor * columns_->value[p]);
  }

  void begin_column(Index j) {
    add_column(j, 1);
    lu_->solve_L();
    lu_->keep_spike();
    pivot_.reset();
    last_column_ = j;
  }

  void begin_row(Index k) {
    lu_->add_in_slot(slot_[k], 1);
    lu_->solve_U_transposed();
    pivot_.reset();
    last_row_ = k;
  }

  // A solve drops what is negligible beside 1, so each residual is brought to that size first.
  double size_of_misses() const {
    double size = 0;
    for (const double miss : misses_) size = std::max(size, std::abs(miss));
    return size;
  }

  std::shared_ptr<const Owned> columns_, rows_;  // E both ways. A copy shares them.
  Stability stability_;
  double work_ = 0;
  std::optional<LU> lu_;
  List slot_;
  Entries inverse_row_;
  Vector misses_;
  TableauRow row_;
  std::optional<double> pivot_;
  Index last_column_ = -1, last_row_ = -1;  // Whose first sweeps the factor holds.
};

}  // namespace lpwarm
