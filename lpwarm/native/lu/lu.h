// The LU factor of a basis, with Forrest and Tomlin's update.
//
// Rows and columns are numbered by slot. The first m slots are the pivots in their order. An update
// retires the slot of the column that leaves, and opens a new last one. L gains a row there, which
// combines the retired row with others, and U gains the new column. So both stay triangular, and
// every solve is a sweep over the nonzeros in the order of their slots.
#pragma once

#include "lu/markowitz.h"

namespace lpwarm {

using Entries = std::vector<Entry>;

class LU {
 public:
  List column_at;                           // The basic column in each slot, or −1.
  double factor_work = 0, update_work = 0;  // The latter is what updates have added to the solves.

  // Every row must have its pivot.
  explicit LU(Markowitz& done)
      : factor_work(done.work), m_(int(done.pivots.size())), rank_(done.rank), x_(m_) {
    for (const Pivot& pivot : done.pivots) {
      column_at.push_back(pivot.column), row_at_.push_back(pivot.row);
      inverse_pivot_.push_back(1 / pivot.value);
    }
    for (int k = 0; k < m_; ++k)
      for (Entry& entry : done.L[k]) entry.index = rank_[entry.index];
    L_columns_ = std::move(done.L), U_columns_ = std::move(done.U);
    transpose(L_columns_, L_rows_), transpose(U_columns_, U_rows_);
  }

  int updates() const { return int(column_at.size()) - m_; }

  // A solve is `add` for each entry of its right-hand side, and then two sweeps. `update` needs the
  // first sweep of the column that enters, and that of the row for the slot that leaves.
  void add_in_row(int row, double value) { x_.add(rank_[row], value); }
  void add_in_slot(int slot, double value) { x_.add(slot, value); }

  void solve_L() {
    spike_.clear();
    x_.drain([&](int slot, double value) {
      if (column_at[slot] >= 0) spike_.push_back({slot, value});
      spread(L_columns_, slot, value);
    });
  }

  // Calls take(slot, value) for each nonzero of B⁻¹b.
  template <class Take>
  void solve_U(Take take) {
    for (const auto [slot, value] : spike_) x_.add(slot, value);
    x_.drain<false>([&](int slot, double sum) {
      if (column_at[slot] < 0) return;
      const double value = sum * inverse_pivot_[slot];
      take(slot, value), spread(U_columns_, slot, value);
    });
  }

  void solve_U_transposed() {
    combination_.clear();
    x_.drain([&](int slot, double sum) {
      if (column_at[slot] < 0) return;
      const double value = sum * inverse_pivot_[slot];
      combination_.push_back({slot, value}), spread(U_rows_, slot, value);
    });
  }

  // Calls take(row, value) for each nonzero of B⁻ᵀc.
  template <class Take>
  void solve_L_transposed(Take take) {
    for (const auto [slot, value] : combination_) x_.add(slot, value);
    x_.drain<false>([&](int slot, double value) {
      if (slot < m_) take(row_at_[slot], value);
      spread(L_rows_, slot, value);
    });
  }

  // The entering column's entry in the leaving slot, by the two first sweeps.
  double pivot() const {
    double sum = 0;
    auto other = spike_.begin();
    for (const auto [slot, value] : combination_) {
      while (other != spike_.end() && other->index < slot) ++other;
      if (other != spike_.end() && other->index == slot) sum += value * other->value;
    }
    return sum;
  }

  // Returns the new slot.
  int update(int leaving, int column, double pivot) {
    const int last = int(column_at.size());
    const double scale = 1 / inverse_pivot_[leaving];
    for (Lists<Entry>* lists : {&L_columns_, &L_rows_, &U_columns_, &U_rows_}) lists->add_list();
    for (const auto [slot, value] : combination_) {
      L_rows_.append(last, {slot, -value * scale});
      L_columns_.append(slot, {last, -value * scale});
    }
    for (const auto [slot, value] : spike_)
      if (slot != leaving)
        U_columns_.append(last, {slot, value}), U_rows_.append(slot, {last, value});
    column_at[leaving] = -1, column_at.push_back(column);
    inverse_pivot_.push_back(1 / (pivot * scale));
    x_.lengthen(last + 1);
    return last;
  }

 private:
  void spread(Lists<Entry>& lists, int slot, double value) {
    const auto line = lists[slot];
    for (const auto [other, entry] : line) x_.add(other, -entry * value);
    update_work += 2 * (slot < m_ ? line.size() - first_size(lists, slot) : line.size() + 4);
  }

  // Only the columns of L and the rows of U grow.
  int first_size(Lists<Entry>& lists, int slot) {
    return &lists == &L_columns_ ? L_sizes_[slot]
           : &lists == &U_rows_  ? U_sizes_[slot]
                                 : lists[slot].size();
  }

  void transpose(Lists<Entry>& columns, Lists<Entry>& rows) {
    List sizes(m_, 0);
    for (int k = 0; k < m_; ++k)
      for (const Entry entry : columns[k]) ++sizes[entry.index];
    rows.reset(sizes);
    for (int k = 0; k < m_; ++k)
      for (const auto [i, value] : columns[k]) rows.append(i, {k, value});
    for (int k = 0; k < m_; ++k) factor_work += 20 + 20 * sizes[k];
    if (&rows == &U_rows_)
      U_sizes_ = sizes;
    else
      for (int k = 0; k < m_; ++k) L_sizes_.push_back(columns[k].size());
  }

  int m_;
  List rank_, row_at_, L_sizes_, U_sizes_;
  Vector inverse_pivot_;
  Lists<Entry> L_columns_, L_rows_, U_columns_, U_rows_;
  Scattered x_;
  Entries spike_, combination_;
};

}  // namespace lpwarm
