// The columns or the rows of an LP in classes, which split by what their members have been told.
#pragma once

#include <algorithm>
#include <utility>

#include "common/common.h"

namespace lpwarm::folding {

using Hash = uint64_t;

inline Hash scrambled(Hash bits) {
  bits = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9;
  return bits ^ bits >> 32;
}

class Partition {
 public:
  List class_of, sizes;
  std::vector<Hash> told;  // For each member, the sum of what it was told since the last split.
  List touched;            // Those that were told something, some perhaps twice.
  List moved;              // Those that the last split put into a new class.

  explicit Partition(Index size) : class_of(size), sizes(size > 0, size), told(size) {}

  Index size() const { return Index(class_of.size()); }
  Index classes() const { return Index(sizes.size()); }
  Hash colour(Index k) const { return scrambled(Hash(class_of[k]) + 1); }

  List everyone() const {
    List all(size());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

  // One part of each class stays in it: those who were told nothing, or else the largest. Nobody
  // need hear of that part, since its sums follow from those of the class and of the other parts.
  void split() {
    group();
    largest_.resize(sizes.size(), -1);
    for (Index t = 0; t < Index(parts_.size()); ++t) {
      const Part& part = parts_[t];
      sizes[part.own] -= part.size;
      Index& largest = largest_[part.own];
      if (largest < 0 || part.size > parts_[largest].size) largest = t;
    }
    for (Index t = 0; t < Index(parts_.size()); ++t) {
      Part& part = parts_[t];
      const bool is_largest = largest_[part.own] == t;
      if (is_largest) largest_[part.own] = -1;
      if (is_largest && sizes[part.own] == 0) {
        sizes[part.own] = part.size;
      } else {
        part.own = classes();
        sizes.push_back(part.size);
      }
    }
    moved.clear();
    for (size_t t = 0; t < touched.size(); ++t) {
      const Index own = parts_[part_of_[t]].own;
      if (std::exchange(class_of[touched[t]], own) != own) moved.push_back(touched[t]);
    }
    touched.clear();
  }

  // Numbers the classes in the order of their first members, and returns those.
  List renumber() {
    List number(classes(), -1), firsts, counts;
    for (Index k = 0; k < size(); ++k) {
      Index& own = number[class_of[k]];
      if (own < 0) {
        own = Index(firsts.size());
        firsts.push_back(k);
        counts.push_back(sizes[class_of[k]]);
      }
      class_of[k] = own;
    }
    sizes = std::move(counts);
    return firsts;
  }

 private:
  // The members of one class that were told the same.
  struct Part {
    Hash key;
    Index own, size;
  };

  // Leaves in `touched` each member whose sum is not zero, once, and finds its part.
  void group() {
    int bits = 2;
    while (size_t(1) << bits < 2 * touched.size()) ++bits;
    table_.assign(size_t(1) << bits, -1);
    parts_.clear();
    part_of_.resize(touched.size());
    size_t count = 0;
    for (const Index k : touched) {
      const Hash sum = std::exchange(told[k], 0);
      if (sum == 0) continue;
      const Hash key = scrambled(sum + 0xd1342543de82ef95 * Hash(class_of[k]));
      size_t place = key >> (64 - bits);
      const auto is_other = [&](const Part& part) {
        return part.key != key || part.own != class_of[k];
      };
      while (table_[place] >= 0 && is_other(parts_[table_[place]]))
        place = (place + 1) & (table_.size() - 1);
      if (table_[place] < 0) {
        table_[place] = Index(parts_.size());
        parts_.push_back({key, class_of[k], 0});
      }
      ++parts_[table_[place]].size;
      part_of_[count] = table_[place];
      touched[count++] = k;
    }
    touched.resize(count);
  }

  std::vector<Part> parts_;
  List table_, part_of_, largest_;
};

}  // namespace lpwarm::folding
