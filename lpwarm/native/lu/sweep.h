// A solve with a sparse triangle, in time that goes by the nonzeros that it meets.
//
// Hall and McKinnon (2005), "Hyper-sparsity in the revised simplex method", for why that matters.
#pragma once

#include "common/vectors.h"
#include "lu/triangle.h"

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace lpwarm {

template <bool lowest>
int end_bit(Word word) {
#ifdef _MSC_VER
  unsigned long bit;
  lowest ? _BitScanForward64(&bit, word) : _BitScanReverse64(&bit, word);
  return bit;
#else
  return lowest ? __builtin_ctzll(word) : 63 - __builtin_clzll(word);
#endif
}

// Two right-hand sides share one sweep for little more than the price of one.
struct alignas(16) Twin {
  double first = 0, second = 0;

  void operator+=(Twin other) { *this = {first + other.first, second + other.second}; }
  friend Twin operator*(double factor, Twin x) { return {factor * x.first, factor * x.second}; }
};

// out += factor · in
LPWARM_VECTORISED inline void add(Index size, Twin factor, const double* in, Twin* out) {
#pragma omp simd
  for (Index k = 0; k < size; ++k) {
    out[k].first += factor.first * in[k];
    out[k].second += factor.second * in[k];
  }
}

inline double size_of(double value) { return std::abs(value); }
inline double size_of(Twin value) { return std::abs(value.first) + std::abs(value.second); }

// What a sweep has cost: in all, and for the entries that the triangle has gained.
struct Swept {
  int64_t all = 0, gained = 0;
};

// A bit marks each entry that was touched, and a flag each group of words that has such a bit. Once
// many are touched the marks are given up, since it is quicker to look at every entry.
template <class Number>
class Scattered {
 public:
  // Entries no larger than `dropped` count as zero.
  Scattered(Index size, double dropped) : dropped_(dropped) { lengthen(size); }

  void lengthen(Index size) {
    size_ = size;
    const size_t groups = size / group + 1;
    if (groups <= flags_.size()) return;
    flags_.resize(groups);
    bits_.resize(groups * words);
    value_.resize(groups * group);
    nonzeros_.resize(groups * group);
  }

  void add(Index i, Number value) {
    value_[i] += value;
    mark(i);
  }

  // Subtracts from the later entries each entry's multiple of its line.
  template <bool ascending>
  Swept sweep(const Triangle& triangle) {
    Swept swept;
    const Index last_word = (size_ - 1) / 64, groups = last_word / words + 1;
    for (Index k = 0; k < groups; ++k) {
      const Index g = ascending ? k : groups - 1 - k;
      if (!is_dense_ && flags_[g] == Flag::clear) continue;
      const Index count = std::min(words, last_word + 1 - g * words);
      for (Index t = 0; t < count; ++t) {
        const Index w = g * words + (ascending ? t : count - 1 - t);
        if (is_dense_) {
          sweep_word<ascending, false>(triangle, w, swept);
        } else {
          sweep_word<ascending, true>(triangle, w, swept);
          is_dense_ = swept.all > size_;
        }
      }
    }
    return swept;
  }

  // Calls visit(i, value) on each entry that is not dropped, in order. It may change the value.
  template <class Visit>
  Index for_each(Visit visit) {
    const Index count = is_dense_ ? find_among_all() : find_among_marked();
    for (Index t = 0; t < count; ++t) visit(nonzeros_[t], value_[nonzeros_[t]]);
    return count;
  }

  // The same, and leaves the vector zero.
  template <class Visit>
  Index drain(Visit visit) {
    const Index count = is_dense_ ? find_among_all() : find_among_marked<true>();
    for (Index t = 0; t < count; ++t) visit(nonzeros_[t], std::exchange(value_[nonzeros_[t]], {}));
    if (std::exchange(is_dense_, false)) {
      std::fill(value_.begin(), value_.begin() + size_, Number{});
      std::fill(bits_.begin(), bits_.end(), 0);
      std::fill(flags_.begin(), flags_.end(), Flag::clear);
    }
    return count;
  }

  // For a vector whose entries `visit` may still add to, if they come later.
  template <class Visit>
  void drain_in_order(Visit visit) {
    for (Index g = 0; g < Index(flags_.size()); ++g) {
      if (flags_[g] == Flag::clear) continue;
      for (Index w = g * words; w < (g + 1) * words; ++w) {
        while (const Word word = bits_[w]) {
          const Index i = 64 * w + end_bit<true>(word);
          bits_[w] = word & (word - 1);
          if (const Number value = std::exchange(value_[i], {}); size_of(value) > dropped_)
            visit(i, value);
        }
      }
      flags_[g] = Flag::clear;
    }
  }

 private:
  enum class Flag : uint8_t { clear, set };
  static constexpr Index words = 8, group = 64 * words;

  void mark(Index i) {
    bits_[unsigned(i) / 64] |= bit_of(i);
    flags_[unsigned(i) / group] = Flag::set;
  }

  template <bool ascending, bool marks>
  void sweep_word(const Triangle& triangle, Index w, Swept& swept) {
    Number* const values = value_.data();
    const double dropped = dropped_;
    Word left = triangle.in_use(w);
    while (const Word word = marks ? left & bits_[w] : left) {
      const Index k = 64 * w + end_bit<ascending>(word);
      left ^= bit_of(k);
      const Number value = -1.0 * values[k];
      if (!(size_of(value) > dropped)) continue;
      const auto line = triangle.lines[k];
      for (const auto [i, entry] : line) {
        values[i] += entry * value;
        if (marks) mark(i);
      }
      const Stretch stretch = triangle.stretch(k);
      if (stretch.size) {
        lpwarm::add(stretch.size, value, triangle.values_of(stretch), values + stretch.first);
        for (Index t = 0; marks && t < stretch.size; ++t) mark(stretch.first + t);
      }
      const Index first = triangle.first_size(k);
      swept.all += line.size() + 4 + stretch.size / 8;
      swept.gained += line.size() - first + (first || stretch.size ? 0 : 4);
    }
  }

  // These two list the nonzeros with no branch on their values, which could not be foreseen.
  Index find_among_all() {
    Index count = 0;
    Index* const found = nonzeros_.data();
    for (Index i = 0, size = size_; i < size; ++i) {
      found[count] = i;
      count += size_of(value_[i]) > dropped_;
    }
    return count;
  }

  template <bool clears = false>
  Index find_among_marked() {
    Index count = 0;
    Index* const found = nonzeros_.data();
    Index marked = 0;
    for (Index g = 0, groups = Index(flags_.size()); g < groups; ++g) {
      if (flags_[g] == Flag::clear) continue;
      for (Index w = g * words; w < (g + 1) * words; ++w) {
        for (Word word = bits_[w]; word; word &= word - 1)
          found[marked++] = 64 * w + end_bit<true>(word);
        if (clears) bits_[w] = 0;
      }
      if (clears) flags_[g] = Flag::clear;
    }
    Number spare;
    for (Index t = 0; t < marked; ++t) {
      const Index i = found[t];
      const bool counts = size_of(value_[i]) > dropped_;
      found[count] = i;
      count += counts;
      if (clears) *(counts ? &spare : &value_[i]) = {};
    }
    return count;
  }

  Index size_;
  double dropped_;
  bool is_dense_ = false;
  std::vector<Number> value_;
  std::vector<Word> bits_;
  std::vector<Flag> flags_;
  List nonzeros_;
};

}  // namespace lpwarm
