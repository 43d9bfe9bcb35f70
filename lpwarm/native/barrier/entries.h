// The LP as the barrier method stores it: minimise c·v + constant, with Ev = b and v within bounds.
//
// The entries v are those of [x; Ax] that are not fixed. One with only an upper bound is negated.
// They are sorted by kind, so that a loop over a block has no branch, and then by length, so that
// the processor foresees where each column ends. Rows are numbered as nodes of the factor.
#pragma once

#include <cmath>

#include "common/buckets.h"
#include "factor/analysis.h"

namespace lpwarm {

// Work on vectors goes in blocks of a fixed size, so that no sum depends on the number of threads.
constexpr Index block_size = 1024;

// Entries of one kind.
struct Block {
  Index first, end;
  int sides;  // With one bound, it is the lower.
  bool is_dense;
};

class Entries {
 public:
  List origin;  // Each entry's index in [x; Ax].
  std::vector<bool> is_negated;
  List node;        // The unknown of each dense entry in the factor, and −1 for the others.
  Vector c, b;      // The latter is by nodes.
  Vector bound[2];  // Lower and upper. The entries that have one come first.
  double constant = 0;
  std::vector<std::pair<Index, double>> fixed;  // Indices in [x; Ax], and values.
  std::vector<Block> blocks;
  List position;  // The node of each row of A, and then of each dense column.
  Owned columns;  // E.
  Owned rows;     // E again, with neighbouring rows sorted by length.
  List row_node;  // The node of each of those rows. Those of dense entries are left out.

  Entries(const Analysis& analysis, const double* costs, const double* lower, const double* upper)
      : b(analysis.nodes()),
        position(inverse(analysis.shape.order)),
        A_(analysis.A),
        m_(analysis.rows) {
    if (double(A_.start[A_.lines]) + A_.lines + m_ > std::numeric_limits<Index>::max())
      throw Breakdown("the LP has too many nonzeros for the barrier method's 32-bit indices");
    for (Index k = 0; k < A_.lines + m_; ++k) {
      if (lower[k] < upper[k]) continue;
      fixed.emplace_back(k, upper[k]);
      if (k < A_.lines) constant += costs[k] * upper[k];
      for_column(k, [&](Index row, double value) { b[row] -= value * upper[k]; });
    }
    sort(analysis.nodes_of_columns(position), lower, upper);
    c.reserve(size());
    for (const Index k : origin) {
      const bool negated = std::isinf(lower[k]) && !std::isinf(upper[k]);
      is_negated.push_back(negated);
      c.push_back(k >= A_.lines ? 0 : negated ? -costs[k] : costs[k]);
      if (negated) bound[0].push_back(-upper[k]);
      if (std::isinf(lower[k])) continue;
      bound[0].push_back(lower[k]);
      if (!std::isinf(upper[k])) bound[1].push_back(upper[k]);
    }
    copy_matrix();
  }

  Index size() const { return Index(origin.size()); }
  Index nodes() const { return Index(position.size()); }
  double sign(Index entry) const { return is_negated[entry] ? -1 : 1; }

  // Calls take(node, value) for each nonzero in column k of [A, −I].
  template <class Take>
  void for_column(Index k, Take take) const {
    if (k >= A_.lines) return take(position[k - A_.lines], -1.0);
    for (Index p = A_.start[k]; p < A_.start[k + 1]; ++p) take(position[A_.index[p]], A_.value[p]);
  }

 private:
  static constexpr Index lengths = 32;  // Longer lines than this are not told apart.

  Index length(Index k) const { return k < A_.lines ? A_.start[k + 1] - A_.start[k] : 1; }

  void sort(const List& node_of, const double* lower, const double* upper) {
    const auto node_or_none = [&](Index k) { return k < A_.lines ? node_of[k] : -1; };
    const Bins<Index> by_first_row(nodes() + 1, [&](auto put) {
      for (Index k = 0; k < A_.lines + m_; ++k) {
        Index first = nodes();
        for_column(k, [&](Index row, double) { first = std::min(first, row); });
        if (lower[k] < upper[k]) put(first, k);
      }
    });
    constexpr int kinds = 6;
    Bins<Index> sorted(kinds * lengths, [&](auto put) {
      for (const Index k : by_first_row.items) {
        const int kind = 2 * (std::isinf(lower[k]) + std::isinf(upper[k])) + (node_or_none(k) >= 0);
        put(kind * lengths + std::min(length(k), lengths - 1), k);
      }
    });
    for (int kind = 0; kind < kinds; ++kind) {
      const Index end = sorted.start[(kind + 1) * lengths];
      for (Index first = sorted.start[kind * lengths]; first < end; first = blocks.back().end)
        blocks.push_back(
            {first, first + std::min(block_size, end - first), 2 - kind / 2, kind % 2 == 1});
    }
    origin = std::move(sorted.items);
    node.reserve(size());
    for (const Index k : origin) node.push_back(node_or_none(k));
  }

  void copy_matrix() {
    List count(nodes());
    for (Index k = 0; k < size(); ++k) {
      for_column(origin[k], [&](Index row, double) { ++count[row]; });
      if (node[k] >= 0) count[node[k]] = -1;
    }
    const Index last_bin = (nodes() / block_size + 1) * lengths;
    Bins<Index> sorted(last_bin + 1, [&](auto put) {
      for (Index i = 0; i < nodes(); ++i)
        put(count[i] < 0 ? last_bin : i / block_size * lengths + std::min(count[i], lengths - 1),
            i);
    });
    const List line = inverse(sorted.items);
    rows.start.assign(nodes() + 1, 0);
    for (Index r = 0; r < nodes(); ++r)
      rows.start[r + 1] = rows.start[r] + std::max(count[sorted.items[r]], 0);
    rows.index.resize(rows.start.back());
    rows.value.resize(rows.start.back());
    for (Index i = 0; i < nodes(); ++i) count[i] = rows.start[line[i]];
    for (Index k = 0; k < size(); ++k) {
      for_column(origin[k], [&, sign = sign(k)](Index row, double value) {
        rows.index[count[row]] = k;
        rows.value[count[row]++] = sign * value;
      });
    }
    columns = transposed(rows.view(), size(), line);
    row_node = std::move(sorted.items);
    row_node.resize(sorted.start[last_bin]);
  }

  Compressed A_;
  Index m_;
};

}  // namespace lpwarm
