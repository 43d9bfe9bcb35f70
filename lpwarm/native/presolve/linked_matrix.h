// A sparse matrix whose entries come and go in constant time. Its lines are numbered as in
// [x; Ax]: the columns, then the rows. Each line is an array, in no order. An entry stands in its
// column and in its row, and each of these twins knows the place of the other.
#pragma once

#include <memory>

#include "common/assertions.h"
#include "presolve/state.h"

namespace lpwarm::presolve {

inline uint64_t mixed(uint64_t bits) {
  bits = (bits + 1) * 0x9e3779b97f4a7c15;
  return (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9;
}

class LinkedMatrix {
  struct Entry {
    Index k, twin;
    double a;
  };

 public:
  // The terms of one line, until the next change to it.
  struct Line {
    const Entry *at, *last;

    Line begin() const { return *this; }
    const Entry* end() const { return last; }
    bool operator!=(const Entry* entry) const { return at != entry; }
    void operator++() { ++at; }
    Term operator*() const { return {at->k, at->a}; }
    Term operator[](Index place) const { return {at[place].k, at[place].a}; }
  };

  LinkedMatrix(const Compressed& A, Index m) : slots_(A.lines + m) {
    const Index n = A.lines, count = A.start[n];
    Slot* const rows = slots_.data() + n;
    for (Index p = 0; p < count; ++p) ++rows[A.index[p]].room;
    for (Index j = 0; j < n; ++j) slots_[j].room = A.start[j + 1] - A.start[j];
    Entry* free = allocate(2 * size_t(count));
    for (Slot& slot : slots_) slot.first = std::exchange(free, free + slot.room);
    for (Index j = 0; j < n; ++j) {
      Slot column = slots_[j];
      for (Index p = A.start[j]; p < A.start[j + 1]; ++p)
        if (A.value[p] != 0) link(j, column, n + A.index[p], rows[A.index[p]], A.value[p]);
      slots_[j] = column;
      entries_ += column.length;
    }
  }

  Line operator[](Index k) const { return {slots_[k].first, slots_[k].first + length(k)}; }
  Index length(Index k) const { return slots_[k].length; }
  bool is_long(Index k) const { return length(k) > 64; }
  uint64_t pattern(Index k) const { return slots_[k].pattern; }  // A hash of its entries' places.
  size_t entries() const { return entries_; }

  size_t searched() const { return searched_; }

  // The place of an entry in its column, or −1. The search goes along the shorter line. Where two
  // long lines cross, the same entry is sought again and again.
  Index find(Index j, Index i) {
    if (last_ < length(j) && slots_[j].first[last_].k == i) return last_;
    const auto [along, sought] = length(j) < length(i) ? std::pair(j, i) : std::pair(i, j);
    const Slot& slot = slots_[along];
    Index place = 0;
    while (place < slot.length && slot.first[place].k != sought) ++place;
    searched_ += place;
    if (place == slot.length) return -1;
    if (along == i) place = slot.first[place].twin;
    if (is_long(along)) last_ = place;
    return place;
  }

  void subtract(Index j, Index i, double amount) {
    const Index place = find(j, i);
    if (place < 0) return insert(j, i, -amount);
    Entry& entry = slots_[j].first[place];
    entry.a -= amount;
    twin_of(entry).a = entry.a;
    if (std::abs(entry.a) > cancelled * std::abs(amount)) return;
    unlink(i, entry.twin);
    unlink(j, place);
    --entries_;
  }

  void clear(Index k) {
    Slot& slot = slots_[k];
    for (Index place = 0; place < slot.length; ++place)
      unlink(slot.first[place].k, slot.first[place].twin);
    entries_ -= slot.length;
    slot.length = 0;
    slot.pattern = 0;
  }

  void assert_invariants() const {
    if (!assertions_on) return;
    size_t count = 0;
    for (Index k = 0; k < Index(slots_.size()); ++k) {
      const Slot& slot = slots_[k];
      uint64_t pattern = 0;
      for (Index place = 0; place < slot.length; ++place) {
        const Entry& entry = slot.first[place];
        LPWARM_ASSERT(entry.twin < length(entry.k), "an entry has a twin");
        const Entry& twin = twin_of(entry);
        LPWARM_ASSERT(twin.k == k && twin.twin == place && twin.a == entry.a, "twins agree");
        LPWARM_ASSERT(entry.a != 0, "no entry is zero");
        pattern += mixed(entry.k);
      }
      LPWARM_ASSERT(slot.length <= slot.room, "a line keeps within its room");
      LPWARM_ASSERT(pattern == slot.pattern, "a line's hash is that of its entries");
      count += slot.length;
    }
    LPWARM_ASSERT(count == 2 * entries_, "the matrix knows its number of entries");
  }

 private:
  static constexpr double cancelled = 1e-12;
  static constexpr size_t page = 2048;

  struct Slot {
    Entry* first = nullptr;
    Index length = 0, room = 0;
    uint64_t pattern = 0;
  };

  Entry& twin_of(const Entry& entry) const { return slots_[entry.k].first[entry.twin]; }

  Entry* allocate(size_t count) {
    if (count > spare_) {
      spare_ = std::max(count, page);
      pages_.push_back(std::unique_ptr<Entry[]>(new Entry[spare_]));
      free_ = pages_.back().get();
    }
    spare_ -= count;
    return std::exchange(free_, free_ + count);
  }

  static void link(Index j, Slot& column, Index i, Slot& row, double a) {
    const Index in_column = column.length++, in_row = row.length++;
    column.first[in_column] = {i, in_row, a};
    row.first[in_row] = {j, in_column, a};
    column.pattern += mixed(i);
    row.pattern += mixed(j);
  }

  void insert(Index j, Index i, double a) {
    for (Slot* slot : {&slots_[j], &slots_[i]}) {
      if (slot->length < slot->room) continue;
      slot->room = Index(std::min(size_t(slot->room) * 3 / 2 + 4, slots_.size()));
      Entry* const first = allocate(slot->room);
      std::copy_n(slot->first, slot->length, first);
      slot->first = first;
    }
    link(j, slots_[j], i, slots_[i], a);
    ++entries_;
  }

  // Takes one twin out of its line, whose last entry fills the gap.
  void unlink(Index k, Index place) {
    Slot& slot = slots_[k];
    slot.pattern -= mixed(slot.first[place].k);
    if (place == --slot.length) return;
    slot.first[place] = slot.first[slot.length];
    twin_of(slot.first[place]).twin = place;
  }

  std::vector<Slot> slots_;
  std::vector<std::unique_ptr<Entry[]>> pages_;
  Entry* free_ = nullptr;
  Index last_ = 0;
  size_t spare_ = 0, entries_ = 0, searched_ = 0;
};

}  // namespace lpwarm::presolve
