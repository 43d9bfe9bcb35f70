// Which columns and rows of an LP continue those of an earlier one, going by what they hold.
//
// A line's mark is a hash of its cost, its bounds and its coefficients, in any order. A mark that
// comes once in each LP pairs two lines. Pairs then spread to the lines that cross both with the
// same coefficient. A number can come again by chance, so a pair is trusted only if its neighbours
// have moved by the same distance, unless hardly any have.
//
// Heckel (1978), "A technique for isolating differences between files", for the anchors.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "common/common.h"

namespace lpwarm {

using Mark = uint64_t;

inline Mark mixed(Mark mark, double number) {
  uint64_t bits;
  number += 0.0;  // The two zeros are one.
  std::memcpy(&bits, &number, sizeof bits);
  mark = (mark ^ bits ^ bits >> 32) * 0x9e3779b97f4a7c15u;
  return (mark ^ mark >> 29) * 0xbf58476d1ce4e5b9u;
}

// An LP as a graph, whose nodes are its columns and then its rows.
class MarkedLp {
 public:
  const Index n, size;
  std::vector<Mark> mark;

  MarkedLp(const Compressed& A, Index m, const double* c, const double* lower, const double* upper)
      : n(A.lines), size(n + m), mark(size), columns_(A), rows_(transposed(A, m)) {
    for (Index k = 0; k < size; ++k) {
      mark[k] = mixed(mixed(mixed(k < n, lower[k]), upper[k]), k < n ? c[k] : 0);
    }
    for (Index j = 0; j < n; ++j) {
      for_each_crossing(j, [&](Index row, double value) {
        const Mark own = mixed(0, value);
        mark[j] += own;
        mark[row] += own;
      });
    }
  }

  // Calls visit(other, coefficient) for each line that crosses line k.
  template <class Visit>
  void for_each_crossing(Index k, Visit visit) const {
    const Compressed M = k < n ? columns_ : rows_.view();
    const Index line = k < n ? k : k - n, first = k < n ? n : 0;
    for (Index p = M.start[line]; p < M.start[line + 1]; ++p) visit(first + M.index[p], M.value[p]);
  }

 private:
  Compressed columns_;
  Owned rows_;
};

// Finds the keys that come just once on each of two sides.
class Singles {
 public:
  void reset(size_t most) {
    size_t room = 8;
    while (room < 2 * most) room *= 2;
    places_.assign(room, -1);
    keys_.clear();
  }

  void add(int side, Mark key, Index line) {
    const size_t last = places_.size() - 1;
    size_t t = (key ^ key >> 32) & last;
    while (places_[t] >= 0 && keys_[places_[t]].key != key) t = (t + 1) & last;
    if (places_[t] < 0) {
      places_[t] = Index(keys_.size());
      keys_.push_back({key, {none, none}});
    }
    Index& seen = keys_[places_[t]].line[side];
    seen = seen == none ? line : many;
  }

  // In the order in which the keys first came.
  template <class Take>
  void for_each(Take take) const {
    for (const auto& [key, line] : keys_)
      if (line[0] >= 0 && line[1] >= 0) take(line[0], line[1]);
  }

 private:
  static constexpr Index none = -1, many = -2;

  struct Key {
    Mark key;
    std::array<Index, 2> line;
  };

  List places_;
  std::vector<Key> keys_;
};

// How many of some different numbers are among the others.
inline Index count_among(const double* numbers, size_t count, const double* others, size_t size) {
  constexpr int bits = 16;  // So few are sought that a clash is rare.
  std::vector<char> is_sought(1 << bits);
  const auto place = [](double number) { return mixed(0, number) >> (64 - bits); };
  for (size_t t = 0; t < count; ++t) is_sought[place(numbers[t])] = true;
  Index found = 0;
  for (const double* other = others; other < others + size; ++other) {
    char& is_wanted = is_sought[place(*other)];
    if (!is_wanted || std::find(numbers, numbers + count, *other) == numbers + count) continue;
    is_wanted = false;
    ++found;
  }
  return found;
}

class Alignment {
 public:
  List source;  // For each line of the new LP, the old one that it continues, or −1.

  Alignment(const MarkedLp& old, const MarkedLp& now)
      : source(now.size, -1), old_(old), now_(now), is_taken_(old.size) {
    std::vector<std::pair<Index, Index>> anchors;
    singles_.reset(size_t(old.size) + now.size);
    for (Index k = 0; k < now.size; ++k) singles_.add(0, now.mark[k], k);
    for (Index k = 0; k < old.size; ++k) singles_.add(1, old.mark[k], k);
    singles_.for_each([&](Index k, Index was) { anchors.emplace_back(k, was); });

    const auto shift = [&](size_t t) { return anchors[t].first - anchors[t].second; };
    for (size_t t = 1; t + 1 < anchors.size(); ++t)
      if (shift(t - 1) == shift(t) && shift(t) == shift(t + 1))
        pair(anchors[t].first, anchors[t].second);
    if (2 * paired_.size() < anchors.size() / 4)  // The order tells nothing.
      for (const auto& [k, was] : anchors) pair(k, was);
    for (const bool takes_twins : {false, true}) {
      List unfinished;
      for (size_t t = 0; t < paired_.size(); ++t) {
        const Index k = paired_[t];
        if (pair_crossings(k, Likeness::mark) || pair_crossings(k, Likeness::coefficient)) continue;
        if (takes_twins) pair_crossings(k, Likeness::order);
        unfinished.push_back(k);
      }
      paired_ = std::move(unfinished);
    }
  }

 private:
  // What tells two crossing lines apart. With the order, twins are paired as they come.
  enum class Likeness { mark, coefficient, order };
  static constexpr size_t most_twins = 32;

  void pair(Index k, Index was) {
    if (source[k] >= 0 || is_taken_[was] || (k < now_.n) != (was < old_.n)) return;
    source[k] = was;
    is_taken_[was] = true;
    paired_.push_back(k);
  }

  // Returns whether that leaves none to pair.
  bool pair_crossings(Index k, Likeness likeness) {
    loose_.clear();
    const auto gather = [&](int side, const MarkedLp& lp, Index line, auto is_loose) {
      lp.for_each_crossing(line, [&](Index other, double value) {
        const Mark own = likeness == Likeness::coefficient ? 0 : lp.mark[other];
        if (is_loose(other)) loose_.push_back({side, other, mixed(own, value)});
      });
    };
    gather(0, now_, k, [&](Index other) { return source[other] < 0; });
    if (loose_.empty()) return true;
    gather(1, old_, source[k], [&](Index other) { return !is_taken_[other]; });
    if (loose_.back().side == 0) return true;
    if (likeness == Likeness::order && loose_.size() > most_twins) return false;
    singles_.reset(loose_.size());
    for (auto each = loose_.begin(); each != loose_.end(); ++each) {
      const auto is_twin = [&](Loose other) {
        return other.side == each->side && other.key == each->key;
      };
      const Mark earlier =
          likeness == Likeness::order ? std::count_if(loose_.begin(), each, is_twin) : 0;
      singles_.add(each->side, each->key + earlier, each->line);
    }
    const size_t before = paired_.size();
    singles_.for_each([&](Index other, Index was) { pair(other, was); });
    return 2 * (paired_.size() - before) == loose_.size();
  }

  struct Loose {
    int side;
    Index line;
    Mark key;
  };

  const MarkedLp &old_, &now_;
  std::vector<char> is_taken_;
  List paired_;  // Those whose crossings are still to be looked at.
  Singles singles_;
  std::vector<Loose> loose_;
};

}  // namespace lpwarm
