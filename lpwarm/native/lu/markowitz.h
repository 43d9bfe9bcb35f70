// Gaussian elimination that picks a basis out of the columns that it is offered.
//
// Pivots follow Markowitz's rule: the least fill among a few entries that are large enough in their
// columns. Columns come in batches, and a later batch only gets the rows that the earlier ones
// left. A column that elimination wipes out depends on those before it, and is left out.
//
// Markowitz (1957), "The elimination form of the inverse".
// Suhl and Suhl (1990), "Computing sparse LU factorizations for large-scale LP bases".
#pragma once

#include "common/buckets.h"
#include "lu/dense_block.h"
#include "lu/sweep.h"

namespace lpwarm {

struct Pivot {
  Index row, column;
  double value;
};

class Markowitz {
 public:
  // By rank, the order of the pivots: each one, and its column of L by rows and of U by ranks.
  std::vector<Pivot> pivots;
  Lists<Entry> L, U;
  List rank;          // Of each row, or −1.
  Index first_dense;  // The first rank that a dense block has given.
  double work = 0;
  bool may_use_blas = true;
  const double dropped;  // Entries no larger than this count as zero, here and in the solves.

  explicit Markowitz(Index m, double dropped = negligible)
      : rank(m, -1),
        first_dense(m),
        dropped(dropped),
        m_(m),
        multiplier_(m, 0.0),
        seen_(m, 0),
        sum_(2 * m, dropped) {}

  // Takes a column whose one entry is in `row`, if that row has no pivot yet.
  void take_unit(Index row, Index column, double value) {
    if (rank[row] < 0) add_pivot({row, column, value});
  }

  // Takes what it can of some columns of E. `least` is the smallest pivot, and `threshold` the
  // least share of its column's largest entry.
  // Once stopped, the result is of no use.
  //
  // A long column would be scanned at each pivot in one of its rows, so it waits for the others.
  void take(const Compressed& E, const List& batch, double least, double threshold,
            const StopFlag& stop) {
    least_ = least;
    threshold_ = threshold;
    List by_length[2];
    for (const Index j : batch) by_length[E.start[j + 1] - E.start[j] > long_column].push_back(j);
    for (const List& part : by_length) take_together(E, part, stop);
  }

 private:
  static constexpr Index long_column = 200, longest = 256, parked = longest + 1;
  static constexpr int candidates = 4;
  static constexpr double dense_enough = 0.1;

  void take_together(const Compressed& E, const List& batch, const StopFlag& stop) {
    if (batch.empty() || Index(pivots.size()) == m_ || stop.is_set()) return;
    if (!load(E, batch, stop)) return;
    double next_look = work + 20.0 * (m_ + batch.size());
    while (!stop.is_set()) {
      const Pivot pivot = search();
      if (pivot.row < 0) return;
      if (columns_[pivot.column].size() > 16 && work > next_look) {
        if (finish_densely(batch, stop)) return;
        next_look = work + 20.0 * (m_ + batch.size());
      }
      add_pivot(pivot, batch);
      eliminate(pivot);
    }
  }

  void add_pivot(Pivot pivot) {
    rank[pivot.row] = Index(pivots.size());
    pivots.push_back(pivot);
    L.add_list();
    U.add_list();
  }

  void add_pivot(Pivot pivot, const List& batch) {
    add_pivot({pivot.row, batch[pivot.column], pivot.value});
    for (const Entry entry : above_[pivot.column]) U.append(U.count() - 1, entry);
  }

