// The LU factor of a basis, with Forrest and Tomlin's update.
//
// Rows and columns are numbered by slot. The first m slots are the pivots in their order. An update
// retires the slot of the column that leaves, and opens a new last one. L gains a row there, which
// combines the retired row with others, and U gains the new column. So both stay triangular, and
// every solve is a sweep over the nonzeros in the order of their slots. Each column of U is
// stored over its pivot, so that the sweeps need no division.
//
// Forrest and Tomlin (1972), "Updated triangular factors of the basis".
#pragma once

#include <tuple>

#include "lu/invariants.h"
#include "lu/markowitz.h"

namespace lpwarm {

class LU {
 public:
  List column_at;                           // The basic column in each slot, or −1.
  double factor_work = 0, update_work = 0;  // The latter is what updates have added to the solves.
  double solve_work = 0;

  // Every row must have its pivot.
  explicit LU(Markowitz& done)
      : factor_work(done.work),
        m_(Index(done.pivots.size())),
        rank_(done.rank),
        x_(m_, done.dropped),
        twins_(0, done.dropped),
        spread_(m_) {
    for (const Pivot& pivot : done.pivots) {
      column_at.push_back(pivot.column);
      row_at_.push_back(pivot.row);
      inverse_pivot_.push_back(1 / pivot.value);
    }
    LPWARM_ASSERT(is_permutation(row_at_, Index(rank_.size())) && rank_ == inverse(row_at_),
                  "each row has one pivot, and knows its slot");
    for (Index k = 0; k < m_; ++k) {
      for (Entry& entry : done.L[k]) entry.index = rank_[entry.index];
      for (Entry& entry : done.U[k]) entry.value *= inverse_pivot_[k];
    }
    L_rows_ = Triangle(transposed(done.L, done.first_dense), done.first_dense);
    U_rows_ = Triangle(transposed(done.U, done.first_dense), done.first_dense);
    L_columns_ = Triangle(std::move(done.L), done.first_dense);
    U_columns_ = Triangle(std::move(done.U), done.first_dense);
    spare_entries_ = int64_t(entries()) + m_ + 50'000;
    assert_invariants();
  }

  size_t entries() const { return L_columns_.room() + U_columns_.room(); }
  bool has_swollen() const { return spare_entries_ < 0; }
  Index updates() const { return Index(column_at.size()) - m_; }

  // A solve is `add` for each entry of its right-hand side, and then two sweeps, or one and
  // `abandon`. An update needs the first sweep of the column that enters, which gives its spike,
  // and that of the row for the slot that leaves.
  void add_in_row(Index row, double value) { x_.add(rank_[row], value); }
  void add_in_row(Index row, Twin value) { twins_.add(rank_[row], value); }
  void make_room_for_twins() { twins_.lengthen(Index(column_at.size())); }
  void add_in_slot(Index slot, double value) { x_.add(slot, value * inverse_pivot_[slot]); }
  template <class Number = double>
  void abandon() {
    vector<Number>().drain([](Index, Number) {});
  }

  template <class Number = double>
  void solve_L() {
    book(vector<Number>().template sweep<true>(L_columns_));
  }

  // Of twins, the first is the column.
  template <class Number = double>
  void keep_spike() {
    spike_.clear();
    solve_work += vector<Number>().for_each([&](Index slot, Number value) {
      if (column_at[slot] >= 0 && std::abs(first(value)) > negligible)
        spike_.emplace_back(slot, first(value));
    });
  }

  // Calls take(slot, value) for each nonzero of B⁻¹b, and returns how many there are.
  template <class Number = double, class Take>
  Index solve_U(Take take) {
    book(vector<Number>().template sweep<false>(U_columns_));
    const Index count = vector<Number>().drain([&](Index slot, Number value) {
      if (column_at[slot] >= 0) take(slot, inverse_pivot_[slot] * value);
    });
    solve_work += 2 * count;
    return count;
  }

  void solve_U_transposed() {
    book(x_.sweep<true>(U_rows_));
    combination_.clear();
    solve_work += x_.for_each([&](Index slot, double& value) {
      if (column_at[slot] >= 0)
        combination_.emplace_back(slot, value);
      else
        value = 0;
    });
  }

  // Calls take(row, value) for each nonzero of B⁻ᵀc.
  template <class Take>
  void solve_L_transposed(Take take) {
    book(x_.sweep<false>(L_rows_));
    solve_work += 2 * x_.drain([&](Index slot, double value) {
      if (slot < m_) take(row_at_[slot], value);
    });
  }

