// A row of the tableau: a sum of rows of E, with a list of its nonzeros while those are few.
#pragma once

#include "lu/lu.h"

namespace lpwarm {

class TableauRow {
 public:
  explicit TableauRow(Index size) : value_(size), is_listed_(size), list_(size + 1) {}

  // Becomes the sum of these multiples of the rows. Returns the work.
  double sum(const Compressed& rows, const Entries& multiples) {
    clear();
    int64_t entries = 0;
    for (const Entry row : multiples) entries += rows.start[row.index + 1] - rows.start[row.index];
    is_dense_ = entries > size() / 3;
    for (const auto [i, multiple] : multiples) {
      if (is_dense_)
        rows.add_to(value_.data(), i, multiple);
      else
        add_and_list(rows, i, multiple);
    }
    return 4.0 * multiples.size() + (is_dense_ ? 0.5 * entries + size() : entries + 3.0 * count_);
  }

  bool is_dense() const { return is_dense_; }
  const double* data() const { return value_.data(); }
  double operator[](Index j) const { return value_[j]; }

  // Calls visit(j, value) for each nonzero, those of the basic entries too, and for some zeros.
  template <class Visit>
  void for_each(Visit visit) const {
    const double* const value = value_.data();
    if (is_dense_) {
      for (Index j = 0, end = size(); j < end; ++j) visit(j, value[j]);
    } else {
      for (Index t = 0, end = count_; t < end; ++t) visit(list_[t], value[list_[t]]);
    }
  }

  // v += factor · row
  void add_to(Vector& v, double factor) const {
    if (is_dense_) return add(size(), factor, value_.data(), v.data());
    for_each([&](Index j, double entry) { v[j] += factor * entry; });
  }

 private:
  enum class Mark : uint8_t { no, yes };

  Index size() const { return Index(value_.size()); }

  void add_and_list(const Compressed& rows, Index i, double multiple) {
    Index count = count_;
    for (Index p = rows.start[i], end = rows.start[i + 1]; p < end; ++p) {
      const Index j = rows.index[p];
      value_[j] += multiple * rows.value[p];
      list_[count] = j;
      count += std::exchange(is_listed_[j], Mark::yes) == Mark::no;
    }
    count_ = count;
  }

  void clear() {
    if (is_dense_) std::fill(value_.begin(), value_.end(), 0.0);
    for (Index t = 0; t < count_; ++t) {
      value_[list_[t]] = 0;
      is_listed_[list_[t]] = Mark::no;
    }
    count_ = 0;
  }

  Vector value_;
  std::vector<Mark> is_listed_;
  List list_;
  Index count_ = 0;
  bool is_dense_ = false;
};

}  // namespace lpwarm