  // Does nothing, unless the active matrix has filled in.
  bool finish_densely(const List& batch, const StopFlag& stop) {
    DenseBlock block;
    double entries = 0;
    for (Index i = 0; i < m_; ++i) {
      if (rank[i] < 0 && row_count_[i] > 0) {
        block.rows.push_back(i);
        entries += row_count_[i];
      }
    }
    for (Index c = 0; c < columns_.count(); ++c)
      if (columns_[c].size()) block.columns.push_back(c);
    const size_t area = block.rows.size() * block.columns.size();
    if (entries < dense_enough * area) return false;

    // Short columns first keeps some of the zeros.
    std::stable_sort(block.columns.begin(), block.columns.end(),
                     [&](Index a, Index b) { return columns_[a].size() < columns_[b].size(); });
    List place(m_);
    for (Index r = 0; r < block.height(); ++r) place[block.rows[r]] = r;
    block.entries.resize(area);
    for (Index t = 0; t < Index(block.columns.size()); ++t)
      for (const auto [i, value] : columns_[block.columns[t]]) block.column(t)[place[i]] = value;

    const Index first = Index(pivots.size());
    const Index found = block.factorise(least_, may_use_blas && blas::dgemm.is_safe(), stop);
    first_dense = std::min(first_dense, first);
    for (Index k = 0; k < found && !stop.is_set(); ++k) {
      const double* column = block.column(k);
      add_pivot({block.rows[k], block.columns[k], column[k]}, batch);
      for (Index r = 0; r < block.height(); ++r) {
        if (r == k || std::abs(column[r]) <= dropped) continue;
        if (r < k)
          U.append(first + k, {first + r, column[r]});
        else
          L.append(first + k, {block.rows[r], column[r]});
      }
    }
    work += area * (3 + (may_use_blas ? 0.01 : 0.02) * found);
    has_multipliers_ = true;
    return true;
  }

  // Applies the L so far to each column. What is left in rows with no pivot is the active matrix.
  // Returns false if stopped.
  bool load(const Compressed& E, const List& batch, const StopFlag& stop) {
    const Index count = Index(batch.size());
    List rooms;
    for (const Index j : batch) rooms.push_back(E.start[j + 1] - E.start[j]);
    columns_.reset(rooms);
    above_.reset(rooms);
    row_count_.assign(m_, 0);
    largest_.assign(count, 0.0);
    by_column_ = Buckets(count, longest);
    by_row_ = Buckets(m_, parked);

    const auto add = [&](Index i, double value) {
      sum_.add(rank[i] < 0 ? m_ + i : rank[i], value);
    };
    for (Index c = 0; c < count; ++c) {
      if (stop.is_set()) return false;
      const auto keep = [&](Index key, double value) {
        if (key < m_) return above_.append(c, {key, value});
        columns_.append(c, {key - m_, value});
        ++row_count_[key - m_];
      };
      for (Index j = batch[c], p = E.start[j]; p < E.start[j + 1]; ++p) {
        const Index i = E.index[p];
        if (has_multipliers_)
          add(i, E.value[p]);
        else
          keep(rank[i] < 0 ? m_ + i : rank[i], E.value[p]);
      }
      if (!has_multipliers_) continue;
      sum_.drain_in_order([&](Index key, double value) {
        keep(key, value);
        if (key < m_)
          for (const auto [i, multiplier] : L[key]) add(i, -multiplier * value);
      });
    }
    rows_.reset(row_count_);
    for (Index c = 0; c < count; ++c) {
      for (const Entry entry : columns_[c]) rows_.append(entry.index, c);
      file_column(c);
    }
    for (Index i = 0; i < m_; ++i) file_row(i);
    work += 20.0 * (m_ + count);
    return true;
  }

  void file_column(Index c) {
    double largest = 0;
    for (const Entry entry : columns_[c]) largest = std::max(largest, std::abs(entry.value));
    largest_[c] = largest;
    by_column_.insert(c, std::min(columns_[c].size(), longest));
  }

  void file_row(Index i) { by_row_.insert(i, std::min(row_count_[i], longest)); }

  void lessen_row(Index i) {
    by_row_.erase(i);
    --row_count_[i];
    file_row(i);
  }