  // The entering column's entry in the leaving slot, by the two first sweeps.
  double pivot() {
    double sum = 0;
    for (const auto [slot, value] : combination_) spread_[slot] = value;
    for (const auto [slot, value] : spike_) sum += spread_[slot] * value;
    for (const Entry entry : combination_) spread_[entry.index] = 0;
    return sum;
  }

  // Returns the new slot.
  Index update(Index leaving, Index column, double pivot) {
    const Index last = Index(column_at.size());
    const double scale = 1 / inverse_pivot_[leaving], inverse = 1 / (pivot * scale);
    for (Triangle* triangle : {&L_columns_, &L_rows_, &U_columns_, &U_rows_}) triangle->add_line();
    for (const auto [slot, value] : combination_) {
      L_rows_.append(last, {slot, -value * scale});
      L_columns_.append(slot, {last, -value * scale});
    }
    for (const auto [slot, value] : spike_) {
      if (slot != leaving) {
        U_columns_.append(last, {slot, value * inverse});
        U_rows_.append(slot, {last, value * inverse});
      }
    }
    solve_work += 8 * (combination_.size() + spike_.size());
    spare_entries_ -= combination_.size() + spike_.size();
    U_columns_.retire(leaving);
    U_rows_.retire(leaving);
    column_at[leaving] = -1;
    column_at.push_back(column);
    inverse_pivot_.push_back(inverse);
    spread_.push_back(0);
    x_.lengthen(last + 1);
    assert_slot(last);
    // The whole takes too long for every update, so only after 1, 2, 4, … of them.
    if ((updates() & (updates() - 1)) == 0) assert_invariants();
    return last;
  }

 private:
  template <class Number>
  Scattered<Number>& vector() {
    return std::get<Scattered<Number>&>(std::tie(x_, twins_));
  }

  static double first(double value) { return value; }
  static double first(Twin value) { return value.first; }

  void book(Swept swept) {
    solve_work += swept.all;
    update_work += swept.gained;
  }

  Lists<Entry> transposed(const Lists<Entry>& columns, Index first_dense) {
    List sizes(m_, 0);
    for (Index k = 0; k < m_; ++k) {
      for (const Entry entry : columns[k]) ++sizes[entry.index];
      factor_work += 20 + (k < first_dense ? 20.0 : 4.0) * columns[k].size();
    }
    Lists<Entry> rows;
    rows.reset(sizes);
    for (Index k = 0; k < m_; ++k)
      for (const auto [i, value] : columns[k]) rows.append(i, {k, value});
    return rows;
  }

  void assert_slot(Index k) const {
    const Index slots = Index(column_at.size());
    LPWARM_ASSERT(lies_within(L_columns_, k, k + 1, slots) && lies_within(L_rows_, k, 0, k),
                  "L is lower triangular");
    LPWARM_ASSERT(lies_within(U_columns_, k, 0, k) && lies_within(U_rows_, k, k + 1, slots),
                  "U is upper triangular");
    LPWARM_ASSERT(!std::isinf(inverse_pivot_[k]), "no pivot is zero");
  }

  void assert_invariants() const {
    if (!assertions_on) return;
    const Index slots = Index(column_at.size());
    for (const Triangle* triangle : {&L_columns_, &L_rows_, &U_columns_, &U_rows_})
      LPWARM_ASSERT(triangle->lines.count() == slots, "each slot has its lines of L and U");
    LPWARM_ASSERT(std::count(column_at.begin(), column_at.end(), -1) == updates(),
                  "each update has retired one slot");
    for (Index k = 0; k < slots; ++k) assert_slot(k);
    LPWARM_ASSERT(have_same_counts(L_columns_, L_rows_), "the rows and columns of L agree");
    LPWARM_ASSERT(have_same_counts(U_columns_, U_rows_), "the rows and columns of U agree");
  }

  Index m_;
  int64_t spare_entries_;  // Those that updates may still add, within the memory of a few factors.
  List rank_, row_at_;
  Vector inverse_pivot_;
  Triangle L_columns_, L_rows_, U_columns_, U_rows_;
  Scattered<double> x_;
  Scattered<Twin> twins_;
  Vector spread_;  // Zeros.
  Entries spike_, combination_;
};

}  // namespace lpwarm
