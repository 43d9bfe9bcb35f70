// The rows or the columns of a triangle with ones on its diagonal, which can gain entries.
#pragma once

#include "lu/lists.h"

namespace lpwarm {

using Word = uint64_t;

inline Word bit_of(Index i) { return Word(1) << unsigned(i) % 64; }

// Entries at neighbouring places, zeros included. They need no indices, and are vectorised.
struct Stretch {
  Index first = 0, size = 0;
  size_t start = 0;
};

class Triangle {
 public:
  Lists<Entry> lines;  // Without what their stretches hold.

  Triangle() = default;

  // From place `dense` on, the elimination has found the matrix filled in.
  Triangle(Lists<Entry> given, Index dense)
      : lines(std::move(given)), dense_(dense), in_use_(lines.count() / 64 + 1) {
    first_sizes_.resize(lines.count());
    for (Index k = 0; k < lines.count(); ++k) {
      in_use_[k / 64] |= lines[k].size() ? bit_of(k) : 0;
      if (k >= dense) stretches_.push_back(take_stretch(k));
      first_sizes_[k] = lines[k].size();
    }
    if (!stretched_.empty()) lines.pack();
  }

  void add_line() {
    lines.add_list();
    first_sizes_.push_back(0);
    in_use_.resize(lines.count() / 64 + 1);
  }

  void append(Index k, Entry entry) {
    lines.append(k, entry);
    in_use_[k / 64] |= bit_of(k);
  }

  // No sweep applies the line from now on.
  void retire(Index k) { in_use_[k / 64] &= ~bit_of(k); }

  Word in_use(Index word) const { return in_use_[word]; }
  Index first_size(Index k) const { return first_sizes_[k]; }
  size_t room() const { return lines.room() + stretched_.size(); }

  Stretch stretch(Index k) const {
    return size_t(k - dense_) < stretches_.size() ? stretches_[k - dense_] : Stretch{};
  }
  const double* values_of(Stretch stretch) const { return stretched_.data() + stretch.start; }

  // Calls visit(place) for each entry of line k.
  template <class Visit>
  void for_each_place(Index k, Visit visit) const {
    for (const Entry entry : lines[k]) visit(entry.index);
    const Stretch own = stretch(k);
    for (Index t = 0; t < own.size; ++t)
      if (values_of(own)[t] != 0) visit(own.first + t);
  }

 private:
  static constexpr Index shortest = 16, most_places_each = 5;

  Stretch take_stretch(Index k) {
    const auto line = lines[k];
    Entry* const own =
        std::partition(line.first, line.last, [&](Entry entry) { return entry.index < dense_; });
    if (line.last - own < shortest) return {};
    const auto [low, high] =
        std::minmax_element(own, line.last, [](Entry a, Entry b) { return a.index < b.index; });
    const Stretch stretch{low->index, high->index + 1 - low->index, stretched_.size()};
    if (stretch.size > most_places_each * (line.last - own)) return {};
    stretched_.resize(stretch.start + stretch.size);
    for (const Entry* entry = own; entry < line.last; ++entry)
      stretched_[stretch.start + entry->index - stretch.first] = entry->value;
    lines.shorten(k, Index(own - line.first));
    return stretch;
  }

  Index dense_ = 0;
  std::vector<Word> in_use_;
  List first_sizes_;
  std::vector<Stretch> stretches_;
  Vector stretched_;
};

}  // namespace lpwarm
