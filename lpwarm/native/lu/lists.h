// Lists of entries that can grow, as the lines of a sparse LU factor do.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/common.h"

namespace lpwarm {

constexpr double negligible = 1e-14;  // Rounding's size, beside 1.

struct Entry {
  Index index;
  double value;

  Entry() = default;
  Entry(Index index, double value) : index(index), value(value) {}
};

using Entries = std::vector<Entry>;

// Lists in one pool. One that outgrows its room moves to the end, which spoils every `Run`.
template <class T>
class Lists {
 public:
  template <class Item>
  struct Run {
    Item *first, *last;

    Item* begin() const { return first; }
    Item* end() const { return last; }
    Index size() const { return Index(last - first); }
  };

  // Empty lists, with room for so many items each.
  void reset(const List& rooms) {
    places_.clear();
    pool_.clear();
    size_t used = 0;
    for (const Index room : rooms) {
      places_.push_back({used, 0, room});
      used += room;
    }
    pool_.resize(used);
  }

  Index count() const { return Index(places_.size()); }
  size_t room() const { return pool_.size(); }
  void add_list() { places_.push_back({pool_.size(), 0, 0}); }

  Run<T> operator[](Index k) {
    T* first = pool_.data() + places_[k].start;
    return {first, first + places_[k].size};
  }

  Run<const T> operator[](Index k) const {
    const T* first = pool_.data() + places_[k].start;
    return {first, first + places_[k].size};
  }

  void append(Index k, T item) {
    Place& place = places_[k];
    if (place.size == place.room) grow(place);
    pool_[place.start + place.size++] = item;
  }

  void shorten(Index k, Index size) { places_[k].size = size; }

  // Gives back the room that no list fills.
  void pack() {
    std::vector<T> packed;
    for (Place& place : places_) {
      const auto first = pool_.begin() + std::exchange(place.start, packed.size());
      packed.insert(packed.end(), first, first + place.size);
      place.room = place.size;
    }
    pool_ = std::move(packed);
  }

 private:
  struct Place {
    size_t start;
    Index size, room;
  };

  void grow(Place& place) {
    if (place.start + place.room == pool_.size()) {
      pool_.emplace_back();
      ++place.room;
      return;
    }
    const size_t old = std::exchange(place.start, pool_.size());
    place.room = 2 * place.size + 2;
    pool_.resize(place.start + place.room);
    std::copy_n(pool_.begin() + old, place.size, pool_.begin() + place.start);
  }

  std::vector<Place> places_;
  std::vector<T> pool_;
};

}  // namespace lpwarm
