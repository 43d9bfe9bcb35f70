// What every loop shares: sparse matrices, the stop flag and run-time dispatch.
#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

// Compile a function for AVX-512, AVX2 and the baseline, and let the loader pick. This needs GCC
// and glibc's indirect functions. The thread sanitizer crashes on those, since the loader calls
// them before it has started.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__)
#define LPWARM_VECTORISED \
  __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define LPWARM_VECTORISED
// Any other x86-64 gets a second build of the module. On ARM, the baseline has NEON.
#if (defined(__x86_64__) || defined(_M_X64)) && !defined(__AVX2__)
#define LPWARM_NEEDS_SECOND_BUILD
#endif
#endif

namespace lpwarm {

// An index, a position or a count of rows, columns, entries or nodes. Python passes it as int32.
using Index = int32_t;

using Vector = std::vector<double>;
using List = std::vector<Index>;

constexpr double infinity = std::numeric_limits<double>::infinity();

// The system lacks something that a method needs. Python sees lpwarm's `Breakdown`.
struct Breakdown : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A compressed sparse matrix that someone else owns. Its lines are columns (CSC) or rows (CSR).
struct Compressed {
  Index lines = 0;
  const Index* start = nullptr;
  const Index* index = nullptr;
  const double* value = nullptr;

  double dot(Index line, const double* v) const {
    double even = 0, odd = 0;  // Two sums, so that one addition need not wait for the last.
    Index p = start[line];
    const Index end = start[line + 1];
    for (; p + 1 < end; p += 2) {
      even += value[p] * v[index[p]];
      odd += value[p + 1] * v[index[p + 1]];
    }
    if (p < end) even += value[p] * v[index[p]];
    return even + odd;
  }

  void add_to(double* v, Index line, double factor) const {
    for (Index p = start[line]; p < start[line + 1]; ++p) v[index[p]] += factor * value[p];
  }
};

// A compressed matrix that owns its arrays.
struct Owned {
  List start, index;
  Vector value;

  Compressed view() const {
    return {Index(start.size()) - 1, start.data(), index.data(), value.data()};
  }
};

// The transpose of M. With an order, M's lines are taken in that order and renumbered by it.
inline Owned transposed(const Compressed& M, Index width, const List& order = {}) {
  const size_t entries = M.start[M.lines];
  Owned T{List(width + 1), List(entries), Vector(entries)};
  for (size_t p = 0; p < entries; ++p) ++T.start[M.index[p] + 1];
  std::partial_sum(T.start.begin(), T.start.end(), T.start.begin());
  List free = T.start;
  for (Index k = 0; k < M.lines; ++k) {
    const Index line = order.empty() ? k : order[k];
    for (Index p = M.start[line]; p < M.start[line + 1]; ++p) {
      T.index[free[M.index[p]]] = k;
      T.value[free[M.index[p]]++] = M.value[p];
    }
  }
  return T;
}

// The columns' items and then the rows', as everywhere in lpwarm.
template <class T>
std::vector<T> stacked(const std::vector<T>& columns, const std::vector<T>& rows) {
  std::vector<T> both;
  both.reserve(columns.size() + rows.size());
  for (const auto* part : {&columns, &rows}) both.insert(both.end(), part->begin(), part->end());
  return both;
}

// The place of each item in an order.
inline List inverse(const List& order) {
  List position(order.size());
  for (Index k = 0; k < Index(order.size()); ++k) position[order[k]] = k;
  return position;
}

// Set from another thread to end a loop early.
class StopFlag {
 public:
  void set() { flag_.store(true, std::memory_order_relaxed); }
  bool is_set() const { return flag_.load(std::memory_order_relaxed); }

 private:
  std::atomic<bool> flag_{false};
};

}  // namespace lpwarm
