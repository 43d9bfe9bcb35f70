// An LP that takes edits, in its own units, with what its last solve has left on each line.
#pragma once

#include "check/bounds.h"
#include "lu/lists.h"

namespace lpwarm {

// The columns, or the rows. A row costs nothing.
struct Lines {
  Vector cost, lower, upper, value, dual;
  std::vector<int8_t> status;
  std::vector<float> weight;  // For steepest edge.

  Index count() const { return Index(lower.size()); }
  Bounds bounds() const { return {lower.data(), upper.data(), status.data()}; }

  // Gives each nonbasic line a side that its bounds have. With a choice, it is the nearer to zero.
  void settle_statuses() {
    for (Index k = 0; k < count(); ++k) {
      if (status[k] == Bounds::basic) continue;
      const bool has_lower = std::isfinite(lower[k]), has_upper = std::isfinite(upper[k]);
      if ((status[k] == Bounds::at_lower && has_lower) ||
          (status[k] == Bounds::at_upper && has_upper))
        continue;
      const bool is_up = std::abs(upper[k]) < std::abs(lower[k]);
      status[k] = is_up ? Bounds::at_upper : has_lower ? Bounds::at_lower : Bounds::at_zero;
    }
  }

  // New lines have no numbers yet.
  void resize(Index size, Bounds::Code first_status) {
    for (Vector* numbers : {&cost, &lower, &upper, &value, &dual}) numbers->resize(size);
    status.resize(size, first_status);
    weight.resize(size, 1);
  }

  // Keeps each line that has a place, and moves it there.
  void compact(const List& place, Index size) {
    const auto move = [&](auto& items) {
      for (Index k = 0; k < Index(place.size()); ++k)
        if (place[k] >= 0) items[place[k]] = items[k];
      items.resize(size);
    };
    for (Vector* numbers : {&cost, &lower, &upper}) move(*numbers);
    for (Vector* stale : {&value, &dual}) stale->resize(size);  // As in HiGHS.
    move(status);
    move(weight);
  }
};

class EditedLp {
 public:
  Lines columns, rows;
  bool has_new_matrix = true;  // Since whoever solves it has last cleared this.

  // By sorted columns.
  Compressed matrix() {
    if (!waiting_.empty()) merge();
    return A_.view();
  }

  // The lines keep what they hold, by their positions.
  void set_matrix(const Compressed& A, Index m) {
    const Compressed old = matrix();
    const Index entries = A.start[A.lines];
    if (m == rows.count() && A.lines == old.lines &&
        std::equal(A.start, A.start + A.lines + 1, old.start) &&
        std::equal(A.index, A.index + entries, old.index) &&
        std::equal(A.value, A.value + entries, old.value))
      return;
    grow_to(m, A.lines);
    A_.start.assign(A.start, A.start + A.lines + 1);
    A_.index.assign(A.index, A.index + entries);
    A_.value.assign(A.value, A.value + entries);
  }

  // A new row is basic, so the duals stay. A new column is not, so the values stay.
  void grow_to(Index m, Index n) {
    rows.resize(m, Bounds::basic);
    columns.resize(n, Bounds::at_either);
    A_.start.resize(n + 1, A_.start.back());
    has_new_matrix = true;
  }

  // Zero takes the entry out. Entries wait until the matrix is needed, so each costs little.
  void set_entry(Index i, Index j, double value) {
    waiting_.push_back({j, {i, value}});
    has_new_matrix = true;
  }

  void remove(const List& gone_rows, const List& gone_columns) {
    const Compressed A = matrix();
    const List row_place = leave_out(rows, gone_rows), place = leave_out(columns, gone_columns);
    Owned left{{0}, {}, {}};
    for (Index j = 0; j < A.lines; ++j) {
      if (place[j] < 0) continue;
      for (Index p = A.start[j]; p < A.start[j + 1]; ++p)
        if (const Index i = row_place[A.index[p]]; i >= 0) append(left, {i, A.value[p]});
      left.start.push_back(Index(left.index.size()));
    }
    A_ = std::move(left);
    has_new_matrix = true;
  }

 private:
  struct Waiting {
    Index column;
    Entry entry;
  };

  static void append(Owned& A, Entry entry) {
    A.index.push_back(entry.index);
    A.value.push_back(entry.value);
  }

  // Returns the new place of each line, or −1.
  static List leave_out(Lines& lines, const List& gone) {
    List place(lines.count());
    for (const Index k : gone) place.at(k) = -1;
    Index size = 0;
    for (Index& k : place) k = k < 0 ? -1 : size++;
    lines.compact(place, size);
    return place;
  }

  // Of two values for one place, the later holds.
  void merge() {
    const auto is_before = [](const Waiting& a, const Waiting& b) {
      return std::pair(a.column, a.entry.index) < std::pair(b.column, b.entry.index);
    };
    std::stable_sort(waiting_.begin(), waiting_.end(), is_before);
    Owned merged{{0}, {}, {}};
    merged.index.reserve(A_.index.size() + waiting_.size());
    merged.value.reserve(merged.index.capacity());
    auto next = waiting_.begin();
    for (Index j = 0; j < columns.count(); ++j) {
      Index p = A_.start[j];
      const auto copy_up_to = [&](Index row) {
        for (; p < A_.start[j + 1] && A_.index[p] <= row; ++p)
          if (A_.index[p] < row) append(merged, {A_.index[p], A_.value[p]});
      };
      for (; next != waiting_.end() && next->column == j; ++next) {
        copy_up_to(next->entry.index);
        const bool is_last = next + 1 == waiting_.end() || is_before(next[0], next[1]);
        if (is_last && next->entry.value != 0) append(merged, next->entry);
      }
      copy_up_to(rows.count());
      merged.start.push_back(Index(merged.index.size()));
    }
    A_ = std::move(merged);
    waiting_ = {};
  }

  Owned A_{{0}, {}, {}};
  std::vector<Waiting> waiting_;
};

}  // namespace lpwarm
