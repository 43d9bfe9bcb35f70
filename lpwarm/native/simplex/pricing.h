// Which infeasibility simplex removes next: the largest, relative to the length of its edge.
//
// The merits are the leaves of a shallow tree of maxima. A change only marks the way to the root,
// so it costs three stores, and a choice looks again at just the blocks that were marked.
#pragma once

#include <array>

#include "simplex/tableau.h"

namespace lpwarm {

// With no branch, which the sign would make hard to foresee.
inline double positive_part(double x) { return (x + std::abs(x)) / 2; }

class Pricing {
 public:
  explicit Pricing(Index size) {
    for (std::vector<float>& level : levels_) {
      size = size / block + 1;
      level.resize(size_t(size) * block);
    }
  }

  // `weight` is the square of the edge's length. An infeasibility within the margin is none.
  static float merit(double infeasibility, double weight, double margin) {
    const double over = positive_part(infeasibility - margin);
    return float(over * over / weight);
  }

  void note(Index k, double infeasibility, double weight, double margin) {
    levels_[0][k] = merit(infeasibility, weight, margin);
    touch(k);
  }

  // For the caller to write.
  float* all_merits() {
    std::fill_n(levels_[1].begin(), levels_[0].size() / block, stale);
    std::fill_n(levels_[2].begin(), (levels_[0].size() - 1) / (block * block) + 1, stale);
    return levels_[0].data();
  }

  void forget(Index k) {
    levels_[0][k] = 0;
    touch(k);
  }

  // The entry, or −1 if there is no infeasibility.
  LPWARM_VECTORISED Index choose() {
    auto& [leaves, middle, top] = levels_;
    Index best = 0;
    for (Index t = 0; t <= Index(leaves.size()) / (block * block); ++t) {
      if (top[t] == stale) {
        for (Index b = t * block; b < (t + 1) * block; ++b)
          if (middle[b] == stale) middle[b] = largest(&leaves[b * block]);
        top[t] = largest(&middle[t * block]);
      }
      if (top[t] > top[best]) best = t;
    }
    const float most = top[best];
    if (!(most > 0)) return -1;
    for (const std::vector<float>* level : {&middle, &leaves})
      best = Index(std::find(level->begin() + best * block, level->end(), most) - level->begin());
    return best;
  }

  Index infeasibilities() const {
    const auto counts = [](float merit) { return merit > 0; };
    return Index(std::count_if(levels_[0].begin(), levels_[0].end(), counts));
  }

 private:
  static constexpr Index block = 64;
  static constexpr float stale = -1;

  void touch(Index k) {
    levels_[1][unsigned(k) / block] = stale;
    levels_[2][unsigned(k) / (block * block)] = stale;
  }

  // A merit that is not a number counts as none.
  static float largest(const float* merits) {
    float most = 0;
#pragma omp simd reduction(max : most)
    for (Index t = 0; t < block; ++t) most = merits[t] > most ? merits[t] : most;
    return most;
  }

  std::array<std::vector<float>, 3> levels_;
};

// A number from 1 to 2 that looks random, and is the same on every run.
inline double scatter(Index k) {
  uint32_t bits = uint32_t(k + 1) * 0x9e3779b9u;
  bits = (bits ^ bits >> 15) * 0x85ebca6bu;
  return 1 + (bits ^ bits >> 13) * 0x1p-32;
}

enum class StepResult { went_on, done, stuck };

}  // namespace lpwarm
