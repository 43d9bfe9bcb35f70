// The LP while it shrinks. Each change is a move, which goes on the trail, and marks the columns
// and rows that the rules should look at again. Whether a move is allowed is for the rules to know.
#pragma once

#include "presolve/linked_matrix.h"
#include "presolve/reach.h"
#include "presolve/trail.h"

namespace lpwarm::presolve {

class WorkingLp {
 public:
  const int n, size;
  LinkedMatrix A;
  Vector c;
  std::vector<Range> range;
  double offset = 0;
  Trail trail;

  WorkingLp(const Compressed& matrix, int m, Vector c, std::vector<Range> range)
      : n(matrix.lines),
        size(n + m),
        A(matrix, m),
        c(std::move(c)),
        range(std::move(range)),
        gone_(size),
        marked_(size),
        tightened_(size),
        rows_(m) {
    for (int k = 0; k < size; ++k) mark(k);
  }

  bool has(int k) const { return !gone_[k]; }

  // The sizes of what has been taken from a row's sides.
  double moved(int i) const { return rows_[i - n].moved; }

  void mark(int k) {
    if (!std::exchange(marked_[k], true)) marks_[k >= n].push_back(k);
  }

  // Visits the marked rows and then the marked columns, and says whether there were any. A long
  // line is read only once the short ones are done, or it would be read after each of them.
  template <class VisitRow, class VisitColumn>
  bool sweep(VisitRow visit_row, VisitColumn visit_column) {
    const bool is_late = marks_[0].empty() && marks_[1].empty();
    if (is_late && waiting_.empty()) return false;
    if (is_late)
      for (const int k : std::exchange(waiting_, {})) marks_[k >= n].push_back(k);
    for (const bool rows : {true, false}) {
      for (const int k : std::exchange(marks_[rows], {})) {
        if (!is_late && is_long(k)) {
          waiting_.push_back(k);
          continue;
        }
        marked_[k] = false;
        if (!has(k)) continue;
        work_ += 1 + A.length(k);
        if (std::exchange(tightened_[k], false)) touch(k);
        rows ? visit_row(k, summed(k)) : visit_column(k);
      }
    }
    return true;
  }

  // Null for a long row that has changed since its last visit.
  const Reach* reach(int i) { return is_long(i) && rows_[i - n].is_stale ? nullptr : &summed(i); }

  // The entries that have been read, roughly.
  size_t work() const { return work_ + A.searched(); }
  void add_work(size_t entries) { work_ += entries; }

  void fix(int j, Status side) {
    const double value = range[j].at(side);
    trail.add(Fix{{}, j, side, value, c[j], copy(j)});
    offset += c[j] * value;
    for (const auto [i, a] : A[j]) take_from_sides(i, a * value);
    remove(j);
  }

  void drop(int i) {
    trail.add(Drop{{}, i, copy(i)});
    remove(i);
  }

  void pin(int i, Status side) {
    trail.add(Pin{{}, i, side});
    range[i].lower = range[i].upper = range[i].at(side);
    mark(i), touch(i);
  }

  void substitute(int j, int i, double pivot) {
    const double side = range[i].lower;
    const Terms column = copy(j, i), row = copy(i, j);
    trail.add(Substitute{{}, j, i, pivot, side, c[j], column, row});
    const double price = c[j] / pivot;
    offset += price * side;
    for (const auto [l, b] : row) c[l] = minus(c[l], price * b);
    remove(j), remove(i);
    for (const auto [k, a] : column) {
      const double factor = a / pivot;
      take_from_sides(k, factor * side);
      for (const auto [l, b] : row) A.subtract(l, k, factor * b);
    }
  }

  // Here p = slope·q + constant. Bounds that would cross meet at q's own.
  void tie(int p, int q, double slope, double constant, Term equation = {-1, 0}) {
    const Range own = range[q], given = tied(p, slope, constant);
    const bool lower = minus(given.lower, own.lower) > 0, upper = minus(given.upper, own.upper) < 0;
    if (lower) range[q].lower = minus(given.lower, own.upper) < 0 ? given.lower : own.upper;
    if (upper) range[q].upper = minus(given.upper, own.lower) > 0 ? given.upper : own.lower;
    trail.add(Tie{p, q, slope, lower, upper, range[q].is_point(), equation});
    if (lower || upper) mark(q), tightened_[q] = true;  // Till then its rows only reach too far.
  }

  // The range of q that p's bounds allow.
  Range tied(int p, double slope, double constant) const {
    const double low = minus(range[p].lower, constant), high = minus(range[p].upper, constant);
    return slope > 0 ? Range{low / slope, high / slope} : Range{high / slope, low / slope};
  }

  void merge(int p, int q, double scale) {
    trail.add(Merge{p, q, scale, range[p], range[q]});
    const Range part = range[p].times(scale);
    range[q] = {minus(range[q].lower, -part.lower), minus(range[q].upper, -part.upper)};
    remove(p), mark(q);  // Its rows are those of p.
  }

  void force(int i, Status side) {
    const Terms row = copy(i);
    trail.add(Force{{}, i, side, row});
    drop(i);
    for (const auto [j, a] : row) fix(j, towards(-sense_of(side) * a));
  }

  void loosen(int j, double sense) {
    const Terms column = copy(j);
    std::vector<Term> sides;
    for (const auto [i, a] : column) sides.push_back({i, range[i].end(-sense * a)});
    trail.add(Loosen{{}, j, sense, column, trail.copy(sides, sides.size())});
    fix(j, range[j].rest());
    for (const auto [i, a] : column) drop(i);
  }

 private:
  struct Row {
    Reach reach;
    double moved = 0;
    bool is_stale = true;
  };

  Terms copy(int k, int but_for = -1) { return trail.copy(A[k], A.length(k), but_for); }

  bool is_long(int k) const { return A.length(k) > 64; }

  const Reach& summed(int i) {
    Row& row = rows_[i - n];
    if (std::exchange(row.is_stale, false)) row.reach = Reach(A[i], range), work_ += A.length(i);
    return row.reach;
  }

  // Marks the lines that cross line k.
  void touch(int k) {
    work_ += A.length(k);
    for (const auto [other, a] : A[k]) {
      mark(other);
      if (other >= n) rows_[other - n].is_stale = true;
    }
  }

  void remove(int k) { touch(k), A.clear(k), gone_[k] = true; }

  void take_from_sides(int i, double amount) {
    range[i] = {minus(range[i].lower, amount), minus(range[i].upper, amount)};
    rows_[i - n].moved += std::abs(amount);
  }

  std::vector<char> gone_, marked_, tightened_;
  List marks_[2], waiting_;
  std::vector<Row> rows_;
  size_t work_ = 0;
};

}  // namespace lpwarm::presolve
