// Items by a small whole number: sorted once, or with scores that change.
#pragma once

#include <algorithm>
#include <utility>

#include "common/common.h"

namespace lpwarm {

// A run of items that someone else owns.
template <class Item>
struct Range {
  const Item *first, *last;

  const Item* begin() const { return first; }
  const Item* end() const { return last; }
  bool empty() const { return first == last; }
};

// A stable counting sort. `for_each(put)` runs twice, and calls put(bin, item) for each item.
template <class Item>
struct Bins {
  List start;
  std::vector<Item> items;

  Bins() = default;

  template <class ForEach>
  Bins(Index bins, ForEach for_each) : start(size_t(bins) + 2) {
    for_each([&](Index bin, const Item&) { ++start[bin + 2]; });
    std::partial_sum(start.begin(), start.end(), start.begin());
    items.resize(start.back());
    for_each([&](Index bin, const Item& item) { items[start[bin + 1]++] = item; });
  }

  Range<Item> operator[](Index bin) const {
    return {items.data() + start[bin], items.data() + start[bin + 1]};
  }
};

// Keeps the item of the lowest score at hand.
class Buckets {
 public:
  Buckets(Index items, Index highest) : head_(highest + 1, -1), links_(items) {}

  void insert(Index item, Index score) {
    const Index next = std::exchange(head_[score], item);
    links_[item] = {next, ~score};
    if (next >= 0) links_[next].previous = item;
    lowest_ = std::min(lowest_, score);
  }

  void erase(Index item) {
    const auto [next, previous] = links_[item];
    if (previous < 0)
      head_[~previous] = next;
    else
      links_[previous].next = next;
    if (next >= 0) links_[next].previous = previous;
  }

  Index pop_lowest() {
    while (head_[lowest_] < 0) ++lowest_;
    const Index item = head_[lowest_];
    erase(item);
    return item;
  }

  // The items of one score, until −1.
  Index first(Index score) const { return head_[score]; }
  Index next(Index item) const { return links_[item].next; }

 private:
  struct Links {
    Index next, previous;  // The first item's `previous` is the complement of its score.
  };

  List head_;
  std::vector<Links> links_;
  Index lowest_ = 0;
};

}  // namespace lpwarm
