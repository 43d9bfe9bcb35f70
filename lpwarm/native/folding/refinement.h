// The coarsest equitable partition of an LP's columns and rows, by colour refinement.
//
// Columns of one class have the same cost and bounds, and the same sum over each class of rows. The
// same holds for rows. Sums are compared by a hash, so classes that should differ are joined with a
// tiny chance. Numbers that agree to twelve digits mostly count as the same.
//
// Grohe, Kersting, Mladenov and Selman (2014), "Dimension reduction via colour refinement".
#pragma once

#include <cmath>
#include <cstring>

#include "folding/partition.h"

namespace lpwarm::folding {

inline Hash hash_of(double number, Hash before = 1) {
  number += 0.0;  // No minus zero.
  uint64_t bits;
  std::memcpy(&bits, &number, sizeof bits);
  return scrambled(before + ((bits + (1 << 11)) >> 12));
}

// Whole numbers add up as themselves, so that entries of 1 and 1 match one of 2.
inline Hash weight_of(double entry) {
  const int64_t whole = int64_t(std::abs(entry) < 1e9 ? entry : 0);
  return entry == double(whole) ? Hash(whole) : hash_of(entry);
}

// When to give up.
struct Limits {
  double of_all;   // The share of the rows and columns that the classes may come to,
  double of_each;  // and of the rows alone or the columns alone.
  double reads;    // How many times over the matrix may be read.
};

class Refinement {
 public:
  Partition columns, rows;
  size_t entries_read = 0, lines_sorted = 0;

  Refinement(const Compressed& A, Index m, const Limits& limits)
      : columns(A.lines), rows(m), A_(A), limits_(limits) {}

  // Whether it has found the partition within the limits. The bounds are those of [x; Ax].
  bool run(const double* c, const double* lower, const double* upper, const StopFlag& stop) {
    const auto of_bounds = [&](size_t k) { return hash_of(lower[k], hash_of(upper[k])); };
    for (Index j = 0; j < A_.lines; ++j) columns.told[j] = hash_of(c[j], of_bounds(j));
    columns.touched = columns.everyone();
    if (!split(columns)) return false;
    for (Index i = 0; i < rows.size(); ++i) rows.told[i] = of_bounds(size_t(A_.lines) + i);
    columns.moved = columns.everyone();
    for (int64_t round = 0; !stop.is_set(); ++round) {
      tell_rows();
      if (!split(rows)) return false;
      if (round == 0) rows.moved = rows.everyone();
      tell_columns(round);
      if (!split(columns)) return false;
      if (columns.moved.empty()) return true;
    }
    return false;
  }

 private:
  static bool have_many_moved(const Partition& side) {
    return 8 * side.moved.size() >= size_t(side.size());
  }

  bool split(Partition& side) {
    lines_sorted += side.touched.size();
    side.split();
    const double size = double(rows.size()) + columns.size();
    return side.classes() <= limits_.of_each * side.size() &&
           double(rows.classes()) + columns.classes() <= limits_.of_all * size &&
           entries_read <= limits_.reads * A_.start[A_.lines];
  }

  // Each line that has moved tells its new colour to those that cross it.
  template <bool notes_whom>
  void tell(const Partition& from, const Compressed& lines, Partition& to) {
    for (const Index k : from.moved) {
      const Hash colour = from.colour(k);
      for (Index p = lines.start[k]; p < lines.start[k + 1]; ++p) {
        Hash& told = to.told[lines.index[p]];
        if (notes_whom && told == 0) to.touched.push_back(lines.index[p]);
        told += weight_of(lines.value[p]) * colour;
      }
      entries_read += lines.start[k + 1] - lines.start[k];
    }
    if (!notes_whom) to.touched = to.everyone();
  }

  void tell_rows() {
    if (have_many_moved(columns))
      tell<false>(columns, A_, rows);
    else
      tell<true>(columns, A_, rows);
  }

  // Most LPs are done in a few rounds. In those the columns ask, which needs no transpose.
  void tell_columns(int64_t round) {
    if (rows.moved.empty()) return;
    if (round >= 5) {
      if (by_rows_.start.empty()) by_rows_ = transposed(A_, rows.size());
      return tell<true>(rows, by_rows_.view(), columns);
    }
    std::vector<Hash> colours(rows.size());
    for (const Index i : rows.moved) colours[i] = rows.colour(i);
    for (Index j = 0; j < A_.lines; ++j) {
      Hash sum = 0;
      for (Index p = A_.start[j]; p < A_.start[j + 1]; ++p)
        sum += weight_of(A_.value[p]) * colours[A_.index[p]];
      columns.told[j] = sum;
    }
    columns.touched = columns.everyone();
    entries_read += A_.start[A_.lines];
  }

  const Compressed A_;
  const Limits limits_;
  Owned by_rows_;
};

}  // namespace lpwarm::folding
