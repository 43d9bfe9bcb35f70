// The LP while it shrinks. Each change is a move, which goes on the trail, and marks the columns
// and rows that the rules should look at again. Whether a move is allowed is for the rules to know.
#pragma once

#include "presolve/linked_matrix.h"
#include "presolve/reach.h"
#include "presolve/trail.h"

namespace lpwarm::presolve {

class WorkingLp : public Numbers {
 public:
  const Index n, size;
  LinkedMatrix A;
  Trail trail;
  std::vector<Term> conflict;  // Once the LP is known to be infeasible, the duals that prove it.

  WorkingLp(const Compressed& matrix, Index m, Numbers numbers)
      : Numbers(std::move(numbers)),
        n(matrix.lines),
        size(n + m),
        A(matrix, m),
        flags_(size),
        place_of_reach_(m, -1) {
    marks_[0].reserve(n);
    marks_[1].reserve(m);
    for (Index k = 0; k < size; ++k) mark(k);
  }

  bool has(Index k) const { return !flags_[k].is_gone; }

  void mark(Index k) {
    if (!std::exchange(flags_[k].is_marked, true)) marks_[k >= n].push_back(k);
  }

  // A column whose substitution could add entries waits until the cheap rules are done.
  void defer(Index j) { flags_[j].is_deferred = true; }
  void mark_deferred() {
    for (Index j = 0; j < n; ++j)
      if (flags_[j].is_deferred) mark(j);
  }

  // A row's visit notes the bounds that it implies, which saves most columns the search. The row
  // may have changed since.
  void note_implied(Index j, double sense) {
    flags_[j].was_implied[sense > 0] = true;
    mark(j);
  }
  bool may_be_implied(Index j, double sense) const {
    return flags_[j].was_implied[sense > 0] || range[j].is_open(sense);
  }

  // Visits the marked rows and then the marked columns, and says whether to sweep again. A visit
  // says whether to go on. A long line is read only once the short ones are done, or it would be
  // read after each of them.
  template <class VisitRow, class VisitColumn>
  bool sweep(VisitRow visit_row, VisitColumn visit_column) {
    const bool is_late = marks_[0].empty() && marks_[1].empty();
    if (is_late && waiting_.empty()) return false;
    if (is_late)
      for (const Index k : std::exchange(waiting_, {})) marks_[k >= n].push_back(k);
    for (const bool rows : {true, false}) {
      visits_.swap(marks_[rows]);
      marks_[rows].clear();
      for (const Index k : visits_) {
        if (!is_late && A.is_long(k)) {
          waiting_.push_back(k);
          continue;
        }
        flags_[k].is_marked = false;
        if (!has(k)) continue;
        work_ += 1 + A.length(k);
        if (std::exchange(flags_[k].is_tightened, false)) touch(k);
        if (!(rows ? visit_row(k, summed(k)) : visit_column(k))) return false;
      }
    }
    return true;
  }

  // Short rows, which are most, are summed afresh each time.
  Reach summed(Index i) {
    if (A.length(i) <= 3) return {A[i], range};
    Index& place = place_of_reach_[i - n];
    if (place < 0) {
      place = Index(reaches_.size());
      reaches_.emplace_back();
    }
    if (std::exchange(flags_[i].is_stale, false)) {
      reaches_[place] = {A[i], range};
      work_ += A.length(i);
    }
    return reaches_[place];
  }

  // A long row that has changed is not summed before its next visit.
  bool can_sum(Index i) const { return !A.is_long(i) || !flags_[i].is_stale; }

  // The entries that have been read, roughly.
  size_t work() const { return work_ + A.searched(); }
  void add_work(size_t entries) { work_ += entries; }

  void fix(Index j, Status side) {
    make(Fix{{}, j, side, range[j].is_point(), copy(j), c[j]});
    remove(j);
  }

  void drop(Index i) {
    make(Drop{{}, i, copy(i)});
    remove(i);
  }

  void pin(Index i, Status side) {
    make(Pin{{}, i, side});
    mark(i);
    touch(i);
  }

  void open(Index j, Status side) {
    make(Open{{}, j, side});
    touch(j);
  }

  void substitute(Index j, Index i, double pivot) {
    const Terms column = copy(j, i), row = copy(i, j);
    make(Substitute{{}, j, i, pivot, column, row});
    remove(j);
    remove(i);
    for (const auto [k, a] : column)
      for (const auto [l, b] : row) A.subtract(l, k, a / pivot * b);
  }

  void tie(Index p, Index q, double slope, Term equation = {-1, 0}, double pivot = 0) {
    const Tie made = make(Tie{p, q, slope, equation, pivot});
    if (made.gave_lower || made.gave_upper) {
      mark(q);
      flags_[q].is_tightened = true;  // Till then its rows only reach too far.
    }
  }

  void merge(Index p, Index q, double scale) {
    make(Merge{p, q, scale});
    remove(p);
    mark(q);  // Its rows are those of p.
  }

  void force(Index i, Status side) {
    const Terms row = copy(i);
    make(Force{{}, i, side, row});
    drop(i);
    for (const auto [j, a] : row) fix(j, towards(-sense_of(side) * a));
  }

  void loosen(Index j, double sense) {
    const Terms column = copy(j);
    make(Loosen{{}, j, sense, column});
    fix(j, range[j].rest());
    for (const auto [i, a] : column) drop(i);
  }

  void assert_invariants() const {
    if (!assertions_on) return;
    A.assert_invariants();
    for (Index k = 0; k < size; ++k)
      LPWARM_ASSERT(has(k) || A.length(k) == 0, "a line that has gone has no entries");
  }

 private:
  struct Flags {
    bool is_gone = false, is_marked = false, is_tightened = false, is_deferred = false;
    bool is_stale = true;  // Of a row's reach.
    bool was_implied[2] = {false, false};
  };

  Terms copy(Index k, Index but_for = -1) { return trail.copy(A[k], A.length(k), but_for); }

  template <class Kind>
  Kind make(Kind move) {
    move.make(*this);
    trail.add(move);
    return move;
  }

  // Marks the lines that cross line k.
  void touch(Index k) {
    work_ += A.length(k);
    for (const auto [other, a] : A[k]) {
      mark(other);
      flags_[other].is_stale = true;
    }
  }

  void remove(Index k) {
    LPWARM_ASSERT(has(k), "a line goes only once");
    touch(k);
    A.clear(k);
    flags_[k].is_gone = true;
  }

  std::vector<Flags> flags_;
  List marks_[2], visits_, waiting_;
  List place_of_reach_;
  std::vector<Reach> reaches_;
  size_t work_ = 0;
};

}  // namespace lpwarm::presolve