  Pivot search() {
    Pivot best{-1, -1, 0};
    double best_fill = infinity, best_size = 0;
    int examined = 0;
    const auto consider = [&](Index i, Index c, double value) {
      const double size = std::abs(value);
      if (size < threshold_ * largest_[c] || size < least_) return false;
      const double fill = (row_count_[i] - 1.0) * (columns_[c].size() - 1);
      if (fill < best_fill || (fill == best_fill && size > best_size)) {
        best = {i, c, value};
        best_fill = fill;
        best_size = size;
      }
      return true;
    };
    for (Index count = 1; count <= longest; ++count) {
      const auto will_do = [&] {
        return ++examined >= candidates || best_fill <= (count - 1.0) * (count - 1);
      };
      for (Index c = by_column_.first(count), next; c >= 0; c = next) {
        next = by_column_.next(c);
        if (largest_[c] < least_) {
          by_column_.erase(c);
          for (const Entry entry : columns_[c]) lessen_row(entry.index);
          columns_.shorten(c, 0);
          continue;
        }
        for (const auto [i, value] : columns_[c]) consider(i, c, value);
        if (will_do()) return best;
      }
      for (Index i = by_row_.first(count), next; i >= 0; i = next) {
        next = by_row_.next(i);
        bool any = false;
        Index kept = 0;
        for (const Index c : rows_[i]) {
          if (const Entry* entry = find(c, i)) {
            any |= consider(i, c, entry->value);
            rows_[i].first[kept++] = c;
          }
        }
        rows_.shorten(i, kept);
        if (!any) {  // It is not looked at again until it changes.
          by_row_.erase(i);
          by_row_.insert(i, parked);
        } else if (will_do()) {
          return best;
        }
      }
    }
    return best;
  }

  // A row's list may name a column whose entry has gone.
  Entry* find(Index c, Index row) {
    for (Entry& entry : columns_[c])
      if (entry.index == row) return &entry;
    return nullptr;
  }

  void eliminate(Pivot pivot) {
    const Index k = L.count() - 1;
    by_column_.erase(pivot.column);
    by_row_.erase(pivot.row);
    for (const auto [i, value] : columns_[pivot.column]) {
      if (i == pivot.row) continue;
      multiplier_[i] = value / pivot.value;
      L.append(k, {i, multiplier_[i]});
      by_row_.erase(i);
      --row_count_[i];
      has_multipliers_ = true;
    }
    columns_.shorten(pivot.column, 0);

    for (Index t = 0; t < rows_[pivot.row].size(); ++t) {
      const Index c = rows_[pivot.row].first[t];
      Entry* entry = find(c, pivot.row);
      if (!entry) continue;
      const double u = entry->value;
      *entry = columns_[c].last[-1];
      columns_.shorten(c, columns_[c].size() - 1);
      above_.append(c, {k, u});
      if (L[k].size()) subtract(c, k, u);
      by_column_.erase(c);
      file_column(c);
      work += 20 + 3 * columns_[c].size();
    }
    for (const Entry entry : L[k]) {
      multiplier_[entry.index] = 0;
      file_row(entry.index);
    }
    work += 60;
  }

  // Column c −= u · column k of L.
  void subtract(Index c, Index k, double u) {
    Index kept = 0;
    ++stamp_;
    const auto column = columns_[c];
    for (const auto [i, old] : column) {
      const double value = old - multiplier_[i] * u;
      seen_[i] = stamp_;
      column.first[kept] = {i, value};
      if (std::abs(value) > dropped || multiplier_[i] == 0)
        ++kept;
      else
        --row_count_[i];
    }
    columns_.shorten(c, kept);
    for (const auto [i, multiplier] : L[k]) {
      if (seen_[i] != stamp_ && std::abs(multiplier * u) > dropped) {
        columns_.append(c, {i, -multiplier * u});
        rows_.append(i, c);
        ++row_count_[i];
      }
    }
  }

  Index m_;
  double least_ = 0, threshold_ = 0;
  bool has_multipliers_ = false;
  // The batch at hand: each column's active part and its part of U, and each row's columns.
  Lists<Entry> columns_, above_;
  Lists<Index> rows_;
  List row_count_;
  Vector largest_, multiplier_;
  Buckets by_column_{0, 0}, by_row_{0, 0};
  std::vector<int64_t> seen_;
  int64_t stamp_ = 0;
  Scattered<double> sum_;
};

}  // namespace lpwarm
